"""Wavenumbers evenly spaced in their logarithm, and interpolation between them.

A function that is bounded and smooth in ln ξ is known from its values on the lattice, through a sinc
kernel with a Gaussian taper. An integral of it against Bessel functions is then a weighted sum of those
values, and the weights do not depend on the function.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import erf

from solvers.arrays import Array

_REACH = 40.0  # weights are held for |ln ξ| up to this; they fall like exp(-|ln ξ|)
_TAPER = 2.5  # the Gaussian's standard deviation, in steps
_KERNEL_OFFSETS = np.arange(-17, 18)  # beyond these the kernel is below 1e-12
_ALTERNATION = (-1.0) ** _KERNEL_OFFSETS / np.pi
LIMIT = 28.0  # a grid stays within this |ln ξ|


@cache
def half_size(step: float) -> int:
    """The whole lattice has indices from minus this up to, but not including, this."""
    return 8 * math.ceil(_REACH / step / 8)


def kernel_spectrum(frequency: Array) -> Array:
    """The Fourier transform of the interpolation kernel, at frequencies in radians a step."""
    width = _TAPER / math.sqrt(2)
    return (erf((np.pi - frequency) * width) + erf((np.pi + frequency) * width)) / 2


def interpolation(wavenumbers: Array, step: float) -> tuple[Array, slice]:
    """The matrix [wavenumber, part] that gives a function's values from those on a part of the lattice."""
    half = half_size(step)
    position = np.clip(np.log(wavenumbers) / step + half, 18, 2 * half - 20)
    nearest = np.rint(position).astype(np.intp)
    miss = (position - nearest)[:, None] + 1e-200  # never 0, so that sinc(0) is 1
    distance = miss - _KERNEL_OFFSETS
    # One sine serves all of a node's offsets.
    values = np.exp(distance * distance / (-2 * _TAPER**2)) / distance * _ALTERNATION * np.sin(np.pi * miss)
    first = nearest.min() + _KERNEL_OFFSETS[0]
    kernel = np.zeros((len(position), nearest.max() + _KERNEL_OFFSETS[-1] + 1 - first))
    starts = np.arange(len(position)) * kernel.shape[1] + nearest - first
    kernel.reshape(-1)[starts[:, None] + _KERNEL_OFFSETS] = values
    return kernel, slice(first, first + kernel.shape[1])


def spread(wavenumbers: Array, weights: Array, step: float) -> Array:
    """Turn quadrature weights [..., node] at any wavenumbers into weights [..., lattice]."""
    kernel, part = interpolation(wavenumbers, step)
    result = np.zeros((*weights.shape[:-1], 2 * half_size(step)))
    result[..., part] = weights @ kernel
    return result


@cache
def _lattice(step: float) -> Array:
    return np.exp(step * np.arange(-half_size(step), half_size(step)))


class LogGrid(NamedTuple):
    """The part of the lattice on which a function is sampled. Beyond it the function is constant."""

    step: float
    first: int
    last: int

    @classmethod
    def covering(cls, low: float, high: float, step: float) -> "LogGrid":
        first = math.floor(max(math.log(low), -LIMIT) / step)
        return cls(step, first, math.ceil(min(math.log(high), LIMIT) / step))

    @property
    def wavenumbers(self) -> Array:
        return _lattice(self.step)[self.span]

    @property
    def span(self) -> slice:
        """Its place in the lattice."""
        half = half_size(self.step)
        return slice(self.first + half, self.last + half + 1)

    def fold(self, weights: Array) -> Array:
        """Weights [..., grid] from weights [..., lattice]: the tails are lumped onto the end nodes."""
        start, stop = self.span.start, self.span.stop
        folded = weights[..., start:stop].copy()
        folded[..., 0] += weights[..., :start].sum(axis=-1)
        folded[..., -1] += weights[..., stop:].sum(axis=-1)
        return folded
