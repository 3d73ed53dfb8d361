"""The secant modulus of clay that is given by its compression indices."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from solvers.arrays import Array
from solvers.ground.added_stress import AddedStress
from solvers.ground.in_place import Overburden, preconsolidation, stress_history
from solvers.ground.model import Layer, shear_over_constrained
from solvers.ground.runs import CurvedLayer, Run
from solvers.loops import every, where
from solvers.machine_code import kernel

_SLIGHT = 1e-9  # one stress over another, below which it counts as that much
_LEAST_STRESS = 1e-9  # Pa
_SHARES = np.linspace(0, 1, 257)


@kernel("UniTuple(f8, 6), f8[::1], f8[::1]")
def _secant_moduli(clay: tuple[float, ...], before: Array, more: Array) -> Array:
    compression, recompression, void_ratio, ratio, excess, pressure = clay
    moduli = np.empty(len(before))
    for at in every(len(before)):
        in_place = np.maximum(before[at] + _SLIGHT * abs(more[at]), _LEAST_STRESS)
        added = where(abs(more[at]) > _SLIGHT * in_place, more[at], _SLIGHT * in_place)
        greatest = np.maximum(in_place * ratio + excess, pressure)
        reloading = np.minimum(added, greatest - in_place)
        closing = recompression * np.log1p(reloading / in_place)
        closing += compression * np.log1p((added - reloading) / greatest)
        moduli[at] = added * ((1 + void_ratio) * math.log(10)) / closing
    return moduli


def secant_modulus(layer: Layer, in_place: Array, added: Array) -> Array:
    """Δσ/ε, and its limit for a small Δσ. Where σ₀ is 0 it vanishes, but only as 1/ln σ₀."""
    indices = (layer.compression_index, layer.recompression_index, layer.void_ratio)
    clay = tuple([float(each or 0) for each in (*indices, *stress_history(layer))])
    if in_place.shape != added.shape:
        in_place, added = np.broadcast_arrays(in_place, added)
    return _secant_moduli(clay, in_place.flatten(), added.flatten()).reshape(added.shape)


@dataclass(frozen=True)
class Clay:
    """A stress-dependent layer under one place. With no `stress`, it has the limit for a small load."""

    layer: Layer
    top: float
    bottom: float
    overburden: Overburden
    stress: AddedStress | None
    place: int

    def added(self, depths: Array) -> Array:
        if self.stress is None:
            return np.zeros_like(depths)
        return (depths >= self.stress.depths[self.place]) * self.stress.at(depths, self.place)

    def _excess(self, depths: Array) -> Array:
        """Over the preconsolidation pressure, under the full loads."""
        in_place = self.overburden(depths)
        return np.asarray(self.added(depths) - (preconsolidation(self.layer, in_place) - in_place))

    def _apart(self, depths: list[float]) -> list[float]:
        """The layer's faces, and the depths between them, without those that differ only by rounding."""
        kept, gap = [self.top], 1e-9 * (self.bottom - self.top) + 1e-13 * self.bottom
        for depth in sorted(depths):
            if kept[-1] + gap < depth < self.bottom - gap:
                kept.append(depth)
        return [*kept, self.bottom]

    def _breaks(self) -> list[float]:
        """Where the modulus steps or has a corner: at loads, the water table, and where the clay yields."""
        depths = self.overburden.depths
        within = (depths >= self.top) & (depths <= self.bottom)
        found = depths[within].tolist()
        if (pressure := self.layer.preconsolidation_pressure) is not None:
            corners = zip(depths[within], self.overburden.stresses[within] - pressure, strict=True)
            found += [
                z + (deeper - z) * a / (a - b) for (z, a), (deeper, b) in pairwise(corners) if a * b < 0
            ]
        if self.stress is None:
            return self._apart(found)
        found = self._apart([*found, *self.stress.depths.tolist()])
        grid = self.stress.panels(self.top, self.bottom, 0.05)
        for top, bottom in pairwise(found.copy()):
            first, last = _just_inside(top, bottom)
            found += self._yield_depths(np.array([first, *(z for z in grid if first < z < last), last]), 2)
        return self._apart(found)

    def _yield_depths(self, depths: Array, refinements: int) -> Iterator[float]:
        """Where `_excess` changes sign. A call costs more than its samples, so each takes many."""
        excess = self._excess(depths)
        for index in ((excess[:-1] < 0) != (excess[1:] < 0)).nonzero()[0].tolist():
            (over, under), (a, b) = depths[index : index + 2].tolist(), excess[index : index + 2].tolist()
            if refinements:
                yield from self._yield_depths(over * _SHARES[::-1] + under * _SHARES, refinements - 1)
            else:
                yield over + (under - over) * a / (a - b)

    def _shear_moduli(self, ends: tuple[float, float], depths: Array) -> Array:
        depths = np.minimum(np.maximum(depths, ends[0]), ends[1])
        modulus = secant_modulus(self.layer, self.overburden(depths), self.added(depths))
        return shear_over_constrained(self.layer.poisson_ratio) * modulus

    def _run(self, top: float, bottom: float) -> Run:
        length, middle = bottom - top, (top + bottom) / 2
        over, within, under = self.overburden(np.array([top, middle, bottom])).tolist()
        weight = (under - over) / length
        behind, ahead = over / weight if weight > 0 else math.inf, under / -weight if weight < 0 else math.inf
        curve, step = partial(self._shear_moduli, _just_inside(top, bottom)), 1e-4 * length
        moduli = curve(np.array([top, top + step, middle, bottom - step, bottom])).tolist()
        if self.stress is None or not self.added(np.array([middle])).item():
            factor = moduli[2] / within
            return Run(top, bottom, lambda z: factor * self.overburden(z.clip(top, bottom)), (behind, ahead))
        below_load = top - max(depth for depth in self.stress.depths.tolist() if depth <= middle)
        behind = min(
            behind, step / max(abs(moduli[1] / moduli[0] - 1), 1e-30), below_load + self.stress.width
        )
        ahead = min(ahead, step / max(abs(moduli[3] / moduli[4] - 1), 1e-30))
        return Run(top, bottom, curve, (behind, ahead))

    def linearised(self) -> CurvedLayer:
        runs = tuple(self._run(top, bottom) for top, bottom in pairwise(self._breaks()))
        first, step = runs[0], 1e-3 * (runs[0].bottom - self.top)
        modulus = first.modulus_at(self.top)
        slope = (first.modulus_at(self.top + step) - modulus) / step
        at_top = replace(self.layer, shear_modulus=modulus, modulus_gradient=slope)
        return CurvedLayer(**vars(at_top), runs=runs)


def _just_inside(top: float, bottom: float) -> tuple[float, float]:
    """A run's ends, clear of a step that rounding has put on the wrong side of either."""
    return top + 1e-12 * top, bottom - 1e-12 * bottom
