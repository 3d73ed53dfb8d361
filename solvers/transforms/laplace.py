"""Laplace inversion for responses that relax without oscillating.

Such a response to a unit step is f(t) = f(∞) + Σ a·exp(−λt) over rates λ > 0, and s times its transform
is H(s) = f(∞) + Σ a·s/(s + λ). Weights that turn the samples of s/(s + λ) into exp(−λt) for every λ
therefore invert every such response at once. They are found by least squares, for samples on the
imaginary axis; that needs half the samples of a quadrature along a hyperbola. Any other history is only
another function of λ to fit.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from solvers.arrays import Array


@dataclass(frozen=True)
class Inversion:
    """Serves the elapsed times from `earliest` to `latest`."""

    earliest: float
    latest: float
    nodes: Array  # [node], on the imaginary axis
    rates: Array  # [rate]
    _to_modes: Array  # [mode, node]: the real part of its product is wanted
    _to_rates: Array  # [rate, mode]

    @classmethod
    def covering(cls, earliest: float, latest: float, spacing: float) -> "Inversion":
        """Nodes `spacing` apart in ln s err by under 20·exp(−π²/spacing) times Σ|a|."""
        half_decades = max(1, math.ceil(2 * math.log10(latest / earliest) - 1e-6))
        nodes, rates, to_modes, to_rates = _fit(half_decades, spacing)
        latest = earliest * 10 ** (half_decades / 2)
        return cls(earliest, latest, nodes / earliest, rates / earliest, to_modes, to_rates)

    def _modes(self, transient: Array) -> Array:
        return (self._to_modes @ transient).real.copy()

    def invert(self, memory: Array, transient: Array) -> Array:
        """f − f(∞) as [time, column], from H − f(∞) as [node, column].

        `memory` [time, rate] is what is left of each mode at each time: exp(−λt), after a unit step.
        """
        return (memory @ self._to_rates) @ self._modes(transient)

    def amplitudes(self, transient: Array) -> Array:
        """The a for each of `rates`."""
        return self._to_rates @ self._modes(transient)


@lru_cache(maxsize=64)
def _fit(half_decades: int, spacing: float) -> tuple[Array, Array, Array, Array]:
    """Nodes, rates and the two factors of the pseudo-inverse, for an earliest time of 1."""
    digits = math.pi**2 / spacing
    low, high = -half_decades * math.log(10) / 2 - digits / 8, 5.2 - 3.5 * spacing
    frequencies = np.exp(np.linspace(low, high, math.ceil((high - low) / spacing) + 1))
    tail = np.geomspace(0.3, digits + 4, 14)
    rates = np.exp(np.concatenate([low - tail[::-1], np.arange(low, high, spacing / 4), high + tail]))
    samples = 1j * frequencies / (1j * frequencies + rates[:, None])
    left, sizes, right = np.linalg.svd(np.hstack([samples.real, samples.imag]), full_matrices=False)
    # Damping keeps the weights small, and with them the effect of rounding in the samples.
    damped = right * (sizes / (sizes**2 + max(math.exp(-digits) / 10, 1e-11) ** 2))[:, None]
    of_real, of_imaginary = np.hsplit(damped, 2)
    return 1j * frequencies, rates, of_real - 1j * of_imaginary, left
