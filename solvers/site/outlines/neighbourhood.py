"""What lies so close to a plate that its cells must allow for it: other foundations, and points."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely

from solvers.arrays import Array
from solvers.site.outlines.footing import Footing
from solvers.site.outlines.shapes import SLACK, rings


@dataclass(frozen=True)
class Neighbourhood:
    """In the plate's frame, and in a set order, so that plates with like neighbours share a mesh."""

    numbers: Array  # of the points
    points: Array  # [point, 3]: x, y and the height between
    features: Array  # [feature, 5]: the others' edges and corners, with the sizes of cells that they ask for
    gap: float  # to the nearest at its depth, rounded down to a power of 2
    touching: shapely.Geometry  # the plates that are nearer than the `joint`
    joint: float
    """The least gap. With none, a step in settlement would take an infinite force, and so join the plates."""

    @classmethod
    def of(cls, own: Footing, others: Iterable[Footing], numbers: Array, points: Array) -> "Neighbourhood":
        """`points` are x and y on the site's axes, and z."""
        heights = np.abs(points[:, 2] - own.foundation.depth)
        near, features = heights < own.width / 2, [np.empty((0, 5))]
        gap, touching, joint = math.inf, list[shapely.Geometry](), _joint(own)
        for other in others:
            outline = own.framed(other.on_site)
            height = abs(other.foundation.depth - own.foundation.depth)
            distance, least = own.outline.distance(outline), min(_joint(own), _joint(other))
            if height <= SLACK:
                gap = min(gap, max(distance, least / 10 if other.foundation.is_area else least))
                if distance < 0.99 * least and not other.foundation.is_area:
                    touching, joint = [*touching, outline], min(joint, least)
            for ring in rings(outline.simplify(other.width / 20)):
                for ends, share in ((np.roll(ring, -1, axis=0), 1.0), (ring, 0.3)):
                    size = share * other.cell_side + 0.7 * height
                    gaps = shapely.distance(own.outline, shapely.linestrings(np.stack([ring, ends], axis=1)))
                    features.append(
                        np.c_[ring, ends, np.full(len(ring), size)][size + gaps < 0.6 * own.cell_side]
                    )
        return cls(
            numbers[near],
            np.c_[own.frame.inward(points[:, :2]), heights][near],
            np.unique(np.concatenate(features), axis=0),
            float(2 ** np.floor(np.log2(gap))),
            shapely.normalize(shapely.GeometryCollection(touching)),
            joint,
        )


def _joint(footing: Footing) -> float:
    return min(2 * SLACK, footing.width / 200)
