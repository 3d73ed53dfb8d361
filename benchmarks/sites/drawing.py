"""Seeded random sites, as JSON in SI, with the outlines, loads and grounds that are hard to get right."""

import math
from random import Random

import shapely
from shapely import affinity

from benchmarks.problems import Json

_DAY = 86400.0


def polygon(outline: shapely.Polygon) -> Json:
    holes = [list(map(list, hole.coords)) for hole in outline.interiors]
    return {"type": "polygon", "vertices": list(map(list, outline.exterior.coords)), "holes": holes}


class Drawing:
    def __init__(self, seed: int, timed: bool) -> None:
        self._random, self._timed = Random(seed), timed
        self._size = self._spread(4, 40)
        self._springy = not timed and self._chance(0.06)

    def _spread(self, low: float, high: float) -> float:
        return math.exp(self._random.uniform(math.log(low), math.log(high)))

    def _chance(self, share: float) -> bool:
        return self._random.random() < share

    def _layer(self, thickness: float, wet: bool) -> Json:
        modulus = self._spread(1e6, 2e7) if wet else self._spread(3e6, 2e8)
        layer: Json = {"thickness": thickness, "shear_modulus": modulus}
        layer["poisson_ratio"] = self._random.uniform(0.1, 0.4)
        if self._chance(0.3):
            layer["modulus_gradient"] = modulus * self._spread(0.2, 10) / self._size
        if wet:
            layer["permeability"] = self._spread(1e-10, 1e-8)
            layer["horizontal_permeability"] = layer["permeability"] * self._spread(1, 5)
            if self._timed and self._chance(0.2):
                layer["drains"] = {"spacing": self._spread(1, 3), "pattern": "square", "diameter": 0.066}
        if self._timed and self._chance(0.15):
            layer["creep_ratio"] = self._spread(0.02, 0.2)
        return layer

    def _ground(self) -> Json:
        if self._springy:  # Gibson's
            return {
                "layers": [
                    {"shear_modulus": 0, "modulus_gradient": self._spread(1e6, 1e7), "poisson_ratio": 0.5}
                ]
            }
        count = self._random.choice([1, 2, 2, 3, 4])
        clay = self._random.randrange(count) if self._timed else None
        layers = [
            self._layer(self._size * self._spread(0.03, 1.5), index == clay or self._chance(0.3))
            for index in range(count)
        ]
        if self._chance(0.55):
            del layers[-1]["thickness"]
            layers[-1].pop("drains", None)
        return {"layers": layers}

    def _outline(self, size: float) -> shapely.Polygon | tuple[float, float]:
        """Round the origin; a circle is its two radii."""
        random, kind = (
            self._random,
            self._random.choice(["plain", "slender", "notched", "holed", "ragged", "round"]),
        )
        width = size * (self._spread(0.04, 0.15) if kind == "slender" else random.uniform(0.5, 1))
        box = shapely.box(-size / 2, -width / 2, size / 2, width / 2)
        if kind == "round":
            return size / 2, size / 2 * random.choice([0, 0, random.uniform(0.2, 0.7)])
        if kind == "ragged":
            count = random.randint(5, 9)
            rays = [
                (2 * math.pi * (k + random.uniform(0, 0.6)) / count, random.uniform(0.3, 0.6))
                for k in range(count)
            ]
            return shapely.Polygon([(size * r * math.cos(a), size * r * math.sin(a)) for a, r in rays])
        if kind in ("notched", "holed"):
            x, y = (random.uniform(-0.4, 0.1) * side for side in (size, width))
            right = size if kind == "notched" and self._chance(0.5) else x + random.uniform(0.05, 0.3) * size
            top = width if kind == "notched" else y + random.uniform(0.05, 0.3) * width
            return box.difference(shapely.box(x, y, right, top))
        return box

    def _place(self, region: shapely.Geometry, on_edge: bool = False) -> Json:
        if on_edge:
            point = region.boundary.interpolate(self._random.random(), normalized=True)
            return {"x": point.x, "y": point.y}
        left, bottom, right, top = region.bounds
        while True:
            x, y = self._random.uniform(left, right), self._random.uniform(bottom, top)
            if region.contains(shapely.Point(x, y)):
                return {"x": x, "y": y}

    def _loads(self, outline: shapely.Polygon, angle: float, is_area: bool) -> list[Json]:
        random, pressure = self._random, self._spread(2e4, 2e5)
        if is_area:
            fill = {"height": self._spread(1, 6), "unit_weight": 19e3, "side_slope": random.choice([0, 1, 2])}
            return [
                {"type": "fill", **fill} if self._chance(0.7) else {"type": "pressure", "pressure": -pressure}
            ]
        loads: list[Json] = [{"type": "pressure", "pressure": pressure * random.choice([0.05, 0.3, 1])}]
        side = min(self._spread(0.2, 0.8), outline.area / outline.length)
        room, count = outline.buffer(-0.72 * side), random.choice([0, 1, 1, 2, 4, 8])
        for _ in range(count):
            force = pressure * min(outline.area / count, 40) * random.uniform(0.3, 1)
            column = {"type": "column", **self._place(room, self._chance(0.3)), "force": force}
            column |= {"length": side, "width": side * random.choice([1, 0.6]), "angle": angle}
            if self._chance(0.3):
                column[random.choice(["moment_about_x", "moment_about_y"])] = (
                    force * side * random.uniform(-0.5, 0.5)
                )
            loads.append(column)
        start, end = (list(self._place(room).values()) for _ in range(2))
        if self._chance(0.4) and math.dist(start, end) > 1 and room.covers(shapely.LineString([start, end])):
            wall = {"start": start, "end": end, "force_per_length": 2 * pressure, "width": side / 2}
            loads.append({"type": "wall", **wall})
        return loads

    def _foundation(self, size: float, x: float, kind: str, bottom: float) -> Json:
        random, drawn, angle = (
            self._random,
            self._outline(size),
            self._random.choice([0, self._random.uniform(0, 180)]),
        )
        if isinstance(drawn, tuple):
            shape: Json = {"type": "circle", "x": x, "y": 0, "radius": drawn[0], "inner_radius": drawn[1]}
            centre = shapely.Point(x, 0)
            outline = centre.buffer(drawn[0], 256).difference(centre.buffer(drawn[1], 256))
        else:
            outline = affinity.translate(affinity.rotate(drawn, angle, (0, 0)), x)
            shape = polygon(outline)
        foundation: Json = {"shape": shape, "loads": self._loads(outline, angle, kind == "area")}
        foundation |= {"rigid": True} if kind == "rigid" else {"thickness": 0}
        if kind == "flexible":
            thickness = min(self._spread(0.15, 1.5), size / 8)
            foundation |= {"thickness": thickness, "youngs_modulus": 3e10}
            if self._chance(0.2):
                zone = {"type": "rectangle", **self._place(outline), "length": size / 3, "width": size / 4}
                foundation["zones"] = [{"shape": zone | {"angle": angle}, "thickness": 1.6 * thickness}]
        if self._chance(0.15):
            foundation["depth"] = min(self._spread(0.5, 4), bottom / 2)
        elif kind != "area" and not self._timed:
            foundation["lift_off"] = self._chance(0.35)
        columns = [load for load in foundation["loads"] if load["type"] == "column"]
        foundation["stations"] = [self._place(outline), self._place(outline), self._place(outline, True)]
        foundation["stations"] += [{"x": load["x"], "y": load["y"]} for load in columns[:2]]
        for load in foundation["loads"] if self._timed else ():
            start, length = random.choice([0, 0, self._spread(10, 300)]) * _DAY, self._spread(5, 200) * _DAY
            ramp = [[start, 0], [start + length, 1]]
            load["history"] = random.choice([[[0, 1]], [[0, 1]], ramp, [*ramp, [start + 3 * length, 0.5]]])
        return foundation

    def site(self) -> Json:
        random, size, ground = self._random, self._size, self._ground()
        bottom = sum(layer.get("thickness", math.inf) for layer in ground["layers"])
        kinds = [random.choice(["flexible"] * 5 + ["rigid", "rigid", "area"])]
        kinds += random.choices(["flexible", "rigid", "area"], k=random.choice([0, 0, 1, 2]))
        foundations = [self._foundation(size, 0, kinds[0], bottom)]
        for side, kind in zip((1, -1), kinds[1:], strict=False):
            other = size * random.uniform(0.2, 1)
            foundations.append(
                self._foundation(other, side * random.uniform(0.71, 1) * (size + other), kind, bottom)
            )
        points = [
            {"x": random.uniform(-1, 1) * size, "y": random.uniform(-0.5, 0.5) * size, "z": z}
            for z in (0, *(min(size * self._spread(0.03, 1), 0.9 * bottom) for _ in range(2)))
        ]
        site: Json = {"type": "site", "ground": ground, "foundations": foundations, "points": points}
        if self._timed:
            first = self._spread(0.1, 30) * _DAY
            return site | {"type": "site_consolidation", "times": [first * 10 ** (k / 2) for k in range(9)]}
        return site | {"condition": "undrained" if self._chance(0.2) else "drained"}


def draw(seed: int, timed: bool = False) -> Json:
    return Drawing(seed, timed).site()
