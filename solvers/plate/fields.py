"""Displacements, stresses and pore pressure at points in the ground."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, product
from operator import itemgetter

import numpy as np

from solvers.arrays import Array
from solvers.ground.line_load import line_response
from solvers.ground.modes import P, S, T, U, W
from solvers.ground.stresses import implied_stresses
from solvers.outcome import Progress
from solvers.plate.compliance import Compliance
from solvers.plate.contact import Contact
from solvers.plate.loading import POINT
from solvers.progress import part, share
from solvers.transforms.distant import MOST_PHASE, distant_weights
from solvers.transforms.radial import Source, field_weights

# The Bessel order and the power of ξ of each kernel, and the integrals taken: a component, and its kernel.
_KERNELS = ((0, 0), (1, 0), (0, 1), (1, 1), (2, 1))
_INTEGRALS = ((W, 0), (U, 1), (S, 2), (U, 2), (P, 2), (T, 3), (U, 4))
_AT_ONCE = 32  # points
# On zero modulus it is the displacement, not ξ times it, that stays bounded.
_SPRINGY_KERNELS = ((0, 1), (1, 1), *_KERNELS[2:])


@dataclass(frozen=True)
class Emission:
    """Something that acts on the ground across the plate's plane."""

    source: Source
    series: Array  # [case or 1, n, group]
    fade: Array  # [n], for stresses
    agents: int | Array  # one agent, or how much of each: [agent, case, wavenumber]

    def blend(self, by_agent: Array) -> Array:
        """The response to this, from responses [..., agent, case, wavenumber]."""
        if isinstance(self.agents, int):
            return by_agent[..., self.agents, :, :]
        return (by_agent * self.agents[..., : by_agent.shape[-1]]).sum(axis=-3)


def emissions(plane: Compliance, contact: Contact) -> Iterator[Emission]:
    for agent, basis in contact.bases.items():
        yield Emission(basis.source, contact.series[agent], basis.fade, agent)
    for tail in contact.tails:
        yield Emission(tail.source, tail.drive.force[None, None], np.ones(1), tail.agents)
    for patch, force in () if plane.scaled.has_plate else plane.scaled.loading.patches.items():
        yield Emission(patch.source, patch.source_factor * force[None, None], np.ones(1), 0)


