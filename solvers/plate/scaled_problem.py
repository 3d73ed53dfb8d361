"""A problem as the solver sees it. Lengths are in radii; forces and moduli stay in N and Pa."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solvers.ground import scales
from solvers.ground.line_load import Line
from solvers.ground.linear import linearised
from solvers.ground.strata import Strata
from solvers.plate.loading import Loading, Patch, added_stress, relative_radius
from solvers.plate.problem import LoadedPlate, condition_of

Window = tuple[float, float]
"""The shortest and the longest time since a change of load at which an answer is wanted."""

# Stresses are discontinuous at the edge of a loaded area; those "just below" it are taken this far down.
_JUST_BELOW = 1e-8
# On zero modulus the settlement is too; it is taken this share of the way out to the edge.
JUST_INSIDE = 1 - 1e-9


@dataclass(frozen=True)
class ScaledProblem:
    radius: float  # m
    strata: Strata
    depth: float
    has_plate: bool
    flexibility: float  # a³/D; 0 for a rigid plate
    poisson_ratio: float
    clamped: bool
    sealed: bool  # the plate holds back water that would otherwise cross its plane
    loading: Loading
    radii: tuple[float, ...]
    points: tuple[tuple[float, float], ...]
    unreported: tuple[tuple[float, float], ...] = ()  # points that only set the wavenumbers

    @classmethod
    def of(cls, problem: LoadedPlate) -> "ScaledProblem":
        plate, radius = problem.plate, problem.plate.radius
        strata = Strata.of(linearised(problem.ground, condition_of(problem), added_stress(problem)), radius)
        depth = strata.snap(plate.depth / radius)
        above, below = strata.above(depth), strata.below(depth)
        crossed = below.wet or above.wet if above else below.wet and not strata.sealed_surface
        rigidity = (
            (plate.youngs_modulus or 0) * (plate.thickness or 0) ** 3 / (12 * (1 - plate.poisson_ratio**2))
        )
        scaled = cls(
            radius=radius,
            strata=strata,
            depth=depth,
            has_plate=plate.thickness != 0,
            flexibility=radius**3 / rigidity if plate.thickness else 0.0,
            poisson_ratio=plate.poisson_ratio,
            clamped=plate.edge == "no_rotation",
            sealed=plate.drainage == "impermeable" and crossed,
            loading=Loading.of(problem.loads, radius, depth, strata),
            radii=tuple(relative_radius(r, radius) for r in reported_radii(problem)),
            points=(),
        )
        places = tuple(scaled._place(point.r, point.z) for point in problem.points)
        return replace(scaled, points=places) if places else scaled

    def _place(self, r: float, z: float) -> tuple[float, float]:
        r, z = relative_radius(r, self.radius), z / self.radius
        z = self.depth if abs(z - self.depth) <= 1e-9 else self.strata.snap(z)
        if z == self.depth and not self.has_plate and Patch(r, filled=True) in self.loading.patches:
            return (r * JUST_INSIDE, z) if self.springy else (r, z + _JUST_BELOW)
        return r, z

    def for_timing(self) -> "ScaledProblem":
        """With only what the degree of consolidation needs: no radii, no points and no creep.

        The wavenumbers stay the same, and so does the error that comes from them.
        """
        return replace(self, strata=self.strata.without_creep(), radii=(), points=(), unreported=self.points)

    @cached_property
    def marked_points(self) -> list[int]:
        """Those on the axis, or on a plane where theory says what some of their fields are."""
        planes = (0, self.depth, self.strata.bottom)
        return [i for i, (r, z) in enumerate(self.points) if not r or z in planes or self.strata.drains_at(z)]

    @property
    def springy(self) -> bool:
        return self.strata.is_springy(self.depth)

    def edge_lengths(self, earliest: float | None) -> Iterator[float]:
        """The widths of the layers that form at the rim."""
        yield from scales.near_lengths(self.strata, self.depth, earliest)
        if self.flexibility and self.springy:
            yield (self.flexibility * 2 * self.strata.layers[0].gradient) ** (-1 / 4)
        elif self.flexibility:
            yield (self.flexibility * 2 * scales.modulus_beside(self.strata, self.depth)) ** (-1 / 3)

    def _distance(self, line: Line, r: float, z: float) -> float:
        return math.hypot(r, line.gap(z))

    def extent(self, window: Window | None) -> tuple[float, float, float]:
        """The longest, widest and shortest lengths of `Resolution.grid`."""
        earliest, latest = window or (None, None)
        points = self.points + self.unreported
        short = [*self.edge_lengths(earliest), *(abs(z - self.depth) for _, z in points)]
        short += [patch.radius for patch in self.loading.patches if not self.has_plate]
        wide = [1.0, *(math.hypot(r, z - self.depth) for r, z in points)]
        for line in self.loading.lines:
            short += [line.top - self.depth, line.bottom - self.depth]
            short += [self._distance(line, r, z) for r, z in points]
            wide.append(line.bottom)
        longest = scales.longest_length(self.strata, self.depth, latest)
        return longest, max(wide), min(filter(None, short), default=1.0)


def reported_radii(problem: LoadedPlate) -> list[float]:
    if problem.radii is None:
        return np.linspace(0, problem.plate.radius, 41).tolist()
    return [float(r) for r in problem.radii]
