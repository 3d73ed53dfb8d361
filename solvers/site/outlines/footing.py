"""A foundation in its own frame, with its loads as patches of pressure."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np
import shapely

from solvers.arrays import Array
from solvers.load_history import FULL_FROM_START, History
from solvers.site.outlines.fill import Face, fill_faces
from solvers.site.outlines.shapes import area_moments, outline, own_frame, polygons, rings
from solvers.site.problem import Circle, Column, Fill, Foundation, Pressure, Rectangle, Shape, SiteLoad, Wall

_FEW_EDGES = 30
_BEARING_ROUNDS = 60  # each takes about a third off a part that is too wide
_WEIGHING_FACET = 0.04  # radians; a cone of such facets weighs 1e-4 too much


@dataclass(frozen=True)
class Patch:
    """A load, as a pressure that is linear over `region`, or as a sloping fill."""

    region: shapely.Geometry | None  # None for a column with no footprint
    resultant: Array  # ∫ p·(1, x, y) dA
    history: History
    load: SiteLoad | None = None  # None for the plate's own weight
    index: int | None = None  # among the foundation's loads

    @property
    def couple(self) -> float:
        """The size of a column's moment."""
        load = self.load
        return math.hypot(load.moment_about_x, load.moment_about_y) if isinstance(load, Column) else 0.0

    @cached_property
    def loops(self) -> list[Array]:
        return rings(self.region)

    @cached_property
    def pressure(self) -> Array:
        """The coefficients of 1, x and y."""
        if not self.couple:
            return np.array([self.resultant[0] / shapely.area(self.region), 0.0, 0.0])
        return np.linalg.solve(area_moments(self.region), self.resultant)


def footprint(load: SiteLoad) -> Shape | None:
    """Where a load acts; None for the whole foundation, and for a column that has no footprint."""
    if isinstance(load, Wall):
        (x, y), (dx, dy) = np.add(load.start, load.end) / 2, np.subtract(load.end, load.start)
        angle = math.degrees(math.atan2(dy, dx))
        return Rectangle(x=x, y=y, length=math.hypot(dx, dy), width=load.width, angle=angle)
    if isinstance(load, Column) and load.length and load.width:
        return Rectangle(x=load.x, y=load.y, length=load.length, width=load.width, angle=load.angle)
    return load.shape if isinstance(load, Pressure) else None


def cones(toe: Circle, fill: Fill) -> list[tuple[float, float, float]]:
    """A round fill as pressures that each fall linearly to 0 from one radius to a greater one."""
    room = (toe.radius - toe.inner_radius) / (2 if toe.inner_radius else 1)
    run = min(fill.height * fill.side_slope, room)
    pressure = fill.unit_weight * run / fill.side_slope
    inner = [(toe.inner_radius, toe.inner_radius + run, -pressure)] if toe.inner_radius else []
    return [(toe.radius - run, toe.radius, pressure), *inner]


