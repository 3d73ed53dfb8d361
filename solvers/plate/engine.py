"""One problem solved on any rung of the ladders, keeping the ground's response between sizes."""

from dataclasses import replace

import numpy as np

from solvers.arrays import Array
from solvers.ground.cases import Cases
from solvers.ground.scales import is_slurry
from solvers.loops import every, greatest
from solvers.machine_code import kernel
from solvers.outcome import DEFAULT_TOLERANCE, NumericalFailure, Progress
from solvers.plate.compliance import Compliance
from solvers.plate.contact import solve_contact
from solvers.plate.fields import Fields
from solvers.plate.profile import plate_profile
from solvers.plate.scaled_problem import ScaledProblem, Window
from solvers.plate.state_columns import layout_for
from solvers.plate.tails import TERMS_FOR_A_POINT, has_point_tail
from solvers.progress import part
from solvers.refinement import LEVELS, OUT_OF_RANGE, SIZES, Rung
from solvers.transforms.laplace import Inversion

# More points than this cost more than the plate, which then climbs the ladders alone first.
FEW_POINTS = 3
_TERMS_ON_SLURRY = 60  # fewer never do, so the climb through them is spared
_SHARES = {1: (0, 1), 2: (0, 0.15, 1)}  # of the work, between so many planes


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
    """Gives rows of `layout` in SI, as [case, item, group]. It is for use within `checked_arithmetic`.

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
        self._extent = scaled.extent(window)
        self._levels: dict[int, tuple[list[Compliance], Fields | None]] = {}
        self._inversions: dict[int, Inversion] = {}

    def first_rung(self, tolerance: float, earliest: float | None = None) -> Rung:
        terms = TERMS_FOR_A_POINT if has_point_tail(self.scaled) else 0
        if (
            self.scaled.has_plate
            and tolerance <= DEFAULT_TOLERANCE
            and is_slurry(self.scaled.strata, self.scaled.depth)
        ):
            terms = _TERMS_ON_SLURRY
        return Rung.first(tolerance, self.scaled.edge_lengths(earliest), terms)

    def inversion(self, level: int) -> Inversion:
        assert self.window
        if level not in self._inversions:
            self._inversions[level] = Inversion.covering(*self.window, LEVELS[level].laplace_spacing)
        return self._inversions[level]

    def solve(self, rung: Rung, progress: Progress) -> list[Array]:
        """The elastic rows; then with a window, s times a step's transform at the nodes of `inversion`."""
        ground, plate = (0.2, 0.3) if self.scaled.points else (0.7, 1.0)
        planes, point_fields = self._level(rung.level, part(progress, 0, ground))
        contacts, rows, steps = [], [], _SHARES[len(planes)]
        for index, plane in enumerate(planes):
            start, end = (ground + (plate - ground) * step for step in steps[index : index + 2])
            contacts.append(solve_contact(plane, SIZES[rung.size], part(progress, start, end)))
            rows.append(plate_profile(plane, contacts[-1], part(progress, end, end)))
        for index, fields in enumerate(
            point_fields(contacts, part(progress, plate, 1)) if point_fields else ()
        ):
            if self._on_plate:
                under = replace(self.scaled, radii=tuple(self.scaled.points[i][0] for i in self._on_plate))
                own = plate_profile(
                    planes[index]._replace(scaled=under), contacts[index], part(progress, 1, 1)
                )
                fields[:, self._on_plate] = own[:, 3 : 3 + len(self._on_plate)]
            rows[index] = np.concatenate([rows[index], fields], axis=1)
        for values in rows:
            if not _to_si(values, self.layout.powers, self.scaled.radius):
                raise NumericalFailure(OUT_OF_RANGE)
        return [rows[0].real, *rows[1:]]

    def _level(self, level: int, progress: Progress) -> tuple[list[Compliance], Fields | None]:
        if level not in self._levels:
            scaled, window, resolution = self.scaled, self.window, LEVELS[level]
            grid, cases = (
                resolution.grid(scaled.strata, *self._extent),
                Cases(self._undrained, None, window[0] if window else None),
            )
            middle = _SHARES[2 if window else 1][1]
            planes = [Compliance.of(scaled, resolution, grid, cases, part(progress, 0, middle))]
            if window:
                cases = Cases((), self.inversion(level).nodes, window[0])
                planes.append(
                    Compliance.of(scaled, resolution, grid, cases, part(progress, middle, 1), planes[0])
                )
            self._levels[level] = planes, Fields(planes) if scaled.points else None
            self._levels.pop(level - 2, None)
        return self._levels[level]
