"""The course of consolidation at given times, on any rung of the ladders."""

import math
from collections.abc import Sequence
from dataclasses import replace
from operator import sub
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.ground.scales import time_window
from solvers.load_history import Schedule
from solvers.outcome import ROUNDING, Progress, allowed_error
from solvers.plate.consolidation.degree import Degree
from solvers.plate.engine import FEW_POINTS, Engine
from solvers.plate.scaled_problem import ScaledProblem, Window
from solvers.plate.singularities import apply_theory
from solvers.plate.state_columns import MEAN
from solvers.plate.states import differences
from solvers.progress import Stages
from solvers.refinement import Rung, refine

_BOTH = (True, False)  # undrained, drained
TIMING = ("degree_of_consolidation", "consolidation_time")
# The errors of one rung with creep and without are of one size, but differ by up to about this factor.
_UNLIKENESS = 3


class Transient(NamedTuple):
    """One solve: rows for the initial state, the final state and each time."""

    rows: Array
    remaining: Array  # at each time: the mean settlement still to come under the loads then acting
    degree: Degree | None
    degrees: Array | None
    t50: float | None
    t90: float | None


class Consolidation:
    """The states at some times, on any rung."""

    def __init__(
        self,
        scaled: ScaledProblem,
        times: Sequence[float],
        window: Window | None = None,
        creep_free: "Consolidation | None" = None,
    ) -> None:
        """`window` is by default the least that serves the times.

        `creep_free` is the model of `scaled.for_timing()` in that window, if there is one already.
        """
        self.scaled, self._times = scaled, np.array(times, float)
        self._schedules = [Schedule(history, times) for history in scaled.loading.histories]
        elapsed = [time for schedule in self._schedules for time in schedule.elapsed()]
        # [state, group]. The initial state is all a fresh step, and the final one none of it.
        self._factors, self._fresh = np.empty((2, 2 + len(times), len(self._schedules)))
        self._factors[:2], self._fresh[0], self._fresh[1] = 1, 1, 0
        for group, schedule in enumerate(self._schedules):
            self._factors[2:, group], self._fresh[2:, group] = schedule.factors, schedule.fresh
        self._sudden = list(map(any, self._fresh.tolist()))
        self.earliest = min(elapsed, default=None)
        if scaled.strata.evolves:
            window = window or time_window(scaled.strata, [*elapsed, *filter(None, times)])
        self.engine = Engine(scaled, _BOTH, window)
        self._transients: dict[Rung, Transient] = {}
        self._creep_free = creep_free

    def transient(self, rung: Rung, progress: Progress) -> Transient:
        """Any creep is in all of it; `converge` takes that out of the timing."""
        if rung not in self._transients:
            self._transients[rung] = self._solve(rung, progress)
        return self._transients[rung]

    def _solve(self, rung: Rung, progress: Progress) -> Transient:
        engine, schedules = self.engine, self._schedules
        elastic, *flowing = engine.solve(rung, progress)
        initial, final, degree = elastic[0], elastic[1], None
        rows = self._factors @ final.T
        drained = rows[2:, MEAN].copy()
        rows += self._fresh @ (initial - final).T
        for laplace in flowing:
            inversion = engine.inversion(rung.level)
            for group, schedule in enumerate(schedules):
                progress(1.0)
                rows[2:] += inversion.invert(
                    schedule.memory(inversion.rates), laplace[..., group] - final[:, group]
                )
            degree = Degree.of(inversion, elastic, laplace)
        remaining = drained - rows[2:, MEAN]
        apply_theory(self.scaled, engine.layout, rows, self._factors, self._sudden)
        if degree is None:
            return Transient(rows, remaining, None, None, None, None)
        return Transient(
            rows, remaining, degree, degree(self._times), degree.time_of(0.5), degree.time_of(0.9)
        )

    def _state_errors(self, fine: Transient, coarse: Transient) -> dict[str, float]:
        return differences(self.scaled, self.engine.layout, fine.rows, coarse.rows)

    def compare(self, fine: Transient, coarse: Transient) -> dict[str, float]:
        return self._state_errors(fine, coarse) | _timing_errors(fine, coarse)

    def converge(self, tolerance: float, stages: Stages) -> tuple[Transient, dict[str, float], Rung]:
        first = self._first_rung(tolerance, stages)
        found, errors, rung = self._climb(tolerance, first, stages)
        if not self.scaled.strata.creeps:
            return found, errors, rung
        timed, more = self._creep_apart(found, (first.coarser, rung.coarser), tolerance, stages)
        return timed._replace(rows=found.rows), errors | more, rung

    def _first_rung(self, tolerance: float, stages: Stages) -> Rung:
        first = self.engine.first_rung(tolerance, self.earliest)
        if len(self.scaled.points) <= FEW_POINTS:
            return first
        bare = Consolidation(replace(self.scaled, points=()), self._times.tolist(), self.engine.window)
        return bare._climb(tolerance, first, Stages(stages.next(0.1)))[2]

    def _climb(
        self, tolerance: float, first: Rung, stages: Stages
    ) -> tuple[Transient, dict[str, float], Rung]:
        compare = self._state_errors if self.scaled.strata.creeps else self.compare
        return refine(lambda rung: self.transient(rung, stages.next(0.35)), compare, tolerance, first)

    def _creep_apart(
        self, found: Transient, lower: Sequence[Rung], tolerance: float, stages: Stages
    ) -> tuple[Transient, dict[str, float]]:
        """The timing and what remains, which leave creep out and so need a second solve, with their errors.

        They are allowed ten times the tolerance, so one of the `lower` rungs usually does. Its error is then
        judged by that of the creeping solve on the same rung, which `found` shows.
        """
        if not self.scaled.strata.wet:
            return Transient(found.rows, np.zeros(len(self._times)), None, None, None, None), {}
        model = self._creep_free or Consolidation(
            self.scaled.for_timing(), self._times.tolist(), self.engine.window
        )
        for rung in lower:
            timed, coarse = (each.transient(rung, stages.next(0.2)) for each in (model, self))
            errors = _errors_by_likeness(timed, found, coarse)
            if all(error <= allowed_error(name, tolerance) for name, error in errors.items()):
                return timed, errors
        timed, errors, _ = model.converge(tolerance, stages)
        return timed, {name: errors[name] for name in TIMING}


