"""The size wanted of a triangle at each place, and points spread at that size."""

import math
from dataclasses import dataclass, field

import numpy as np
import shapely

from solvers.arrays import Array
from solvers.compiled import compiled
from solvers.site.outlines.distances import distances_from

_CANDIDATES = 2.6  # a side, in each size
_PACKING = 0.84  # of the size: the least distance between points, whose mean distance is then about the size
_QUARTERS = np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]]) / 4


class TooLarge(Exception):
    """A solve this fine would not fit in a worker's memory, or in its time."""


@compiled
def _thinned(candidates: Array, reaches: Array, fixed: Array) -> Array:
    """Take each candidate that has no fixed or taken point within its reach. Both lists are in order of x."""
    taken, count, beside = np.empty_like(candidates), 0, 0
    for index in range(len(candidates)):
        x, y, reach = candidates[index, 0], candidates[index, 1], reaches[index]
        while beside < len(fixed) and fixed[beside, 0] < x:
            beside += 1
        free = True
        for points, other, step, stop in (
            (taken, count - 1, -1, -1),
            (fixed, beside - 1, -1, -1),
            (fixed, beside, 1, len(fixed)),
        ):
            while free and other != stop and abs(points[other, 0] - x) < reach:
                free = (points[other, 0] - x) ** 2 + (points[other, 1] - y) ** 2 >= reach * reach
                other += step
        if free:
            taken[count, 0], taken[count, 1] = x, y
            count += 1
    return taken[:count]


@dataclass(frozen=True)
class SizeField:
    """Each feature is a segment with a size, as (x, y, x, y, size), from which the size grows."""

    largest: float
    growth: float
    features: Array
    seeds: Array = field(default_factory=lambda: np.empty((0, 2)))  # vertices, where there is room for them

    def __call__(self, points: Array) -> Array:
        return np.minimum(distances_from(points, self.features, self.growth), self.largest)

    @property
    def smallest(self) -> float:
        return float(self.features[:, 4].min(initial=self.largest))

    def fill(self, outline: shapely.Polygon, fixed: Array, most: int) -> Array:
        """Points [point, 2] inside an outline, that keep their distance from `fixed` and from each other."""
        low, high = np.reshape(outline.bounds, (2, 2))
        side = self.largest / _CANDIDATES * 0.999
        side *= 2 ** max(0, math.ceil(math.log2(math.sqrt(np.prod(high - low) / 1000) / side)))
        x, y = (side * (np.arange(n) - (n - 1) / 2) for n in np.ceil((high - low) / side))
        squares = (low + high) / 2 + (x + 1j * y[:, None]).view(float).reshape(-1, 2)
        found, count = [], 0
        while len(squares):
            if side > self.largest:
                squares = squares[shapely.dwithin(outline, shapely.points(squares), side)]
            sizes = self(squares)
            fine = sizes >= _CANDIDATES * side
            found.append(np.column_stack([squares, sizes])[fine])
            squares, side = (squares[~fine, None] + side * _QUARTERS).reshape(-1, 2), side / 2
            if (count := count + len(found[-1])) + len(squares) > 40 * most:
                raise TooLarge
        inner = np.empty((0, 2))
        for candidates, packing in (
            (np.column_stack([self.seeds, self(self.seeds)]), 0.55),
            (np.concatenate(found), _PACKING),
        ):
            if not len(candidates):
                continue
            candidates = candidates[np.argsort(candidates[:, 0], kind="stable")]
            candidates = candidates[shapely.contains_xy(outline, candidates[:, 0], candidates[:, 1])]
            taken = np.concatenate([fixed, inner])
            fresh = _thinned(
                candidates[:, :2].copy(), packing * candidates[:, 2], taken[np.argsort(taken[:, 0])]
            )
            inner = np.concatenate([inner, fresh])
        return inner
