"""The true error of a result, by kind, against a much finer solve or the finite-element peer."""

from collections.abc import Sequence
from dataclasses import asdict, is_dataclass
from typing import Any

import numpy as np

from benchmarks.problems import Json
from solvers.arrays import Array
from solvers.outcome import ignore_progress
from solvers.plate import ConsolidationProblem, ConsolidationResult, PlateProblem
from solvers.plate.consolidation.pilot import model_for
from solvers.plate.consolidation.transient import Consolidation
from solvers.plate.scaled_problem import ScaledProblem
from solvers.plate.states import negligible_sizes, state_fields
from solvers.plate.static import Static
from solvers.progress import Stages
from solvers.refinement import LEVELS, SIZES, Rung, checked_arithmetic

KINDS = {
    "displacement": ("settlement", "edge_settlement", "mean_settlement", "deflection", "radial_displacement"),
    "moment": ("radial_moment", "tangential_moment"),
    "shear_force": ("shear_force",),
    "contact_pressure": ("contact_pressure",),
    "stress": ("vertical_stress", "radial_stress", "hoop_stress", "shear_stress"),
    "pore_pressure": ("pore_pressure",),
}


def _plain(value: Any) -> Any:
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    return [_plain(item) for item in value] if isinstance(value, list) else value


def states_of(result: Json) -> list[Json]:
    return [result["initial"], result["final"], *result["history"]] if "history" in result else [result]


def above(used: Rung) -> Rung:
    """Two levels above the rung on which a solve ends, with over three times its terms."""
    return Rung(min(used.level + 2, len(LEVELS) - 1), min(used.size + 3, len(SIZES) - 1))


@checked_arithmetic()
def timing_errors(problem: ConsolidationProblem, result: ConsolidationResult) -> dict[str, float]:
    """Against a much finer solve of the same ground without its creep."""
    if result.t50 is None:
        return {}
    stages = Stages(ignore_progress)
    model = model_for(ScaledProblem.of(problem).for_timing(), problem.times or (), problem.tolerance, stages)
    finer = model.transient(above(model.converge(problem.tolerance, stages)[2]), ignore_progress)
    degrees = np.array([state.degree_of_consolidation for state in result.history])
    times = ((result.t50, finer.t50), (result.t90, finer.t90))
    return {
        "degree_of_consolidation": float(np.abs(degrees - finer.degrees).max()),
        "consolidation_time": max(abs(1 - (theirs or 0) / ours) for ours, theirs in times if ours),
    }


@checked_arithmetic()
def finer_states(problem: PlateProblem | ConsolidationProblem) -> list[Json]:
    model: Static | Consolidation
    if isinstance(problem, PlateProblem):
        model = Static(problem)
        rows = model.rows(
            above(model.converge(problem.tolerance, Stages(ignore_progress))[2]), ignore_progress
        )
    else:
        model = Consolidation(ScaledProblem.of(problem), problem.times or ())
        rows = model.transient(
            above(model.converge(problem.tolerance, Stages(ignore_progress))[2]), ignore_progress
        ).rows
    states = state_fields(problem, model.engine.layout, rows)
    return [{name: _plain(value) for name, value in state.items()} for state in states]


def _values(states: Sequence[Json], name: str) -> Array:
    found: list[float | None] = []
    for state in states:
        found += [state[name]] if name in state else []
        found += state["profile"].get(name, [])
        found += [point[name] for point in state["points"] if name in point]
    return np.array(found, float)


def true_errors(
    problem: PlateProblem | ConsolidationProblem, ours: Sequence[Json], theirs: Sequence[Json]
) -> dict[str, float]:
    """For each kind, over the quantities that `theirs` gives."""
    errors, negligible = {}, negligible_sizes(ScaledProblem.of(problem))
    for kind, names in KINDS.items():
        pairs = [(_values(ours, name), _values(theirs, name)) for name in names]
        size = max(np.nanmax(np.abs(mine), initial=negligible[kind]) for mine, _ in pairs)
        changes = [np.nanmax(np.abs(mine - other), initial=0) for mine, other in pairs if len(other)]
        if changes and size:
            errors[kind] = float(max(changes) / size)
    return errors
