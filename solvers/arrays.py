"""The array type, and Gauss's rule on panels."""

from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import NDArray

Array = NDArray[Any]
LANES = 8  # the numbers that compiled formulas take at a time

_legendre_rule = cache(leggauss)


def gauss_panels(edges: Array, order: int) -> tuple[Array, Array]:
    """Nodes and weights of an `order`-point rule on each interval between `edges`."""
    nodes, weights = _legendre_rule(order)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()


def contract(weights: Array, values: Array) -> Array:
    """`weights @ values` for real weights, without promoting them when the values are complex."""
    if not np.iscomplexobj(values):
        return weights @ values
    return (weights @ np.ascontiguousarray(values).view(np.float64)).view(np.complex128)
