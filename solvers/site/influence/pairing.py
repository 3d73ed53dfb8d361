"""Which boxes of cells see each other cell by cell, and which through their nodes."""

from collections.abc import Sequence

import numpy as np

from solvers.arrays import Array
from solvers.site.influence.clusters import CHILD, START, STOP, Clusters
from solvers.site.outlines.shapes import Frame

_ORDERS = np.array([2, 3, 4, 6, 8, 0])  # 0: no order serves
_MOST_CARE = 1e-4


class Forest:
    """The boxes of several trees, on the site's axes and with the site's numbers for their cells."""

    def __init__(
        self,
        trees: Sequence[Clusters],
        frames: Sequence[Frame],
        depths: Sequence[float],
        loads: Array,
        flexible: Array,
    ) -> None:
        """With the size of each tree's load, and whether its plate is flexible."""
        self.trees, self.frames = trees, frames
        counts = [len(tree.links) for tree in trees]
        self.roots = np.cumsum([0, *counts])[:-1]
        self.owners = np.repeat(np.arange(len(trees)), counts)
        self.first_cells = np.cumsum([0, *(len(tree.cells) for tree in trees)])
        links = np.concatenate([tree.links for tree in trees])
        self.starts, self.sizes = (
            links[:, START] + self.first_cells[self.owners],
            links[:, STOP] - links[:, START],
        )
        self._children = np.where(links[:, CHILD] > 0, links[:, CHILD] + self.roots[self.owners], 0)
        self.centres = np.concatenate(
            [f.outward(tree.centres) for tree, f in zip(trees, frames, strict=True)]
        )
        self.halves = np.concatenate([tree.halves for tree in trees])
        self._turns = np.exp(1j * np.array([frame.angle for frame in frames]))[self.owners]
        self._depths = np.array(depths)[self.owners]
        self._loads, self._flexible = loads[self.owners] + 1e-300, flexible[self.owners]

    def interpolation(self, box: int, order: int) -> tuple[Array, Array]:
        owner = self.owners[box]
        nodes, shares = self.trees[owner].interpolation(int(box - self.roots[owner]), int(order))
        return self.frames[owner].outward(nodes), shares

    def _gaps(self, first: Array, second: Array) -> Array:
        """No more than the distance between boxes: that from the first to a box like it round the second."""
        offsets = (self.centres[second] - self.centres[first]).view(complex)[:, 0] / self._turns[first]
        turn, (x, y) = self._turns[second] / self._turns[first], self.halves[second].T
        cosine, sine = np.abs(turn.real), np.abs(turn.imag)
        clear = np.abs(np.c_[offsets.real, offsets.imag]) - self.halves[first]
        clear -= np.c_[cosine * x + sine * y, sine * x + cosine * y]
        return np.sqrt(
            (np.maximum(clear, 0) ** 2).sum(axis=1) + (self._depths[first] - self._depths[second]) ** 2
        )

    def _care(self, boxes: Array) -> Array:
        """[pair]: the share of the usual error that is allowed.

        A lightly loaded plate's moments come from how a heavy neighbour curves the ground under it.
        """
        loads = self._loads[boxes]
        return np.where(self._flexible[boxes], loads / loads.max(axis=0), 1).min(axis=0).clip(_MOST_CARE)

    def pairs(self, blocks: Array, error: float) -> tuple[Array, Array]:
        """Pairs of boxes [2, pair] that hold each pair of cells in different `blocks`, and their orders.

        Order 0 stands for the cells themselves.
        """
        boxes, found = blocks[np.array(np.triu_indices(len(blocks), 1))], [np.empty((4, 0), int)]
        while boxes.size:
            reaches = self.halves.max(axis=1)[boxes]
            ratios = np.maximum(self._gaps(*boxes) / reaches, 1e-3)
            # Interpolation converges like a power of Bernstein's ellipse, and far boxes matter less.
            needed = -np.log(error * self._care(boxes) * (2 + ratios)) / np.arcsinh(ratios)
            orders = _ORDERS[np.searchsorted(_ORDERS[:-1], needed)]
            splitting = reaches * ((orders == 0) & (self._children[boxes] > 0))
            done = ~splitting.any(axis=0)
            found.append(np.concatenate([boxes, orders * (orders**2 < self.sizes[boxes])])[:, done])
            boxes, larger = boxes[:, ~done], splitting[:, ~done].argmax(axis=0)
            split, other = np.where(larger, boxes[::-1], boxes)
            boxes = np.array([np.append(self._children[split], self._children[split] + 1), np.tile(other, 2)])
        together = np.concatenate(found, axis=1)
        return together[:2], together[2:]