class Fields:
    """The points' part of the row, for any contact on one plane. It keeps what the contact does not alter."""

    def __init__(self, plane: Compliance) -> None:
        self._plane, scaled = plane, plane.scaled
        # A point feels waves that have died out long before they could return to the plate.
        slicing = replace(plane.spectrum.slicing, reach=2.2 * plane.spectrum.slicing.reach)
        self._spectrum = replace(plane.spectrum, slicing=slicing, meshes=[])
        self._kernels = _SPRINGY_KERNELS if scaled.springy else _KERNELS
        self._radii, self._depths = np.array(scaled.points).reshape(-1, 2).T
        self._felt: list[int] = self._spectrum.felt_at(np.abs(self._depths - scaled.depth)).tolist()
        self._places: dict[float, list[int]] = defaultdict(list)
        for index, (_, z) in enumerate(scaled.points):
            self._places[z].append(index)
        self._of_anchors: Array | None = None
        self._last_states: tuple[Sequence[float], Array] | None = None

    def __call__(self, contact: Contact, progress: Progress) -> Array:
        """[case, item, group], with compression positive."""
        scaled, start = self._plane.scaled, 0.0
        shape = (len(scaled.points), len(_INTEGRALS), self._plane.case_count, scaled.loading.groups)
        sums = np.zeros(shape, complex)
        if self._of_anchors is not None:
            sums += self._of_anchors
        elif scaled.loading.lines:
            start = 0.8
            self._add_anchors(sums, part(progress, 0, start))
            self._of_anchors = sums.copy()
        self._add_plate(sums, list(emissions(self._plane, contact)), part(progress, start, 1))

        states, depths = np.zeros((shape[0], 6, *shape[2:]), complex), self._depths.tolist()
        states[:, [S, U, P]] = sums[:, 2:5]
        mean, _, pore = implied_stresses(self._spectrum, depths, states)
        states[:, U] = sums[:, 6]
        half_difference = implied_stresses(self._spectrum, depths, states)[1]
        fields = (
            sums[:, 0],
            sums[:, 1],
            -sums[:, 2],
            half_difference - mean,
            -half_difference - mean,
            -sums[:, 5],
            pore,
        )
        return np.concatenate(fields).swapaxes(0, 1)

    def _integrals(self, states: Array, weights: Array, series: Array) -> Array:
        """[point, integral, case, group], from ξ times the states [point, component, case, wavenumber].

        The weights are [point, kernel, n, wavenumber], and are changed. Either may be one for all the points.
        """
        if self._plane.scaled.springy:
            weights[:, :2] /= self._plane.grid.wavenumbers[: weights.shape[-1]]
        weights = weights.astype(complex, copy=False).swapaxes(2, 3)
        terms = np.empty(
            (max(len(states), len(weights)), len(_INTEGRALS), states.shape[2], weights.shape[3]), complex
        )
        for index, (component, kernel) in enumerate(_INTEGRALS):
            np.matmul(states[:, component], weights[:, kernel], out=terms[:, index])
        by_case = terms.reshape(-1, *terms.shape[2:]).swapaxes(0, 1) @ series
        return by_case.swapaxes(0, 1).reshape(*terms.shape[:3], -1)

    def _states(self, depths: Sequence[float], progress: Progress) -> Array:
        """The response at some depths, the nearest first, to a unit rise in each of the plate's agents."""
        if self._last_states is None or self._last_states[0] != depths:
            plane, spectrum = self._plane, self._spectrum
            slicing = replace(spectrum.slicing, pore_stations=spectrum.cases.laplace is not None)
            self._last_states = None  # its memory is wanted
            states = replace(spectrum, slicing=slicing).response(
                plane.scaled.depth, plane.jumps, depths, progress, self._felt[self._places[depths[0]][0]]
            )
            self._last_states = depths, states
        return self._last_states[1]

    def _lots(self, depths: Sequence[float]) -> Iterator[tuple[list[int], int | None]]:
        """Points that get their weights together, and how many waves reach them if they are distant.

        Other points share their weights if they share a radius.
        """
        wavenumbers, distant, near = self._plane.grid.wavenumbers.tolist(), [], defaultdict(list)
        for index in (index for depth in depths for index in self._places[depth]):
            r, waves = self._plane.scaled.points[index][0], self._felt[index]
            if waves < len(wavenumbers) and (1 + r) * wavenumbers[waves - 1] <= MOST_PHASE:
                distant.append((int(math.log(1 + r, 4)), index))
            else:
                near[r].append(index)
        for points in near.values():
            yield from ((points[start : start + _AT_ONCE], None) for start in range(0, len(points), _AT_ONCE))
        # The widest and the nearest of a lot set the cost of all of it.
        for _, alike in groupby(sorted(distant, key=itemgetter(0)), key=itemgetter(0)):
            lot: list[int] = []
            for _, index in alike:
                if lot and (len(lot) == _AT_ONCE or self._felt[index] < self._felt[lot[0]] - 2):
                    yield lot, self._felt[lot[0]]
                    lot = []
                lot.append(index)
            yield lot, self._felt[lot[0]]

    def _add_plate(self, sums: Array, sources: list[Emission], progress: Progress) -> None:
        plane, grid = self._plane, self._plane.grid
        by_distance = sorted(self._places, key=lambda depth: abs(depth - plane.scaled.depth))
        batches = self._spectrum.batches(by_distance, len(plane.jumps))
        for number, depths in enumerate(batches):
            report, row_of = share(progress, number, len(batches)), {z: row for row, z in enumerate(depths)}
            states, lots = self._states(depths, part(report, 0, 0.5)), list(self._lots(depths))
            for done, (points, waves) in enumerate(lots):
                rows, radii = [row_of[z] for z in self._depths[points].tolist()], self._radii[points]
                # A view where it can be: copying the states would cost as much as using them.
                in_order = rows == list(range(rows[0], rows[0] + len(rows)))
                own = states[slice(rows[0], rows[-1] + 1) if in_order else rows, ..., :waves]
                for count, emission in enumerate(sources):
                    report(0.5 + 0.5 * (done + count / len(sources)) / len(lots))
                    if waves:
                        weights = distant_weights(emission.source, radii, self._kernels, grid, waves)
                    else:
                        weights = field_weights(emission.source, float(radii[0]), self._kernels, grid)
                        weights = weights[None, ..., : own.shape[-1]]
                    weights[:, 2:] *= emission.fade[:, None]
                    sums[points] -= self._integrals(emission.blend(own), weights, emission.series)

    def _add_anchors(self, sums: Array, progress: Progress) -> None:
        """What the anchors would cause with no plate there."""
        plane = self._plane
        pairs = list(product(plane.scaled.loading.lines.items(), self._places.items()))
        for number, ((line, force), (depth, points)) in enumerate(pairs):
            radii = self._radii[points].tolist()
            nearest = min(filter(None, radii), default=1e-9 if line.gap(depth) else 1.0)
            fineness = max(nearest / 2, 1e-9), plane.resolution.line_order
            state = line_response(
                self._spectrum, line, depth, range(6), fineness, share(progress, number, len(pairs))
            )
            weights = np.array([field_weights(POINT.source, r, self._kernels, plane.grid) for r in radii])
            sums[points] += self._integrals(state[None], weights, force[None, None])
