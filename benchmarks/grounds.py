"""What drains, creep and stress-dependent clay cost, against the same problem without them."""

import statistics
import time
from collections.abc import Iterator
from random import Random

from benchmarks.problems import Json, solve
from benchmarks.timing import print_table
from solvers.machine_code import MACHINE_CODE
from solvers.plate import warm_up

_UNIFORM = {"constrained_modulus": 3e6}
_GRADED = {"constrained_modulus": 1e6, "modulus_gradient": 4e5}
_CLAY = {"compression_index": 0.45, "recompression_index": 0.05, "void_ratio": 1.2}
_YIELDING = _CLAY | {"pre_overburden_pressure": 50e3}
_DRAINS = {"drains": {"spacing": 1.5, "pattern": "triangular", "diameter": 0.066}}
_CREEP = {"creep_ratio": 0.08}
_TIMES = [86400 * 10 ** (step / 12) for step in range(50)]
_KINDS: dict[str, Json] = {
    "drained": {"type": "plate"},
    "50 times": {"type": "consolidation", "times": _TIMES},
    "default times": {"type": "consolidation"},
}


def tank(clay: Json, kind: Json, crust: bool) -> Json:
    """A raft of radius 8 m on 10 m of clay."""
    shared = {"poisson_ratio": 0.3, "unit_weight": 17e3}
    sand = shared | {"thickness": 2, "constrained_modulus": 40e6}
    layers = [*[sand] * crust, shared | {"thickness": 10, "consolidation_coefficient": 6e-8} | clay, sand]
    return kind | {
        "plate": {"radius": 8, "thickness": 0.6, "youngs_modulus": 3e10},
        "ground": {"layers": layers, "water_table": 1.5},
        "loads": [{"type": "pressure", "pressure": 9e4}],
    }


def _ratio(problem: Json, plain: Json, repeats: int) -> str:
    """In CPU time. The two take turns, so that a busy machine slows both. No load comes twice."""
    random = Random(0)

    def cost(spec: Json) -> float:
        spec = spec | {
            "loads": [
                load | {"pressure": load["pressure"] * random.uniform(0.99, 1.01)} for load in spec["loads"]
            ]
        }
        start = time.process_time()
        solve(spec)
        return time.process_time() - start

    return f"{statistics.median(cost(problem) / cost(plain) for _ in range(repeats)):.2f}"


def rows(repeats: int) -> Iterator[list[object]]:
    for name, clay, plain, crust, target in (
        ("drains, uniform layer", _UNIFORM | _DRAINS, _UNIFORM, True, 1.5),
        ("drains, graded layer", _GRADED | _DRAINS, _GRADED, True, 1.5),
        ("creep, uniform layer", _UNIFORM | _CREEP, _UNIFORM, True, 1.5),
        ("creep, graded layer", _GRADED | _CREEP, _GRADED, True, 1.5),
        ("clay that yields, under a crust", _YIELDING, _GRADED, True, 3),
        ("clay that yields, from the surface", _YIELDING, _GRADED, False, 3),
        ("normally consolidated clay, from the surface", _CLAY, _GRADED, False, 3),
    ):
        ratios = (
            _ratio(tank(clay, kind, crust), tank(plain, kind, crust), repeats) for kind in _KINDS.values()
        )
        yield [name, target, *ratios]


def main(repeats: int = 15) -> None:
    warm_up()
    MACHINE_CODE.load()
    print_table(["cost over the plain or graded layer's", "target, at most", *_KINDS], rows(repeats))
