"""The degree of consolidation under the full loads applied at time 0, and the times that it reaches."""

import math

import numpy as np

from solvers.arrays import Array
from solvers.compiled import formula
from solvers.loops import decay, every, summed
from solvers.machine_code import kernel
from solvers.plate.state_columns import CENTRE
from solvers.transforms.laplace import Inversion


@formula
def _left(time: float, rates: Array, amplitudes: Array) -> tuple[float, float]:
    """1 less the degree, and the rate at which that falls."""
    left = slope = 0.0
    for mode in every(len(rates)):
        term = decay(time * rates[mode]) * amplitudes[mode]
        left, slope = left + summed(term), slope + summed(term * rates[mode])
    return left, slope


@kernel("f8[::1], f8[::1], f8[::1]")
def _degrees(times: Array, rates: Array, amplitudes: Array) -> Array:
    degrees = np.empty(len(times))
    for index in range(len(times)):
        degrees[index] = 1 - _left(times[index], rates, amplitudes)[0] if times[index] > 0 else 0.0
    return degrees


@kernel("f8, f8[::1], f8[::1], f8[::1], f8[::1]")
def _first_time(degree: float, times: Array, degrees: Array, rates: Array, amplitudes: Array) -> float:
    """By Newton's method, within the bracket that samples give; 0 if they give none."""
    index = 0
    while index < len(times) and not degrees[index] >= degree:
        index += 1
    if index == 0 or index == len(times):
        return 0.0
    low, high, before, after = times[index - 1], times[index], degrees[index - 1], degrees[index]
    time, step, converging = low * (high / low) ** ((degree - before) / (after - before)), high, False
    while abs(step) > (1e-5 if converging else 1e-9) * time:  # Newton's next step would be the square
        left, slope = _left(time, rates, amplitudes)
        excess = 1 - degree - left
        low, high = (low, time) if excess > 0 else (time, high)
        newton = -excess / slope if slope > 0 else math.inf
        converging = low <= time + newton <= high and abs(newton) <= abs(step) / 2
        step = newton if converging else (low + high) / 2 - time
        time += step
    return time


class Degree:
    def __init__(self, inversion: Inversion, amplitudes: Array) -> None:
        """The amplitudes are those of the settlement still to come, over all of it."""
        self._modes = inversion.rates, amplitudes
        span = math.log(inversion.latest / inversion.earliest)
        steps = 1 + int(2 * span)
        times = np.array([inversion.earliest * math.exp(span * step / steps) for step in range(steps + 1)])
        self.samples = times, self(times)
        """Times across the whole window, and the degree at each."""

    @classmethod
    def of(cls, inversion: Inversion, elastic: Array, laplace: Array) -> "Degree | None":
        """From undrained and drained rows and Laplace rows. None if the centre has nothing to consolidate."""
        initial, final = ([sum(groups) for groups in state] for state in elastic[:, :3].tolist())
        to_come = final[CENTRE] - initial[CENTRE]
        if abs(to_come) <= 1e-9 * max(map(abs, final)):
            return None
        shares = [(final[CENTRE] - sum(groups)) / to_come for groups in laplace[:, CENTRE].tolist()]
        return cls(inversion, inversion.amplitudes(np.array(shares)))

    def __call__(self, times: Array) -> Array:
        return _degrees(times, *self._modes)

    def slope(self, time: float) -> float:
        """Against the logarithm of time."""
        return float(time * _left(time, *self._modes)[1])

    def time_of(self, degree: float) -> float | None:
        """When the degree is first reached; None if that is outside the window."""
        return float(_first_time(degree, *self.samples, *self._modes)) or None
