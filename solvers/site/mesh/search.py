"""Finding the triangles under points and polygons, and integrating quintics over what they share."""

import math

import numpy as np

from solvers.arrays import Array
from solvers.compiled import compiled, inlined
from solvers.site.mesh.triangulation import Mesh

# Radon's rule of degree 5 on a triangle: two barycentric coordinates and a weight.
_A, _B = (6 - math.sqrt(15)) / 21, (6 + math.sqrt(15)) / 21
_RULE = np.array(
    [(1 / 3, 1 / 3, 9 / 40)]
    + [
        (*place, (155 + sign * math.sqrt(15)) / 1200)
        for c, sign in ((_A, -1), (_B, 1))
        for place in ((c, c), (c, 1 - 2 * c), (1 - 2 * c, c))
    ]
)


@inlined
def _bucket(value: float, low: float, side: float, count: int) -> int:
    return int(min(max((value - low) / side, 0.0), count - 1.0))


@compiled
def _locate(points: Array, kinds: Array, own_kinds: Array, maps: Array, index: tuple) -> tuple[Array, Array]:
    left, bottom, side, columns, rows, starts, members = index
    found, places = np.zeros(len(points), np.int64), np.zeros((len(points), 2))
    for point in range(len(points)):
        x, y, best = points[point, 0], points[point, 1], -1e300
        bucket = _bucket(x, left, side, columns) * rows + _bucket(y, bottom, side, rows)
        for everywhere in (False, True):
            for place in range(len(maps) if everywhere else starts[bucket + 1] - starts[bucket]):
                triangle = place if everywhere else members[starts[bucket] + place]
                dx, dy = x - maps[triangle, 0], y - maps[triangle, 1]
                r = maps[triangle, 2] * dx + maps[triangle, 3] * dy
                s = maps[triangle, 4] * dx + maps[triangle, 5] * dy
                inside = min(r, s, 1 - r - s)
                if kinds[point] and own_kinds[triangle] != kinds[point]:
                    inside -= 0.15
                if inside > best:
                    best, found[point], places[point, 0], places[point, 1] = inside, triangle, r, s
            if best > -0.1:
                break
    return found, places


@inlined
def _cut(polygon: Array, count: int, kept: Array, r_factor: float, s_factor: float, constant: float) -> int:
    """Sutherland and Hodgman's step: the part of a polygon where a linear function is positive."""
    size, last = 0, count - 1
    for corner in range(count):
        before = r_factor * polygon[last, 0] + s_factor * polygon[last, 1] + constant
        here = r_factor * polygon[corner, 0] + s_factor * polygon[corner, 1] + constant
        if (before > 0) != (here > 0):
            share = before / (before - here)
            for axis in range(2):
                kept[size, axis] = polygon[last, axis] + share * (polygon[corner, axis] - polygon[last, axis])
            size += 1
        if here > 0:
            kept[size, 0], kept[size, 1] = polygon[corner, 0], polygon[corner, 1]
            size += 1
        last = corner
    return size


@inlined
def _integrate(polygon: Array, count: int, sums: Array) -> None:
    """∫ rᵃsᵇ for a + b ≤ 6, in order of a and then b. The rule is exact up to degree 5."""
    r0, s0 = polygon[0, 0], polygon[0, 1]
    for corner in range(1, count - 1):
        r1, s1 = polygon[corner, 0] - r0, polygon[corner, 1] - s0
        r2, s2 = polygon[corner + 1, 0] - r0, polygon[corner + 1, 1] - s0
        for node in range(7):
            r, s = (
                r0 + _RULE[node, 0] * r1 + _RULE[node, 1] * r2,
                s0 + _RULE[node, 0] * s1 + _RULE[node, 1] * s2,
            )
            leading, term = _RULE[node, 2] * (r1 * s2 - r2 * s1) / 2, 0
            for a in range(7):
                value = leading
                for _ in range(7 - a):
                    sums[term] += value
                    value, term = value * s, term + 1
                leading *= r


