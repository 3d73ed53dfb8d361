"""The error of a solve, as its difference from a coarser one, and the places that cause it."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array
from solvers.outcome import ROUNDING, NumericalFailure, allowed_error
from solvers.refinement import OUT_OF_RANGE
from solvers.site.report.extremes import Extremes, principal_pair, settlement_pair
from solvers.site.report.gauge import Gauge
from solvers.site.report.readings import Readings

_DOUBTFUL = 0.45  # of the tolerance: on a new mesh, such an error may well pass it
_GAIN = 1.5**2  # of a level, in a plate's settlement and tilt: they converge like the square of the size
_UNEVEN = 2.0  # at that rate the error is 0.8 of the difference, and meshes keep to the rate only roughly


@dataclass(frozen=True)
class Doubt:
    """Places in a plate's frame where a quantity misses the tolerance, and by what factors."""

    quantity: str
    places: Array
    excesses: Array


def _largest(arrays: Iterable[Array | float]) -> float:
    return max(
        (float(np.fmax.reduce(np.abs(array), axis=None, initial=0.0)) for array in arrays), default=0.0
    )


def _changes(fine: Array, coarse: Array) -> Array:
    """The greatest at each place, which is the last axis. Infinite values have none."""
    return np.fmax.reduce(np.abs(fine - coarse), axis=tuple(range(fine.ndim - 1)), initial=0.0)


def _peak_changes(extremes: Extremes, coarse: Callable[[Array], Array], scale: float) -> Array:
    """A change counts in full near an extreme, and elsewhere as far as twice it could make a new one."""
    changes = np.abs(extremes.values - coarse(extremes.places))
    return (changes - np.maximum(extremes.gaps - 0.05 * scale, 0) / 2).max(axis=(0, 1))


