"""A solved site: the contact and the plates in each state, and from those the ground anywhere."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solvers.arrays import Array, contract
from solvers.site.contact.bodies import Body
from solvers.site.fineness import Fineness
from solvers.site.influence.areas import AreaLoads
from solvers.site.influence.clusters import chebyshev_nodes, node_shares
from solvers.site.influence.ground_response import GroundResponse
from solvers.site.influence.items import node_items, placed
from solvers.site.influence.radial_weights import cell_weights
from solvers.site.influence.tables import point_table
from solvers.site.mesh.size_field import TooLarge
from solvers.site.plan import Plan

_DEPTHS_AT_ONCE = 100
_VALUES_AT_ONCE = 2_000_000
_MOST_AREA_WORK = 3e8  # places times edges: about half a minute
_CLUSTER_ORDER = 4


@dataclass(frozen=True)
class Contact:
    """A plate's part in a solution. Its unknowns leave out a rigid motion, which is given by state."""

    body: Body
    forces: Array  # [column, cell]
    unknowns: Array  # [column, unknown]
    motions: Array  # [state, 3]
    touching: Array  # [cell]


@dataclass(frozen=True)
class Solution:
    """A state is a sum over the groups of loads and the cases of the ground, and each of those over columns.

    A static site has one of each.
    """

    plan: Plan
    fineness: Fineness
    response: GroundResponse
    areas: Mapping[int, AreaLoads]
    contacts: Mapping[int, Contact]
    weights: Array  # [state, group, case]: a value is the real part of their sum with the cases' values
    shares: Array  # [case, column]
    groups: Array  # [column]
    tick: Callable[[], None]
    stiffness_matrix: Array | None = None
    remaining: "Solution | None" = None  # whose states are what is still to come at each time, creep apart
    watched: "Solution | None" = None  # at further times, which only warnings look at

    def __len__(self) -> int:
        return len(self.weights)

    @cached_property
    def blend(self) -> Array:
        """[state, column]."""
        return np.einsum("sjc,cj->sj", self.weights[:, self.groups], self.shares).real

    @cached_property
    def factors(self) -> Array:
        """Of the loads, as [state, group]."""
        return self.weights.sum(axis=2).real.round(12)

    def varied_states(self, count: int) -> "Solution":
        """So many of them that each of the others is like one: each is the least like those before it.

        A flexible plate's bending is linear in the columns' blend, which is what is compared.
        """
        marks = np.hstack([self.factors, self.blend / np.maximum(np.abs(self.blend).max(axis=0), 1e-300)])
        chosen, distances = [0], np.full(len(self), np.inf)
        while len(chosen) < count:
            distances = np.minimum(distances, np.abs(marks - marks[chosen[-1]]).sum(axis=1))
            chosen.append(int(distances.argmax()))
        contacts = {index: replace(own, motions=own.motions[chosen]) for index, own in self.contacts.items()}
        return replace(self, contacts=contacts, weights=self.weights[chosen])

    def first_states(self, count: int) -> "Solution":
        """Those that are each one case under the full loads, with a column for each."""
        blend = self.blend[:count]
        contacts = {
            index: replace(
                own, forces=blend @ own.forces, unknowns=blend @ own.unknowns, motions=own.motions[:count]
            )
            for index, own in self.contacts.items()
        }
        weights = self.weights[:count, :, :count].real
        return replace(
            self, contacts=contacts, weights=weights, shares=np.eye(count), groups=np.zeros(count, int)
        )

    def field(self, index: int) -> Callable[[Array], Array]:
        """From places in a foundation's frame to its settlement and any moments, [1 or 4, state, place]."""
        if index not in self.contacts:
            return self._area_field(index)
        contact = self.contacts[index]
        if not contact.body.plate:
            plane = self.blend @ contact.unknowns + contact.motions
            return lambda places: (plane[:, :1] + plane[:, 1:] @ places.T)[None]
        columns = contact.body.plate.fields(contact.unknowns)

        def at(places: Array) -> Array:
            values = self.blend @ columns(places)
            values[0] += contact.motions[:, :1] + contact.motions[:, 1:] @ places.T
            return values

        return at

    def _area_field(self, index: int) -> Callable[[Array], Array]:
        """What distant areas cause is smooth over this one, so it is interpolated."""
        footing, order = self.plan.footings[index], 5 + max(self.fineness.level, 0)
        low, high = np.reshape(footing.outline.bounds, (2, 2))
        box = np.array(footing.on_site.bounds) + (high - low).max() * np.array([-1, -1, 1, 1])
        parts = {depth: loads.split(box) for depth, loads in self.areas.items()}
        near, far = ({depth: own[side] for depth, own in parts.items() if len(own[side])} for side in (0, 1))
        work = sum(map(len, near.values()))

        def under(solution: Solution, areas: Mapping[int, AreaLoads], places: Array) -> Array:
            depths = np.full(len(places), footing.foundation.depth)
            return solution.ground(footing.frame.outward(places), depths, areas=areas)

        nodes = (low + high) / 2 + (high - low) / 2 * chebyshev_nodes(order)
        at_nodes = under(replace(self, contacts={}), far, nodes) if far else None

        def at(places: Array) -> Array:
            if work * len(places) > _MOST_AREA_WORK:
                raise TooLarge
            values = under(self, near, places)
            return (
                values
                if at_nodes is None
                else values + at_nodes @ node_shares((2 * places - low - high) / (high - low), order).T
            )

        return at

    @cached_property
    def _sources(self) -> dict[int, tuple[Array, Array, Array]]:
        """For each depth with plates, the items, forces and clusters that `cell_weights` takes."""
        lists: dict[int, tuple[list[Array], list[Array], list[tuple[float, ...]]]] = {}
        ends: dict[int, int] = {}
        # A place sees a few clusters cell by cell and all the others by their nodes: this evens the two.
        most = 4 * math.isqrt(sum(len(own.body.cells) for own in self.contacts.values()))
        for index, contact in self.contacts.items():
            body, frame = contact.body, self.plan.footings[index].frame
            (items, forces, clusters), first = (
                lists.setdefault(body.depth, ([], [], [])),
                ends.get(body.depth, 0),
            )
            items.append(placed(body.items, frame))
            forces.append(contact.forces.T)
            end = first + len(body.cells)
            for box in body.clusters.cut(most):
                (nodes, shares), span = (
                    body.clusters.interpolation(box, _CLUSTER_ORDER),
                    body.clusters.span(box),
                )
                items.append(node_items(frame.outward(nodes)))
                forces.append(shares @ contact.forces[:, span].T)
                circle = *frame.outward(body.clusters.centres[box]), np.hypot(*body.clusters.halves[box])
                clusters.append(
                    (*circle, first + span.start, first + span.stop, end, end := end + len(nodes))
                )
            ends[body.depth] = end
        return {
            depth: (np.concatenate(items), np.ascontiguousarray(np.concatenate(forces)), np.array(clusters))
            for depth, (items, forces, clusters) in lists.items()
        }

    def ground(
        self,
        places: Array,
        depths: Array,
        stresses: bool = False,
        rough: bool = False,
        areas: Mapping[int, AreaLoads] | None = None,
    ) -> Array:
        """The settlement, then the vertical stress and the pore pressure if asked, as [field, state, place].

        `rough` is good enough for contours. `areas` stand for the site's own.
        """
        values = np.zeros((3 if stresses else 1, len(self), len(places)))
        distinct, which = np.unique(depths, return_inverse=True)
        areas = self.areas if areas is None else areas
        for source in {*self._sources, *areas}:
            for start in range(0, len(distinct), _DEPTHS_AT_ONCE):
                lot = distinct[start : start + _DEPTHS_AT_ONCE].tolist()
                fields = self.response.fields(
                    source, lot, stresses, len(self.shares), lambda done: self.tick()
                )
                for number, discs in enumerate(fields, start):
                    members = np.flatnonzero(which == number)
                    room = _VALUES_AT_ONCE // (
                        max(discs.shape[-1], 2 * discs[..., 0].size)
                        * max(len(self.groups), self.weights.shape[1])
                    )
                    for part in np.array_split(members, -(-len(members) // min(max(room, 1), 1000))):
                        by_case = self._by_case(source, areas.get(source), discs, places[part], rough)
                        values[:, :, part] += (self.weights.reshape(len(self), -1) @ by_case).real
        return values

    def _by_case(
        self, source: int, loads: AreaLoads | None, discs: Array, places: Array, rough: bool
    ) -> Array:
        """[field, group and case, place], from F [field, case, radius]."""
        flat, level, radii = (
            discs.reshape(-1, discs.shape[-1]),
            max(self.fineness.level, 0),
            self.response.radii,
        )
        axis = np.log(radii[0]), self.response.discs.step, 4.0 if rough else self.fineness.panel
        values = np.zeros((len(flat), self.weights.shape[1], len(places)), flat.dtype)
        if loads:
            values += loads.response(places, flat, axis, self.tick)
        values = values.reshape(*discs.shape[:2], *values.shape[1:])
        if source in self._sources:
            self.tick()
            near = (2.5, 3.0, 1.5) if rough else (4.0 + level, 8 * 1.4**level, 3 + 0.5 * level)
            weights = np.zeros((2, len(places), len(radii), len(self.groups)))
            cell_weights(weights[0], weights[1], places, *self._sources[source], axis, near)
            both = np.concatenate([flat, point_table(flat, radii)[..., 0]], axis=1)
            columns = contract(weights.transpose(3, 1, 0, 2).reshape(-1, both.shape[1]), both.T)
            columns = (
                columns.reshape(len(self.groups), len(places), *discs.shape[:2])
                * self.shares.T[:, None, None]
            )
            for group in np.unique(self.groups):
                values[:, :, group] += np.moveaxis(columns[self.groups == group].sum(axis=0), 0, -1)
        return values.swapaxes(1, 2).reshape(len(discs), -1, len(places))