@compiled
def _overlaps(
    vertices: Array, ends: Array, boxes: Array, maps: Array, index: tuple, pairs: Array, sums: Array
) -> int:
    """Returns the number of pairs, or -1 if they need more room."""
    left, bottom, side, columns, rows, starts, members = index
    room = 4 * len(vertices) + 8
    first, second, seen, found = np.empty((room, 2)), np.empty((room, 2)), np.zeros(len(maps), np.int64), 0
    for ring in range(len(boxes)):
        size = ends[ring + 1] - ends[ring]
        for column in range(
            _bucket(boxes[ring, 0], left, side, columns), _bucket(boxes[ring, 2], left, side, columns) + 1
        ):
            low = column * rows + _bucket(boxes[ring, 1], bottom, side, rows)
            for place in range(
                starts[low], starts[column * rows + _bucket(boxes[ring, 3], bottom, side, rows) + 1]
            ):
                triangle = members[place]
                if seen[triangle] > ring:
                    continue
                seen[triangle] = ring + 1
                for corner in range(size):
                    dx = vertices[ends[ring] + corner, 0] - maps[triangle, 0]
                    dy = vertices[ends[ring] + corner, 1] - maps[triangle, 1]
                    first[corner, 0] = maps[triangle, 2] * dx + maps[triangle, 3] * dy
                    first[corner, 1] = maps[triangle, 4] * dx + maps[triangle, 5] * dy
                count = size
                for r_factor, s_factor, constant in ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (-1.0, -1.0, 1.0)):
                    count = _cut(first, count, second, r_factor, s_factor, constant)
                    first, second = second, first
                if count > 2:
                    if found == len(pairs):
                        return -1
                    _integrate(first, count, sums[found])
                    pairs[found, 0], pairs[found, 1] = ring, triangle
                    found += 1
    return found


def index_ranges(first: Array, last: Array) -> tuple[Array, Array]:
    """For each square of a grid from a box's `first` to its `last` [box, 2]: the box, and its indices."""
    spans = last - first + 1
    counts = spans.prod(axis=1)
    boxes = np.repeat(np.arange(len(first)), counts)
    return boxes, first[boxes] + np.c_[
        np.divmod(np.arange(len(boxes)) - (counts.cumsum() - counts)[boxes], spans[boxes, 1])
    ]


class Finder:
    """A grid of buckets over a mesh. A triangle's r and s run from its first corner to the other two."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh, corners = mesh, mesh.corners
        self.jacobians = (corners[:, 1:] - corners[:, :1]).swapaxes(1, 2)  # ∂(x, y)/∂(r, s)
        (a, b), (c, d) = self.jacobians.transpose(1, 2, 0)
        self.inverses = (np.c_[d, -b, -c, a] / (2 * mesh.areas[:, None])).reshape(-1, 2, 2)
        self._maps = np.c_[corners[:, 0], self.inverses.reshape(-1, 4)]
        low, extent = mesh.vertices.min(axis=0), np.ptp(mesh.vertices, axis=0)
        side = math.sqrt(extent.prod() / len(corners))
        shape = (extent / side).astype(int) + 1
        first, last = (
            ((bound - low) / side).astype(int) for bound in (corners.min(axis=1), corners.max(axis=1))
        )
        members, squares = index_ranges(first, last)
        buckets = squares @ (shape[1], 1)
        starts = np.append(0, np.bincount(buckets, minlength=shape.prod()).cumsum())
        self._index = (
            *low.tolist(),
            side,
            *shape.tolist(),
            starts,
            members[np.argsort(buckets, kind="stable")],
        )

    def locate(self, points: Array, kinds: tuple[Array, Array] | None = None) -> tuple[Array, Array]:
        """The triangle under or nearest each point, and (r, s) in it.

        `kinds` are numbers for the points and the triangles: on a border, a triangle of the same kind wins.
        """
        wanted, own = kinds or (np.zeros(len(points)), np.zeros(0))
        return _locate(np.ascontiguousarray(points), wanted, own, self._maps, self._index)

    def overlaps(self, vertices: Array, ends: Array) -> tuple[Array, Array, Array]:
        """For rings whose vertices run from one of `ends` to the next, each ring and triangle that overlap,
        and ∫ rᵃsᵇ dA [pair, 28] over what they share: negative if the ring runs clockwise."""
        boxes = np.c_[np.minimum.reduceat(vertices, ends[:-1]), np.maximum.reduceat(vertices, ends[:-1])]
        vertices, room, found = np.ascontiguousarray(vertices), 2 * (len(boxes) + len(self._maps)), -1
        while found < 0:
            room *= 2
            pairs, sums = np.empty((room, 2), int), np.zeros((room, 28))
            found = _overlaps(vertices, ends, boxes, self._maps, self._index, pairs, sums)
        rings, triangles = pairs[:found].T
        return rings, triangles, sums[:found] * (2 * self.mesh.areas[triangles, None])
