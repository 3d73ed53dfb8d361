"""The vertical stress that the full loads add under some places, as the hand method takes it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from solvers.arrays import Array
from solvers.compiled import formula
from solvers.loops import every
from solvers.machine_code import kernel

_FAR = 1e6  # widths down, beyond which any loads are one point load
_SAMPLE_STEP = 0.2


@formula
def circle_stress(radius: float | Array, depths: Array) -> Array:
    """Boussinesq's 1 − (z/R)³ under the centre of a circle with unit pressure, without its cancellation."""
    slant = np.sqrt(radius**2 + depths**2)
    cosine = depths / slant
    return radius**2 / (slant * (slant + depths)) * (1 + cosine * (1 + cosine))


@kernel("f8, f8, f8, f8[::1]")
def _under_circle(pressure: float, radius: float, top: float, depths: Array) -> Array:
    stresses = np.empty(len(depths))
    for at in every(len(depths)):
        stresses[at] = pressure * circle_stress(radius, np.maximum(depths[at] - top, 0.0))
    return stresses


def _graded(top: float, bottom: float, scale: float, step: float, least: int = 1) -> list[float]:
    """Depths from `top` to `bottom`, at most `step` apart in ln(depth − top + scale)."""
    span = math.log1p((bottom - top) / scale)
    count = max(math.ceil(span / step), least)
    return [top + scale * math.expm1(index * (span / count)) for index in range(count)] + [bottom]


@dataclass(frozen=True, eq=False)
class AddedStress:
    """Depths are in metres from the ground surface."""

    at: Callable[[Array, int | slice], Array]  # at depths of any shape, under one place or [place, ...]
    depths: Array  # [place]: the underside of the foundation there
    width: float  # about the least distance in plan from a place to the edge of a load

    @classmethod
    @lru_cache(maxsize=1)  # the same object again lets `linearised` keep its answer
    def under_circle(cls, pressure: float, radius: float, depth: float) -> "AddedStress":
        def at(depths: Array, places: int | slice) -> Array:
            return _under_circle(pressure, radius, depth, depths.flatten()).reshape(1, *depths.shape)[places]

        return cls(at, np.array([depth]), radius)

    @classmethod
    def sampled(
        cls, function: Callable[[Array], Array], depths: Sequence[float], width: float, bottom: float
    ) -> "AddedStress":
        """Splines, good to about 1e-5, through one call of a costly `function` from [n] to [place, n].

        The stress may step only at `depths`, and is wanted down to `bottom`.
        """
        from scipy.interpolate import BSpline, make_interp_spline

        levels, scale = sorted(set(depths)), width / 2
        ends = [*levels[1:], min(bottom, levels[-1] + _FAR * width)]
        grids = [np.array(_graded(*span, scale, _SAMPLE_STEP, 5)) for span in zip(levels, ends, strict=True)]
        inside = [np.clip(z, z[0] + 1e-7 * (z[1] - z[0]), z[-1] - 1e-7 * (z[1] - z[0])) for z in grids]
        samples = np.split(function(np.concatenate(inside)), np.cumsum([len(z) for z in grids])[:-1], axis=1)
        splines = []
        for z, values in zip(grids, samples, strict=True):
            # Far down the stress falls as the square of the depth, so what is fitted levels off.
            spread = 1 + (z - z[0]) / scale
            splines.append(make_interp_spline(np.log(spread), (values * spread**2).T, k=5))

        def at(z: Array, places: int | slice) -> Array:
            which = np.maximum(np.searchsorted(levels, z, side="right") - 1, 0)
            found = np.empty(z.shape + np.shape(np.asarray(depths)[places]))
            for index in np.unique(which):
                spline, spread = splines[index], 1 + np.maximum(z[which == index] - levels[index], 0) / scale
                values = BSpline(spline.t, spline.c[:, places], 5)(np.minimum(np.log(spread), spline.t[-1]))
                found[which == index] = (values.T / spread**2).T
            return found if isinstance(places, int) else np.moveaxis(found, -1, 0)

        return cls(at, np.array(depths, float), width)

    def under(self, depths: Array) -> Array:
        """[place, depth], and 0 above each place's foundation."""
        return np.where(depths >= self.depths[:, None], self.at(depths, slice(None)), 0.0)

    def panels(self, top: float, bottom: float, step: float, finest: float = 0.5) -> list[float]:
        """Edges from `top` to `bottom`, `step` apart in the logarithm of the depth below each foundation.

        They shrink towards it as far as `finest` widths times the step.
        """
        levels = sorted(set(self.depths.tolist()))
        bottom = min(bottom, max(top, levels[-1]) + _FAR * self.width)
        edges = [top]
        for over, under in pairwise([*(level for level in levels if level < bottom), bottom]):
            edges += [edge for edge in _graded(over, under, finest * self.width, step) if edge > edges[-1]]
        return edges if edges[-1] == bottom else [*edges, bottom]
