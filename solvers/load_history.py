"""Load histories: steps and ramps, and what a decaying mode remembers of them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from operator import sub, truediv

import numpy as np
from scipy.special import exprel

from solvers import rules
from solvers.arrays import Array
from solvers.loops import decay, every
from solvers.machine_code import kernel
from solvers.outcome import Fault

History = Sequence[tuple[float, float]]
"""Pairs of time and load factor: linear in between, 0 before the first, constant after the last."""
FULL_FROM_START: History = ((0.0, 1.0),)


def history_faults(history: History) -> Iterator[Fault]:
    if not history:
        yield Fault(("history",), "Give at least one [time, factor] pair.")
    for index, (time, factor) in enumerate(history):
        yield from rules.not_negative(("history", index, 0), time)
        yield from rules.finite(("history", index, 1), factor)
    for index, (before, after) in enumerate(pairwise(history), start=1):
        if after[0] < before[0]:
            yield Fault(("history", index, 0), "Is earlier than the time before it.")


def frozen(history: History | None) -> History:
    """A load's history, or the default one, as a key: loads with the same one are solved together."""
    return tuple((time, factor) for time, factor in history or FULL_FROM_START)


@kernel("f8[:, ::1], i8[::1], f8[::1], f8[::1], f8[::1]")
def _fade(arriving: Array, knots: Array, since: Array, steps: Array, rates: Array) -> Array:
    """[time, rate]: what is left of the latest knot's step, and of the memory on `arriving` there."""
    memory = np.empty((len(since), len(rates)))
    for time in range(len(since)):
        step = steps[knots[time]] if since[time] else 0.0
        for rate in every(len(rates)):
            memory[time, rate] = (arriving[knots[time], rate] + step) * decay(since[time] * rates[rate])
    return memory


class Schedule:
    """One history, seen at some times."""

    def __init__(self, history: History, times: Sequence[float]) -> None:
        knots: list[float] = []
        before: list[float] = []
        after: list[float] = []
        for time, factor in history:
            if not knots or time != knots[-1]:
                before.append(factor if knots else 0.0)
                after.append(factor)
                knots.append(time)
            after[-1] = factor
        self._knots, self._steps = knots, list(map(sub, after, before))
        self._lengths = list(map(sub, knots[1:], knots))
        self._slopes = [*map(truediv, map(sub, before[1:], after), self._lengths), 0.0]
        self._latest, self._since, self._ages, factors, fresh = [], [], [], [], []
        for time in map(self._snap, times) if knots[-1] else times:
            started, knot = time >= knots[0], max(bisect_right(knots, time) - 1, 0)
            since = time - knots[knot] if started else 0.0
            self._latest.append(knot)
            self._since.append(since)
            self._ages.append(time - knots[0])
            factors.append(after[knot] + self._slopes[knot] * since if started else 0.0)
            fresh.append(self._steps[knot] if started and not since else 0.0)
        # The second is the step made at the very instant asked for, which has had no time to drain.
        self.factors, self.fresh = np.array(factors, float), np.array(fresh, float)

    def _snap(self, time: float) -> float:
        """A time that misses a knot only by the rounding of its unit is that knot."""
        index = bisect_left(self._knots, time)
        for knot in self._knots[max(index - 1, 0) : index + 1]:
            if abs(knot - time) <= 1e-11 * knot:
                return knot
        return time

    def elapsed(self) -> list[float]:
        """Times since a change of load, among them the shortest and the longest that matter."""
        found: list[float] = []
        for knot, since, age in zip(self._latest, self._since, self._ages, strict=True):
            if age <= 0:
                continue
            if since == 0:
                found += age, self._lengths[knot - 1]
            elif self._steps[knot] or self._slopes[knot] or not knot:
                found += age, since
            else:  # just after a ramp, only its last millionth is that recent
                found += age, max(since, 1e-7 * self._lengths[knot - 1])
        return found

    @cached_property
    def _arrays(self) -> tuple[Array, Array, Array]:
        return np.array(self._latest, int), np.array(self._since, float), np.array(self._steps, float)

    def memory(self, rates: Array) -> Array:
        """∫ exp(−λ(t − τ)) d factor(τ) as [time, rate], without the `fresh` step."""
        arriving = np.zeros((len(self._knots), len(rates)))
        for knot, length in enumerate(self._lengths):
            spent = rates * length
            arriving[knot + 1] = (arriving[knot] + self._steps[knot]) * np.exp(-spent)
            arriving[knot + 1] += self._slopes[knot] * length * exprel(-spent)
        latest, since, steps = self._arrays
        memory = _fade(arriving, latest, since, steps, np.ascontiguousarray(rates))
        if any(self._slopes):
            memory += (np.array(self._slopes)[latest] * since)[:, None] * exprel(-since[:, None] * rates)
        return memory
