"""A Kirchhoff plate of unit radius and rigidity, resting on its rim, under axisymmetric loads.

Deflection, moments and shear all come from integrating the load outward from the centre, never from
differentiating a series. A "shape" holds w, w′/r, ∇²w and the enclosed load over r, as [4, radius, ...].
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from solvers.arrays import Array, gauss_panels
from solvers.plate.loading import Patch
from solvers.transforms.disc_basis import DiscBasis

_FIRST = 3  # terms of a basis that are integrated numerically
_DEGREE = 32  # which is exact to rounding for them


def actions(shape: Array, poisson_ratio: float) -> Array:
    """Deflection, radial and tangential moment, and shear."""
    deflection, turn, curvature, enclosed = shape
    twist = (1 - poisson_ratio) * turn
    return np.array([deflection, twist - curvature, -poisson_ratio * curvature - twist, -enclosed])


class Support(NamedTuple):
    poisson_ratio: float
    clamped: bool

    def bowl(self, rim: Array) -> Array:
        """The multiple of r² that makes a shape, given at the rim, meet the edge condition."""
        if self.clamped:
            return -rim[1] / 2
        return ((1 - self.poisson_ratio) * rim[1] - rim[2]) / (2 * (1 + self.poisson_ratio))

    def actions(self, shape: Array, radii: Array) -> Array:
        """Actions at all but the last of `radii`, which is the rim."""
        rim, shape = shape[:, -1], shape[:, :-1].copy()
        bowl = self.bowl(rim)
        shape[0] += np.multiply.outer(radii[:-1] ** 2 - 1, bowl) - rim[0]
        shape[1] += 2 * bowl
        shape[2] += 4 * bowl
        return actions(shape, self.poisson_ratio)

    def mean_deflection(self, patch: Patch) -> float:
        """By reciprocity: the deflection under an even load, averaged over the patch."""
        bowl = float(self.bowl(np.array([1 / 64, 1 / 16, 1 / 4])))
        square, fourth = patch.radius**2, patch.radius**4
        if patch.filled:
            square, fourth = square / 2, fourth / 3
        return 2 * ((fourth - 1) / 64 + bowl * (square - 1))

    def patch_actions(self, patch: Patch, radii: tuple[float, ...]) -> Array:
        """Actions [4, radius]; on the patch's edge, those just inside it."""
        r = np.array([*radii, 1.0])
        return self.actions(_patch_shape(patch, r), r)


def _patch_shape(patch: Patch, r: Array) -> Array:
    b, outside = patch.radius, r > patch.radius
    far = np.where(outside, r, 1.0)
    log, r2, b2 = np.log(far / (b or 1.0)), far**2, b**2
    if not patch.filled:
        return outside * np.array(
            [((r2 + b2) * log - r2 + b2) / 4, log / 2 - (1 - b2 / r2) / 4, log, 1 / far]
        )
    beyond = [b2 / 32 + (b2 / 8 + r2 / 4) * log - (r2 - b2) / 8, b2 / (8 * r2) + log / 2, 0.5 + log, 1 / far]
    return np.where(outside, beyond, np.array([r**4 / 32, r**2 / 8, r**2 / 2, r]) / b2)


@cache
def _first_terms(rim_exponent: float) -> Array:
    """`_basis_shapes` for the first terms, as Legendre series in t = √(1 − r²): [5, degree, n]."""
    t = gauss_panels(np.array([0.0, 1.0]), _DEGREE)[0][:, None]
    vandermonde = legendre.legvander(2 * t[:, 0] - 1, _DEGREE)
    to_series = np.linalg.inv(vandermonde[:, :-1])
    from_centre = -vandermonde @ legendre.legint(to_series, lbnd=1, scl=0.5) * t.T  # ∫ r dr, as r dr = −t dt
    enclosed = from_centre @ DiscBasis(rim_exponent, _FIRST).values(t[:, 0] ** 2) / (1 - t**2)
    curvature = from_centre @ enclosed
    turn = from_centre @ curvature / (1 - t**2)
    deflection = from_centre @ turn
    return to_series @ np.array(
        [deflection, turn, curvature, enclosed, 2 * from_centre @ deflection / (1 - t**2)]
    )


def _basis_shapes(basis: DiscBasis, squares: Array, rows: Sequence[int] = range(5)) -> Array:
    """[row, radius, n] given 1 − r²: a shape with its last row over r, then the mean of w within r.

    Integrating divides a transform by ξ, which gives a member of another basis. So all but the first terms
    bend the plate in closed form, and leave its rim untouched.
    """
    first = legendre.legvander(2 * np.sqrt(squares) - 1, _DEGREE - 1) @ _first_terms(basis.rim_exponent)
    shapes = []
    for row in rows:
        factor, integrations, harmonic = ((1, 4, 0), (-1, 3, 1), (-1, 2, 0), (1, 1, 1), (2, 5, 1))[row]
        lost = (integrations + harmonic) // 2
        later = DiscBasis(basis.rim_exponent + integrations, basis.count - lost, harmonic).values(squares)
        shapes.append(np.hstack([first[row], factor * later[:, _FIRST - lost :]]))
    return np.array(shapes)


class BasisBending:
    """The plate under each function of a disc basis."""

    def __init__(self, basis: DiscBasis, support: Support) -> None:
        self._basis, self._support = basis, support
        rim = _basis_shapes(basis, np.zeros(1))[:, 0]
        self._bowl = support.bowl(rim)
        self._lift = -rim[0] - self._bowl
        t, weights = gauss_panels(np.array([0.0, 1.0]), 2 * basis.count + _DEGREE)
        deflections = _basis_shapes(basis, t**2, [0])[0] + np.outer(1 - t**2, self._bowl) + self._lift
        # Each entry is taken with the smaller of its two deflections, which keeps its digits.
        upper = np.triu((basis.values(t**2).T * (weights * t)) @ deflections)
        self.matrix = upper + np.triu(upper, 1).T

    @lru_cache(maxsize=64)  # noqa: B019 - the instances are themselves kept by `basis_bending`
    def works(self, patches: tuple[Patch, ...]) -> Array:
        """[n, patch]."""
        return np.array([self.work(patch) for patch in patches]).reshape(-1, self._basis.count).T.copy()

    @lru_cache(maxsize=256)  # noqa: B019
    def work(self, patch: Patch) -> Array:
        """The deflection under each function, averaged over a patch."""
        r = patch.radius
        (row,) = _basis_shapes(self._basis, np.array([(1 - r) * (1 + r)]), [4 if patch.filled else 0])[0]
        return row + self._bowl * r**2 / (2 if patch.filled else 1) + self._lift

    def actions(self, radii: tuple[float, ...]) -> Array:
        """Actions [4, radius, n]."""
        r = np.array([*radii, 1.0])
        shapes = _basis_shapes(self._basis, (1 - r) * (1 + r), range(4))
        shapes[3] *= r[:, None]
        return self._support.actions(shapes, r)


basis_bending = lru_cache(maxsize=24)(BasisBending)
