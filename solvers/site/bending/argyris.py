"""Argyris's quintic triangles (Argyris, Fried and Scharpf 1968), as polynomials in a triangle's own r and s.

A vertex has w, its two slopes and its three curvatures; an edge has the slope across its middle.
"""

import math

import numpy as np

from solvers.arrays import Array
from solvers.site.mesh.search import Finder
from solvers.site.mesh.triangulation import Mesh

_TO_SIX = [(a, b) for a in range(7) for b in range(7 - a)]  # the order of `Finder.overlaps`
_POWERS = np.array([(a, b) for a, b in _TO_SIX if a + b <= 5])
TIMES = np.array([[_TO_SIX.index((a + i, b + j)) for a, b in _POWERS] for i, j in ((0, 0), (1, 0), (0, 1))])
"""Where the quintic's terms, times 1, r and s, lie among those of degree six."""
_HERMITE = np.array([[-60, -14, -14, -1, -2, -1], [60, -14, -14, 1, 2, 1]]) / 32
_STRAIGHT = math.cos(math.radians(3))
_CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])


def monomials(places: Array) -> Array:
    """rᵃsᵇ as [place, term]."""
    r, s = (np.vander(axis, 6, increasing=True) for axis in places.T)
    return r[:, _POWERS[:, 0]] * s[:, _POWERS[:, 1]]


def _derivative(axis: int) -> Array:
    """From a polynomial's coefficients to its derivative's."""
    lowered = _POWERS - np.eye(2, dtype=int)[axis]
    return (_POWERS[:, None] == lowered).all(axis=2) * _POWERS[:, axis].astype(float)


_DR, _DS = _derivative(0), _derivative(1)
SECOND = np.array([_DR @ _DR, _DR @ _DS, _DS @ _DS])


def _reference_basis() -> Array:
    """Here an edge's slope is toward the opposite corner, which survives an affine map."""
    rows = [
        monomials(corner[None])[0] @ part for corner in _CORNERS for part in (np.eye(21), _DR, _DS, *SECOND)
    ]
    for side in range(3):
        middle = (_CORNERS[side] + _CORNERS[(side + 1) % 3]) / 2
        r, s = _CORNERS[(side + 2) % 3] - middle
        rows.append(monomials(middle[None])[0] @ (r * _DR + s * _DS))
    return np.linalg.inv(rows)


def _integral(a: Array, b: Array) -> Array:
    """∫ rᵃsᵇ over the reference triangle."""
    factorial = np.vectorize(math.factorial)
    return factorial(a) * factorial(b) / factorial(a + b + 2)


_BASIS = _reference_basis()
_PRODUCTS = _integral(*(_POWERS[:, None] + _POWERS).transpose(2, 0, 1))
_ENERGIES = np.array([first.T @ _PRODUCTS @ second for first in SECOND for second in SECOND]).reshape(9, -1)


def curvature_map(axes: Array) -> Array:
    """From second derivatives (11, 12, 22) in old axes to those along the columns of `axes`, one or many."""
    a, b, c, d = (axes[..., i, j] for i in (0, 1) for j in (0, 1))
    rows = [(a * a, 2 * a * c, c * c), (a * b, a * d + b * c, c * d), (b * b, 2 * b * d, d * d)]
    return np.array(rows).T.swapaxes(-1, -2)


def polynomials(finder: Finder) -> Array:
    """Each triangle's shape functions, as [triangle, term, unknown]."""
    mesh = finder.mesh
    to_reference = np.zeros((len(mesh.triangles), 21, 21))
    curvatures = curvature_map(finder.jacobians)
    for start in (0, 6, 12):
        to_reference[:, start, start] = 1
        to_reference[:, start + 1 : start + 3, start + 1 : start + 3] = finder.jacobians.swapaxes(1, 2)
        to_reference[:, start + 3 : start + 6, start + 3 : start + 6] = curvatures
    along = mesh.corners[:, [1, 2, 0]] - mesh.corners
    inward = mesh.corners[:, [2, 0, 1]] - mesh.corners - along / 2
    to_reference[:, [18, 19, 20], [18, 19, 20]] = np.vecdot(inward, edge_normals(mesh)[mesh.sides])
    # The slope along an edge's middle follows from the quintic that its ends fix.
    (x, y), share = along.T, (np.vecdot(inward, along) / np.vecdot(along, along)).T
    hermite = (share * np.array([np.ones_like(x), x, y, x * x, x * y, y * y])).T
    for side in range(3):
        for corner, factors in zip((side, (side + 1) % 3), _HERMITE, strict=True):
            to_reference[:, 18 + side, 6 * corner : 6 * corner + 6] = hermite[:, side] * factors
    return _BASIS @ to_reference


