"""Halving a set of points again and again, each part across its longer side."""

import numpy as np

from solvers.arrays import Array


def halvings(points: Array, leaf: int) -> tuple[Array, list[Array]]:
    """An order that keeps each part together, and for each level where its parts start and the last ends.

    The first level is the whole, and no part of the last has over `leaf` points.
    """
    count = len(points)
    order, levels, parts = np.arange(count), [np.array([0, count])], 1
    while count > leaf * parts:
        own, starts = points[order], levels[-1][:-1]
        spans = np.maximum.reduceat(own, starts) - np.minimum.reduceat(own, starts)
        owners = np.repeat(np.arange(parts), levels[-1][1:] - starts)
        order = order[np.lexsort((np.where(spans.argmax(axis=1)[owners], own[:, 1], own[:, 0]), owners))]
        parts *= 2
        levels.append(np.arange(parts + 1) * count // parts)
    return order, levels
