"""How a solve's time grows with its size, what the largest take in memory, and what a first job costs."""

import json
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

import numpy as np

from benchmarks.problems import Json
from benchmarks.served import job_timer
from benchmarks.timing import print_table, seconds
from service.problems import load_problem, solve_problem, warm_up
from service.problems.parts import limits
from solvers.machine_code import MACHINE_CODE

T = TypeVar("T")


def site(layers: int = 10, times: int = 50, points: int = 0, radii: int = 5, graded: bool = False) -> Json:
    """A sealed raft on 20 m of clay whose layers alternate, as in a cone test."""
    return {
        "type": "consolidation",
        "plate": {"radius": 6, "thickness": 0.9, "youngs_modulus": 3e10, "drainage": "impermeable"},
        "ground": {
            "layers": [
                {
                    "thickness": 20 / layers,
                    "shear_modulus": 3e6 * (1 + index % 2) + 1e7 * index / layers,
                    "modulus_gradient": 5e5 * graded,
                    "poisson_ratio": 0.25,
                    "permeability": 1e-9 * (1 + index % 3),
                }
                for index in range(layers)
            ]
        },
        "loads": [{"type": "pressure", "pressure": 1e5}],
        "times": np.geomspace(1e5, 1e9, times).tolist(),
        "radii": np.linspace(0, 6, radii).tolist(),
        "points": [{"r": 12 * (index * 0.618 % 1), "z": 1 + 18 * index / points} for index in range(points)],
    }


def growth(job_seconds: Callable[[Json], float]) -> Iterator[list[object]]:
    """Medians, through the service. The two sizes take turns, so that a busy machine slows both."""
    for name, usual, more, target in (
        ("layers", 10, 100, ""),
        ("layers", 100, 1000, "11"),
        ("times", 50, 500, ""),
        ("points", 0, 200, "15"),
        ("points", 20, 200, ""),
    ):
        problems = [site(**{name: count}) for count in (usual, more)]  # type: ignore[arg-type]
        small, large = np.median([[job_seconds(each) for each in problems] for _ in range(7)], axis=0)
        yield [
            f"{name}, {usual} to {more:,}",
            f"{small * 1e3:.0f} ms",
            f"{large * 1e3:.0f} ms",
            f"{large / small:.1f}",
            target,
        ]


def _as_a_job(problem: Json) -> float:
    return seconds(lambda: json.dumps(solve_problem(load_problem(problem).normalised, lambda done: None)))


def _peak(problem: Json) -> tuple[float, float]:
    import workers.process  # noqa: F401 - a worker holds Celery and SQLAlchemy too

    warm_up()
    MACHINE_CODE.load()
    elapsed = _as_a_job(problem)
    # Linux's own figure: the one from getrusage is inherited from the parent process.
    status = Path("/proc/self/status").read_text()
    return elapsed, int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def _first_and_later(problem: Json) -> tuple[float, float]:
    warm_up()
    MACHINE_CODE.load()
    return _as_a_job(problem), _as_a_job(problem)


def _in_a_new_process(work: Callable[[Json], T], problem: Json) -> T:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, problem).result()


def largest() -> dict[str, Json]:
    places = limits.STATES_BY_PLACES
    stages = [
        {"type": "pressure", "pressure": 1e3, "history": [[0, 0], [1e6 * (n + 1), 1]]}
        for n in range(limits.LOADS)
    ]
    anchor = {"type": "anchor", "force": 1e6, "depth": 0.1, "length": 15}
    return {
        "2,000 points at 49 times": site(times=places // (limits.POINTS + 5), points=limits.POINTS),
        "5,000 times at 20 points": site(times=limits.TIMES, points=places // limits.TIMES - 1, radii=1),
        "1,001 radii at 99 times": site(times=places // limits.RADII, radii=limits.RADII),
        "1,000 graded layers, 100 points": site(
            limits.LAYERS, points=limits.LAYERS_BY_POINTS // limits.LAYERS, graded=True
        ),
        "50 load histories, 95 points, 1,000 times": site(times=1000, points=95) | {"loads": stages},
        "the longest series: 0.01 s to 30 years at 1e-6, with an anchor": site(2, points=1)
        | {"times": [1e-2, 1e9], "tolerance": 1e-6, "loads": [*site()["loads"], anchor]},
    }


def main() -> None:
    with job_timer() as job_seconds:
        print_table(["size", "smaller", "larger", "ratio", "target, at most"], growth(job_seconds))
    print()
    peaks = ((name, *_in_a_new_process(_peak, problem)) for name, problem in largest().items())
    print_table(
        ["at the limits", "time", "peak memory"],
        ([name, f"{time:.1f} s", f"{peak:.0f} MB"] for name, time, peak in peaks),
    )
    print()
    column = {"loads": [{"type": "point", "force": 1e7}], "radii": None}
    jobs = {"a raft on ten clays": site(), "the same under a column, 41 radii": site() | column}
    firsts = ((name, *_in_a_new_process(_first_and_later, problem)) for name, problem in jobs.items())
    print_table(
        ["in a new worker", "first job", "second job"],
        ([name, f"{first * 1e3:.0f} ms", f"{later * 1e3:.0f} ms"] for name, first, later in firsts),
    )
