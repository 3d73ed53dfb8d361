"""F(r) = r·∫ C(ξ) J₁(ξr) dξ: the response C under the centre of a uniform disc, for every radius at once.

Radii are evenly spaced in their logarithm, like the wavenumbers, so one row of weights serves them all.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.fft import irfft
from scipy.special import loggamma

from solvers.arrays import Array
from solvers.transforms.lattice import LogGrid, kernel_spectrum

_RADII_A_STEP = 4
_PERIOD = 130.0  # in ln ξr: the weights fall at least like exp(−|ln ξr|)


@lru_cache(maxsize=32)
def _weights(step: float, power: int) -> tuple[Array, Array]:
    """For ∫ g(ξ) (ξr)^power J₁(ξr) dξ/ξ, from the Mellin transform of J₁ (DLMF 10.22.43).

    They run over ln ξr, with 0 in the middle, and come with their sums over whole steps.
    """
    count = 2 * _RADII_A_STEP * math.ceil(_PERIOD / step / 2)
    frequency = 2 * np.pi * _RADII_A_STEP * np.arange(count // 2 + 1) / count
    s = power - 1j * frequency / step
    mellin = np.exp((s - 1) * math.log(2) + loggamma((1 + s) / 2) - loggamma((3 - s) / 2))
    weights = np.roll(_RADII_A_STEP * irfft(mellin * kernel_spectrum(frequency)), count // 2)
    return weights, weights.reshape(-1, _RADII_A_STEP).cumsum(axis=0).ravel()


@dataclass(frozen=True)
class Discs:
    """Radii from `least` to `greatest`, for responses sampled on `grid`."""

    grid: LogGrid
    least: float
    greatest: float

    @property
    def step(self) -> float:
        return self.grid.step / _RADII_A_STEP

    @cached_property
    def _indices(self) -> Array:
        return np.arange(
            math.floor(math.log(self.least) / self.step), math.log(self.greatest) / self.step + 8, dtype=int
        )

    @cached_property
    def radii(self) -> Array:
        return np.exp(self.step * self._indices)

    def _matrix(self, power: int) -> Array:
        weights, sums = _weights(self.grid.step, power)
        places = (
            len(weights) // 2
            + _RADII_A_STEP * np.arange(self.grid.first, self.grid.last + 1)[:, None]
            + self._indices
        )
        matrix = weights.take(places, mode="clip")
        matrix[0], matrix[-1] = sums.take(places[0], mode="clip"), 1 - sums.take(places[-2], mode="clip")
        return matrix

    @cached_property
    def of_bounded(self) -> Array:
        """[wavenumber, radius], for a C that tends to constants at both ends, as a stress does."""
        return self._matrix(1)

    @cached_property
    def of_falling(self) -> Array:
        """The same for a C that falls like 1/ξ, as a settlement does. It takes ξ·C."""
        return self._matrix(0) * self.radii
