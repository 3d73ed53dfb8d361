"""Families of functions on the unit disc whose Hankel transforms are single Bessel functions."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import erfc, eval_jacobi, gammaln

from solvers.arrays import Array
from solvers.transforms.galerkin import product_integrals
from solvers.transforms.lattice import LogGrid
from solvers.transforms.radial import Source

_FADED_FROM = 60


class DiscBasis(NamedTuple):
    """φ_n ∝ r^l (1 − r²)^μ P_n^(l,μ)(1 − 2r²), whose transform of order l is J_(2n+l+μ+1)(ξ)/ξ^(μ+1).

    μ is `rim_exponent` and l is `harmonic`. Only φ_0 has a resultant.
    """

    rim_exponent: float
    count: int  # type: ignore[assignment]  # it hides that of a tuple
    harmonic: int = 0

    @property
    def first_order(self) -> float:
        return self.harmonic + self.rim_exponent + 1

    @property
    def source(self) -> Source:
        return Source(self.first_order, power=-self.rim_exponent - 1, count=self.count)

    @property
    def resultant(self) -> float:
        """∫ φ_0 r^(l+1) dr."""
        return 1 / (2 ** (self.rim_exponent + 1) * math.gamma(self.first_order + 1))

    @property
    def resolved(self) -> int:
        """How many terms `fade` leaves whole."""
        return self.count if self.count < _FADED_FROM else self.count // 2

    @property
    def fade(self) -> Array:
        """Factors for the terms of a long series that is summed at a point.

        Cut off sharply, a series spreads ripples from the rim's unresolved detail over the whole disc.
        """
        if self.count < _FADED_FROM:
            return np.ones(self.count)
        return erfc(11 * (np.arange(self.count) / self.count - 0.72)) / 2

    def values(self, squares: Array) -> Array:
        """φ_n/r^l as [radius, n], given 1 − r². Where that is infinite, its finite factor."""
        n, mu = np.arange(self.count), self.rim_exponent
        scale = np.exp(gammaln(n + 1) - gammaln(n + mu + 1)) / 2**mu
        rim = np.where(squares > 0, squares, float(mu < 0)) ** mu
        return scale * rim[:, None] * eval_jacobi(n, float(self.harmonic), mu, 2 * squares[:, None] - 1)


def galerkin_matrices(rows: DiscBasis, columns: DiscBasis, grid: LogGrid, response: Array) -> Array:
    """∫ g(ξ) φ̂_m(ξ) φ̂_n(ξ) dξ as [case, m, n], from a complex g [case, wavenumber], for bases of one size."""
    power = -1 - rows.rim_exponent - columns.rim_exponent
    return product_integrals(rows.first_order, columns.first_order, rows.count, grid, response, power)