class Footing:
    """Geometry here is in `frame`, which is itself measured from the site's `origin`."""

    def __init__(self, foundation: Foundation, origin: Array) -> None:
        self.foundation, self.origin = foundation, origin
        self.on_site = outline(foundation.shape, origin)
        self.frame = own_frame(foundation.shape, self.on_site)
        self.outline = self.framed(self.on_site)
        shapely.prepare(self.outline)
        self.area: float = self.on_site.area

    def framed(self, polygon: shapely.Polygon) -> shapely.Polygon:
        # Rounded, so that pads which differ only in place are seen to be alike.
        moved = shapely.transform(polygon, lambda points: self.frame.inward(points).round(8) + 0.0)
        return shapely.normalize(
            moved if moved.is_valid else max(polygons(moved.buffer(0)), key=shapely.area)
        )

    def region(self, shape: Shape) -> shapely.Polygon:
        return self.framed(outline(shape, self.origin))

    def inward(self, places: Array | list[tuple[float, float]]) -> Array:
        """Points [point, 2] from the user's coordinates."""
        return self.frame.inward(np.reshape(places, (-1, 2)) - self.origin)

    def outward(self, points: Array) -> Array:
        return self.frame.outward(points) + self.origin

    @cached_property
    def width(self) -> float:
        """The shorter side of the least rectangle round it."""
        left, bottom, right, top = self.outline.bounds
        return float(min(right - left, top - bottom))

    @cached_property
    def cell_side(self) -> float:
        """The largest that its outline allows at level 0."""
        return min(math.sqrt(self.area) / 4.5, 2 * self.area / self.outline.length)

    @cached_property
    def stations(self) -> Array:
        return self.inward([(station.x, station.y) for station in self.foundation.stations])

    @cached_property
    def zones(self) -> list[tuple[shapely.Polygon, float]]:
        return [(self.region(zone.shape), zone.thickness) for zone in self.foundation.zones]

    @cached_property
    def parts(self) -> dict[float, shapely.Geometry]:
        """Where a flexible plate has each of its thicknesses."""
        rest, pieces = self.outline, defaultdict[float, list[shapely.Polygon]](list)
        for zone, thickness in reversed(self.zones):
            pieces[thickness] += polygons(rest.intersection(zone))
            rest = rest.difference(zone)
        pieces[self.foundation.thickness or 0.0] += polygons(rest)
        parts = {thickness: shapely.union_all(found) for thickness, found in pieces.items()}
        return {thickness: part for thickness, part in parts.items() if part.area > 1e-9 * self.area}

    @cached_property
    def _zone_tree(self) -> shapely.STRtree:
        return shapely.STRtree([region for region, _ in self.zones])

    def thickness_at(self, points: Array) -> Array:
        """A zone includes its edge."""
        winners = np.zeros(len(points), int)
        if self.zones:
            inside, zones = self._zone_tree.query(shapely.points(points), "dwithin", 1e-7)
            np.maximum.at(winners, inside, zones + 1)
        return np.array([self.foundation.thickness, *(thickness for _, thickness in self.zones)])[winners]

    def faces(self, fill: Fill, facet: float) -> list[Face]:
        """The pressure under a sloping fill on a polygon."""
        shares = fill_faces(self.outline, fill.height * fill.side_slope, facet)
        return [(face, fill.height * fill.unit_weight * plane) for face, plane in shares]

    def smooth_regions(self) -> Iterator[shapely.Geometry]:
        """Regions on whose edges the pressure steps or bends."""
        for patch in self.patches:
            yield patch.region
            if isinstance(fill := patch.load, Fill) and fill.side_slope:
                yield from polygons(self.outline.buffer(-fill.height * fill.side_slope))
                if shapely.get_num_coordinates(self.outline) < _FEW_EDGES:  # each one's slope, but no cone's
                    faces = [face for face, _ in self.faces(fill, _WEIGHING_FACET)]
                    toes = shapely.length(
                        shapely.intersection(shapely.buffer(faces, 1e-6), self.outline.boundary)
                    )
                    yield from compress(faces, toes > 1e-3)

    def _resultant(self, load: SiteLoad, region: shapely.Geometry | None) -> Array:
        if isinstance(load, Column):
            turning = self.frame.axes @ (load.moment_about_y, -load.moment_about_x)
            return np.array([load.force, *(load.force * self.inward([(load.x, load.y)])[0] + turning)])
        if isinstance(load, Fill) and load.side_slope:
            if isinstance(toe := self.foundation.shape, Circle):
                weight = sum(math.pi * p * (a * a + a * b + b * b) / 3 for a, b, p in cones(toe, load))
                return np.array([weight, 0.0, 0.0])
            return np.sum(
                [area_moments(face) @ plane for face, plane in self.faces(load, _WEIGHING_FACET)], 0
            )
        if isinstance(load, Wall):
            return _uniform(region, load.force_per_length / load.width)
        return _uniform(
            region, load.pressure if isinstance(load, Pressure) else load.height * load.unit_weight
        )

    @cached_property
    def patches(self) -> list[Patch]:
        patches = []
        if weight := self.foundation.unit_weight:
            patches += [
                Patch(part, _uniform(part, weight * thickness), FULL_FROM_START)
                for thickness, part in self.parts.items()
            ]
        for index, load in enumerate(self.foundation.loads):
            shape = footprint(load)
            region = self.region(shape) if shape else None if isinstance(load, Column) else self.outline
            history = tuple((time, factor) for time, factor in load.history or FULL_FROM_START)
            patches.append(Patch(region, self._resultant(load, region), history, load, index))
        return patches

    @cached_property
    def resultant(self) -> Array:
        """Of the full loads."""
        return sum((patch.resultant for patch in self.patches), np.zeros(3))

    @cached_property
    def gross_load(self) -> float:
        """Counting loads that cancel."""
        return float(sum(abs(patch.resultant[0]) for patch in self.patches))

    def spread_evenly(self) -> Patch:
        return Patch(self.outline, np.array([self.resultant[0], 0.0, 0.0]), FULL_FROM_START)

    def level_line(self, plane: Array) -> Array:
        """The ends [2, 2] of a long line on which `plane`·(1, x, y) is 0."""
        slope = math.hypot(*plane[1:])
        return (
            -plane[0] * plane[1:] / slope + self.outline.length * np.outer((1, -1), (-plane[2], plane[1]))
        ) / slope

    @cached_property
    def bearing(self) -> tuple[shapely.Geometry, Array]:
        """Roughly the part that bears and its pressure's plane, if rigid on springs that cannot pull."""
        region = self.outline
        for _ in range(_BEARING_ROUNDS):
            plane = np.linalg.solve(area_moments(region), self.resultant)
            if (plane[0] + shapely.get_coordinates(region) @ plane[1:]).min() >= 0:
                break
            line, across = self.level_line(plane), self.outline.length * plane[1:] / math.hypot(*plane[1:])
            before, region = (
                region,
                self.outline.intersection(shapely.Polygon([*line, *(line[::-1] + across)])),
            )
            if abs(region.area - before.area) < 0.01 * region.area:
                break
        return region, plane

    def margin_against_overturning(self) -> float:
        """How far inside its convex hull the resultant of a downward load acts; negative outside."""
        hull, centre = self.outline.convex_hull, shapely.Point(self.resultant[1:] / self.resultant[0])
        return float(hull.exterior.distance(centre) * (1 if hull.contains(centre) else -1))


def heaviest_of(footings: Sequence[Footing]) -> int:
    """The first with the greatest load, under which stress-dependent clay gets its moduli."""
    loads = np.array([footing.resultant[0] for footing in footings])
    loads = loads if loads.max() > 0 else -loads
    return int(np.argmax(loads >= loads.max() * (1 - 1e-9)))


def _uniform(region: shapely.Geometry, pressure: float) -> Array:
    return pressure * region.area * np.array([1.0, *shapely.get_coordinates(region.centroid)[0]])
