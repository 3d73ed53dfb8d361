"""The times at which to report when none are asked for: enough to tell the whole story of the loads."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from solvers.arrays import Array
from solvers.load_history import History, Schedule, frozen

COUNT = 50
_JUST_BEFORE = 1 - 1e-6  # the state at a step is the one after it, so the one before has a time of its own
_SMOOTHED = 0.1  # after a ramp, little changes within this share of its length


def _changes(histories: Iterable[History]) -> Array:
    """The start and the end of each step and ramp, as [change, 2]."""
    spans = {
        (time if index == 0 else history[index - 1][0], time)
        for history in histories
        for index, (time, factor) in enumerate(history)
        if factor != (history[index - 1][1] if index else 0)
    }
    return np.array(sorted(spans) or [(0, 0)], float)


def _corners(histories: Iterable[History], changes: Array) -> list[float]:
    """Where a load starts or stops changing. Of too many, those that best trace the loads and their peak."""
    steps = changes[changes[:, 0] == changes[:, 1], 0]
    # np.union1d would have a command wait for numpy.ma.
    corners = np.array(sorted({*changes.ravel().tolist(), *(steps * _JUST_BEFORE).tolist()}))
    if len(corners) <= COUNT // 2:
        return corners.tolist()
    load = np.sum([np.abs(Schedule(history, corners.tolist()).factors) for history in histories], axis=0)
    kept = {0, len(corners) - 1, len(corners) - 1 - int(np.argmax(load[::-1]))}
    while len(kept) < COUNT // 2:
        chosen = sorted(kept)
        missed = np.abs(load - np.interp(corners, corners[chosen], load[chosen]))
        apart = np.abs(corners[:, None] - corners[chosen]).min(axis=1)
        kept.add(int(np.argmax((missed + 0.01 * (load.max() or 1)) * apart)))
    return corners[sorted(kept)].tolist()


def _delays(changes: Array, start: float, length: float, first: float, last: float) -> tuple[float, float]:
    """The shortest and longest delay worth showing after a corner; (0, length) while loads are ramped."""
    begins, ends = changes.T
    ending = (ends - begins)[ends == start]
    sudden = len(ending) and ending.min() == 0
    ramped = ((ends > start) & (begins < start + length)).any()
    if ramped and not sudden:
        return 0.0, length
    longest = length if ramped else min(length, max(last, 10 * first, 1e-3 * length))
    soonest = max(first, _SMOOTHED * min(ending, default=0.0), 1e-9 * start)
    return min(soonest, longest / 10), longest


def default_times(histories: Sequence[History | None], first: float, last: float) -> list[float]:
    """`COUNT` increasing times, for a ground that answers a sudden load from `first` to `last` after it.

    They hold the corners of the histories, where settlements and pore pressures peak. Between corners they
    are evenly spaced through a ramp, and logarithmically while the ground catches up.
    """
    distinct = set(map(frozen, histories))
    changes = _changes(distinct)
    corners = _corners(distinct, changes)
    if corners == [0]:
        return np.geomspace(first, max(last, 10 * first), COUNT).tolist()
    tail = max(last, (corners[-1] - corners[0]) / 4, 1e-3 * corners[-1])
    spans = [(start, end - start) for start, end in pairwise(corners) if end - start > 2e-6 * end]
    spans.append((corners[-1], tail))
    delays = [_delays(changes, start, length, first, last) for start, length in spans]
    # A ramp counts for as much as a decade of waiting, and the end of the story for at least a quarter.
    weights = [min(math.log10(longest / soonest), 4) if soonest else 1.0 for soonest, longest in delays]
    weights[-1] = max(weights[-1], sum(weights[:-1]) / 3)
    times = [*filter(None, corners), corners[-1] + tail]
    counts = np.diff(np.rint((COUNT - len(times)) * np.cumsum([0, *weights]) / sum(weights))).astype(int)
    for (start, _), (soonest, longest), count in zip(spans, delays, counts, strict=True):
        if soonest:
            times += (start + np.geomspace(soonest, longest, count, endpoint=False)).tolist()
        else:
            times += (start + np.linspace(0, longest, count + 2)[1:-1]).tolist()
    return sorted(times)
