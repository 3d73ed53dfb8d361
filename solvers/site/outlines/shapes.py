"""Shapes as shapely polygons, and the frames that they are meshed in."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from solvers.arrays import Array
from solvers.site.problem import Circle, Polygon, Rectangle, Shape, Vertex

SLACK = 1e-3
"""Drawings are right to about this, in metres."""

_CORNERS = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])


class BadOutline(ValueError):
    """The message is for users, and `field` names the part of the shape at fault."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True)
class Frame:
    """Axes at `origin`, turned by `angle` radians."""

    origin: Array
    angle: float

    @cached_property
    def axes(self) -> Array:
        """The two unit vectors, as rows."""
        cosine, sine = math.cos(self.angle), math.sin(self.angle)
        return np.array([[cosine, sine], [-sine, cosine]])

    def inward(self, points: Array) -> Array:
        return (points - self.origin) @ self.axes.T

    def outward(self, points: Array) -> Array:
        return points @ self.axes + self.origin


def anchor(shape: Shape) -> Vertex:
    """A point of or near a shape, from which to measure without losing digits to a survey grid."""
    return shape.vertices[0] if isinstance(shape, Polygon) else (shape.x, shape.y)


@lru_cache(maxsize=64)
def _circle(radius: float) -> Array:
    """A polygon of the same area that stays within a fifth of the slack."""
    count = 8 * min(max(32, math.ceil(math.pi * math.sqrt(radius / (0.4 * SLACK)) / 8)), 1000)
    angles = 2 * np.pi * np.arange(count) / count
    return radius * math.sqrt(angles[1] / math.sin(angles[1])) * np.c_[np.cos(angles), np.sin(angles)]


def outline(shape: Shape, origin: Array) -> shapely.Polygon:
    """The shape, measured from `origin`. Raises `BadOutline`."""
    if isinstance(shape, Polygon):
        return _polygon(shape, origin)
    centre = np.array([shape.x, shape.y]) - origin
    if isinstance(shape, Circle):
        holes = [centre + _circle(shape.inner_radius)] if shape.inner_radius else []
        return shapely.Polygon(centre + _circle(shape.radius), holes)
    corners = _CORNERS * (shape.length, shape.width)
    return shapely.Polygon(Frame(centre, math.radians(shape.angle)).outward(corners))


def _ring(vertices: Sequence[Vertex], origin: Array, field: str) -> shapely.Polygon:
    """Spikes of no width, and the tiny loop where a drawn line overshoots its start, are dropped."""
    if len({tuple(vertex) for vertex in vertices}) < 3:
        raise BadOutline(field, "An outline needs at least three different vertices.")
    drawn = shapely.Polygon(np.array(vertices, float) - origin)
    if drawn.is_valid:
        return drawn
    parts = sorted(polygons(shapely.make_valid(drawn)), key=lambda part: part.area)
    if not parts:
        raise BadOutline(field, "The outline has no area: its vertices lie on one line.")
    crumb = 25 * SLACK**2
    if sum(part.area for part in parts[:-1]) > crumb or abs(parts[-1].area - drawn.area) > 2 * crumb:
        x, y = np.array(shapely.is_valid_reason(drawn).partition("[")[2].rstrip("]").split(), float) + origin
        raise BadOutline(
            field, f"The outline crosses itself near ({x:.3f}, {y:.3f}). List its vertices in order round it."
        )
    return parts[-1]


def _polygon(shape: Polygon, origin: Array) -> shapely.Polygon:
    polygon = _ring(shape.vertices, origin, "vertices")
    if shape.holes:
        holes = [_ring(hole, origin, "holes") for hole in shape.holes]
        cut = shapely.union_all(holes)
        if not polygon.buffer(SLACK).covers(cut):
            raise BadOutline("holes", "A hole lies outside the outline, or crosses it.")
        if sum(hole.area for hole in holes) - cut.area > SLACK * cut.length / 2:
            raise BadOutline("holes", "Two holes overlap. Draw them as one.")
        parts = [part for part in polygons(polygon.difference(cut)) if not is_sliver(part)]
        if len(parts) != 1:
            raise BadOutline("holes", "The holes leave no area, or cut it into separate parts.")
        polygon = parts[0]
    return shapely.normalize(shapely.remove_repeated_points(polygon))


def polygons(geometry: shapely.Geometry) -> list[shapely.Polygon]:
    """The parts that have an area."""
    parts = (
        [geometry]
        if isinstance(geometry, shapely.Polygon)
        else shapely.get_parts(shapely.get_parts(geometry))
    )
    return [part for part in parts if part.area > 0]


def is_sliver(geometry: shapely.Geometry) -> bool:
    """Whether it is, on average, no wider than the slack."""
    return bool(geometry.area <= SLACK * geometry.length / 2)


def rings(geometry: shapely.Geometry) -> list[Array]:
    """The vertices [vertex, 2] of each ring, not closed, with the area on their left."""
    oriented = shapely.orient_polygons(polygons(geometry))
    return [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(oriented)]


def area_moments(geometry: shapely.Geometry) -> Array:
    """∫ (1, x, y)ᵀ(1, x, y) dA."""
    loops = rings(geometry)
    if not loops:
        return np.zeros((3, 3))
    start = np.concatenate(loops)
    end = np.concatenate([np.roll(loop, -1, axis=0) for loop in loops])
    areas = (start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]) / 2
    # The middles of a triangle's sides integrate a quadratic exactly.
    middles = np.c_[np.ones(3 * len(start)), np.concatenate([start, end, start + end]) / 2]
    return (middles.T * np.tile(areas / 3, 3)) @ middles


def own_frame(shape: Shape, polygon: shapely.Polygon) -> Frame:
    """At the centroid, along the sides of the least rectangle round it, turned by 45° at most."""
    angle = math.radians(shape.angle) if isinstance(shape, Rectangle) else 0.0
    if isinstance(shape, Polygon):
        first, second = shapely.get_coordinates(shapely.oriented_envelope(polygon))[:2]
        angle = math.atan2(*(second - first)[::-1])
    angle = round((angle + math.pi / 4) % (math.pi / 2) - math.pi / 4, 12)
    return Frame(shapely.get_coordinates(polygon.centroid)[0], angle)
