"""Reading one foundation of a solution, in every state. Places are in the foundation's frame."""

import math
from functools import cached_property

import numpy as np
from scipy import sparse

from solvers.arrays import Array, gauss_panels
from solvers.site.bending.argyris import curvature_map
from solvers.site.contact.recovery import recovery
from solvers.site.influence.items import AREA, XX
from solvers.site.mesh.size_field import SizeField
from solvers.site.mesh.triangulation import Mesh, slivers_of, triangulate
from solvers.site.outlines.distances import distances_from
from solvers.site.outlines.shapes import SLACK
from solvers.site.problem import Column
from solvers.site.report.springs import Tiles, tiles
from solvers.site.solution import Solution

_ON_EDGE = 1e-5  # of the width
_AROUND = 10  # cells
_MOST_AREA_TRIANGLES = 20_000
Reader = tuple[sparse.csr_array, Array]
"""The weights that give a plate's pressure at some places, and which of those are on its rim."""


def at_any(places: Array, corners: Array) -> Array:
    """[place]: whether it is one of the corners."""
    return distances_from(places, np.hstack([corners, corners, np.zeros((len(corners), 1))])) <= SLACK


class Gauge:
    def __init__(self, solution: Solution, index: int) -> None:
        self.solution, self.index, self.footing = solution, index, solution.plan.footings[index]
        self.foundation, self.lines = self.footing.foundation, solution.plan.lines(index)
        self.contact, self._field = solution.contacts.get(index), solution.field(index)
        # On zero modulus the settlement steps at the edge of a load, which has the value just inside.
        springy = solution.response.is_springy(self.foundation.depth)
        self._margin = 3e-6 * self.footing.width if springy and not self.contact else 0.0

    def settlements(self, places: Array) -> Array:
        """[state, place]."""
        settlements = self._field(self.lines.onto(places, self._margin) if self._margin else places)[0]
        for plate in self.plates_beside:  # at its corners, the ground's own value hardly converges
            theirs = plate.footing.frame.inward(self.footing.frame.outward(places))
            shared = plate.lines.inside_by(theirs) > -_ON_EDGE * plate.footing.width
            shared &= plate.touches(theirs) if plate.foundation.lift_off else True
            settlements[:, shared] = plate.settlements(theirs[shared])
        return settlements

    @cached_property
    def plates_beside(self) -> list["Gauge"]:
        """Those close to a loaded area, at its depth. It settles with any that it touches."""
        solution, plan = self.solution, self.solution.plan
        if self.contact or self._margin or not solution.contacts:
            return []
        return [
            Gauge(solution, other)
            for other in plan.outlines.query(
                self.footing.on_site, "dwithin", self.footing.width / 20
            ).tolist()
            if other in solution.contacts and plan.depth_of[other] == plan.depth_of[self.index]
        ]

    def moments(self, places: Array) -> Array:
        """The site's moment_x, twisting_moment and moment_y, [3, state, place]; NaN if infinite."""
        moments = self._field(places)[1:]
        if (free := self.lines.inside_by(places) < _ON_EDGE * self.footing.width).any():
            x, y = self.lines.normals(places[free]).T  # a free edge has no moment across it
            across = np.einsum("kp,ksp->sp", [x * x, 2 * x * y, y * y], moments[..., free])
            moments[..., free] -= np.array([x * x, x * y, y * y])[:, None] * across
        moments = (self._turning @ moments.reshape(3, -1)).reshape(moments.shape)
        for corners, value in zip(self.lines.corners, (0.0, np.nan), strict=True):
            moments[..., at_any(places, corners)] = value
        return moments

    @cached_property
    def _turning(self) -> Array:
        return curvature_map(self.footing.frame.axes)

    def pressures(self, places: Array, reader: Reader | None = None) -> Array:
        """[state, place]; NaN on a plate's edge where it touches the ground."""
        solution, contact = self.solution, self.contact
        if not len(places):
            return np.empty((len(solution), 0))
        if not contact:
            loads = solution.areas.get(solution.plan.depth_of[self.index])
            loads = loads and loads.split(np.array(self.footing.on_site.bounds))[0]
            places = self.footing.frame.outward(self.lines.onto(places, 3e-6 * self.footing.width))
            return (
                solution.factors @ loads.pressures(places)
                if loads
                else np.zeros((len(solution), len(places)))
            )
        weights, on_rim = reader or self.reader(places)
        pressures = solution.blend @ (weights @ contact.forces.T).T
        if self.foundation.lift_off:
            pressures = np.maximum(pressures, 0) * self.touches(places)
        pressures[(pressures != 0) & on_rim] = np.nan
        return pressures

    def unsure_pressures(self, places: Array) -> Array:
        """[place]: beside the lifted part, the pressure that a cell's shift in its edge would bring or take.

        It rises there like a square root, and two solves may well agree on 0 where it is not.
        """
        if not (contact := self.contact) or contact.touching.all():
            return np.zeros(len(places))
        around = contact.body.tree.query(places, _AROUND)[1]
        pressures = np.abs(contact.forces[0] / contact.body.cells.areas)[around]
        return pressures.max(axis=1) * ~contact.touching[around].all(axis=1)

    def reader(self, places: Array) -> Reader:
        assert self.contact
        inside = self.lines.inside_by(places)
        return recovery(self.contact.body, places, inside), inside <= SLACK

    def touches(self, places: Array) -> Array:
        assert self.contact
        return self.contact.touching[self.contact.body.tree.query(places)[1]]

    @cached_property
    def mesh(self) -> Mesh:
        """The finest that it has."""
        if self.contact:
            return self.contact.body.plate.mesh if self.contact.body.plate else self.contact.body.mesh
        area, fineness = self.footing.area, self.solution.fineness
        size = min(0.6 * math.sqrt(area), 5 * area / self.footing.outline.length) * fineness.scale**0.75
        return triangulate(
            self.lines,
            SizeField(size, 1.0, np.empty((0, 5))),
            fineness.turn,
            _MOST_AREA_TRIANGLES,
            slender=True,
        )

    @cached_property
    def area_rule(self) -> tuple[Array, Array]:
        """Places and weights that crowd toward the triangles' sides, where the slope may be infinite."""
        mesh = self.mesh
        nodes, weights = gauss_panels(np.array([0.0, 1.0]), 5 + max(self.solution.fineness.level, 0))
        nodes, weights = nodes**2 * (3 - 2 * nodes), 6 * weights * nodes * (1 - nodes)
        up, across = (grid.ravel() for grid in np.meshgrid(nodes, nodes, indexing="ij"))
        shares = np.c_[(1 - up) * (1 - across), (1 - up) * across, up]
        weights = np.outer(mesh.areas, 2 * np.outer(weights, weights).ravel() * (1 - up))
        _, slivers, areas = slivers_of(mesh, self.lines, mesh.rim_sides, math.inf)
        return np.concatenate([(shares @ mesh.corners).reshape(-1, 2), slivers]), np.append(weights, areas)

    @cached_property
    def plane(self) -> Array:
        """The mean settlement, tilt_x and tilt_y, as [3, state]."""
        if contact := self.contact:
            body = contact.body
            own = body.on_cells(contact.unknowns) @ body.plane_fit if body.plate else contact.unknowns
            plane = self.solution.blend @ own + contact.motions
        else:
            places, weights = self.area_rule
            basis = np.vstack([np.ones(len(places)), places.T])
            fit = np.linalg.solve((basis * weights) @ basis.T, basis * weights)
            plane = self._field(places)[0] @ fit.T
        return np.vstack([plane[:, 0], (plane[:, 1:] @ self.footing.frame.axes).T])

    @property
    def excess_tilt(self) -> float:
        """What a plate tilts too far because a cell's even pressure takes no moment about its own centroid.

        That is known exactly on springs, and falls as short waves find the ground stiffer than long ones.
        """
        assert self.contact
        body, response = self.contact.body, self.solution.response
        areas = body.cells.areas * self.contact.touching
        within = (areas @ body.items[:, XX:AREA])[np.array([[0, 1], [1, 2]])]
        between = np.linalg.inv((body.planes * areas) @ body.planes.T)[1:, 1:]
        yields = response.compliances[body.depth, body.depth, 0].real / response.wavenumbers
        short, long = np.interp(
            [2 / body.cell_size.largest, 2 / self.footing.width], response.wavenumbers, yields
        )
        axes = self.footing.frame.axes
        return float(np.abs(axes.T @ between @ within @ axes @ self.plane[1:]).max() * min(short / long, 1))

    @cached_property
    def station_pressures(self) -> Array:
        return self.pressures(self.footing.stations)

    @cached_property
    def supports(self) -> tuple[list[int | None], Array, Array]:
        """Its columns, or a rigid pad itself: their loads' numbers, their places, and [state, support]."""
        loads = self.foundation.loads if self.contact else ()
        columns = {number: (load.x, load.y) for number, load in enumerate(loads) if isinstance(load, Column)}
        pad = self.foundation.rigid and not columns
        places = np.zeros((1, 2)) if pad else self.footing.inward(list(columns.values()))
        return (
            [None] if pad else list(columns),
            places,
            self.settlements(places) if len(places) else np.empty((len(self.solution), 0)),
        )

    @cached_property
    def tiles(self) -> Tiles | None:
        if not self.contact or not (spacing := self.foundation.spring_spacing):
            return None
        return tiles(self.contact, self.lines, spacing, self.solution.blend, self.settlements)
