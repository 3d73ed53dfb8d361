"""Cells in nested boxes. Seen from afar, a box's cells act as a few forces at Chebyshev's points."""

from functools import cache

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from solvers.arrays import Array
from solvers.site.mesh.cells import Cells
from solvers.site.mesh.halving import halvings

_LEAF = 48
START, STOP, CHILD = range(3)


@cache
def chebyshev_nodes(order: int) -> Array:
    """[node, 2], on the square from −1 to 1."""
    return np.stack(np.meshgrid(*[chebpts1(order)] * 2, indexing="ij"), axis=-1).reshape(-1, 2)


@cache
def _lagrange(order: int) -> Array:
    return np.linalg.inv(chebvander(chebpts1(order), order - 1))


def _axis_shares(places: Array, order: int) -> Array:
    return (chebvander(places.ravel(), order - 1) @ _lagrange(order)).reshape(*places.shape, order)


def node_shares(places: Array, order: int) -> Array:
    """[..., node]: the weights that interpolate from the nodes to places [..., 2] on that square."""
    x, y = np.moveaxis(_axis_shares(places, order), -2, 0)
    return (x[..., None] * y[..., None, :]).reshape(*x.shape[:-1], order**2)


class Clusters:
    """A binary tree, with its root first. It puts `cells` in an order that keeps each box's together."""

    def __init__(self, cells: Cells) -> None:
        order, levels = halvings(cells.centroids, _LEAF)
        self.cells = Cells(cells.corners[order])
        starts, stops = (np.concatenate([own[part] for own in levels]) for part in (np.s_[:-1], np.s_[1:]))
        halves = 2 * np.arange(len(starts)) + 1
        self.links = np.column_stack([starts, stops, halves * (halves < len(starts))])
        """[box, 3]: its first cell, the end of its cells, and the first of its two halves, or 0."""
        low, high = (
            np.concatenate(
                [bound.reduceat(self.cells.corners.reshape(-1, 2), 4 * own[:-1]) for own in levels]
            )
            for bound in (np.minimum, np.maximum)
        )
        self.centres, self.halves = (low + high) / 2, (high - low) / 2
        self._interpolations: dict[tuple[int, int], tuple[Array, Array]] = {}

    def cut(self, most: int) -> list[int]:
        """The largest boxes with at most so many cells, which hold each cell once, in order."""
        boxes, found = [0], []
        while boxes:
            start, stop, child = self.links[box := boxes.pop()]
            if stop - start > most and child:
                boxes += [child + 1, child]
            else:
                found.append(int(box))
        return found

    def span(self, box: int) -> slice:
        return slice(*self.links[box, :2].tolist())

    def interpolation(self, box: int, order: int) -> tuple[Array, Array]:
        """A box's nodes [node, 2], and the share [node, cell] of each cell's force that each takes."""
        if (box, order) not in self._interpolations:
            points, weights = (each[self.span(box)] for each in self.cells.rule)
            across = _axis_shares((points - self.centres[box]) / self.halves[box], order)
            shares = (across[:, :, 0] * weights[..., None]).swapaxes(1, 2) @ across[:, :, 1]
            self._interpolations[box, order] = (
                self.centres[box] + self.halves[box] * chebyshev_nodes(order),
                shares.reshape(len(shares), -1).T,
            )
        return self._interpolations[box, order]
