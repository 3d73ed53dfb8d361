"""A Kirchhoff plate on a mesh: its stiffness, its loads, and its deflection and moments anywhere."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from solvers.arrays import Array
from solvers.compiled import compiled
from solvers.site.bending import argyris
from solvers.site.bending.fronts import Factors
from solvers.site.mesh.cells import Cells
from solvers.site.mesh.search import Finder
from solvers.site.mesh.triangulation import Mesh, slivers_of
from solvers.site.outlines.footing import Footing, Patch
from solvers.site.outlines.linework import Linework

_DEEPEST_SLIVER = 0.045  # a twentieth of a triangle's height can hold all of a quintic's energy


@compiled
def _in_unknowns(terms: Array, triangles: Array, shapes: Array) -> Array:
    """terms[row] @ shapes[triangles[row]], without a copy of the shapes for each row."""
    rows = np.zeros((len(terms), shapes.shape[2]))
    for row in range(len(terms)):
        target, own = rows[row], shapes[triangles[row]]
        for term in range(21):
            factor = terms[row, term]
            for unknown in range(len(target)):
                target[unknown] += factor * own[term, unknown]
    return rows


@compiled
def _add_springs(matrices: Array, triangles: Array, rows: Array, springs: Array) -> None:
    for row in range(len(rows)):
        target, own = matrices[triangles[row]], rows[row]
        for first in range(len(own)):
            factor = springs[row] * own[first]
            for second in range(len(own)):
                target[first, second] += factor * own[second]


class FlexiblePlate:
    """The plate meets the contact's cells in pieces: each is what one cell and one triangle share."""

    def __init__(self, footing: Footing, lines: Linework, mesh: Mesh, cells: Cells, modulus: float) -> None:
        self._thickness_at, self._thicknesses = (
            footing.thickness_at,
            footing.thickness_at(mesh.corners.mean(axis=1)),
        )
        steps, bulges = argyris.steps_in(mesh, self._thicknesses), np.zeros(len(mesh.edges))
        if steps.any():  # the mesher halves some chords, and those vertices belong on the arc too
            ends = np.unique(mesh.edges[steps])
            mesh = mesh.moved(ends, lines.nearest(mesh.vertices[ends]))
        self.mesh, self.finder = mesh, Finder(mesh)
        self._shapes, self._numbers = argyris.polynomials(self.finder), argyris.unknowns(mesh)
        if steps.any():
            middles = mesh.vertices[mesh.edges[steps]].mean(axis=1)
            bulges[steps] = lines.offsets(middles, argyris.edge_normals(mesh)[steps])
            self._shapes, self._numbers = argyris.released(
                mesh, self._thicknesses, bulges, self._shapes, self._numbers
            )
        self.size, nu = int(self._numbers.max()) + 1, footing.foundation.poisson_ratio
        rigidities = modulus * self._thicknesses[:, None, None] ** 3 / (12 * (1 - nu**2))
        curvatures = argyris.curvature_map(self.finder.inverses)
        # From the curvatures along r and s to moment_x, twisting_moment and moment_y.
        self._moments = -rigidities * (np.array([[1, 0, nu], [0, 1 - nu, 0], [nu, 0, 1]]) @ curvatures)
        self._energy = -(curvatures * np.array([1, 2, 1])[:, None]).swapaxes(1, 2) @ self._moments
        self._slivers = slivers_of(mesh, lines, mesh.rim_sides | steps[mesh.sides], _DEEPEST_SLIVER)
        self._meet(cells)

    def _stiffness(self) -> Array:
        """With that between an arc and its chords, without which each vertex would concentrate moment."""
        matrices = argyris.bending_stiffness(self._shapes, self._energy, self.mesh.areas)
        triangles, points, areas = self._slivers
        if not len(triangles):
            return matrices
        places = np.einsum(
            "pij,pj->pi", self.finder.inverses[triangles], points - self.mesh.corners[triangles, 0]
        )
        bends = (argyris.monomials(places) @ argyris.SECOND).swapaxes(0, 1) @ self._shapes[triangles]
        np.add.at(
            matrices,
            triangles,
            bends.swapaxes(1, 2) @ (areas[:, None, None] * self._energy[triangles]) @ bends,
        )
        return matrices

    def _meet(self, cells: Cells) -> None:
        owners, triangles, sums = self.finder.overlaps(
            cells.corners.reshape(-1, 2), 4 * np.arange(len(cells) + 1)
        )
        # Along an arc the two meshes have different chords, and a thin cell may stick out.
        whole = np.abs(np.bincount(owners, sums[:, 0], len(cells)) / cells.areas - 1) < 1e-6
        kept = whole[owners] & (sums[:, 0] > 1e-9 * cells.areas[owners])
        (points, weights), out = cells.rule, np.flatnonzero(~whole)
        nearest, places = self.finder.locate(points[out].reshape(-1, 2))
        self.owners = np.append(owners[kept], np.repeat(out, 4))
        shares = np.append(sums[kept, 0], weights[out])
        self.shares = shares / np.bincount(self.owners, shares)[self.owners]
        self._triangles = np.append(triangles[kept], nearest)
        terms = np.concatenate([sums[kept][:, argyris.TIMES[0]] / sums[kept, :1], argyris.monomials(places)])
        self._rows = _in_unknowns(terms, self._triangles, self._shapes)
        self.on_pieces = self._matrix(self._rows, self._triangles)
        """The mean deflection of each piece, from the unknowns."""
        self.from_pieces = self.on_pieces.T
        columns = self.owners, np.arange(len(shares) + 1)
        self.to_cells = sparse.csc_array((self.shares, *columns))
        """Means over the cells, from those over the pieces."""
        self.sums = sparse.csc_array((np.ones(len(shares)), *columns))

    def _matrix(self, rows: Array, triangles: Array) -> sparse.csr_array:
        starts = np.arange(len(rows) + 1) * rows.shape[1]
        return sparse.csr_array(
            (rows.ravel(), self._numbers[triangles].ravel(), starts), (len(rows), self.size)
        )

    def on_springs(self, springs: Array, tick: Callable[[], None]) -> Factors:
        """The factors of its stiffness, with a spring under each piece."""
        matrices = self._stiffness()
        _add_springs(matrices, self._triangles, self._rows, springs)
        return Factors(matrices, self._numbers, self.mesh.corners.mean(axis=1), tick)

    @cached_property
    def rigid_motions(self) -> Array:
        """The unknowns [3, unknown] of w = 1, x and y."""
        count, motions = 6 * len(self.mesh.vertices), np.zeros((3, self.size))
        motions[0, :count:6] = motions[1, 1:count:6] = motions[2, 2:count:6] = 1
        motions[1:, :count:6] = self.mesh.vertices.T
        motions[1:, count : count + len(self.mesh.edges)] = argyris.edge_normals(self.mesh).T
        return motions

    def loads(self, patches: Sequence[Patch], groups: Sequence[int], count: int) -> Array:
        """[group, unknown]. Whatever the mesh cuts off a patch, its force and its moments are kept."""
        loads = np.zeros((count, self.size))
        if not patches:
            return loads
        loops = [patch.loops for patch in patches]
        flat = [loop for own in loops for loop in own]
        found, triangles, sums = self.finder.overlaps(np.concatenate(flat), np.cumsum([0, *map(len, flat)]))
        owners = np.repeat(np.arange(len(patches)), [len(own) for own in loops])[found]
        centres = np.array([own[0].mean(axis=0) for own in loops])
        # 1, x and y from the patch's centre, in terms of 1, r and s.
        linear = np.zeros((len(sums), 3, 3))
        linear[:, 0, 0], linear[:, 1:, 1:] = 1, self.finder.jacobians[triangles]
        linear[:, 1:, 0] = self.mesh.corners[triangles, 0] - centres[owners]
        integrals = sums[:, argyris.TIMES]
        moments = np.zeros((len(patches), 3, 3))
        np.add.at(moments, owners, linear @ sums[:, argyris.TIMES[:, [0, 6, 1]]] @ linear.swapaxes(1, 2))
        resultants = np.array([patch.resultant for patch in patches])
        resultants[:, 1:] -= resultants[:, :1] * centres
        met = moments[:, 0, 0] > 0.5 * np.array([patch.region.area for patch in patches if patch.region])
        pressures = np.zeros((len(patches), 3))
        pressures[met] = np.linalg.solve(moments[met], resultants[met, :, None])[..., 0]
        terms = (pressures[owners, None] @ linear @ integrals)[:, 0]
        places = self.size * np.array(groups)[owners, None] + self._numbers[triangles]
        np.add.at(loads.ravel(), places.ravel(), _in_unknowns(terms, triangles, self._shapes).ravel())
        for index in np.flatnonzero(~met).tolist():  # a narrow load between an arc and its chord
            loads[groups[index]] += self._at_points(patches[index], loops[index][0])
        return loads

    def _at_points(self, patch: Patch, points: Array) -> Array:
        forces = np.linalg.lstsq(np.c_[np.ones(len(points)), points].T, patch.resultant)[0]
        triangles, places = self.finder.locate(points)
        return forces @ self._matrix(
            _in_unknowns(argyris.monomials(places), triangles, self._shapes), triangles
        )

    def fields(self, unknowns: Array) -> Callable[[Array], Array]:
        """From points to w, moment_x, twisting_moment and moment_y, as [4, column, point].

        `unknowns` are [column, unknown]. On a step in thickness, the moments are the zone's.
        """
        terms = self._shapes @ unknowns.T[self._numbers]
        stepped = np.ptp(self._thicknesses) > 0

        def at(points: Array) -> Array:
            kinds = (self._thickness_at(points), self._thicknesses) if stepped else None
            triangles, places = self.finder.locate(points, kinds)
            return _evaluate(places, triangles, terms, self._moments)

        return at


