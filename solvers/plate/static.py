"""A plate on ground that has fully drained, or not drained at all."""

from dataclasses import replace

import numpy as np

from solvers.arrays import Array
from solvers.ground.checks import condition_cautions
from solvers.outcome import ROUNDING, Progress, ignore_progress, judge, refuse
from solvers.plate.by_hand import checking_fields
from solvers.plate.cautions import model_cautions
from solvers.plate.checks import faults
from solvers.plate.engine import FEW_POINTS, Engine
from solvers.plate.problem import PlateProblem
from solvers.plate.results import PlateResult
from solvers.plate.scaled_problem import ScaledProblem
from solvers.plate.singularities import apply_theory
from solvers.plate.state_columns import CENTRE
from solvers.plate.states import differences, state_fields
from solvers.progress import Stages
from solvers.refinement import Rung, checked_arithmetic, refine

_IN_FULL = np.ones((1, 1))


class Static:
    """The one state of a `PlateProblem`, on any rung."""

    def __init__(self, problem: PlateProblem) -> None:
        self.scaled, self._undrained = ScaledProblem.of(problem), problem.condition == "undrained"
        self._problem = problem
        self.engine = Engine(self.scaled, (self._undrained,))

    def rows(self, rung: Rung, progress: Progress) -> Array:
        rows = self.engine.solve(rung, progress)[0][:, :, 0]
        apply_theory(self.scaled, self.engine.layout, rows, _IN_FULL, [self._undrained])
        return rows

    def stiffness(self, rows: Array) -> float | None:
        """None where the centre moves by no more than rounding."""
        headline = rows[0, :3].tolist()
        moves = abs(headline[CENTRE]) > 1e-12 * max(map(abs, headline))
        return self.scaled.loading.on_plate / headline[CENTRE] + 0.0 if moves else None

    def compare(self, fine: Array, coarse: Array) -> dict[str, float]:
        errors = differences(self.scaled, self.engine.layout, fine, coarse)
        change = abs(1 - coarse.item(CENTRE) / fine.item(CENTRE)) if self.stiffness(fine) else 0.0
        return errors | {"stiffness": max(change, ROUNDING)}

    def converge(self, tolerance: float, stages: Stages) -> tuple[Array, dict[str, float], Rung]:
        first = self.engine.first_rung(tolerance)
        if len(self.scaled.points) > FEW_POINTS:
            first = Static(replace(self._problem, points=())).converge(tolerance, Stages(stages.next(0.1)))[2]
        return refine(lambda rung: self.rows(rung, stages.next(0.35)), self.compare, tolerance, first)


@checked_arithmetic()
def solve_plate(problem: PlateProblem, progress: Progress = ignore_progress) -> PlateResult:
    """Solve for the drained or undrained state. Raises `InvalidProblem` if there is none."""
    refuse(faults(problem))
    model = Static(problem)
    rows, errors, _ = model.converge(problem.tolerance, Stages(progress))
    accuracy, warnings = judge(errors, problem.tolerance)
    warnings += model_cautions(problem, model.scaled, model.engine.layout, rows)
    warnings += condition_cautions(problem.ground, problem.condition)
    (state,) = state_fields(problem, model.engine.layout, rows)
    progress(1.0)
    return PlateResult(
        **state,
        stiffness=model.stiffness(rows),
        accuracy=accuracy,
        warnings=warnings,
        **checking_fields(problem),
    )
