"""Random sites against a much finer solve: two levels on, so with over twice the detail each way."""

import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from multiprocessing import get_context
from unittest.mock import patch

import numpy as np

from benchmarks.problems import Json
from benchmarks.sites.awkward import FAMILIES, Awkward
from benchmarks.sites.drawing import draw
from benchmarks.timing import print_table
from service.problems import PROBLEM_TYPES, load_problem
from solvers.outcome import allowed_error, ignore_progress, judge
from solvers.refinement import checked_arithmetic
from solvers.site import SiteConsolidationProblem, static, warm_up
from solvers.site.consolidation import solve as in_time
from solvers.site.consolidation.clock import Clock
from solvers.site.contact import bodies
from solvers.site.fineness import Fineness
from solvers.site.mesh.size_field import TooLarge
from solvers.site.mesh.sizing import Spots
from solvers.site.plan import Plan
from solvers.site.refinement import Solve, converge
from solvers.site.report.readings import Readings
from solvers.site.report.states import site_fields
from solvers.site.solution import Solution

_FIRST_SEED = 2000  # the meshing was tuned on lower ones: after tuning on these, move on to others
_TIMED = "`site_consolidation`"
_KINDS = {
    **dict.fromkeys(("settlement", "mean_settlement", "max_settlement", "min_settlement"), "displacement"),
    **dict.fromkeys(("tilt_x", "tilt_y"), "tilt"),
    **dict.fromkeys(("max_moment", "min_moment", "moment_x", "moment_y", "twisting_moment"), "moment"),
    "contact_pressure": "contact_pressure",
    "vertical_stress": "stress",
    "pore_pressure": "pore_pressure",
}


@dataclass(frozen=True)
class Trial:
    """Errors are over what the tolerance allows for their kind."""

    seed: int
    seconds: float
    converged: bool
    levels: int  # by which the truth is finer
    true: dict[str, float]
    estimated: dict[str, float]

    @property
    def worst(self) -> float:
        return max(self.true.values())


def _values(readings: Readings) -> Iterator[tuple[str, int | None, float | None]]:
    """Each number that a caller would get, with its kind and its foundation."""
    for state in site_fields(readings):
        holders: list[tuple[int | None, Json]] = [(None, vars(point)) for point in state["points"]]
        for index, foundation in enumerate(state["foundations"]):
            holders += [(index, foundation), *((index, vars(station)) for station in foundation["stations"])]
        for owner, holder in holders:
            yield from ((kind, owner, holder[name]) for name, kind in _KINDS.items() if name in holder)
    yield from (("displacement", None, value) for value in readings.remaining.ravel().tolist())


def true_errors(ours: Readings, truth: Readings) -> dict[str, float]:
    """Against the largest of each kind, or the floors that the docs state."""
    plan, largest, changes = ours.plan, defaultdict[str, float](float), []
    for (kind, index, value), (_, _, true) in zip(_values(ours), _values(truth), strict=True):
        if value is not None and true is not None:
            largest[kind] = max(largest[kind], abs(true))
            changes.append((kind, index, abs(value - true)))
    errors = defaultdict[str, float](float)
    for kind, index, change in changes:
        footing = plan.footings[index or 0]
        floor = {
            "displacement": 0.0,
            "tilt": largest["displacement"] / (10 * footing.width),
            "moment": 1e-3 * abs(footing.resultant[0]),
            "contact_pressure": plan.typical_pressure / 3,
        }.get(kind, plan.typical_pressure / 100)
        errors[kind] = max(errors[kind], change / (max(largest[kind], floor) or 1.0))
    return errors


def trial(seed: int, spec: Json) -> Trial:
    problem = PROBLEM_TYPES[spec["type"]].schema.build(load_problem(spec).normalised)
    start, plan = time.process_time(), Plan(problem)
    solve: Solve = partial(static.solve_at, plan)
    if isinstance(problem, SiteConsolidationProblem):
        solve = partial(in_time.solve_at, plan, Clock(plan, problem.times or ()))
    used: dict[int, Spots] = {}

    def noting(
        fineness: Fineness, spots: Mapping[int, Spots], earlier: Solution | None, tick: Callable[[], None]
    ) -> Solution:
        used.update(spots)
        return solve(fineness, spots, earlier, tick)

    ours, estimated = converge(noting, problem.tolerance, ignore_progress)
    seconds, finer = time.process_time() - start, ours.solution.fineness.finer
    with checked_arithmetic(), patch.object(bodies, "ALLOWANCE", 4e9):
        try:
            levels, truth = 2, solve(finer.finer, used, ours.solution, lambda: None)
        except TooLarge:
            levels, truth = 1, solve(finer, used, ours.solution, lambda: None)
        found = true_errors(ours, Readings(truth))
    true, claimed = (
        {kind: error / allowed_error(kind, problem.tolerance) for kind, error in errors.items()}
        for errors in (found, estimated)
    )
    return Trial(seed, seconds, judge(estimated, problem.tolerance)[0].converged, levels, true, claimed)


def _drawn(family: str, seed: int) -> Trial:
    return trial(
        seed, FAMILIES[family](Awkward(seed)) if family in FAMILIES else draw(seed, family == _TIMED)
    )


def _summary(name: str, trials: Sequence[Trial]) -> list[object]:
    claimed = [each for each in trials if each.converged]
    worst, times = max(claimed, key=lambda each: each.worst), sorted(each.seconds for each in trials)
    return [
        name,
        len(trials),
        len(claimed),
        sum(each.worst > 1 for each in claimed),
        f"{np.median([each.worst for each in claimed]):.2f}",
        f"{worst.worst:.2f} (seed {worst.seed})",
        sum(each.levels < 2 for each in trials),
        f"{statistics.median(times):.1f} s, {times[-1]:.0f} s",
    ]


def main(static_sites: int = 100, in_time_sites: int = 20, awkward_sites: int = 20) -> None:
    headings = [
        "kind",
        "sites",
        "converged",
        "converged, yet off by over the tolerance",
        "median true error, over the tolerance",
        "worst",
        "truth only one level finer",
        "median and longest solve",
    ]
    runs = {"`site`": static_sites, _TIMED: in_time_sites, **dict.fromkeys(FAMILIES, awkward_sites)}
    with ProcessPoolExecutor(2, get_context("spawn"), initializer=warm_up) as pool:
        print_table(
            headings,
            (
                _summary(name, list(pool.map(partial(_drawn, name), range(_FIRST_SEED, _FIRST_SEED + count))))
                for name, count in runs.items()
            ),
        )
