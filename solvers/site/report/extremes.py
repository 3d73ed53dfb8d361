"""The greatest and least settlement and principal moment of a foundation, and where they are."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from solvers.arrays import Array
from solvers.site.report.gauge import Gauge

_STENCIL = np.stack(np.meshgrid(*[np.linspace(-1, 1, 5)] * 2), axis=-1).reshape(-1, 2)
_AROUND = np.exp(2j * np.pi * np.arange(32) / 32).view(float).reshape(-1, 2)
_VALUES_KEPT, _PLACES_KEPT = 600_000, 300
_RIVALS, _CLOSE = 12, 0.04


@dataclass(frozen=True)
class Extremes:
    """Places among which the extremes lie."""

    places: Array  # [place, 2]
    values: Array  # [2, state, place]: the field, and the negative of the field whose least is wanted

    @property
    def greatest(self) -> Array:
        return self.values[0].max(axis=1)

    @property
    def least(self) -> Array:
        return -self.values[1].max(axis=1)

    @property
    def gaps(self) -> Array:
        """How far each value falls short of its extreme."""
        return self.values.max(axis=2, keepdims=True) - self.values

    @property
    def shortfalls(self) -> Array:
        """[2, place]: the least of the gaps, each over the size of its state's field."""
        sizes = np.abs(self.values.max(axis=2)).max(axis=0)
        if not sizes.any():
            return np.ones((2, len(self.places)))
        return (self.gaps[:, sizes > 0] / sizes[sizes > 0, None]).min(axis=1)

    def again(self, pair: Callable[[Array], Array]) -> "Extremes":
        """For other states like these: at the places of the extremes, and at those that come nearest."""
        rivals = np.argsort(self.shortfalls)[:, :_PLACES_KEPT]
        places = self.places[np.union1d(rivals, self.values.argmax(axis=2))]
        return Extremes(places, pair(places))

    def joined(self, places: Array, values: Array) -> "Extremes":
        return Extremes(np.concatenate([self.places, places]), np.concatenate([self.values, values], axis=2))


def settlement_pair(gauge: Gauge, places: Array) -> Array:
    return gauge.settlements(places) * np.array([1, -1])[:, None, None]


def principal_pair(gauge: Gauge, places: Array) -> Array:
    x, twist, y = gauge.moments(places)
    mean, radius = (x + y) / 2, np.sqrt((x - y) ** 2 / 4 + twist**2)
    return np.array([radius + mean, radius - mean])


def _search(
    pair: Callable[[Array], Array], admit: Callable[[Array], Array], samples: Array, states: int, rounds: int
) -> Extremes:
    """Take the best of the samples, then look ever more closely round those and their nearest rivals."""
    room = max(_VALUES_KEPT // states, 4 * min(states, 500))
    found = Extremes(np.empty((0, 2)), np.empty((2, states, 0)))
    for start in range(0, len(samples), room):
        found = found.joined(samples[start : start + room], pair(samples[start : start + room]))
        if start:
            kept = np.argsort(found.shortfalls.min(axis=0))[:room]
            found = Extremes(found.places[kept], found.values[..., kept])
    shortfalls, seeds = found.shortfalls, set(found.values.argmax(axis=2).ravel().tolist())
    for own in shortfalls:
        seeds.update(index for index in np.argsort(own)[:_RIVALS].tolist() if own[index] < _CLOSE)
    centres, tree = found.places[sorted(seeds)], KDTree(samples, balanced_tree=False)
    steps = tree.query(centres, [min(5, len(samples))])[0][:, 0]
    for _ in range(rounds):
        places = admit((centres[:, None] + steps[:, None, None] * _STENCIL).reshape(-1, 2))
        if len(places):
            found = found.joined(places, pair(places))
        best = found.places[np.unique(found.values.argmax(axis=2))]
        centres, steps = best, steps[cdist(best, centres).argmin(axis=1)] / 4
    return found


def _samples(gauge: Gauge) -> Array:
    mesh = gauge.mesh if gauge.contact else gauge.mesh.quartered()
    centres = shapely.centroid([patch.region for patch in gauge.footing.patches])
    places = [mesh.vertices, mesh.vertices[mesh.edges].mean(axis=1), shapely.get_coordinates(centres)]
    for plate in gauge.plates_beside:  # the ground has a cusp at its corners
        places.append(gauge.footing.frame.inward(plate.footing.frame.outward(plate.lines.corners[0])))
    return gauge.lines.onto(np.concatenate(places))


def settlement_extremes(gauge: Gauge) -> Extremes:
    if gauge.foundation.rigid:
        hull = shapely.get_coordinates(gauge.footing.outline.convex_hull)
        return Extremes(hull, settlement_pair(gauge, hull))
    rounds = 1 if gauge.contact else 2 + max(gauge.solution.fineness.level, 0) // 2
    samples = _samples(gauge)
    return _search(
        lambda places: settlement_pair(gauge, places), gauge.lines.onto, samples, len(gauge.solution), rounds
    )


def moment_extremes(gauge: Gauge) -> Extremes | None:
    """Leaving out a thickness's distance round the corners where they have no limit; None if that is all."""
    if not gauge.contact or not (size := gauge.contact.body.plate_size):
        return None
    bending_length = gauge.contact.body.bending_length
    corners = gauge.lines.corners[1]
    radii, tree = (
        np.maximum(gauge.footing.thickness_at(corners), gauge.foundation.thickness or 0),
        KDTree(corners),
    )

    def admit(places: Array) -> Array:
        # Just inside a free edge, the elements' moment across it is less sure than the 0 on it.
        places, inside = gauge.lines.onto(places), gauge.lines.inside_by(places)
        close = (inside > 0) & (inside < np.minimum(size(places), bending_length) / 8)
        places[close] -= inside[close, None] * gauge.lines.normals(places[close])
        if not len(corners):
            return places
        for push in (True, False):  # out to the circle, and away with those that then lie in another
            distances, nearest = tree.query(places, [1] if push else range(1, min(len(corners), 4) + 1))
            shares = distances / radii[nearest]
            if push:
                centres = corners[nearest[:, 0]]
                places = gauge.lines.onto(centres + (places - centres) / np.clip(shares, 1e-9, 1))
        return places[(shares > 0.995).all(axis=1)]

    circles = (corners[:, None] + radii[:, None, None] * _AROUND).reshape(-1, 2)
    samples = admit(np.concatenate([_samples(gauge), circles]))
    if len(samples) < 2:
        return None
    return _search(lambda places: principal_pair(gauge, places), admit, samples, len(gauge.solution), 2)
