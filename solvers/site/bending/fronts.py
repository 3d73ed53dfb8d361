"""Cholesky's factors of a sum of element matrices, by nested dissection (George 1973).

SciPy has no sparse Cholesky, and its LU takes several times the time and the memory on a large raft.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import lapack

from solvers.arrays import Array
from solvers.compiled import compiled
from solvers.outcome import NumericalFailure
from solvers.site.mesh.halving import halvings

_LEAF = 20  # elements
_Part = tuple[Array, Array, Array]
"""Matrices [matrix, n, n], their unknowns [matrix, n], and the number of elements that use each."""


@compiled
def _arrange(unknowns: Array, uses: Array, totals: Array, places: Array) -> tuple[Array, Array, int]:
    """Each unknown once, with its summed `uses`, and how many come first because those are their `totals`.

    It notes their `places`.
    """
    for unknown in unknowns:
        places[unknown] = 0
    for entry in range(len(unknowns)):
        places[unknowns[entry]] -= uses[entry]
    met, sums, size, count = np.empty_like(unknowns), np.empty_like(unknowns), 0, 0
    for shared in range(2):
        count = size
        for unknown in unknowns:
            if places[unknown] < 0 and (shared or -places[unknown] == totals[unknown]):
                met[size], sums[size], places[unknown] = unknown, -places[unknown], size
                size += 1
    return met[:size], sums[:size], count


@compiled
def _add(front: Array, places: Array, blocks: Array) -> None:
    for block in range(len(blocks)):
        own = places[block]
        for row in range(len(own)):
            target, source = front[own[row]], blocks[block, row]
            for column in range(len(own)):
                target[np.uint64(own[column])] += source[column]


class Factors:
    """Each half of the elements eliminates the unknowns that are its alone, and hands on the rest."""

    def __init__(self, matrices: Array, numbers: Array, centres: Array, tick: Callable[[], None]) -> None:
        """`numbers` [element, unknown] place the `matrices`; `centres` [element, 2] say where to halve."""
        self._uses = np.bincount(numbers.ravel())
        self._places = np.empty(len(self._uses), int)
        self._steps: list[tuple[Array, Array, Array]] = []
        order, levels = halvings(centres, _LEAF)
        waiting: list[_Part] = []
        for number, elements in enumerate(np.split(order, levels[-1][1:-1]), 1):
            own = numbers[elements]
            waiting.append(self._eliminate([(matrices[elements], own, np.ones(own.size, int))]))
            for _ in range((number & -number).bit_length() - 1):  # the wholes that this leaf completes
                waiting[-2:] = [self._eliminate(waiting[-2:])]
                tick()

    def _eliminate(self, parts: list[_Part]) -> _Part:
        """The Schur complement of their sum."""
        met, uses, count = _arrange(
            np.concatenate([part[1] for part in parts], axis=None),
            np.concatenate([part[2] for part in parts]),
            self._uses,
            self._places,
        )
        front = np.zeros((len(met), len(met)))
        for blocks, unknowns, _ in parts:
            _add(front, self._places[unknowns], blocks)
        rest = front[count:, count:]
        if count:
            lower, failed = lapack.dpotrf(front[:count, :count], lower=True)
            if failed:
                raise NumericalFailure(
                    "A plate's stiffness could not be computed. Check the units of its thickness and its "
                    "modulus, and look for a sliver in its outline or between its zones."
                )
            inverted = lapack.dtrtri(lower, lower=True, overwrite_c=True)[0]
            coupling = inverted @ front[:count, count:]
            rest = rest - coupling.T @ coupling
            self._steps.append((met[:count], met, np.hstack([inverted.T, -inverted.T @ coupling])))
        return rest[None], met[None, count:], uses[count:]

    def solve(self, loads: Array) -> Array:
        """For loads [load, unknown]."""
        values = loads.T.copy() if len(loads) > 1 else loads[0].copy()  # a vector is indexed much faster
        for own, met, step in self._steps:
            passed = step.T @ values[own]
            values[own] = 0
            values[met] += passed
        for own, met, step in reversed(self._steps):
            values[own] = step @ values[met]
        return values.T.reshape(loads.shape)