@compiled
def _evaluate(places: Array, triangles: Array, terms: Array, moments: Array) -> Array:
    columns = terms.shape[2]
    values, sums, r, s = np.empty((4, columns, len(places))), np.empty((4, columns)), np.zeros(8), np.zeros(8)
    r[2] = s[2] = 1.0  # the powers, from −2
    for point in range(len(places)):
        for power in range(3, 8):
            r[power], s[power] = r[power - 1] * places[point, 0], s[power - 1] * places[point, 1]
        triangle, term = triangles[point], 0
        sums[:] = 0.0
        for a in range(6):
            for b in range(6 - a):
                w, rr = r[a + 2] * s[b + 2], a * (a - 1) * r[a] * s[b + 2]
                rs, ss = a * b * r[a + 1] * s[b + 1], b * (b - 1) * r[a + 2] * s[b]
                for column in range(columns):
                    factor = terms[triangle, term, column]
                    sums[0, column] += w * factor
                    sums[1, column] += rr * factor
                    sums[2, column] += rs * factor
                    sums[3, column] += ss * factor
                term += 1
        for column in range(columns):
            values[0, column, point] = sums[0, column]
            for kind in range(3):
                values[kind + 1, column, point] = (
                    moments[triangle, kind, 0] * sums[1, column]
                    + moments[triangle, kind, 1] * sums[2, column]
                    + moments[triangle, kind, 2] * sums[3, column]
                )
    return values
