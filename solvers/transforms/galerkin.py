"""Weights for ∫ g(ξ) J_a(ξ) J_b(ξ) dξ/ξ: every Galerkin matrix of a disc is made of these.

They are the band-limited inverse Mellin transform of the Bessel product, whose Mellin transform is the
Weber–Schafheitlin ratio of gamma functions (DLMF 10.22.57).
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.fft import fft
from scipy.special import gammaln, loggamma

from solvers.arrays import Array, contract
from solvers.loops import every
from solvers.machine_code import kernel
from solvers.transforms.lattice import LogGrid, half_size, kernel_spectrum

_LONG_WAVE = -9.0  # ln ξ
_SHORT = 30  # terms; the tables of a longer series are too big to keep for the whole lattice
_KEPT_ON_A_GRID = 600_000  # weights


def _lattice_rows(row_order: float, column_order: float, count: int, step: float) -> Iterator[Array]:
    """Weights [column, lattice] for each row, to the diagonal if symmetric. The orders rise by 2."""
    half = half_size(step)
    # Half-shifted frequencies avoid the poles of the gamma functions at zero frequency.
    frequency = (np.arange(2 * half) + 0.5) * np.pi / half
    power = 1 - 1j * frequency / step
    # Each gamma function's argument moves by 1 from one row to the next, so only the first is evaluated.
    total = (row_order + column_order + 2 * np.arange(2 * count - 1))[:, None]
    difference = (row_order - column_order + 2 * np.arange(count - 1, -count, -1))[:, None]
    over, under = (total - power + 1) / 2, (total + power + 1) / 2
    first = (
        np.exp(loggamma(over[0]) - loggamma(under[0]))
        * kernel_spectrum(frequency)
        * (-1.0) ** np.arange(2 * half)
    )
    by_total = np.cumprod([first, *(over[:-1] / under[:-1])], axis=0)
    falling, rising = (power + 1 + difference) / 2, (power + 1 - difference) / 2
    first = np.exp(loggamma(power) - power * np.log(2) - loggamma(falling[0]) - loggamma(rising[0]))
    by_difference = np.cumprod([first, *(falling[1:] / rising[:-1])], axis=0)
    unshift = np.exp(-0.5j * np.pi * np.arange(-half, half) / half) / half
    # Long waves weigh less than the transform's rounding, which a g that grows there would magnify. Their
    # weights are the leading term of the Bessel product itself.
    long_waves = step * np.arange(-half, int(_LONG_WAVE / step)) - np.log(2)

    def leading(order: Array | float) -> Array:
        return np.exp(np.maximum(order * long_waves - gammaln(order + 1), -200))

    of_columns = leading((column_order + 2 * np.arange(count))[:, None])
    for row in range(count):
        width = row + 1 if row_order == column_order else count
        spectrum = by_total[row : row + width] * by_difference[count - 1 - row :][:width]
        weights, order = (fft(spectrum) * unshift).real, row_order + 2 * row
        weights[:, : len(long_waves)] = step * leading(order) * of_columns[:width]
        yield weights


@lru_cache(maxsize=32)
def _entries(count: int, symmetric: bool) -> Array:
    """[row, column]: which of the weights of `_lattice_rows`, one row after another, are an entry's."""
    row, column = np.indices((count, count))
    longer = np.maximum(row, column)
    return longer * (longer + 1) // 2 + np.minimum(row, column) if symmetric else row * count + column


@lru_cache(maxsize=24)
def _kept(row_order: float, column_order: float, count: int, step: float) -> tuple[Array, Array]:
    """Weights [lattice, entry], and their running sums, with which any grid's tails are lumped."""
    weights = np.vstack(list(_lattice_rows(row_order, column_order, count, step))).T.copy()
    return weights, weights.cumsum(axis=0)


@lru_cache(maxsize=12)
def _kept_on(row_order: float, column_order: float, count: int, grid: LogGrid) -> Array:
    """For the long series that a soft surface needs. Like grounds have the same grid."""
    return np.vstack([grid.fold(row) for row in _lattice_rows(row_order, column_order, count, grid.step)])


def _weights_on(row_order: float, column_order: float, count: int, grid: LogGrid) -> Iterator[Array]:
    """Weights [entry, grid], some rows at a time."""
    if count**2 * len(grid.wavenumbers) <= _KEPT_ON_A_GRID * (2 if row_order == column_order else 1):
        yield _kept_on(row_order, column_order, count, grid)
    else:
        yield from map(grid.fold, _lattice_rows(row_order, column_order, count, grid.step))


@kernel("f8[:, ::1], f8[:, ::1], i8, f8[::1], f8, c16[:, :]")
def _integrate(
    weights: Array, sums: Array, start: int, wavenumbers: Array, power: float, response: Array
) -> Array:
    """[entry, case]. Beyond the grid g is constant, so the weights there are lumped onto its ends."""
    stop, bounded = start + len(wavenumbers), np.empty(response.T.shape, np.complex128)
    for wave in every(len(wavenumbers)):
        factor = wavenumbers[wave] ** power
        for case in range(len(response)):
            bounded[wave, case] = response[case, wave] * factor
    numbers = bounded.view(np.float64)
    total = weights[start + 1 : stop - 1].T @ numbers[1:-1]
    for entry in every(len(total)):
        before, after = sums[start, entry], sums[-1, entry] - sums[stop - 2, entry]
        for column in range(total.shape[1]):
            total[entry, column] += before * numbers[0, column] + after * numbers[-1, column]
    return total.view(np.complex128)


def product_integrals(
    row_order: float, column_order: float, count: int, grid: LogGrid, response: Array, power: float
) -> Array:
    """The integrals [case, row, column] for g = ξ^power times a complex `response` [case, wavenumber]."""
    if count <= _SHORT:
        tables = _kept(row_order, column_order, count, grid.step)
        total = _integrate(*tables, grid.span.start, grid.wavenumbers, power, response)
    else:
        bounded = np.ascontiguousarray((response * grid.wavenumbers**power).T)
        rows = _weights_on(row_order, column_order, count, grid)
        total = np.concatenate([contract(weights, bounded) for weights in rows])
    return total.T.take(_entries(count, row_order == column_order), axis=1)