def _errors_by_likeness(timed: Transient, fine: Transient, coarse: Transient) -> dict[str, float]:
    """Of the timing of a solve without creep, from the change between two with it."""
    if not (timed.degree and fine.degree and coarse.degree):
        return dict.fromkeys(TIMING, math.inf)
    times = timed.degree.samples[0]
    change = _UNLIKENESS * np.abs(fine.degree(times) - coarse.degree(times))
    shifts = [
        change[np.abs(np.log(times / time)) < 1.5].max() / abs(timed.degree.slope(time))
        for time in (timed.t50, timed.t90)
        if time
    ]
    errors = (change.max(), max(shifts, default=0.0))
    return {name: max(float(error), ROUNDING) for name, error in zip(TIMING, errors, strict=True)}


def _timing_errors(fine: Transient, coarse: Transient) -> dict[str, float]:
    degree = times = 0.0
    if fine.degrees is not None:
        changes = (
            [1.0] if coarse.degrees is None else map(sub, fine.degrees.tolist(), coarse.degrees.tolist())
        )
        degree = max(map(abs, changes), default=0.0)
        pairs = ((fine.t50, coarse.t50), (fine.t90, coarse.t90))
        times = max((abs(1 - (theirs or 0) / ours) for ours, theirs in pairs if ours), default=0.0)
    return {name: max(error, ROUNDING) for name, error in zip(TIMING, (degree, times), strict=True)}
