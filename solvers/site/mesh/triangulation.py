"""Triangles of a given size inside some linework."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pythoncdt as cdt
import shapely

from solvers.arrays import Array, gauss_panels
from solvers.outcome import NumericalFailure
from solvers.site.mesh.size_field import SizeField, TooLarge
from solvers.site.outlines.arcs import SHARP, is_closed, turns
from solvers.site.outlines.linework import Linework

_LEAST_ANGLE = math.radians(17)
_NEXT = [1, 2, 0]


def cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


@dataclass(frozen=True)
class Mesh:
    vertices: Array  # [vertex, 2]
    triangles: Array  # [triangle, 3], anticlockwise. Side k runs from corner k to the next

    @cached_property
    def corners(self) -> Array:
        return self.vertices[self.triangles]

    @cached_property
    def areas(self) -> Array:
        return cross(self.corners[:, 1] - self.corners[:, 0], self.corners[:, 2] - self.corners[:, 0]) / 2

    @cached_property
    def _topology(self) -> tuple[Array, Array, Array]:
        ends = self.triangles, self.triangles[:, _NEXT]
        keys = np.minimum(*ends) * len(self.vertices) + np.maximum(*ends)
        keys, sides, uses = np.unique(keys.ravel(), return_inverse=True, return_counts=True)
        return np.column_stack(np.divmod(keys, len(self.vertices))), sides.reshape(-1, 3), uses == 1

    @property
    def edges(self) -> Array:
        """[edge, 2], the lower vertex first."""
        return self._topology[0]

    @property
    def sides(self) -> Array:
        """The edges of each triangle."""
        return self._topology[1]

    @cached_property
    def rim_sides(self) -> Array:
        """[triangle, 3]: whether a side is on the rim."""
        return self._topology[2][self.sides]

    @cached_property
    def on_rim(self) -> Array:
        """[vertex]."""
        return np.bincount(self.triangles[self.rim_sides], minlength=len(self.vertices)) > 0

    def moved(self, vertices: Array, places: Array) -> "Mesh":
        """With those vertices at new places, but for any that would spoil a triangle."""
        moved = self.vertices.copy()
        moved[vertices] = places
        while (
            spoilt := np.abs(Mesh(moved, self.triangles).areas - self.areas) > 0.4 * np.abs(self.areas)
        ).any():
            moved[self.triangles[spoilt]] = self.corners[spoilt]
        return Mesh(moved, self.triangles)

    def without_flats(self) -> "Mesh":
        """Rounding can leave triangles of no area between the vertices of a straight rim.

        Vertices that no triangle uses go too.
        """
        along = self.corners[:, _NEXT] - self.corners
        squares = np.vecdot(along, along)
        flat = self.areas < 1e-7 * squares.max(axis=1)
        flat[flat] = self.rim_sides[flat, squares[flat].argmax(axis=1)]
        if not flat.any():
            used = np.bincount(self.triangles.ravel(), minlength=len(self.vertices)) > 0
            return self if used.all() else Mesh(self.vertices[used], (used.cumsum() - 1)[self.triangles])
        return Mesh(self.vertices, self.triangles[~flat]).without_flats()

    def quartered(self) -> "Mesh":
        (a, b, c), (ab, bc, ca) = self.triangles.T, self.sides.T + len(self.vertices)
        triangles = np.array([(a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca)]).transpose(2, 0, 1)
        vertices = np.concatenate([self.vertices, self.vertices[self.edges].mean(axis=1)])
        return Mesh(vertices, triangles.reshape(-1, 3))


def _trace(chain: Array, size: SizeField, turn: float, same_area: bool) -> Array:
    """Vertices along a chain. An arc becomes chords that turn by `turn` at most."""
    lengths, angles = np.hypot(*np.diff(chain, axis=0).T), np.abs(turns(chain))
    longer = np.maximum(np.append(0, lengths), np.append(lengths, 0))
    kept = (angles > SHARP) | ((longer > 0.7 * size(chain)) & (angles > 1e-9))
    kept[[0, -1]] = True
    distances = np.append(0, lengths.cumsum())
    fine = np.linspace(0, distances[-1], int(min(2 * distances[-1] / size.smallest, 50_000)) + 2)
    fine = np.union1d(fine, distances)

    def at(along: Array) -> Array:
        return np.interp(along, distances, chain @ (1, 1j)).view(float).reshape(-1, 2)

    # The count of chords so far: each is as long as the size, or turns as far as it may.
    bends = np.where(kept, 0.0, angles)
    turned = np.interp(fine, distances, np.append(0, (bends[:-1] + bends[1:]).cumsum() / 2))
    steps = np.maximum(np.diff(fine) / size(at((fine[1:] + fine[:-1]) / 2)), np.diff(turned) / turn)
    counts = np.append(0, steps.cumsum())
    marks = np.interp(distances[kept], fine, counts)
    numbers = np.append(0, np.maximum(np.ceil(np.diff(marks) - 0.2), 1).cumsum()).astype(int)
    along = np.interp(np.interp(np.arange(numbers[-1] + 1), numbers, marks), counts, fine)
    points = at(along)
    points[numbers] = chain[kept]
    if same_area and bends.any():
        swept = np.interp(along, distances, np.append(0, cross(chain[:-1], chain[1:]).cumsum()))
        slivers = (np.diff(swept) - cross(points[:-1], points[1:])) / 2  # between chord and arc, to its right
        slivers, across = slivers + np.roll(slivers, 1), points[1:] - np.roll(points[:-1], 1, axis=0)
        free = np.ones(len(slivers), bool)
        free[numbers[:-1]] = False
        closed = is_closed(chain)
        free[0] = closed and len(numbers) == 2 and angles[0] < SHARP / 10
        shifts = (slivers[free] / (across[free] ** 2).sum(axis=1))[:, None] * across[free, ::-1] * (1, -1)
        points[:-1][free] += shifts
        points[-1] = points[0] if closed else points[-1]
    return points


def _chords(lines: Linework, size: SizeField, turn: float) -> tuple[list[Array], list[Array]]:
    """Of the rim and of the inner lines. Where those of two arcs would cross, they are shortened."""
    for own in (turn, turn / 2, turn / 4, turn / 10):
        rim = [_trace(chain, size, own, same_area=own == turn) for chain in lines.rim]
        inner = [_trace(chain, size, own, same_area=False) for chain in lines.inner]
        if not lines.is_curved:
            break
        ends = np.concatenate([np.stack([chain[:-1], chain[1:]], axis=1) for chain in (*rim, *inner)])
        if shapely.multilinestrings(ends).is_simple:
            break
    return rim, inner


def triangulate(lines: Linework, size: SizeField, turn: float, most: int, slender: bool = False) -> Mesh:
    """Raises `TooLarge` for over `most` triangles. `slender` ones will do for a sum or a drawing."""
    if lines.outline.area > most * size.largest**2:
        raise TooLarge
    rim, inner = _chords(lines, size, turn)
    # An edge that is given twice bounds no hole.
    chains = [*rim, *inner, *inner]
    fixed, numbers = np.unique(np.concatenate(chains).view(complex), return_inverse=True)
    fixed = fixed.view(float).reshape(-1, 2)
    starts = np.delete(np.arange(numbers.size), np.cumsum([len(chain) for chain in chains]) - 1)
    edges = numbers.ravel()[starts[:, None] + (0, 1)]
    seeds = size.fill(lines.outline, fixed, most)
    if len(fixed) + 2 * len(seeds) > most:
        raise TooLarge
    delaunay = cdt.Triangulation(
        cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.TRY_RESOLVE, 0.0
    )
    delaunay.insert_vertices(np.concatenate([fixed, seeds]).ravel().data)
    try:
        delaunay.insert_edges(edges[edges[:, 0] != edges[:, 1]].astype(np.uintc).ravel())
        outside, by_angle = (
            delaunay.collect_outer_triangles_and_holes(),
            cdt.RefinementCriterion.SMALLEST_ANGLE,
        )
        delaunay.refine_triangles(
            0 if slender else most // 2, by_angle, _LEAST_ANGLE, outside, size.smallest / 20
        )
    except RuntimeError as error:
        if slender and lines.inner:
            return triangulate(lines.without_inner(), size, turn, most, slender)
        raise NumericalFailure(
            "An outline could not be meshed: two of its lines, or its zones', run almost along each other. "
            "Make them meet, or part them."
        ) from error
    delaunay.finalize_triangulation(outside)
    triangles, vertices = delaunay.triangles_array()["vertices"].astype(int), delaunay.vertices_array()
    if len(triangles) > most:
        raise TooLarge
    return Mesh(np.column_stack([vertices["x"], vertices["y"]]), triangles).without_flats()


def slivers_of(mesh: Mesh, lines: Linework, chords: Array, deepest: float) -> tuple[Array, Array, Array]:
    """A rule for what lies between `chords` [triangle, 3] and their arcs: triangles, places and signed areas.

    None takes more than a `deepest` share of its triangle's height.
    """
    if not lines.is_curved:
        return np.empty(0, int), np.empty((0, 2)), np.empty(0)
    triangles, sides = (np.repeat(each, 5) for each in np.nonzero(chords))
    start, end = (mesh.corners[triangles, (sides + k) % 3] for k in (0, 1))
    shares, weights = (np.tile(each, len(start) // 5) for each in gauss_panels(np.array([0.0, 1.0]), 5))
    lengths, places = np.hypot(*(end - start).T), start + shares[:, None] * (end - start)
    outward = (end - start)[:, ::-1] * (1, -1) / lengths[:, None]
    offsets = np.maximum(lines.offsets(places, outward), -2 * deepest * mesh.areas[triangles] / lengths)
    places += offsets[:, None] / 2 * outward
    return triangles[offsets != 0], places[offsets != 0], (offsets * lengths * weights)[offsets != 0]
