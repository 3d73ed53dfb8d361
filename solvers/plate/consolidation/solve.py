"""A plate on ground that consolidates."""

from solvers.default_times import default_times
from solvers.ground.checks import clay_cautions
from solvers.outcome import Caution, Progress, ignore_progress, judge, refuse
from solvers.plate.by_hand import checking_fields
from solvers.plate.cautions import model_cautions
from solvers.plate.checks import faults
from solvers.plate.consolidation.pilot import active_span, model_for
from solvers.plate.consolidation.transient import TIMING
from solvers.plate.problem import ConsolidationProblem
from solvers.plate.results import ConsolidationResult, State, TimedState
from solvers.plate.scaled_problem import ScaledProblem
from solvers.plate.states import state_fields
from solvers.progress import Stages
from solvers.records import made
from solvers.refinement import checked_arithmetic


@checked_arithmetic()
def solve_consolidation(
    problem: ConsolidationProblem, progress: Progress = ignore_progress
) -> ConsolidationResult:
    """Solve for the undrained state, the drained state and those between. Raises `InvalidProblem`."""
    refuse(faults(problem))
    scaled, stages = ScaledProblem.of(problem), Stages(progress)
    if problem.times is None:
        times = default_times(scaled.loading.histories, *active_span(scaled, stages))
    else:
        times = [float(time) for time in problem.times]
    model = model_for(scaled, times, problem.tolerance, stages)
    transient, errors, _ = model.converge(problem.tolerance, stages)

    if transient.degree is None:
        errors = {name: error for name, error in errors.items() if name not in TIMING}
    accuracy, warnings = judge(errors, problem.tolerance)
    warnings += model_cautions(problem, scaled, model.engine.layout, transient.rows, times)
    warnings += clay_cautions(problem.ground, scaled.loading.histories)
    if not scaled.strata.evolves:
        warnings.append(
            Caution("nothing_to_consolidate", "No layer has a permeability, so the ground settles at once.")
        )
    initial, final, *states = state_fields(problem, model.engine.layout, transient.rows)
    degrees = [None] * len(times) if transient.degrees is None else transient.degrees.tolist()
    for state, time, degree, remaining in zip(
        states, times, degrees, transient.remaining.tolist(), strict=True
    ):
        state["time"], state["degree_of_consolidation"], state["remaining_settlement"] = (
            time,
            degree,
            remaining,
        )
    progress(1.0)
    return ConsolidationResult(
        made(State, [initial])[0],
        made(State, [final])[0],
        made(TimedState, states),
        transient.t50,
        transient.t90,
        accuracy,
        warnings,
        **checking_fields(problem),
    )
