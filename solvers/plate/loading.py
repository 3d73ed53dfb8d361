"""The loads as the solver sees them: patches on the plate and lines in the ground, grouped by history."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.ground.added_stress import AddedStress
from solvers.ground.line_load import Line
from solvers.ground.strata import Strata
from solvers.load_history import frozen
from solvers.plate.problem import AnchorLoad, History, Load, LoadedPlate, PressureLoad, RingLoad
from solvers.transforms.radial import Source

_POWERS = {"constant": 0, "linear": 1, "parabolic": 2}


class Patch(NamedTuple):
    """A unit of force over 2π, spread over a disc or round a ring. A point is a ring of no radius."""

    radius: float
    filled: bool

    @property
    def source(self) -> Source:
        return Source(1, -1, self.radius) if self.filled else Source(0, 0, self.radius)

    @property
    def source_factor(self) -> float:
        """The patch's transform over that of `source`."""
        return 2 / self.radius if self.filled else 1.0


POINT = Patch(0.0, filled=False)


class Loading(NamedTuple):
    """Downward forces over 2π, as [group]. Loads with the same history make one group."""

    histories: list[History]
    patches: dict[Patch, Array]
    forces: Array  # the same again, as [patch, group]
    lines: dict[Line, Array]
    magnitude: float  # the sizes of all the forces, added
    on_plate: float  # the resultant of all but the anchors

    @classmethod
    def of(cls, loads: Sequence[Load], radius: float, depth: float, strata: Strata) -> "Loading":
        keys = [frozen(load.history) for load in loads]
        histories = list(dict.fromkeys(keys))
        forces: dict[Patch | Line, list[float]] = defaultdict(lambda: [0.0] * len(histories))
        magnitude = on_plate = 0.0
        for load, key in zip(loads, keys, strict=True):
            resultant = 0.0
            for shape, force in _parts(load, radius, depth, strata):
                forces[shape][histories.index(key)] += force / (2 * math.pi)
                resultant += force
            magnitude += abs(resultant)
            on_plate += 0.0 if isinstance(load, AnchorLoad) else resultant
        patches = {shape: force for shape, force in forces.items() if isinstance(shape, Patch) and any(force)}
        table = np.array(list(patches.values())).reshape(-1, len(histories))
        lines = {
            shape: np.array(own) for shape, own in forces.items() if isinstance(shape, Line) and any(own)
        }
        return cls(
            histories, {patch: table[i] for i, patch in enumerate(patches)}, table, lines, magnitude, on_plate
        )

    @property
    def groups(self) -> int:
        return len(self.histories)


def added_stress(problem: LoadedPlate) -> AddedStress:
    """Boussinesq's, under the centre, of the full loads on the plate spread evenly. Anchors are left out."""
    plate, forces = problem.plate, []
    for load in problem.loads:
        if isinstance(load, PressureLoad):
            outer = plate.radius if load.outer_radius is None else load.outer_radius
            forces.append(load.pressure * math.pi * (outer**2 - load.inner_radius**2))
        elif not isinstance(load, AnchorLoad):
            forces.append(load.force)
    total = sum(forces) if abs(sum(forces)) > 1e-12 * sum(map(abs, forces)) else 0.0
    return AddedStress.under_circle(total / (math.pi * plate.radius**2), plate.radius, plate.depth)


def relative_radius(value: float | None, radius: float) -> float:
    """A distance from the axis in radii. One that misses the rim or the axis only by rounding is on it."""
    if value is None or abs(value - radius) <= 2e-9 * radius:
        return 1.0
    return value / radius if value > 1e-12 * radius else 0.0


def _parts(load: Load, radius: float, depth: float, strata: Strata) -> Iterator[tuple[Patch | Line, float]]:
    if isinstance(load, PressureLoad):
        for edge, sign in ((load.outer_radius, 1), (load.inner_radius, -1)):
            if size := relative_radius(edge, radius):
                yield Patch(size, filled=True), sign * load.pressure * math.pi * (size * radius) ** 2
    elif isinstance(load, RingLoad):
        yield Patch(relative_radius(load.radius, radius), filled=False), load.force
    elif not isinstance(load, AnchorLoad):
        yield POINT, load.force
    elif load.depth == load.length == 0:
        yield POINT, -load.force  # it pulls on the plate's own underside
    else:
        top = depth + load.depth / radius
        bottom = min(top + load.length / radius, strata.bottom)
        yield Line(top, bottom, _POWERS[load.distribution]), -load.force
