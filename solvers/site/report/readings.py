"""Everything that is read from one solution of a site, as arrays over its states."""

from functools import cached_property, partial

import numpy as np
import shapely

from solvers.arrays import Array
from solvers.site.influence.ground_response import PORE_PRESSURE, SETTLEMENT, VERTICAL_STRESS
from solvers.site.outlines.shapes import SLACK
from solvers.site.report.distortion import steepest
from solvers.site.report.extremes import (
    Extremes,
    moment_extremes,
    principal_pair,
    settlement_extremes,
    settlement_pair,
)
from solvers.site.report.gauge import Gauge
from solvers.site.solution import Solution

_SEARCHED_STATES = 60


class Readings:
    def __init__(self, solution: Solution) -> None:
        self.solution, self.plan = solution, solution.plan
        self.gauges = [Gauge(solution, index) for index in range(len(self.plan.footings))]

    @cached_property
    def extremes(self) -> list[tuple[Extremes, Extremes | None]]:
        """Of each foundation's settlement and moments."""
        found, many = [], len(self.solution) > 2 * _SEARCHED_STATES
        fewer = self.solution.varied_states(_SEARCHED_STATES) if many else None
        for gauge in self.gauges:
            self.solution.tick()
            if fewer and gauge.foundation.is_flexible:
                sketch = Gauge(fewer, gauge.index)
                settlements = settlement_extremes(sketch).again(partial(settlement_pair, gauge))
                moments = moment_extremes(sketch)
                found.append((settlements, moments and moments.again(partial(principal_pair, gauge))))
            else:
                found.append((settlement_extremes(gauge), moment_extremes(gauge)))
        return found

    @cached_property
    def remaining(self) -> Array:
        """The mean settlement that is still to come, as [time, foundation]."""
        later = self.solution.remaining
        if not later:
            return np.empty((0, len(self.gauges)))
        return np.array([Gauge(later, index).plane[0] for index in range(len(self.gauges))]).T

    @cached_property
    def supports(self) -> tuple[list[tuple[int, int | None]], Array, Array]:
        """Each one's foundation and load, their places, and their settlements [state, support]."""
        owners = [(gauge.index, load) for gauge in self.gauges for load in gauge.supports[0]]
        places = np.concatenate([gauge.footing.frame.outward(gauge.supports[1]) for gauge in self.gauges])
        return owners, places, np.concatenate([gauge.supports[2] for gauge in self.gauges], axis=1)

    @cached_property
    def distortion(self) -> tuple[Array, Array] | None:
        return steepest(*self.supports[1:])

    @cached_property
    def points(self) -> Array:
        """Settlement, vertical stress and pore pressure, as [3, state, point]; NaN if infinite."""
        return self.in_ground(
            self.plan.points, np.array([point.z for point in self.plan.problem.points], float), True
        )

    @property
    def unsure_stresses(self) -> Array:
        """[point]: `Gauge.unsure_pressures` for those on a plate that lifts."""
        plan, unsure = self.plan, np.zeros(len(self.plan.points))
        for index, close in plan.neighbourhoods.items():
            gauge, places = self.gauges[index], close.points[:, :2]
            on_it = (close.points[:, 2] < SLACK) & (gauge.lines.inside_by(places) > 0)
            unsure[close.numbers] += on_it * gauge.unsure_pressures(places)
        return unsure

    def in_ground(self, places: Array, depths: Array, stresses: bool, rough: bool = False) -> Array:
        """As `Solution.ground`, but on a plate its own values, which converge faster."""
        solution, plan = self.solution, self.plan
        for depth in plan.depths:
            depths = np.where(np.abs(depths - depth) <= 1e-9 * plan.reach.unit, depth, depths)
        low, high = plan.bounds
        among = np.flatnonzero(((places > low - SLACK) & (places < high + SLACK)).all(axis=1))
        found, owners = plan.outlines.query(shapely.points(places[among]), "dwithin", 1e-6)
        found = among[found]
        level = depths[found] == np.array(plan.depths)[plan.depth_of[owners]]
        covered, wanted = [], np.ones(len(places), bool)
        for owner in set(owners[level].tolist()) & set(solution.contacts):
            gauge, members = self.gauges[owner], found[level & (owners == owner)]
            own = gauge.footing.frame.inward(places[members])
            touching = gauge.touches(own) if gauge.foundation.lift_off else slice(None)
            covered.append((gauge, members, own, touching))
            wanted[members[touching]] = stresses
        values, on_surface = np.zeros((3 if stresses else 1, len(solution), len(places))), depths == 0
        values[..., wanted] = solution.ground(places[wanted], depths[wanted], stresses, rough)
        if stresses and on_surface.any():
            loads = solution.areas.get(0) if plan.depths[0] == 0 else None
            pressures = solution.factors @ loads.pressures(places[on_surface]) if loads else 0
            values[VERTICAL_STRESS][:, on_surface] = pressures
        for gauge, members, own, touching in covered:
            values[SETTLEMENT][:, members[touching]] = gauge.settlements(own[touching])
            if stresses:
                pressures = gauge.pressures(own)
                if gauge.foundation.depth == 0:
                    values[VERTICAL_STRESS][:, members] = pressures
                for kind in (VERTICAL_STRESS, PORE_PRESSURE):
                    on_rim = np.isnan(pressures) & (values[kind][:, members] != 0)
                    values[kind][:, members] = np.where(on_rim, np.nan, values[kind][:, members])
        return values
