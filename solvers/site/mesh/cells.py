"""The cells in which the contact pressure is constant: triangles, and thin strips along the rim."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.arrays import Array
from solvers.site.mesh.triangulation import Mesh, cross

_G = (1 - 1 / np.sqrt(3)) / 2
_BILINEAR = np.array(
    [[(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v] for u in (_G, 1 - _G) for v in (_G, 1 - _G)]
)
_TURNS = np.array([[0, 1, 2], [1, 2, 0], [2, 0, 1]])
_THREE_POINTS = np.array([[4, 1, 1, 0], [1, 4, 1, 0], [1, 1, 4, 0], [2, 2, 2, 0]]) / 6


@dataclass(frozen=True)
class Cells:
    corners: Array  # [cell, 4, 2], anticlockwise; a triangle repeats its last corner

    def __len__(self) -> int:
        return len(self.corners)

    @cached_property
    def areas(self) -> Array:
        return cross(self.corners[:, 2] - self.corners[:, 0], self.corners[:, 3] - self.corners[:, 1]) / 2

    @cached_property
    def rule(self) -> tuple[Array, Array]:
        """Points [cell, 4, 2] and weights [cell, 4] that give the mean of a quadratic over each cell."""
        corners = self.corners
        triangular = (corners[:, 2] == corners[:, 3]).all(axis=1)[:, None]
        points = np.where(triangular[..., None], _THREE_POINTS @ corners, _BILINEAR @ corners)
        spans = cross(corners[:, [1, 2, 3, 0]] - corners, corners[:, [3, 0, 1, 2]] - corners)
        weights = np.where(triangular, (1.0, 1.0, 1.0, 0.0), spans @ _BILINEAR.T)
        return points, weights / weights.sum(axis=1, keepdims=True)

    @cached_property
    def centroids(self) -> Array:
        points, weights = self.rule
        return np.einsum("cp,cpd->cd", weights, points)

    @cached_property
    def radii(self) -> Array:
        """From the centroid to the farthest corner."""
        spokes = self.corners - self.centroids[:, None]
        return np.sqrt(np.vecdot(spokes, spokes).max(axis=1))


def _strips(triangles: Array, shares: Array) -> Array:
    """Triangles [triangle, 3, 2], cut along their first side at shares of their height."""
    first, second, apex = (triangles[:, None, corner] for corner in range(3))
    cuts = np.append(0.0, shares)[:, None]
    left, right = (1 - cuts) * first + cuts * apex, (1 - cuts) * second + cuts * apex
    return np.stack([left[:, :-1], right[:, :-1], right[:, 1:], left[:, 1:]], axis=2).reshape(-1, 4, 2)


def _tips(triangles: Array, shares: Array) -> Array:
    """The same, cut across their first corner."""
    return _strips(triangles[:, [1, 2, 0]], np.append(1 - shares[::-1], 1.0))


def _from_corner(triangles: Array, corners: Array) -> Array:
    return triangles[np.arange(len(triangles))[:, None], _TURNS[corners]]


def contact_cells(mesh: Mesh, strips: Array, tips: Array) -> Cells:
    """The pressure grows without limit at the rim: `strips` and `tips` say where to cut it."""
    sides, touches = mesh.rim_sides, mesh.on_rim[mesh.triangles]
    counts = sides.sum(axis=1)
    inner, based = counts == 0, _from_corner(mesh.corners, sides.argmax(axis=1))
    touched = touches.sum(axis=1)
    plain = [mesh.corners[inner & (touched == 0)]]
    pointed = [_from_corner(mesh.corners, touches.argmax(axis=1))[inner & (touched == 1)]]
    along = [based[(counts == 1) & (touched == 2)]]
    # A triangle that spans a narrow part is cut towards each rim, or the part would rock too easily.
    halved = _strips(based[(counts == 1) & (touched == 3)], np.concatenate([strips, 2 - tips[::-1], [2]]) / 2)
    spanning = inner & (touched > 1)
    bridges, ears = mesh.corners[spanning], mesh.corners[counts > 1]
    quarters = (bridges[:, _TURNS] + bridges[:, :, None]) / 2  # [triangle, corner, 3, 2]
    pointed.append(quarters[touches[spanning]])
    thirds = ears[:, _TURNS]
    thirds[:, :, 2] = ears.mean(axis=1, keepdims=True)
    along.append(thirds[sides[counts > 1]])
    plain += [quarters[:, :, 1], quarters[~touches[spanning]], thirds[~sides[counts > 1]]]
    cut = _strips(np.concatenate(along), strips), halved, _tips(np.concatenate(pointed), tips)
    return Cells(np.concatenate([np.concatenate(plain)[:, [0, 1, 2, 2]], *cut]))
