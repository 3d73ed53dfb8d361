"""Plates with their meshes. Those that differ only in their place and the size of their loads share them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import shapely
from scipy.spatial import KDTree

from solvers.arrays import Array
from solvers.site.bending.plate import FlexiblePlate
from solvers.site.fineness import Fineness
from solvers.site.influence.clusters import Clusters
from solvers.site.influence.ground_response import GroundResponse
from solvers.site.influence.items import cell_items
from solvers.site.mesh.cells import Cells, contact_cells
from solvers.site.mesh.size_field import SizeField, TooLarge
from solvers.site.mesh.sizing import Spots, bending_length, crust_length, sizes, squeezing_length
from solvers.site.mesh.triangulation import Mesh, triangulate
from solvers.site.outlines.distances import distances_from
from solvers.site.outlines.linework import Linework
from solvers.site.outlines.neighbourhood import Neighbourhood
from solvers.site.plan import Plan

ALLOWANCE = 1.0e9
"""Bytes for one solve. With the coarser solve and the interpreter beside it, that is under 2 GB."""
_BYTES_A_TRIANGLE = 24_000  # its shape functions, its stiffness and its share of the factors
_MOST_CELLS = 60_000  # on one plate
_CRAMPED = 0.15  # of the largest cell: a gap that the usual strips do not resolve


class Memory:
    """What is left of a solve's allowance."""

    def __init__(self) -> None:
        self.left = ALLOWANCE

    def take(self, size: float) -> None:
        self.left -= size
        if self.left < 0:
            raise TooLarge


@dataclass(frozen=True, eq=False)
class Body:
    """In the plate's own frame. A rigid one's unknowns are the factors of 1, x and y in its settlement."""

    depth: int  # an index
    cell_size: SizeField
    mesh: Mesh  # the triangles that the cells were cut from
    clusters: Clusters
    plate_size: SizeField | None
    plate: FlexiblePlate | None
    bending_length: float

    @property
    def cells(self) -> Cells:
        return self.clusters.cells

    @cached_property
    def items(self) -> Array:
        return cell_items(self.cells)

    @cached_property
    def planes(self) -> Array:
        """1, x and y on each cell, as [3, cell]."""
        return np.vstack([np.ones(len(self.cells)), self.cells.centroids.T])

    @cached_property
    def plane_fit(self) -> Array:
        """[cell, 3]: from the cells' settlements to the factors of the plane that fits them best."""
        weighted = self.planes * self.cells.areas
        return np.linalg.solve(weighted @ self.planes.T, weighted).T

    @cached_property
    def tree(self) -> KDTree:
        return KDTree(self.cells.centroids)

    @cached_property
    def rim_growth(self) -> Array:
        """The mean over each cell of d^−½, with d the distance from the rim."""
        sides = np.concatenate([self.mesh.corners, np.roll(self.mesh.corners, -1, axis=1)], axis=2)[
            self.mesh.rim_sides
        ]
        distances = partial(distances_from, segments=np.c_[sides, np.zeros(len(sides))])
        points, weights = self.cells.rule
        growth = (weights * distances(points.reshape(-1, 2)).reshape(-1, 4) ** -0.5).sum(axis=1)
        # Two Gauss points miss a sixth of that mean across the outermost strip.
        return np.where(distances(self.cells.corners[:, :2].mean(axis=1)) < 1e-9, 1.21, 1.0) * growth

    @property
    def rigid_motions(self) -> Array:
        return self.plate.rigid_motions if self.plate else np.eye(3)

    def on_cells(self, unknowns: Array) -> Array:
        """The mean deflections [column, cell] for unknowns [column, unknown]."""
        if self.plate:
            return (self.plate.to_cells @ (self.plate.on_pieces @ unknowns.T)).T
        return unknowns @ self.planes


Mesher = Callable[
    [Plan, GroundResponse, Mapping[int, Spots], Fineness, Memory, Callable[[], None]], dict[int, Body]
]
"""`mesh_plates`, or what stands in for it."""


