"""A circular plate, as the model behind a fit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from solvers import plate, rules
from solvers.back_analysis.model import Compare, Grade, Response, Window
from solvers.back_analysis.problem import Observation
from solvers.ground import Ground
from solvers.load_history import FULL_FROM_START, History, frozen
from solvers.outcome import Fault, Progress
from solvers.plate.checks import RIM_SLACK
from solvers.plate.engine import Engine
from solvers.plate.problem import AnchorLoad, Load, PressureLoad, RingLoad
from solvers.plate.scaled_problem import ScaledProblem
from solvers.plate.state_columns import CENTRE
from solvers.points import Point
from solvers.progress import Stages
from solvers.refinement import Rung, checked_arithmetic, refine

_COARSEST = Rung(0, 0)
_MOST_BEYOND = 100  # different radii beyond the rim: each is a point in the ground, in every solve


class Circle:
    """A `Model`. Readings within the rim are the plate's, and those beyond it the ground surface's."""

    def __init__(
        self,
        problem: plate.PlateProblem | plate.ConsolidationProblem,
        observations: Sequence[Observation],
        tolerance: float,
    ) -> None:
        self._problem, self._tolerance = problem, tolerance
        self.timed, self.width = isinstance(problem, plate.ConsolidationProblem), problem.plate.radius
        radii, self.places = np.unique([reading.radius for reading in observations], return_inverse=True)
        within = radii <= self.width * (1 + RIM_SLACK)
        self._radii, self._points = (
            radii[within].tolist(),
            [Point(r=r, z=0.0) for r in radii[~within].tolist()],
        )
        self.histories: Sequence[History] = list(
            dict.fromkeys(frozen(load.history) for load in problem.loads)
        )

    def faults(self, ground: Ground) -> Iterator[Fault]:
        return plate.faults(replace(self._problem, ground=ground))

    def place_faults(self, observations: Sequence[Observation]) -> Iterator[Fault]:
        for index, observation in enumerate(observations):
            yield from rules.not_negative((index, "radius"), observation.radius)
            if observation.x is not None or observation.y is not None:
                yield Fault(
                    (index, "y" if observation.x is None else "x"),
                    "Only a site has x and y. On a circle, give the `radius` from its centre.",
                )
        if len(self._points) > _MOST_BEYOND:
            yield Fault((), f"Give at most {_MOST_BEYOND} different radii beyond the rim.")

    @cached_property
    def _sense(self) -> int:
        """1 if every load always acts downward, −1 if upward, and otherwise 0."""
        senses = {
            int(np.sign(factor * _downward(load)))
            for load in self._problem.loads
            for _, factor in load.history or FULL_FROM_START
        }
        return sum(senses)

    def direction(self, observation: Observation) -> int:
        def covers(load: Load) -> bool:
            if isinstance(load, PressureLoad):
                return load.inner_radius <= observation.radius <= (load.outer_radius or self.width)
            if isinstance(load, RingLoad):
                return observation.radius == (self.width if load.radius is None else load.radius)
            return observation.radius == 0

        # Away from its loads, a flexible plate or the ground may rise.
        held = self._problem.plate.rigid and observation.radius <= self.width
        return self._sense if held or any(map(covers, self._problem.loads)) else 0

    def _engine(self, ground: Ground, window: Window | None) -> Engine:
        problem = replace(self._problem, ground=ground, radii=self._radii, points=self._points)
        scaled = ScaledProblem.of(problem)
        if isinstance(problem, plate.PlateProblem):
            return Engine(scaled, (problem.condition == "undrained",))
        return Engine(scaled, (True, False), window if scaled.strata.evolves else None)

    def respond(self, ground: Ground, window: Window | None, grade: Grade, progress: Progress) -> Response:
        return _response(
            self._engine(ground, window), grade if isinstance(grade, Rung) else _COARSEST, progress
        )

    def converge(
        self, ground: Ground, window: Window | None, compare: Compare, progress: Progress
    ) -> tuple[Response, dict[str, float], Grade]:
        engine, stages = self._engine(ground, window), Stages(progress)
        first = Rung.first(self._tolerance, engine.scaled.edge_lengths(window[0] if window else None))
        return refine(
            lambda rung: _response(engine, rung, stages.next(0.35)), compare, self._tolerance, first
        )

    def solve(
        self, ground: Ground, progress: Progress
    ) -> tuple[plate.PlateResult | plate.ConsolidationResult, float]:
        problem = replace(self._problem, ground=ground, tolerance=self._tolerance)
        if isinstance(problem, plate.PlateProblem):
            state = plate.solve_plate(problem, progress)
            return state, state.settlement
        course = plate.solve_consolidation(problem, progress)
        return course, course.final.settlement


def _downward(load: Load) -> float:
    if isinstance(load, PressureLoad):
        return load.pressure
    return -load.force if isinstance(load, AnchorLoad) else load.force


@checked_arithmetic()
def _response(engine: Engine, rung: Rung, progress: Progress) -> Response:
    places = np.r_[engine.layout["deflection"], engine.layout["settlement"]]
    elastic, *flowing = engine.solve(rung, progress)
    initial, final = elastic[0, places], elastic[-1, places]
    rates, amplitudes = np.zeros(0), np.zeros((0, *final.shape))
    for transient in flowing:
        inversion = engine.inversion(rung.level)
        rates = inversion.rates
        amplitudes = inversion.amplitudes((transient[:, places] - final).reshape(len(transient), -1))
    shape = (len(rates), *final.shape)
    return Response(initial, final, rates, amplitudes.reshape(shape), float(elastic[-1, CENTRE].sum()))
