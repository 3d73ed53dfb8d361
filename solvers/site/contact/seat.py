"""One plate on its own blocks of the ground: exact for a rigid one, and a step of the iteration otherwise."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.linalg import lapack

from solvers.arrays import Array
from solvers.site.contact.bodies import Body


class Seat:
    """A flexible plate is factored on springs, and what they miss of the ground is carried as a load."""

    def __init__(
        self,
        body: Body,
        blocks: Sequence[tuple[slice, Array]],
        touching: Array | None,
        tick: Callable[[], None],
    ) -> None:
        """The ground's `blocks`, on runs of cells, are overwritten. `touching` [cell] is None for all."""
        self._body, self._factors, springs = body, [], np.zeros(len(body.cells))
        for span, block in blocks:
            tick()
            cells: slice | Array = span
            if touching is not None:
                kept = np.flatnonzero(touching[span])
                cells, block = kept + span.start, block[kept][:, kept]
            if len(block):
                areas = body.cells.areas[cells].astype(np.float32)
                springs[cells] = 2 * areas / np.maximum(areas @ block, np.abs(block.diagonal()) * areas)
                self._factors.append((cells, *lapack.sgetrf(block.T, overwrite_a=True)[:2]))
        if plate := body.plate:
            self._springs = springs[plate.owners] * plate.shares
            self._plate = plate.on_springs(self._springs, tick)
        else:
            self._rigid_forces = self.forces(body.planes)
            self._flexibility = np.linalg.inv(self._rigid_forces @ body.planes.T)

    @property
    def piece_count(self) -> int:
        return len(self._springs) if self._body.plate else 0

    @property
    def plane_fit(self) -> Array:
        """[cell, 3]: the plate's rigid motion, from how far the ground would settle under each cell."""
        return self._body.plane_fit if self._body.plate else self._rigid_forces.T @ self._flexibility

    def forces(self, settlements: Array) -> Array:
        """[vector, cell]: the forces that give each block those settlements."""
        forces = np.zeros(settlements.shape)
        for cells, factors, pivots in self._factors:
            forces[:, cells] = lapack.sgetrs(factors, pivots, settlements[:, cells].T)[0].T
        return forces

    def respond(self, loads: Array | float, outside: Array, pieces: Array) -> tuple[Array, Array, Array]:
        """The unknowns, the cells' forces and the pieces' deflections, each with a row for each vector.

        `outside` is what all else makes the cells settle, and `pieces` a guess at their deflections.
        The forces balance the loads whatever the guess.
        """
        if not (plate := self._body.plate):
            forces = self.forces(-outside) if outside.any() else np.zeros(outside.shape)
            unknowns = (loads - forces @ self._body.planes.T) @ self._flexibility
            return unknowns, forces + unknowns @ self._rigid_forces, pieces
        forces = self.forces((plate.to_cells @ pieces.T).T - outside)
        missed = forces[:, plate.owners] * plate.shares - self._springs * pieces
        unknowns = self._plate.solve(loads - (plate.from_pieces @ missed.T).T)
        # A lifted part acts on nothing, and may rise so far as to drown the rest in the iteration's norm.
        pieces = (plate.on_pieces @ unknowns.T).T * (self._springs != 0)
        return unknowns, (plate.sums @ (missed + self._springs * pieces).T).T, pieces
