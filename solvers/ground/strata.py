"""The ground as the solver sees it: lengths in radii, moduli in Pa, times in seconds."""

import math
from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.ground.model import Ground, Layer, shear_over_constrained
from solvers.ground.runs import CurvedLayer, Run


@dataclass(eq=False)  # never changed once made, but there may be thousands, and frozen ones are slow to make
class Stratum:
    top: float
    bottom: float  # infinite for a half-space
    modulus: float  # shear modulus at the top
    gradient: float
    poisson_ratio: float
    undrained_poisson_ratio: float  # the drained one, if dry
    skempton_b: float  # 0 if dry
    mobility: float  # vertical permeability over the water's unit weight, at `typical_modulus`; 0 if dry
    anisotropy: float  # horizontal over vertical permeability, there
    # Whether the vertical and the horizontal permeability fall as the modulus grows, to keep cv and ch.
    tied: tuple[bool, bool] = (False, False)
    sink: float = 0.0  # what drains add to the square of a wavenumber of horizontal flow
    creep_ratio: float = 0.0
    creep_time: float = Layer.creep_time
    runs: tuple[Run, ...] = ()  # of a modulus that is not linear in depth; `gradient` is then that at the top

    @classmethod
    def of(cls, layer: Layer, top: float, radius: float, water_unit_weight: float) -> "Stratum":
        modulus, gradient = layer.shear_moduli
        bottom = top + (layer.thickness or math.inf) / radius
        new = cls(
            top=top,
            bottom=bottom,
            modulus=modulus,
            gradient=gradient * radius,
            poisson_ratio=layer.poisson_ratio,
            undrained_poisson_ratio=layer.poisson_ratio,
            skempton_b=0.0,
            mobility=0.0,
            anisotropy=1.0,
            creep_ratio=layer.creep_ratio or 0.0,
            creep_time=layer.creep_time,
            runs=layer.scaled_runs(top, bottom, radius) if isinstance(layer, CurvedLayer) else (),
        )
        if layer.wet:
            vertical, horizontal = layer.permeabilities(new.typical_modulus, water_unit_weight)
            by_cv = layer.consolidation_coefficient is not None
            by_ch = layer.horizontal_consolidation_coefficient is not None
            new.undrained_poisson_ratio, new.skempton_b = layer.undrained_poisson_ratio, layer.skempton_b
            new.mobility, new.anisotropy = vertical / (water_unit_weight * radius**2), horizontal / vertical
            new.tied = by_cv, by_ch or (by_cv and layer.horizontal_permeability is None)
            new.sink = layer.drains.sink * radius**2 if layer.drains else 0.0
        return new

    @property
    def wet(self) -> bool:
        return self.mobility > 0

    @property
    def graded(self) -> bool:
        return bool(self.gradient or self.runs)

    @property
    def compressible(self) -> bool:
        """Whether the water or the grains store any water."""
        return self.undrained_poisson_ratio < 0.5

    @property
    def biot_coefficient(self) -> float:
        nu, nu_u = self.poisson_ratio, self.undrained_poisson_ratio
        return 3 * (nu_u - nu) / (self.skempton_b * (1 - 2 * nu) * (1 + nu_u)) if self.wet else 0.0

    @property
    def diffusivity_per_modulus(self) -> float:
        """The vertical coefficient of consolidation over the shear modulus, at `typical_modulus`."""
        nu, nu_u = self.poisson_ratio, self.undrained_poisson_ratio
        coupling = 2 * (self.skempton_b * (1 + nu_u)) ** 2 * (1 - nu) / (9 * (1 - nu_u) * (nu_u - nu))
        return self.mobility * coupling

    @property
    def flow(self) -> tuple[float, ...]:
        """What the modes need: α, G/m, then three sums, and `sink`.

        The water stored for a unit of pore pressure, times G, has a share that creep leaves and one that it
        divides. The diffusivity has terms in 1 and G, and the anisotropy in 1, G and 1/G.
        """
        alpha, ratio = self.biot_coefficient, shear_over_constrained(self.poisson_ratio)
        if not self.wet:
            return alpha, ratio, 1, 0, 0, 0, 0, 0, 0, 0
        typical, per_modulus = self.typical_modulus, self.diffusivity_per_modulus
        storage = self.mobility / per_modulus
        skeleton = alpha**2 * ratio if self.compressible else storage
        diffusivity = (per_modulus * typical, 0) if self.tied[0] else (0, per_modulus)
        power, anisotropy = self.tied[0] - self.tied[1], [0.0, 0.0, 0.0]
        anisotropy[power] = self.anisotropy / typical**power
        return alpha, ratio, skeleton, storage - skeleton, *diffusivity, *anisotropy, self.sink

    def drained_depth(self, depth: float, time: float) -> float:
        """How far a face's drainage reaches in a time. Beside drains it never gets far."""
        modulus = self.typical_modulus if self.tied[0] else max(self.modulus_at(depth), 0)
        reach = math.sqrt(self.diffusivity_per_modulus * modulus * time)
        return min(reach, 1 / math.sqrt(self.anisotropy * self.sink)) if self.sink else reach

    def run_at(self, depth: float) -> Run:
        """The one of `runs` just below a depth; at the bottom, the last."""
        return next((run for run in self.runs if depth < run.bottom), self.runs[-1])

    def modulus_at(self, depth: float) -> float:
        if self.runs:
            return self.run_at(depth).modulus_at(depth)
        return self.modulus + self.gradient * (depth - self.top)

    def grading_length(self, depth: float) -> float:
        """The distance over which the modulus of a graded layer changes by about its own size."""
        if self.runs:
            return self.run_at(depth).grading_length(depth)
        return max(self.modulus_at(depth), 0) / abs(self.gradient)

    @property
    def typical_modulus(self) -> float:
        """The modulus at mid-depth, or half a radius down in a thicker layer."""
        return self.modulus_at(self.top + min(self.bottom - self.top, 1.0) / 2)


