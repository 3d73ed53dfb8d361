"""Back-analysis: its time, what it recovers and from how poor a guess, and its standard errors.

`python -m benchmarks.fitting` also rewrites the readings that the tests use.
"""

import copy
import json
import time
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

import numpy as np
from scipy.stats import t as student

from benchmarks.problems import Json, build, solve
from benchmarks.records import KINDS, trials
from benchmarks.sites import fitting as site_fitting
from benchmarks.timing import print_table
from solvers.back_analysis import (
    BackAnalysisProblem,
    BackAnalysisResult,
    Observation,
    Unknown,
    solve_back_analysis,
)
from solvers.machine_code import MACHINE_CODE
from solvers.plate import ConsolidationResult, warm_up

READINGS = Path(__file__).parents[1] / "tests" / "solvers" / "peer_readings.json"
TIMES = [float(f"{time:.3g}") for time in np.geomspace(1e5, 3e8, 30)]
FITTED = ("shear_modulus", "permeability")


def tank(gradient: float) -> Json:
    sand = {"thickness": 2, "shear_modulus": 1.2e7, "poisson_ratio": 0.3}
    clay = {
        "thickness": 18,
        "shear_modulus": 3e6,
        "modulus_gradient": gradient,
        "poisson_ratio": 0.25,
        "permeability": 2e-9,
    }
    return {
        "type": "consolidation",
        "plate": {
            "radius": 6,
            "depth": 2,
            "thickness": 0.9,
            "youngs_modulus": 3e10,
            "drainage": "impermeable",
        },
        "ground": {"layers": [sand, clay]},
        "loads": [{"type": "pressure", "pressure": 1.2e5}],
        "times": TIMES,
        "radii": [0],
    }


def fit(truth: Json, settlements: Sequence[float], factors: Sequence[float]) -> BackAnalysisResult:
    """Fit the clay, from a first guess that is the truth times `factors`."""
    guess = copy.deepcopy(truth)
    for name, factor in zip(FITTED, factors, strict=True):
        guess["ground"]["layers"][1][name] *= factor
    readings = [
        Observation(time=time, settlement=value)
        for time, value in zip(truth["times"], settlements, strict=True)
    ]
    unknowns = [Unknown(path=f"ground.layers.1.{name}") for name in FITTED]
    return solve_back_analysis(
        BackAnalysisProblem(problem=build(guess), unknowns=unknowns, observations=readings)
    )


def misses(truth: Json, result: BackAnalysisResult) -> list[float]:
    clay = truth["ground"]["layers"][1]
    return [abs(found.value - clay[name]) for found, name in zip(result.parameters, FITTED, strict=True)]


def peer_readings() -> dict[str, Json]:
    from benchmarks import fem

    cases = {"uniform clay": tank(0), "Gibson clay": tank(6e5)}
    return {
        name: {
            "source": "benchmarks.fem at its coarse level; rewritten by python -m benchmarks.fitting",
            "problem": truth,
            "settlements": [state["settlement"] for state in fem.solve_with(truth, fem.LEVELS[1])["history"]],
        }
        for name, truth in cases.items()
    }


def _recovery(cases: dict[str, Json]) -> Iterator[list[object]]:
    for name, case in cases.items():
        truth, times, errors = case["problem"], [], []
        for factors in product((30, 1 / 30), repeat=2):
            start = time.process_time()
            result = fit(truth, case["settlements"], factors)
            times.append(time.process_time() - start)
            errors += [
                miss / found.value
                for miss, found in zip(misses(truth, result), result.parameters, strict=True)
            ]
        yield [name, f"{max(times):.2f} s", f"{max(times) / 5:.0%}", f"{max(errors):.4%}"]


def standard_scores(fits: int) -> list[float]:
    """Misses over standard errors, for each unknown of fits to readings with seeded noise of 0.5 mm."""
    truth, random = tank(0), np.random.default_rng(0)
    exact = solve(truth)
    assert isinstance(exact, ConsolidationResult)
    scores = []
    for _ in range(fits):
        noisy = [state.settlement + random.normal(0, 5e-4) for state in exact.history]
        result = fit(truth, noisy, (1.5, 0.5))
        scores += [
            miss / (found.standard_error or 0)
            for miss, found in zip(misses(truth, result), result.parameters, strict=True)
        ]
    return scores


def claimed_cover(errors: float) -> float:
    return float(2 * student.cdf(errors, len(TIMES) - len(FITTED)) - 1)


def _from_any_guess(records: int, guesses: int) -> Iterator[list[object]]:
    for kind in KINDS:
        found = list(trials(kind, records, guesses))
        costs = np.percentile([trial.cost for trial in found], [50, 90])
        reached, covered = sum(trial.reached for trial in found), np.mean([trial.covered for trial in found])
        yield [kind, f"{reached} of {len(found)}", f"{covered:.0%}", f"{costs[0]:.0f} ({costs[1]:.0f})"]


def main() -> None:
    warm_up()
    MACHINE_CODE.load()
    print_table(
        ["readings by finite elements", "slowest of four guesses 30 times off", "share of 5 s", "worst miss"],
        _recovery(peer_readings()),
    )
    print()
    headings = ["record: unknowns", "reached the best fit", "range held the truth", "forward solves"]
    print_table(headings, _from_any_guess(records=24, guesses=3))
    print()
    print_table(["embankment", "reached the best fit", "worst miss", "forward solves"], site_fitting.rows())
    print()
    scores = np.array(standard_scores(200))
    rows = ([f"{k}", f"{claimed_cover(k):.1%}", f"{np.mean(scores <= k):.1%}"] for k in (1, 2))
    print_table(["standard errors", "should cover the truth", "covered it, in 200 noisy fits"], rows)


if __name__ == "__main__":
    READINGS.write_text(json.dumps(peer_readings()) + "\n")
