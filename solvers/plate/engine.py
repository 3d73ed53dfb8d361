"""One problem solved on any rung of the ladders, keeping the ground's response between sizes."""

from dataclasses import replace

import numpy as np

from solvers.arrays import Array
from solvers.ground.cases import Cases
from solvers.loops import every, greatest
from solvers.machine_code import kernel
from solvers.outcome import NumericalFailure, Progress
from solvers.plate.compliance import Compliance
from solvers.plate.contact import solve_contact
from solvers.plate.fields import Fields
from solvers.plate.profile import plate_profile
from solvers.plate.scaled_problem import ScaledProblem, Window
from solvers.plate.state_columns import layout_for
from solvers.plate.tails import TERMS_FOR_A_POINT, has_point_tail
from solvers.progress import part
from solvers.refinement import LEVELS, OUT_OF_RANGE, SIZES, Rung, checked_arithmetic
from solvers.transforms.laplace import Inversion

# More points than this cost more than the plate, which then climbs the ladders alone first.
FEW_POINTS = 3


@kernel("c16[:, :, :], f8[::1], f8")
def _to_si(values: Array, powers: Array, radius: float) -> bool:
    """In place. Whether they are all finite."""
    finite = True
    for group in range(values.shape[2]):
        for item in every(len(powers)):
            factor = radius ** powers[item]
            for case in range(len(values)):
                values[case, item, group] *= factor
                finite = finite and greatest(1.0 - np.isfinite(values[case, item, group])) == 0
    return finite


class Engine:
    """Gives rows of `layout` in SI, as [case, item, group].

    With a `window`, the elastic cases share the wavenumbers and slices of the Laplace ones, so that their
    errors cancel in the degree of consolidation.
    """

    def __init__(
        self, scaled: ScaledProblem, undrained: tuple[bool, ...], window: Window | None = None
    ) -> None:
        # A point on the plate settles as the plate does, which converges faster than the ground's own field.
        self._on_plate = [
            i for i, (r, z) in enumerate(scaled.points) if z == scaled.depth and r <= 1 and scaled.has_plate
        ]
        self.scaled, self.window, self._undrained = scaled, window, undrained
        self.layout = layout_for(len(scaled.radii), len(scaled.points))
        self._planes: dict[tuple[int, bool], tuple[Compliance, Fields | None]] = {}
        self._inversions: dict[int, Inversion] = {}

    def first_rung(self, tolerance: float, earliest: float | None = None) -> Rung:
        terms = TERMS_FOR_A_POINT if has_point_tail(self.scaled) else 0
        return Rung.first(tolerance, self.scaled.edge_lengths(earliest), terms)

    def inversion(self, level: int) -> Inversion:
        assert self.window
        if level not in self._inversions:
            self._inversions[level] = Inversion.covering(*self.window, LEVELS[level].laplace_spacing)
        return self._inversions[level]

    def elastic(self, rung: Rung, progress: Progress) -> Array:
        return self._solve(rung, False, progress).real

    def laplace(self, rung: Rung, progress: Progress) -> Array:
        """s times the transform of the response to a step, at the nodes of `inversion`."""
        return self._solve(rung, True, progress)

    def _plane(self, level: int, flowing: bool, progress: Progress) -> tuple[Compliance, Fields | None]:
        if (level, flowing) not in self._planes:
            earliest = self.window[0] if self.window else None
            nodes = self.inversion(level).nodes if flowing else None
            cases = Cases(() if flowing else self._undrained, nodes, earliest)
            other, _ = self._planes.get((level, not flowing), (None, None))
            grid = other.grid if other else self.scaled.grid(LEVELS[level], self.window)
            plane = Compliance.of(self.scaled, LEVELS[level], grid, cases, progress, other)
            self._planes[level, flowing] = plane, Fields(plane) if self.scaled.points else None
            self._planes.pop((level - 2, flowing), None)
        return self._planes[level, flowing]

    def _solve(self, rung: Rung, flowing: bool, progress: Progress) -> Array:
        points = self.scaled.points
        ground, plate = (0.2, 0.3) if points else (0.7, 1.0)
        with checked_arithmetic():
            plane, point_fields = self._plane(rung.level, flowing, part(progress, 0, ground))
            contact = solve_contact(plane, SIZES[rung.size], part(progress, ground, plate))
            waiting = part(progress, plate, plate)
            values = plate_profile(plane, contact, waiting)
            if point_fields:
                fields = point_fields(contact, part(progress, plate, 1))
                if self._on_plate:
                    under = replace(self.scaled, radii=tuple(points[i][0] for i in self._on_plate))
                    deflections = plate_profile(plane._replace(scaled=under), contact, part(progress, 1, 1))
                    fields[:, self._on_plate] = deflections[:, 3 : 3 + len(self._on_plate)]
                values = np.concatenate([values, fields], axis=1)
            if not _to_si(values, self.layout.powers, self.scaled.radius):
                raise NumericalFailure(OUT_OF_RANGE)
        return values
