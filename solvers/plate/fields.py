"""Displacements, stresses and pore pressure at points in the ground."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, product
from operator import itemgetter

import numpy as np

from solvers.arrays import LANES, Array
from solvers.ground.line_load import line_response
from solvers.ground.modes import P, S, T, U, W
from solvers.ground.stresses import implied_stresses
from solvers.loops import every, summed
from solvers.machine_code import kernel
from solvers.outcome import Progress
from solvers.plate.compliance import Compliance
from solvers.plate.contact import Contact
from solvers.plate.emissions import Emission, emissions
from solvers.plate.loading import POINT
from solvers.progress import part, share
from solvers.transforms.distant import MOST_PHASE, DistantRadii
from solvers.transforms.radial import Source, field_weights

# The Bessel order and the power of ξ of each kernel, and the integrals taken: a component, and its kernel.
_KERNELS = ((0, 0), (1, 0), (0, 1), (1, 1), (2, 1))
_INTEGRALS = ((W, 0), (U, 1), (S, 2), (U, 2), (P, 2), (T, 3), (U, 4))
_AT_ONCE = 32  # points
# On zero modulus it is the displacement, not ξ times it, that stays bounded.
_SPRINGY_KERNELS = ((0, 1), (1, 1), *_KERNELS[2:])


@kernel("c16[:, :, :], i8[::1], c16[:, :, :, :, ::1], i8[::1], i8, f8[:, :, :, :, ::1]")
def _add_products(sums: Array, points: Array, states: Array, rows: Array, agent: int, weights: Array) -> None:
    """`weights` are [point or 1, kernel, real and imaginary, case, wavenumber]."""
    for index in range(len(points)):
        for number, (component, which) in enumerate(_INTEGRALS):
            state, own = states[rows[index], component, agent], weights[index % len(weights), which]
            for case in every(len(state)):
                real = imaginary = 0.0
                for wave in every(own.shape[2]):
                    value, a, b = state[case, wave], own[0, case, wave], own[1, case, wave]
                    real += summed(value.real * a - value.imag * b)
                    imaginary += summed(value.real * b + value.imag * a)
                sums[points[index], number, case] += real + 1j * imaginary


class _Sums:
    """The integrals [point, integral, case, group] for one plane, and what no contact alters."""

    def __init__(self, plane: Compliance) -> None:
        # A point feels waves that have died out long before they could return to the plate.
        slicing = replace(plane.spectrum.slicing, reach=2.2 * plane.spectrum.slicing.reach)
        self.plane, self.spectrum = plane, replace(plane.spectrum, slicing=slicing, meshes=[])
        shape = (len(plane.scaled.points), len(_INTEGRALS), plane.case_count, plane.scaled.loading.groups)
        self.sums = np.zeros(shape, complex)
        self.of_anchors: Array | float = 0.0
        self._last_states: tuple[Sequence[float], Array] | None = None

    def states(self, depths: Sequence[float], waves: int, progress: Progress) -> Array:
        """The response at some depths to a unit rise in each of the plate's agents."""
        if self._last_states is None or self._last_states[0] != depths:
            plane, spectrum = self.plane, self.spectrum
            slicing = replace(spectrum.slicing, pore_stations=spectrum.cases.laplace is not None)
            self._last_states = None  # its memory is wanted
            states = replace(spectrum, slicing=slicing).response(
                plane.scaled.depth, plane.jumps, depths, progress, waves + -waves % LANES
            )
            self._last_states = depths, np.ascontiguousarray(states, complex)
        return self._last_states[1]

    def add(self, points: Array, states: Array, rows: Array, weights: Array, emission: Emission) -> None:
        """From ξ times the states [row, component, agent, case, wavenumber]; each point has one of `rows`.

        The weights are [point or 1, kernel, n, wavenumber], and may stop short in the last two.
        """
        (terms, waves), cases, agent = weights.shape[2:], states.shape[3], emission.agents
        if not isinstance(agent, int):
            blended = emission.blend(states[rows, ..., :waves])
            states, rows, agent = np.ascontiguousarray(blended[:, :, None]), np.arange(len(rows)), 0
        series = emission.series[:, :terms].transpose(2, 0, 1)
        parts = np.empty((len(series), 2, cases, terms))
        parts[:, 0], parts[:, 1] = -series.real, -series.imag
        for group, own in enumerate(parts):
            combined = np.matmul(own.reshape(-1, terms), weights, order="C")
            combined = combined.reshape(*weights.shape[:2], 2, cases, waves)
            _add_products(self.sums[..., group], points, states, rows, agent, combined)

    def fields(self, depths: Sequence[float]) -> Array:
        """[case, item, group], with compression positive."""
        sums = self.sums
        # The mean takes the sum of the horizontal strains, and the other their difference.
        mean, pore, modulus = implied_stresses(self.spectrum, depths, sums[:, 3], sums[:, 2], sums[:, 4])
        half_difference = modulus * sums[:, 6]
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


