"""Elimination, compiled and not, on a system made from its solution."""

import numpy as np
import pytest

from solvers import loops
from solvers.compiled import compiled

RANDOM = np.random.default_rng(0)


@pytest.mark.parametrize("eliminate", [loops.eliminate, compiled(loops._eliminate)])
def test_elimination_solves_a_passive_system_however_it_is_scaled(eliminate):
    stored, lost = RANDOM.normal(size=(2, 9, 9))
    matrix, solutions = stored @ stored.T - 1j * lost @ lost.T, RANDOM.normal(size=(9, 2, 2)) @ [1, 1j]
    scales = np.repeat([1e-12, 1.0, 1e12j], 3)[:, None]
    system = np.pad(scales * np.hstack([matrix * scales.T, matrix @ solutions]), (1, 0), constant_values=7)
    eliminate(system, 1)
    np.testing.assert_allclose(system[1:, 10:] * scales, solutions, rtol=1e-9)