def edge_normals(mesh: Mesh) -> Array:
    along = mesh.vertices[mesh.edges[:, 1]] - mesh.vertices[mesh.edges[:, 0]]
    return along[:, ::-1] * (1, -1) / np.hypot(*along.T)[:, None]


def unknowns(mesh: Mesh) -> Array:
    """The numbers [triangle, 21] of each triangle's unknowns."""
    return np.c_[
        (6 * mesh.triangles[..., None] + np.arange(6)).reshape(-1, 18), 6 * len(mesh.vertices) + mesh.sides
    ]


def steps_in(mesh: Mesh, thicknesses: Array) -> Array:
    """[edge]: whether the thickness steps there."""
    thickest, thinnest = np.zeros(len(mesh.edges)), np.full(len(mesh.edges), np.inf)
    np.maximum.at(thickest, mesh.sides, thicknesses[:, None])
    np.minimum.at(thinnest, mesh.sides, thicknesses[:, None])
    return thickest > thinnest


def released(
    mesh: Mesh, thicknesses: Array, bulges: Array, shapes: Array, numbers: Array
) -> tuple[Array, Array]:
    """Add an unknown at each vertex on a smooth step in thickness: the jump in the curvature across it.

    Where the step `bulges` [edge] beyond an edge, it is there that its two slopes meet.
    """
    steps = steps_in(mesh, thicknesses)
    ends, normals = mesh.edges[steps], edge_normals(mesh)[steps].view(complex)
    # The step's own normals at an edge's ends, with their angles doubled so that opposite ones agree.
    slopes = 4 * bulges[steps] / np.linalg.norm(np.subtract(*mesh.vertices[ends.T]), axis=1)
    sums = np.zeros(len(mesh.vertices), complex)
    np.add.at(sums, ends, (normals * np.exp(1j * np.outer(slopes, (-1, 1)))) ** 2)
    counts, doubled = np.bincount(ends.ravel(), minlength=len(sums)), np.exp(1j * np.angle(sums))
    jumps = np.c_[1 + doubled.real, doubled.imag, 1 - doubled.real] / 2
    free = (np.abs(sums) > _STRAIGHT * counts) & (counts == np.where(mesh.on_rim, 1, 2))
    at_vertex = np.zeros(len(sums))
    np.maximum.at(at_vertex, mesh.triangles, thicknesses[:, None])
    jumping = free[mesh.triangles] & (thicknesses[:, None] == at_vertex[mesh.triangles])
    curvatures = shapes[:, :, :18].reshape(len(shapes), 21, 3, 6)[..., 3:]
    extra = np.einsum("tmck,tck->tmc", curvatures, jumps[mesh.triangles] * jumping[..., None])
    slopes = shapes[:, :, 18:] * (bulges[mesh.sides] / 2)[:, None]
    extra -= (slopes + np.roll(slopes, 1, axis=2)) * jumping[:, None]
    # A corner with no jump has a shape function of zero, which any number can carry.
    added = np.where(jumping, (numbers.max() + free.cumsum())[mesh.triangles], numbers[:, :1])
    return np.concatenate([shapes, extra], axis=2), np.c_[numbers, added]


def bending_stiffness(shapes: Array, energy: Array, areas: Array) -> Array:
    """[triangle, unknown, unknown], for an `energy` [triangle, 3, 3] in the curvatures along r and s."""
    in_terms = ((2 * areas[:, None] * energy.reshape(-1, 9)) @ _ENERGIES).reshape(-1, 21, 21)
    return shapes.swapaxes(1, 2) @ in_terms @ shapes
