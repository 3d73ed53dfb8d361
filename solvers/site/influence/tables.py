"""From the response F(r) under a disc to those under a point and under a right triangle."""

import math
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from solvers.arrays import Array, gauss_panels

# Weights for the first three derivatives at the middle of seven evenly spaced values.
_DERIVATIVES = np.linalg.inv(np.vander(np.arange(-3.0, 4.0), increasing=True))[1:4] * [[1], [2], [6]]
_IN_LOGARITHMS = np.array([[1, -1, 4], [0, 0.5, -3], [0, 0, 0.5]])


def point_table(discs: Array, radii: Array) -> Array:
    """[..., radius, 3] from F [..., radius]: g = F′/2πr, then g′/2r and (g″ − g′/r)/2r².

    The mean of g over a cloud with second moments Σ, at an offset d, is g + (g′/2r)·tr Σ + (the last)·dᵀΣd.
    """
    step = math.log(radii[1] / radii[0])
    middles = np.clip(np.arange(len(radii)), 3, len(radii) - 4)
    weights = _DERIVATIVES.T / step ** np.arange(1, 4) @ _IN_LOGARITHMS
    table = (discs[..., middles[:, None] + np.arange(-3, 4)].reshape(-1, 7) @ weights).reshape(
        *discs.shape, 3
    )
    return table / (2 * np.pi * radii[middles, None] ** np.array([2, 4, 6]))


@lru_cache(maxsize=16)
def _wedge_weights(step: float, count: int) -> Array:
    """[offset in ln r, u]: ∫ F(d·cosh u)/cosh u du/2π, with F cubic in ln r, from one step below d."""
    nodes, weights = gauss_panels(step * np.arange(count + 1.0), 2)
    whole, part = np.divmod(np.log(np.cosh(nodes)) / step, 1)
    cubics = np.vander(part, 4) @ np.linalg.inv(np.vander(np.arange(-1.0, 3.0)))
    panels = np.zeros((count + 4, count + 2))
    places = (whole.astype(int)[:, None] + np.arange(4), 2 + np.arange(2 * count)[:, None] // 2)
    np.add.at(panels, places, cubics * (weights / np.cosh(nodes) / (2 * np.pi))[:, None])
    sums = panels.cumsum(axis=1)
    sums[:, 0] = -sums[:, 2]
    return sums


def wedge_table(discs: Array, radii: Array) -> Array:
    """[kernel, d, u] from F [kernel, radius]: the response at the apex of a right triangle of unit pressure.

    Its sides are d, along the radii, and d·sinh u, with u from −1 step.
    """
    step = round(math.log(radii[1] / radii[0]), 12)
    weights = _wedge_weights(step, 32 * math.ceil((len(radii) + 1 / step) / 32))
    padded = discs.take(np.arange(-1, len(radii) + len(weights) - 2), axis=1, mode="clip")
    windows = np.ascontiguousarray(sliding_window_view(padded, len(weights), axis=1))
    return windows @ weights
