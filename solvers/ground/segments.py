"""The runs of ground that a sweep crosses."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Collection
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.ground.strata import Strata, Stratum


class Segment(NamedTuple):
    """A run of one layer, from `near` to `far` as seen from the source."""

    number: int  # the layer's
    layer: Stratum
    near: float
    far: float

    @property
    def length(self) -> float:
        return abs(self.far - self.near)

    @property
    def clearances(self) -> tuple[float, float]:
        """How far beyond its near and its far end a graded modulus vanishes, or stops being smooth."""
        layer, (top, bottom) = self.layer, sorted((self.near, self.far))
        if layer.runs:
            run = layer.run_at(top)
            over, under = top - run.top + run.clearances[0], run.bottom - bottom + run.clearances[1]
        elif layer.gradient > 0:
            over, under = layer.grading_length(top), math.inf
        else:
            over, under = math.inf, layer.grading_length(bottom)
        return (over, under) if self.far > self.near else (under, over)

    @property
    def direction(self) -> int:
        return 1 if self.far > self.near else -1


def _segments(strata: Strata, source: float, end: float, stations: Collection[float]) -> list[Segment]:
    """The runs from `end` (the surface or the bottom) to the source, broken at interfaces and stations."""
    low, high = sorted((source, end))
    tops = strata.breaks[bisect_right(strata.breaks, low) : bisect_left(strata.breaks, high)]
    breaks = sorted({low, high, *tops, *(z for z in stations if low < z < high)}, reverse=end > source)
    return [
        Segment(number, strata.layers[number], near, far)
        for far, near in pairwise(breaks)
        for number in [bisect_right(strata.tops, min(near, far)) - 1]
    ]


def _line(segment: Segment) -> tuple[float, float, float]:
    """The length, and the modulus at the near end with its slope. For a curve, the distance stands in."""
    _, layer, near, far = segment
    if layer.runs:
        return abs(far - near), 0.0, 1.0
    return abs(far - near), layer.modulus_at(near), layer.gradient if far > near else -layer.gradient


class Course:
    """The segments from the surface to the source, and then those from the base to it."""

    def __init__(self, strata: Strata, source: float, stations: tuple[float, ...]) -> None:
        upper = _segments(strata, source, 0.0, stations)
        segments = upper + _segments(strata, source, strata.bottom, stations)
        places = {depth: index for index, depth in enumerate(stations)}
        last = max([abs(depth - source) for depth in stations], default=0.0)
        self.above, self.source = len(upper), places.get(source, -1)
        # [segment, 2]: its layer, and where in the answer the state at its far face goes, or −1.
        self.stops = np.array([(each.number, places.get(each.far, -1)) for each in segments])
        self.lines = np.array([_line(each) for each in segments], float)
        # How much further from the source than any station each one starts.
        self.beyond = np.array([abs(each.near - source) - last for each in segments], float)
        self.graded = {index: each for index, each in enumerate(segments) if each.layer.graded}
        self.curved = {index: each for index, each in self.graded.items() if each.layer.runs}


course = lru_cache(maxsize=1)(Course)  # each level of a solve asks again
