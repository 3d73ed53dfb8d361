"""The weights of `radial.py` for many radii at once, where g dies out before the integrand oscillates much.

That is so at some distance from the source's plane. One set of nodes serves all.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.special import j0, j1, wrightomega

from solvers.arrays import Array
from solvers.transforms.bessel import bessel_run
from solvers.transforms.lattice import LogGrid, half_size, interpolation
from solvers.transforms.radial import Kernel, Source, high_pass

_FILTER_SPACING = 0.1  # in ln ξ: enough to follow `high_pass`
_FAINT = 24.0  # exp(−this) counts as nothing
MOST_PHASE = 4000.0
"""Of (1 + r)·ξ, where g dies out. Beyond it, windows are quicker."""


@lru_cache(maxsize=16)
def _nodes(grid: LogGrid, frequency: float, end: float, above: float) -> tuple[Array, Array]:
    """Nodes evenly spaced in ln ξ + bξ, and trapezoidal weights times the interpolation [node, grid].

    That rule is exact, but for aliasing, on what is smooth and dies out at both ends. It has 1.4 nodes to the
    shortest period, both of the interpolation and of the Bessel functions: a quarter of what Gauss's needs.
    """
    spacing = min(0.7 * grid.step, _FILTER_SPACING if above else 1.0)
    b, start = 1.4 * spacing * frequency / (2 * math.pi), min(grid.wavenumbers[0], 1 / frequency) / 300
    nodes = wrightomega(np.arange(math.log(b * start), math.log(b * end) + b * end, spacing)) / b
    weights = spacing * nodes / (1 + b * nodes) * (high_pass(nodes, above) if above else 1.0)
    weights[0] /= -math.expm1(-spacing)  # for all the nodes before it, where the integrand is constant
    on_lattice = np.zeros((len(nodes), 2 * half_size(grid.step)))
    kernel, part = interpolation(nodes, grid.step)
    on_lattice[:, part] = kernel * weights[:, None]
    return nodes, grid.fold(on_lattice)


@lru_cache(maxsize=32)
def _transforms(source: Source, grid: LogGrid, frequency: float, end: float) -> Array:
    nodes = _nodes(grid, frequency, end, source.above)[0]
    return bessel_run(source.top_order, nodes * source.radius)[int(source.order) :: 2] * nodes**source.power


class DistantRadii:
    """For a g that is nothing from the last of the first `waves` on. The kernels' orders are at most 2."""

    def __init__(self, radii: Array, kernels: tuple[Kernel, ...], grid: LogGrid, waves: int) -> None:
        self._radii, self._kernels, self._grid, self._waves = radii, kernels, grid, waves
        # Rounded up, so that one lot of radii finds the tables of the last.
        self._frequency = 2 ** (math.ceil(2 * math.log2(1 + radii.max())) / 2)
        # The interpolation leaves a faint ripple beyond g, which is followed until oscillation cancels it.
        self._last = 1.3 * grid.wavenumbers[waves - 1] + 30 / self._frequency
        self._end = 4.0 ** math.ceil(math.log(max(self._last, 512 / self._frequency), 4))
        # If g is exp(−ξz), then its product with J_ν(ξ) is below exp(−ν·asinh z) at every ξ.
        self._top_order = _FAINT / math.asinh(_FAINT / grid.wavenumbers[waves - 1])
        self._kept: dict[float, tuple[Array, Array]] = {}

    def _factors(self, above: float) -> tuple[Array, Array]:
        """The kernels [radius, kernel, node], and the weights [node, wavenumber]."""
        if above not in self._kept:
            nodes, to_grid = _nodes(self._grid, self._frequency, self._end, above)
            nodes = nodes[: np.searchsorted(nodes, self._last)]
            x = np.maximum(self._radii[:, None] * nodes, 1e-150)
            first, second = j0(x), j1(x)
            waves_at = (
                first,
                second,
                np.where(x < 1e-3, x * x / 8 * (1 - x * x / 12), 2 * second / x - first),
            )
            factors = np.empty((len(x), len(self._kernels), len(nodes)))
            for index, (order, power) in enumerate(self._kernels):
                np.multiply(waves_at[order], nodes**power, out=factors[:, index])
            self._kept[above] = factors, to_grid[: len(nodes), : self._waves]
        return self._kept[above]

    def weights(self, source: Source) -> Array:
        """[radius, kernel, n, wavenumber], for a source whose radius is at most 1, and the terms felt."""
        factors, to_grid = self._factors(source.above)
        count = len(to_grid)
        terms = 1 + int(self._top_order / 2)
        transforms = _transforms(source, self._grid, self._frequency, self._end)[:terms, :count]
        if factors.size < to_grid.size:  # the lesser of two products that could be made first
            products = (factors[:, :, None] * transforms).reshape(-1, count) @ to_grid
        else:
            both = transforms.T[:, :, None] * to_grid[:, None]
            products = factors.reshape(-1, count) @ both.reshape(count, -1)
        return products.reshape(*factors.shape[:2], -1, self._waves)