class Fields:
    """The points' part of the rows, for any contacts on some planes.

    Those have one grid, and so share the weights. Waves reach furthest in the last of them.
    """

    def __init__(self, planes: Sequence[Compliance]) -> None:
        self._scaled, self._grid = scaled, grid = planes[0].scaled, planes[0].grid
        self._planes = [_Sums(plane) for plane in planes]
        self._kernels = _SPRINGY_KERNELS if scaled.springy else _KERNELS
        self._radii, depths = np.array(scaled.points).reshape(-1, 2).T
        self._depths, last = depths.tolist(), self._planes[-1]
        self._felt: list[int] = last.spectrum.felt_at(np.abs(depths - scaled.depth)).tolist()
        self._places: dict[float, list[int]] = defaultdict(list)
        for index, z in enumerate(self._depths):
            self._places[z].append(index)
        by_distance = sorted(self._places, key=lambda depth: abs(depth - scaled.depth))
        self._batches = last.spectrum.batches(by_distance, len(last.plane.jumps))
        self._wavenumbers, self._anchors_due = grid.wavenumbers.tolist(), bool(scaled.loading.lines)

    def __call__(self, contacts: Sequence[Contact], progress: Progress) -> list[Array]:
        """For each plane, [case, item, group]."""
        start = 0.8 if self._anchors_due else 0.0
        if self._anchors_due:
            self._add_anchors(part(progress, 0, start))
            self._anchors_due = False
        by_source: dict[Source, list[tuple[int, Emission]]] = defaultdict(list)
        for number, (own, contact) in enumerate(zip(self._planes, contacts, strict=True)):
            own.sums[:] = own.of_anchors
            for emission in emissions(own.plane, contact):
                by_source[emission.source].append((number, emission))
        for number, depths in enumerate(self._batches):
            self._add_plate(depths, by_source, share(part(progress, start, 1), number, len(self._batches)))
        return [own.fields(self._depths) for own in self._planes]

    def _lots(self, depths: Sequence[float]) -> Iterator[tuple[list[int], int | None]]:
        """Points that get their weights together, and how many waves reach them if they are distant.

        Other points share their weights if they share a radius.
        """
        wavenumbers, distant, near = self._wavenumbers, [], defaultdict(list)
        for index in (index for depth in depths for index in self._places[depth]):
            r, waves = self._scaled.points[index][0], self._felt[index]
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

    def _for_springs(self, weights: Array) -> None:
        if self._scaled.springy:
            weights[:, :2] /= self._grid.wavenumbers[: weights.shape[-1]]

    def _add_plate(
        self, depths: Sequence[float], by_source: dict[Source, list[tuple[int, Emission]]], progress: Progress
    ) -> None:
        """For the points at some depths, the nearest first."""
        most, row_of = self._felt[self._places[depths[0]][0]], {z: row for row, z in enumerate(depths)}
        sweeping, lots = part(progress, 0, 0.5), list(self._lots(depths))
        states = [
            own.states(depths, most, share(sweeping, number, len(self._planes)))
            for number, own in enumerate(self._planes)
        ]
        for done, (lot, waves) in enumerate(lots):
            points, rows = np.array(lot), np.array([row_of[self._depths[index]] for index in lot])
            distant = DistantRadii(self._radii[points], self._kernels, self._grid, waves) if waves else None
            for count, (source, users) in enumerate(by_source.items()):
                progress(0.5 + 0.5 * (done + count / len(by_source)) / len(lots))
                if distant:
                    weights = distant.weights(source)
                else:
                    weights = field_weights(source, self._radii.item(lot[0]), self._kernels, self._grid)
                    weights = weights[None, ..., :most]
                if (fade := users[0][1].fade[: weights.shape[2], None])[-1] < 1:
                    weights[:, 2:] *= fade
                self._for_springs(weights)
                for number, emission in users:
                    self._planes[number].add(points, states[number], rows, weights, emission)

    def _add_anchors(self, progress: Progress) -> None:
        """What the anchors would cause with no plate there."""
        pairs = list(product(self._scaled.loading.lines.items(), self._places.items()))
        for number, ((line, force), (depth, points)) in enumerate(pairs):
            radii, rows = self._radii[points].tolist(), np.zeros(len(points), int)
            nearest = min(filter(None, radii), default=1e-9 if line.gap(depth) else 1.0)
            weights = np.array([field_weights(POINT.source, r, self._kernels, self._grid) for r in radii])
            self._for_springs(weights)
            pull = Emission(POINT.source, -force[None, None], np.ones(1), 0)
            for index, own in enumerate(self._planes):
                fineness = max(nearest / 2, 1e-9), own.plane.resolution.line_order
                report = share(share(progress, number, len(pairs)), index, len(self._planes))
                state = line_response(own.spectrum, line, depth, range(6), fineness, report)
                own.add(
                    np.array(points), np.ascontiguousarray(state[None, :, None], complex), rows, weights, pull
                )
        for own in self._planes:
            own.of_anchors = own.sums.copy()