def _contact_mesh(
    lines: Linework, size: SizeField, turn: float, fineness: Fineness, cramped: Neighbourhood | None
) -> tuple[Mesh, Cells]:
    """Beside a narrow gap the pressure grows like 1/d, until d is the gap: strips and chords show that."""
    if not cramped:
        mesh = triangulate(lines.without_inner(), size, turn, _MOST_CELLS)
        return mesh, contact_cells(mesh, fineness.strips, fineness.tips)
    radius = lines.outline.length / (2 * math.pi)
    turn *= min(max(math.sqrt(cramped.gap / radius) / 0.1, 0.1), 1)
    mesh = triangulate(lines.without_inner(), size, turn, _MOST_CELLS)
    if not cramped.touching.is_empty:
        rim = np.flatnonzero(mesh.on_rim)
        rim = rim[shapely.dwithin(cramped.touching, shapely.points(mesh.vertices[rim]), cramped.joint)]
        mesh = mesh.moved(rim, lines.onto(mesh.vertices[rim], cramped.joint / 2))
    strips, thinnest = fineness.strips, 0.4 * cramped.gap * fineness.scale**2 / size.largest
    count = max(round(math.log(strips[0] / thinnest, 3.5)), 0)
    strips = np.append(strips[0] / 3.5 ** np.arange(count, 0, -1), strips)
    return mesh, contact_cells(mesh, strips, strips[:-1])


def mesh_plates(
    plan: Plan,
    response: GroundResponse,
    spots: Mapping[int, Spots],
    fineness: Fineness,
    memory: Memory,
    tick: Callable[[], None],
) -> dict[int, Body]:
    """A body for each plate, by its index. The response's first case is the stiffest."""
    bodies, known, fields, plain = {}, {}, {}, Spots()
    for index in plan.plates:
        footing, lines, depth = plan.footings[index], plan.lines(index), int(plan.depth_of[index])
        foundation, compliances = footing.foundation, response.compliances[depth, depth, 0].real
        bending = np.inf if foundation.rigid else bending_length(footing, response.wavenumbers, compliances)
        close = plan.neighbourhoods.get(index)
        special = (
            foundation.is_flexible
            or foundation.lift_off
            or foundation.stations
            or index in spots
            or close
            or foundation.spring_spacing
        )
        alike = index if special else (id(lines), depth)
        if alike not in fields:
            squeezing = squeezing_length(response.wavenumbers, compliances)
            lengths = bending, squeezing, crust_length(response.wavenumbers, compliances)
            fields[alike] = sizes(footing, lines, lengths, close, spots.get(index, plain), fineness)
        cell_size, plate_size = fields[alike]
        key: tuple[object, ...] = (id(lines), depth, cell_size.largest, cell_size.features.tobytes())
        if plate_size:
            material = foundation.youngs_modulus, foundation.poisson_ratio, *footing.parts
            key += (plate_size.features.tobytes(), *material)
        cramped = close if close and close.gap < _CRAMPED * cell_size.largest / fineness.scale else None
        if cramped:
            key += (cramped.gap, cramped.touching.wkb)
        if key not in known:
            tick()
            turn = fineness.turn * (0.55 if plate_size else 1.0)  # moments feel an arc's chords
            mesh, cells = _contact_mesh(lines, cell_size, turn, fineness, cramped)
            clusters, plate = Clusters(cells), None
            if plate_size:
                triangles = triangulate(lines, plate_size, turn, int(memory.left / _BYTES_A_TRIANGLE))
                memory.take(_BYTES_A_TRIANGLE * len(triangles.triangles))
                # Any stiffer, it bends by under 1e-5 of its settlement, and drowns the ground in rounding.
                softening = min(10 * math.dist(*np.reshape(footing.outline.bounds, (2, 2))) / bending, 1) ** 3
                modulus = softening * (foundation.youngs_modulus or 0)
                plate = FlexiblePlate(footing, lines, triangles, clusters.cells, modulus)
            known[key] = Body(depth, cell_size, mesh, clusters, plate_size, plate, bending)
        bodies[index] = known[key]
    return bodies