class Estimate:
    """Each error is relative to the largest of its kind, or to a floor where that is all but zero."""

    def __init__(self, fine: Readings, coarse: Readings, tolerance: float, earlier_tilt: float = 0.0) -> None:
        """`earlier_tilt` is the `plate_tilt` of a level lower. A much smaller one now is a coincidence."""
        self.errors: dict[str, float] = {}
        self.doubts: dict[int, list[Doubt]] = defaultdict(list)
        self._tolerance, plan = tolerance, fine.plan
        # Below level 0 a column's peak is not resolved, and each level gains only a part of what is left.
        self._caution = 1 - min(coarse.solution.fineness.level, 0)
        self._settlement = _largest([*(own.values for own, _ in fine.extremes), fine.points[0]])
        self._moment = _largest(own.values.max(axis=2) for _, own in fine.extremes if own)
        self._tilt = _largest(gauge.plane[1:] for gauge in fine.gauges)
        self._pressure = _largest(
            [plan.typical_pressure / 3, *(gauge.station_pressures for gauge in fine.gauges)]
        )
        self.plate_tilt = 0.0
        """The greatest relative change in one."""
        for ours, theirs, extremes in zip(fine.gauges, coarse.gauges, fine.extremes, strict=True):
            fine.solution.tick()
            self._foundation(ours, theirs, *extremes)
        self._note("tilt", np.array(max(_UNEVEN * self.plate_tilt, earlier_tilt / _GAIN)), 1.0)
        self._points(fine, coarse)
        self._note("displacement", np.abs(fine.remaining - coarse.remaining), self._settlement)
        if fine.distortion and coarse.distortion:
            slopes, pairs = fine.distortion
            spans = np.linalg.norm(np.subtract(*fine.supports[1][pairs.T]), axis=1)
            self._note(
                "tilt",
                np.abs(slopes - coarse.distortion[0])
                / np.maximum(slopes.max(), self._settlement / spans / 10 + 1e-300),
                1.0,
            )
        if (matrix := fine.solution.stiffness_matrix) is not None:
            sizes = np.sqrt(np.abs(matrix.diagonal()))
            self._note(
                "stiffness", np.abs(matrix - coarse.solution.stiffness_matrix) / sizes / sizes[:, None], 1.0
            )

    @property
    def excess(self) -> float:
        """The worst error, in tolerances."""
        return max(error / allowed_error(name, self._tolerance) for name, error in self.errors.items())

    def _note(
        self,
        quantity: str,
        changes: Array,
        scale: float,
        gauge: Gauge | None = None,
        places: Array | None = None,
    ) -> None:
        if not np.isfinite(changes).all() or not np.isfinite(scale):
            raise NumericalFailure(OUT_OF_RANGE)
        errors = self._caution * changes / (scale or 1.0)
        self.errors[quantity] = max(self.errors.get(quantity, ROUNDING), float(errors.max(initial=0.0)))
        excesses = errors / allowed_error(quantity, self._tolerance)
        if gauge and gauge.contact and places is not None and (doubtful := excesses > _DOUBTFUL).any():
            self.doubts[gauge.index].append(Doubt(quantity, places[doubtful], excesses[doubtful]))

    def _foundation(
        self, ours: Gauge, theirs: Gauge, settlements: Extremes, moments: Extremes | None
    ) -> None:
        stations, scale, plane = ours.footing.stations, self._settlement, np.abs(ours.plane - theirs.plane)
        tilt_scale = max(self._tilt, scale / (10 * ours.footing.width))
        self._note("tilt", plane[1:], tilt_scale)
        if ours.contact:
            self._note("tilt", np.array(1.5 * ours.excess_tilt), tilt_scale)
            self.plate_tilt = max(self.plate_tilt, plane[1:].max() / (tilt_scale or 1.0))
            scale /= _UNEVEN
        self._note("displacement", plane[0], scale)
        local = ours if ours.foundation.is_flexible else None
        changes = _peak_changes(settlements, lambda places: settlement_pair(theirs, places), scale)
        self._note("displacement", changes, scale, local, settlements.places)
        if len(stations):
            self._note(
                "displacement",
                _changes(ours.settlements(stations), theirs.settlements(stations)),
                scale,
                local,
                stations,
            )
            self._note(
                "contact_pressure",
                np.maximum(
                    _changes(ours.station_pressures, theirs.station_pressures),
                    ours.unsure_pressures(stations) * np.isfinite(ours.station_pressures[0]),
                ),
                self._pressure,
                ours,
                stations,
            )
        if ours.foundation.is_flexible:
            scale = max(self._moment, 1e-3 * abs(ours.footing.resultant[0]))
            if len(stations):
                own = ours.moments(stations)
                self._note(
                    "moment",
                    _changes(own, theirs.moments(stations)),
                    max(scale, _largest([own])),
                    ours,
                    stations,
                )
            if moments:
                changes = _peak_changes(moments, lambda places: principal_pair(theirs, places), scale)
                self._note("moment", changes, scale, ours, moments.places)
        if ours.tiles and theirs.tiles:
            _, here, there = np.intersect1d(ours.tiles.numbers, theirs.tiles.numbers, return_indices=True)
            changes = _changes(ours.tiles.forces[:, here], theirs.tiles.forces[:, there])
            scale = _largest(
                [ours.tiles.forces, ours.solution.plan.typical_pressure * ours.tiles.areas / 100]
            )
            self._note("spring_pressure", changes, scale, ours, ours.tiles.places[here])

    def _points(self, fine: Readings, coarse: Readings) -> None:
        plan = fine.plan
        if not len(plan.points):
            return
        depths = np.array([point.z for point in plan.problem.points])
        for quantity, ours, theirs in zip(
            ("displacement", "stress", "pore_pressure"), fine.points, coarse.points, strict=True
        ):
            scale = (
                self._settlement
                if quantity == "displacement"
                else _largest([ours, plan.typical_pressure / 100])
            )
            changes = _changes(ours, theirs)
            if quantity == "stress":
                changes = np.maximum(changes, fine.unsure_stresses * np.isfinite(ours[0]))
            self._note(quantity, changes, scale)
            doubtful = changes > _DOUBTFUL * scale * allowed_error(quantity, self._tolerance)
            for gauge in fine.gauges if doubtful.any() else ():
                if gauge.contact:
                    places = gauge.footing.frame.inward(plan.points[doubtful])
                    gaps = np.hypot(
                        gauge.lines.inside_by(places).clip(max=0), depths[doubtful] - gauge.foundation.depth
                    )
                    near = gaps < 1.5 * gauge.contact.body.cell_size.largest
                    self._note(
                        quantity, changes[doubtful][near], scale, gauge, gauge.lines.onto(places[near])
                    )