class Faces(NamedTuple):
    """The depth of each layer's top, and then of the bottom: all that a check needs of most layers."""

    depths: list[float]

    @classmethod
    def of(cls, ground: Ground, radius: float) -> "Faces":
        return cls(
            list(accumulate([(each.thickness or math.inf) / radius for each in ground.layers], initial=0.0))
        )

    @property
    def bottom(self) -> float:
        return self.depths[-1]

    def snap(self, depth: float) -> float:
        """Move a depth that misses a face of its layer only by rounding onto that face."""
        below = bisect_right(self.depths, depth, 1, len(self.depths) - 1)
        top, bottom = self.depths[below - 1], self.depths[below]
        slack = min(2e-6, 1e-4 * (bottom - top)) + 1e-13 * depth
        return top if abs(depth - top) <= slack else bottom if abs(depth - bottom) <= slack else depth


@dataclass(frozen=True, eq=False)
class Strata:
    layers: tuple[Stratum, ...]
    sealed_surface: bool
    rough_base: bool
    drained_base: bool

    @classmethod
    def of(cls, ground: Ground, radius: float) -> "Strata":
        layers: list[Stratum] = []
        for layer in ground.layers:
            layers.append(
                Stratum.of(layer, layers[-1].bottom if layers else 0.0, radius, ground.water_unit_weight)
            )
        return cls(
            tuple(layers),
            # Ground of zero modulus stores water without limit, so no pressure builds up under a seal on it.
            sealed_surface=ground.surface_drainage == "impermeable" and layers[0].modulus > 0,
            rough_base=ground.base.contact == "rough",
            drained_base=ground.base.drainage == "permeable",
        )

    @property
    def bottom(self) -> float:
        return self.layers[-1].bottom

    @cached_property
    def tops(self) -> list[float]:
        return [layer.top for layer in self.layers]

    @cached_property
    def flow(self) -> Array:
        """[layer, constant]: each layer's, and then its mobility, its creep ratio and its undrained G/m."""
        return np.array(
            [
                (
                    *each.flow,
                    each.mobility,
                    each.creep_ratio,
                    shear_over_constrained(each.undrained_poisson_ratio),
                )
                for each in self.layers
            ],
            float,
        )

    @cached_property
    def contrast(self) -> float:
        """The stiffest ground over the softest, but for the depths of a half-space."""
        moduli = [layer.typical_modulus for layer in self.layers]
        moduli += [layer.modulus_at(layer.bottom) for layer in self.layers if layer.bottom < math.inf]
        return max(moduli) / min(moduli)

    @cached_property
    def least_anisotropy(self) -> float:
        """At most 1. It is 0 if any layer's changes with its modulus, and so has no simple bound."""
        return min(
            [
                1.0,
                *(
                    layer.anisotropy * (layer.tied[0] == layer.tied[1] or not layer.graded)
                    for layer in self.layers
                ),
            ]
        )

    @cached_property
    def breaks(self) -> list[float]:
        """The depths at which the ground changes abruptly: the layers' tops, and those of their runs."""
        return sorted({*self.tops, *(run.top for layer in self.layers for run in layer.runs)})

    @cached_property
    def wet(self) -> bool:
        return any(layer.wet for layer in self.layers)

    @cached_property
    def creeps(self) -> bool:
        return any(layer.creep_ratio for layer in self.layers)

    @property
    def evolves(self) -> bool:
        """Whether the response to a steady load changes with time."""
        return self.wet or self.creeps

    def without_creep(self) -> "Strata":
        return replace(self, layers=tuple(replace(layer, creep_ratio=0.0) for layer in self.layers))

    @cached_property
    def sealed_faces(self) -> set[float]:
        return {
            face
            for face, sealed in ((0.0, self.sealed_surface), (self.bottom, not self.drained_base))
            if sealed
        }

    def below(self, depth: float) -> Stratum:
        """The layer just below a depth; on a rigid base, the last one."""
        return self.layers[bisect_right(self.tops, depth) - 1]

    def above(self, depth: float) -> Stratum | None:
        return self.below(math.nextafter(depth, 0)) if depth > 0 else None

    @cached_property
    def _faces(self) -> Faces:
        return Faces([*self.tops, self.bottom])

    def snap(self, depth: float) -> float:
        return self._faces.snap(depth)

    def is_springy(self, depth: float) -> bool:
        """On zero modulus the ground acts like springs at short range, and a rim's pressure is finite."""
        return depth == 0 and self.layers[0].modulus == 0

    def drains_at(self, depth: float) -> bool:
        """Whether the excess pore pressure just below a depth is zero at every time after loading."""
        if not self.below(depth).wet:
            return True
        if depth == self.bottom:
            return self.drained_base
        above = self.above(depth)
        return not self.sealed_surface if above is None else not above.wet
