"""Seeded sites of the kinds that `drawing` seldom comes upon, where meshes converge worst."""

import math
from collections.abc import Callable

import shapely

from benchmarks.problems import Json
from benchmarks.sites.drawing import Drawing, polygon


class Awkward(Drawing):
    def __init__(self, seed: int) -> None:
        super().__init__(seed, timed=False)
        self._size, self._springy = self._spread(2, 20), self._chance(0.2)
        self._layers = self._ground()

    def _plate(self, outline: shapely.Polygon, loads: list[Json], rigid: float) -> Json:
        """`rigid` is the chance that it is."""
        thickness = min(self._spread(0.2, 1.2), math.sqrt(outline.area) / 4)
        body = {"rigid": True} if self._chance(rigid) else {"thickness": thickness, "youngs_modulus": 3e10}
        stations = [self._place(outline), self._place(outline), self._place(outline, True)]
        stations += [{"x": load["x"], "y": load["y"]} for load in loads if load["type"] == "column"]
        return {"shape": polygon(outline), "loads": loads, "stations": stations, **body}

    def _site(self, *foundations: Json) -> Json:
        bottom = sum(layer.get("thickness", math.inf) for layer in self._layers["layers"])
        point = foundations[0]["stations"][0] | {"z": min(self._size * self._spread(0.03, 1), 0.9 * bottom)}
        return {"type": "site", "ground": self._layers, "foundations": list(foundations), "points": [point]}

    def _box(self, size: float) -> shapely.Polygon:
        width = size * self._random.uniform(0.3, 1)
        return shapely.box(-size / 2, -width / 2, size / 2, width / 2)

    def _notched(self) -> tuple[shapely.Polygon, shapely.Point]:
        """With its re-entrant corner."""
        box = self._box(self._size)
        x, y = (self._random.uniform(-0.4, 0.4) * half for half in box.bounds[2:])
        return box.difference(shapely.box(x, y, self._size, self._size)), shapely.Point(x, y)

    def overturning(self) -> Json:
        """The resultant lies 60% to 98% of the way to an edge, a corner, or anywhere on the hull."""
        random, kind = self._random, self._random.choice(["box", "box", "box", "round", "notched"])
        outline = self._notched()[0] if kind == "notched" else self._box(self._size)
        if kind == "round":
            outline = shapely.Point(0, 0).buffer(self._size / 2, 64)
        x, y = random.choice([(1, 0), (0, 1), (1, 1), (1, random.random()), (random.random(), 1)])
        ray = shapely.LineString([(0, 0), (2 * x * outline.bounds[2], 2 * y * outline.bounds[3])])
        edge, share = ray.intersection(outline.convex_hull.exterior), 1 - self._spread(0.02, 0.4)
        side, force = outline.area / outline.length, 5e4 * outline.area * (1 - share)
        at = self._place(outline.buffer(-0.72 * side)) if kind == "notched" else {"x": 0, "y": 0}
        column = {"type": "column", **at, "force": force, "length": side, "width": side}
        column["moment_about_y"] = force * (share * edge.x - at["x"])
        column["moment_about_x"] = -force * (share * edge.y - at["y"])
        pad = self._plate(outline, [column], 0.7) | {"lift_off": True}
        if kind == "round":
            pad["shape"] = {"type": "circle", "radius": self._size / 2}
        return self._site(pad)

    def narrow(self) -> Json:
        """Strips, frames, necks and wedges, from a tenth to an eightieth as wide as they are long."""
        size = 2 * self._size
        half = size * self._spread(1 / 80, 1 / 10) / 2
        strip, block = shapely.box(0, -half, size, half), shapely.box(-size / 3, -size / 5, half, size / 5)
        outline = self._random.choice(
            [
                strip,
                strip.union(shapely.box(-half, -size / 3, half, size / 2)),
                strip.union(block),
                shapely.union_all([strip, block, shapely.box(size / 2, -size / 8, size, size / 4)]),
                block.buffer(2 * half, join_style="mitre").difference(block),
                shapely.Polygon([(0, -2 * half), (size, 0), (0, 2 * half)]),
            ]
        )
        return self._site(self._plate(outline, self._loads(outline, 0, False), 0.35))

    def edge_loads(self) -> Json:
        """Columns flush with the rim or just inside it, one of them at a re-entrant corner."""
        (outline, corner), side = self._notched(), self._size * self._spread(0.015, 0.06)
        gap = side * self._random.choice([0, self._spread(0.02, 1)])
        room = outline.buffer(-side / 2 - gap, join_style="mitre")
        corners = list(room.exterior.coords)
        nearest = min(corners, key=lambda place: math.dist(place, (corner.x, corner.y)))
        places = [dict(zip("xy", own, strict=True)) for own in (nearest, self._random.choice(corners))]
        loads: list[Json] = [{"type": "pressure", "pressure": self._spread(5e3, 5e4)}]
        for place in self._random.sample([*places, self._place(room, True)], self._random.randint(1, 3)):
            force = 1e4 * self._size**2 * self._spread(0.1, 1)
            loads.append({"type": "column", **place, "force": force, "length": side, "width": side})
        return self._site(self._plate(outline, loads, 0) | {"lift_off": self._chance(0.3)})

    def neighbours(self) -> Json:
        """A plate and a plate or a fill, of any ratio of sizes, that touch or nearly do."""
        first, second = self._box(self._size), self._box(self._size * self._spread(0.1, 3))
        gap = self._size * self._random.choice([0, self._spread(1e-3, 0.1), self._spread(1e-3, 0.1)])
        shift = first.bounds[2] + gap + second.bounds[2], self._random.uniform(-1, 1) * first.bounds[3]
        second, is_area = shapely.transform(second, lambda points: points + shift), self._chance(0.25)
        loads = self._loads(second, 0, is_area)
        area: Json = {"shape": polygon(second), "thickness": 0, "loads": loads}
        other = area if is_area else self._plate(second, loads, 0.5)
        bottom = sum(layer.get("thickness", math.inf) for layer in self._layers["layers"])
        other["depth"] = min(self._spread(0.1, 2), bottom / 2) * self._chance(0.2)
        return self._site(self._plate(first, self._loads(first, 0, False), 0.5), other)


FAMILIES: dict[str, Callable[[Awkward], Json]] = {
    "pads near overturning": Awkward.overturning,
    "narrow parts": Awkward.narrow,
    "columns at edges and corners": Awkward.edge_loads,
    "close neighbours": Awkward.neighbours,
}
