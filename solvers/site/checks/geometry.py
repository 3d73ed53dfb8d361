"""Faults in where things are, once their fields are sound."""

from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np
import shapely

from solvers.arrays import Array
from solvers.outcome import Fault, Path
from solvers.site.outlines.footing import Footing, footprint
from solvers.site.outlines.shapes import SLACK, BadOutline, anchor, is_sliver, outline
from solvers.site.problem import Column, Foundation, Polygon, Pressure, Shape

WIDEST_SITE = 1e5
MOST_SPRINGS = 20_000
_OFF = 1.001 * SLACK


def _drawn(path: Path, shape: Shape, origin: Array) -> shapely.Polygon | Fault:
    if isinstance(shape, Polygon) and np.ptp(np.array(shape.vertices), axis=0).max() > WIDEST_SITE:
        return Fault((*path, "vertices"), "They span over 100 km. Check that all are on one grid, in metres.")
    try:
        polygon = outline(shape, origin)
    except BadOutline as error:
        return Fault((*path, error.field), str(error))
    if isinstance(shape, Polygon) and is_sliver(polygon):
        return Fault(path, "The outline has no area: it is less than 1 mm wide. Coordinates are in metres.")
    return polygon


def outline_faults(foundation: Foundation, origin: Array) -> Iterator[Fault]:
    """With paths from the foundation."""
    if np.abs(anchor(foundation.shape) - origin).max() > WIDEST_SITE:
        yield Fault(
            ("shape",), "Lies over 100 km from the first foundation. Give all on one grid, in metres."
        )
        return
    own = _drawn(("shape",), foundation.shape, origin)
    if isinstance(own, Fault):
        yield own
        return
    if is_sliver(own):
        yield Fault(("shape",), "The outline has no area: it is hardly 1 mm wide.")
    shapely.prepare(own)
    widened = cache(lambda: own.buffer(_OFF, join_style="mitre", mitre_limit=1.5))

    def off(path: Path, x: float, y: float) -> Iterator[Fault]:
        if (gap := own.distance(shapely.Point(x - origin[0], y - origin[1]))) > _OFF:
            yield Fault(path, f"Lies {gap:.4g} m off the foundation. Its x and y are the site's.")

    for index, zone in enumerate(foundation.zones):
        region = _drawn(("zones", index, "shape"), zone.shape, origin)
        if isinstance(region, Fault):
            yield region
        elif not own.intersects(region):
            yield Fault(
                ("zones", index, "shape"), "Lies wholly off the foundation. Its x and y are the site's."
            )
    for index, load in enumerate(foundation.loads):
        path = ("loads", index, "shape") if isinstance(load, Pressure) else ("loads", index)
        if isinstance(load, Column) and (missed := list(off(path, load.x, load.y))):
            yield from missed
        elif shape := footprint(load):
            region = _drawn(path, shape, origin)
            if isinstance(region, Fault):
                yield region
            elif not own.covers(region) and not widened().covers(region):
                share = region.difference(own).area / region.area
                yield Fault(
                    path,
                    f"{100 * share:.3g}% of this load's footprint is off the foundation or over a hole. "
                    "Move it in: a column or a wall is placed by its centre, on the site's axes.",
                )
    for index, station in enumerate(foundation.stations):
        yield from off(("stations", index), station.x, station.y)
    if foundation.spring_spacing:
        count = own.area / foundation.spring_spacing**2 + own.length / foundation.spring_spacing / 2
        if count > MOST_SPRINGS:
            yield Fault(
                ("spring_spacing",), f"Gives about {count:,.0f} springs, and the limit is {MOST_SPRINGS:,}."
            )


def balance_faults(footing: Footing) -> Iterator[Fault]:
    """A plate that may lift off must be able to stand."""
    if footing.resultant[0] <= 1e-9 * footing.gross_load:
        yield Fault(
            ("loads",),
            f"They add up to {footing.resultant[0] / 1e3:.4g} kN, so with lift_off nothing holds the plate "
            "down. Loads are positive downward; add the plate's own weight if it is left out.",
        )
    elif footing.margin_against_overturning() < min(SLACK, footing.width / 100):
        x, y = footing.outward(footing.resultant[1:] / footing.resultant[0])
        yield Fault(
            ("loads",),
            f"Their resultant acts at ({x:.3f}, {y:.3f}), on or beyond the edge, so with lift_off they would "
            "overturn the plate. Add its own weight if that is left out, or make it larger.",
        )


def overlap_faults(footings: Mapping[int, Footing]) -> Iterator[tuple[int, Fault]]:
    """One for each foundation that overlaps an earlier one, with its index."""
    indices = list(footings)
    outlines = np.array([footing.on_site for footing in footings.values()], object)
    depths = np.array([footing.foundation.depth for footing in footings.values()])
    areas = np.array([footing.foundation.is_area for footing in footings.values()], bool)
    tree = shapely.STRtree(outlines)
    for later, own in enumerate(outlines):
        near = np.sort(tree.query(own))
        clash = (
            (near < later) & (np.abs(depths[near] - depths[later]) <= SLACK) & ~(areas[near] & areas[later])
        )
        for earlier in near[clash]:
            shared = own.intersection(outlines[earlier])
            if shared.area > 0 and not shared.buffer(-_OFF / 2).is_empty:
                other = footings[indices[earlier]].foundation.title(indices[earlier])
                mend = (
                    "Cut the plate out of the loaded area, or put that load on the plate."
                    if areas[earlier] or areas[later]
                    else "Plates may touch. To join them, draw one outline, with zones for its thicknesses."
                )
                detail = f'Overlaps "{other}" at the same depth, by {shared.area:.3g} m². {mend}'
                yield indices[later], Fault(("shape",), detail)
                break
