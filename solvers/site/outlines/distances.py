"""Distances from many points to many segments, ten times quicker than shapely's one by one."""

import math

import numpy as np

from solvers.arrays import Array
from solvers.compiled import compiled, inlined

_LOT = 128


@inlined
def _value(x: float, y: float, segment: tuple, factor: float) -> float:
    x0, y0, dx, dy, inverse, start = segment
    along = min(max(((x - x0) * dx + (y - y0) * dy) * inverse, 0.0), 1.0)
    return start + factor * math.sqrt((x - x0 - along * dx) ** 2 + (y - y0 - along * dy) ** 2)


@inlined
def _segment(segments: Array, index: int) -> tuple:
    x, y = segments[index, 0], segments[index, 1]
    dx, dy = segments[index, 2] - x, segments[index, 3] - y
    return x, y, dx, dy, 1 / (dx * dx + dy * dy + 1e-300), segments[index, 4]


@compiled
def _lower(least: Array, xs: Array, ys: Array, segments: Array, factor: float) -> None:
    """Points that follow each other are mostly close, so each lot looks only at the segments that can win."""
    from_first = np.empty(len(segments))
    for start in range(0, len(xs), _LOT):
        x, y, own, spread, best = (
            xs[start : start + _LOT],
            ys[start : start + _LOT],
            least[start:],
            0.0,
            1e300,
        )
        for point in range(len(x)):
            spread = max(spread, (x[point] - x[0]) ** 2 + (y[point] - y[0]) ** 2)
        for index in range(len(segments)):
            from_first[index] = _value(x[0], y[0], _segment(segments, index), factor)
            best = min(best, from_first[index])
        for index in range(len(segments)):
            if from_first[index] <= best + 2 * factor * math.sqrt(spread):
                segment = _segment(segments, index)
                for point in range(len(x)):
                    own[point] = min(own[point], _value(x[point], y[point], segment, factor))


def distances_from(points: Array, segments: Array, factor: float = 1.0) -> Array:
    """The least of start + `factor`·distance at each point, over segments (x, y, x, y, start)."""
    least = np.full(len(points), np.inf)
    if len(segments):
        _lower(least, points[:, 0].copy(), points[:, 1].copy(), np.ascontiguousarray(segments), factor)
    return least
