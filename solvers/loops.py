"""What lets one source be plain loops when it is compiled, and whole-array numpy calls when it is not.

A worker starts each job with cold caches, where a small numpy call costs as much as thousands of sums.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from solvers.arrays import Array, contract
from solvers.compiled import compiled_as


# With a signed index, which might count from the end, the compiler would gather the numbers one by one.
@compiled_as(lambda count: range(np.uint64(count)))
def every(count: int) -> Iterable[Any]:
    """Indices along an axis. Uncompiled they come at once, so the loop's body may not branch on a value."""
    return (slice(count),)


@compiled_as(lambda condition, yes, no: yes if condition else no)
def where(condition: Any, yes: Any, no: Any) -> Any:
    return np.where(condition, yes, no)


@compiled_as(lambda value: value)
def greatest(values: Any) -> Any:
    """Of what the body of a loop over `every` has in hand, leaving out NaN."""
    return np.fmax.reduce(values, axis=None, initial=-np.inf)


@compiled_as(lambda value: value)
def summed(values: Any) -> Any:
    """Over the innermost loop over `every`, which must take the last axis."""
    return values.sum(axis=-1)


@compiled_as(lambda spent: np.exp(-spent) if spent < 50 else 0.0)
def decay(spent: Any) -> Any:
    """exp(−spent), or 0 long before that would underflow, which is slow."""
    return np.exp(-np.minimum(spent, 50)) * (spent < 50)


def _add(total: Array, factor: float, matrix: Array) -> None:
    for row in range(total.shape[0]):
        for column in every(total.shape[1]):
            total[row, column] += factor * matrix[row, column]


@compiled_as(_add)
def add(total: Array, factor: float, matrix: Array) -> None:
    total += matrix if factor == 1 else factor * matrix


def _add_product(total: Array, factor: float, left: Array, right: Array) -> None:
    for column in range(total.shape[1]):
        for row in range(total.shape[0]):
            product = 0.0
            for inner in every(right.shape[0]):
                product += left[row, inner] * right[inner, column]
            total[row, column] += factor * product


@compiled_as(_add_product)
def add_product(total: Array, factor: float, left: Array, right: Array) -> None:
    total += factor * (left @ right if left.dtype == complex else contract(left, right))


def _eliminate(system: Array, first: int) -> None:
    size, width = system.shape
    for step in range(first, size):
        system[step, step] = inverse = np.reciprocal(system[step, step])
        for row in range(step + 1, size):
            multiple = system[step, row] * inverse
            for at in range(np.uint64(row), np.uint64(width)):
                system[row, at] -= multiple * system[step, at]
    for column in range(size, width):
        for row in range(size - 1, first - 1, -1):
            entry = system[row, column]
            for later in range(row + 1, size):
                entry -= system[row, later] * system[later, column]
            system[row, column] = entry * system[row, row]


@compiled_as(_eliminate)
def eliminate(system: Array, first: int) -> None:
    """Put the solutions of a symmetric matrix in place of the right sides that follow it, and spoil the rest.

    Rows and columns before the `first` take no part. The matrix is a compliance, of something that stores and
    loses energy but makes none. So its real and imaginary parts are each definite, and it needs no pivots
    (Drury 2013). LAPACK chooses them all the same, and so must have the rows scaled alike.
    """
    own, size = system[first:, first:], len(system) - first
    own *= np.abs(own.diagonal())[:, None] ** -0.5
    own[:, size:] = np.linalg.solve(own[:, :size], own[:, size:])
