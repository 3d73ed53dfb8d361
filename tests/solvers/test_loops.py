"""The compiled twins of numpy's calls, against LAPACK and BLAS."""

import numpy as np
import pytest

from solvers import loops
from solvers.compiled import compiled

RANDOM = np.random.default_rng(0)


@pytest.mark.parametrize("eliminate", [loops.eliminate, compiled(loops._eliminate)])
def test_elimination_pivots_however_the_rows_are_scaled(eliminate):
    matrix, solutions = np.hsplit(RANDOM.normal(size=(9, 11, 2)) @ [1, 1j], [9])
    matrix[0, 0] = 1e-13
    scales = np.repeat([1e-12, 1.0, 1e12], 3)[:, None]
    system = scales * np.hstack([matrix * scales.T, matrix @ solutions])
    eliminate(system, 0)
    np.testing.assert_allclose(system[:, 9:] * scales, solutions, rtol=1e-9)
