"""How large a plate's triangles and its contact's cells may be, before any solve has shown their errors.

The factors were tuned so that level 0 of an ordinary raft or pad errs by just under 1%.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import shapely
from scipy.spatial.distance import cdist

from solvers.arrays import Array
from solvers.site.fineness import Fineness
from solvers.site.mesh.size_field import SizeField
from solvers.site.outlines.footing import Footing
from solvers.site.outlines.linework import Linework
from solvers.site.outlines.neighbourhood import Neighbourhood
from solvers.site.outlines.shapes import SLACK, rings

_FEW = 24  # corners or stations can each be refined for; of more, only those that turn out to matter are
_TOE_CELLS = 150  # squares of the size there, at most


@dataclass(frozen=True)
class Spots:
    """Places where two solves disagreed, each as x, y and a size at level 0."""

    bending: Array = field(default_factory=lambda: np.empty((0, 3)))
    contact: Array = field(default_factory=lambda: np.empty((0, 3)))


def bending_length(footing: Footing, wavenumbers: Array, compliances: Array) -> float:
    """Waves longer than this bend the thinnest part of a plate, and shorter ones are spread by it."""
    modulus, nu = footing.foundation.youngs_modulus or 0.0, footing.foundation.poisson_ratio
    rigidity = modulus * min(footing.parts) ** 3 / (12 * (1 - nu**2))
    ratios = np.log(np.maximum.accumulate(np.maximum(rigidity * wavenumbers**3 * compliances, 1e-300)))
    beyond = max(-ratios[-1], 0) / 3
    return math.exp(-np.interp(0, ratios, np.log(wavenumbers)) - beyond)


def squeezing_length(wavenumbers: Array, compliances: Array) -> float:
    """Ground that keeps its volume above rock yields less to long waves, which only small cells can show."""
    yields = compliances / wavenumbers
    peak = int(yields.argmax())
    return 1 / wavenumbers[peak] if yields[0] < 0.5 * yields[peak] else math.inf


def crust_length(wavenumbers: Array, compliances: Array) -> float:
    """Waves shorter than this find the ground uniform."""
    differing = wavenumbers[np.abs(compliances - compliances[-1]) > 0.4 * np.abs(compliances[-1])]
    return 1 / differing[-1] if len(differing) else math.inf


def _load_lines(footing: Footing, length: float) -> Iterator[tuple[Array, float, float, Array]]:
    """Where the load steps: segments [segment, 4], the plate's size and the cells' there, and any middle."""
    patches = [patch for patch in footing.patches if patch.load and patch.region is not footing.outline]
    regions = [patch.region for patch in patches]
    spans = shapely.length(regions) / 4
    widths = shapely.area(regions) / spans
    forces, couples = np.reshape([(abs(patch.resultant[0]), patch.couple) for patch in patches], (-1, 2)).T
    moments = (forces + couples / widths) * np.minimum(1, 2 * length / spans)  # roughly, of each alone
    for region, span, width, moment in zip(regions, spans, widths, moments, strict=True):
        if moment:
            slack = min((moments.max() / moment) ** 0.3, 3)
            size = min(max(0.62 * width, 0.15 * min(length, span - width)), 0.7 * length)
            loops = rings(shapely.simplify(region, width / 20))
            segments = np.concatenate([np.hstack([loop, np.roll(loop, -1, axis=0)]) for loop in loops])
            middle = shapely.get_coordinates(shapely.centroid(region))[: int(span < 2 * width)]
            yield segments, slack * size, slack * (0.35 if span < 3 * length else 0.8) * length, middle


def _along(segments: Array, size: float) -> Array:
    steps = segments[:, 2:] - segments[:, :2]
    counts = np.clip(np.ceil(np.hypot(*steps.T) / size - 0.3), 1, 10_000).astype(int)
    shares = np.concatenate([np.arange(count) / count for count in counts])[:, None]
    return np.repeat(segments[:, :2], counts, axis=0) + shares * np.repeat(steps, counts, axis=0)


def _at(places: Array, size: float | Array) -> Array:
    return np.column_stack([places, places, np.full(len(places), size)])


def _toe(footing: Footing) -> Iterator[Array]:
    """Lines across the part that stays in contact, if the plate would tilt off a bed of springs."""
    region, plane = footing.bearing
    if region is footing.outline:
        return
    slope = math.hypot(*plane[1:])
    depth = (plane[0] + shapely.get_coordinates(region) @ plane[1:]).max() / slope
    size = max(0.15 * depth, math.sqrt(region.area / _TOE_CELLS))
    for share in (0.85, 0.6, 0.35, 0.1, -0.15):  # elastic ground bears a third farther back than springs
        line = footing.level_line(plane - (share * depth * slope, 0, 0))
        for part in shapely.get_parts(footing.outline.intersection(shapely.LineString(line))):
            if part.length:
                yield np.append(shapely.get_coordinates(part)[[0, -1]], size)[None]


def _field(
    largest: float, features: list[Array], spots: Array, fineness: Fineness, *seeds: Array
) -> SizeField:
    rows = np.concatenate([spots[:, [0, 1, 0, 1, 2]], *features]).round(7)
    rows = np.ascontiguousarray(rows[rows[:, 4] < largest] * (1, 1, 1, 1, fineness.scale))
    return SizeField(
        largest * fineness.scale, fineness.growth, rows, np.concatenate([np.empty((0, 2)), *seeds])
    )


def sizes(
    footing: Footing,
    lines: Linework,
    lengths: tuple[float, float, float],
    close: Neighbourhood | None,
    spots: Spots,
    fineness: Fineness,
) -> tuple[SizeField, SizeField | None]:
    """For the contact and, on a flexible plate, for bending. `lengths`: bending, squeezing, the crust."""
    (bending, squeezing, crust), foundation = lengths, footing.foundation
    across, narrow = math.sqrt(footing.area), footing.area / footing.outline.length
    largest = min(footing.cell_side, math.inf if foundation.rigid else across / 7.5)
    largest = min(largest, max(2 * squeezing, largest / 3))
    largest = min(largest, max(1.2 * (foundation.spring_spacing or math.inf), largest / 2))
    convex, singular = lines.corners
    contact = [
        _at(convex, (0.18 if foundation.rigid else 0.4) * largest),
        _at(singular[:_FEW], 0.4 * largest),
    ]
    if foundation.lift_off:
        contact += _toe(footing)
    if foundation.stations:  # the pressure cannot be read well among the strips of the rim
        inside = lines.inside_by(footing.stations)
        near = (inside > SLACK) & (inside < 2 * largest)
        share = 0.2 if crust < largest else 0.45  # on a thin crust it dips just behind the rim
        contact += [_at(footing.stations[near], share * inside[near])] if near.sum() <= _FEW else []
    if close:  # nearer than a cell is wide, a point feels that one cell's pressure
        contact, points = [*contact, close.features], close.points
        inside, heights = lines.inside_by(points[:, :2]), points[:, 2]
        in_plan = np.where(inside > 0, 0.15 * np.minimum(inside, min(2 * largest, bending)), -inside)
        wanted = np.maximum(0.4 * heights, in_plan)
        near = (np.hypot(inside, heights) > SLACK / 2) & (wanted < largest)
        contact += [_at(points[near, :2], wanted[near])] if near.sum() <= _FEW else []
    if foundation.rigid:
        return _field(largest, contact, spots.contact, fineness), None
    plate, seeds = (
        [_at(singular, (0.15 if len(singular) <= _FEW else 1.0) * footing.thickness_at(singular))],
        [],
    )
    for segments, plate_size, cell_size, middle in _load_lines(footing, bending):
        plate.append(np.c_[segments, np.full(len(segments), plate_size)])
        contact.append(np.c_[segments, np.full(len(segments), cell_size)])
        # Vertices on a load's edges keep its step out of the triangles, and halve their error.
        seeds += [middle, _along(segments, plate_size * fineness.scale)] if fineness.level > -3 else [middle]
    coarsest = min(across / 6.5, 1.4 * narrow)
    if not seeds:  # the moments are then small, and the rim's pressure gives them their finest detail
        coarsest *= 0.7
    if 0 < len(foundation.stations) <= _FEW and len(convex):  # a corner's pressure bends the plate round it
        distances = cdist(footing.stations, convex).min(axis=1)
        near = (distances > SLACK) & (distances < largest / 2)
        contact.append(_at(footing.stations[near], np.maximum(distances[near] / 2, largest / 50)))
    return (
        _field(largest, contact, spots.contact, fineness),
        _field(coarsest, plate, spots.bending, fineness, *seeds),
    )
