"""The ground's response against the matrix exponential of Biot's equations, and the order of the slicing."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.linalg import expm

from solvers.ground import Drains, Ground, Layer
from solvers.ground.added_stress import AddedStress
from solvers.ground.cases import Cases, creep_factor
from solvers.ground.linear import linearised
from solvers.ground.modes import P, S, T, U, V, W
from solvers.ground.response import Spectrum
from solvers.ground.slicing import Slicing
from solvers.ground.strata import Strata
from solvers.machine_code import MACHINE_CODE
from solvers.outcome import ignore_progress
from solvers.refinement import LEVELS
from tests.support.uncompiled import unload


@pytest.fixture(autouse=True, params=["numpy", "machine code"])
def _either_way(request, monkeypatch):
    MACHINE_CODE.load()
    if request.param == "numpy":
        unload(monkeypatch)


def biot_matrix(layer, xi, s, depth=None, permeabilities=None):
    """d/dz of the state, straight from Hooke's law, equilibrium, Darcy's law and the storage equation."""
    g, nu, nu_u, alpha = (
        layer.modulus if depth is None else layer.modulus_at(depth),
        layer.poisson_ratio,
        layer.undrained_poisson_ratio,
        layer.biot_coefficient,
    )
    storage = alpha**2 * (1 - 2 * nu_u) * (1 - 2 * nu) / (2 * g * (nu_u - nu)) if layer.wet else 0
    g /= creep_factor(layer.creep_ratio, np.array([s * layer.creep_time]))[0]
    lame = 2 * g * nu / (1 - 2 * nu)
    vertical, horizontal = permeabilities or (layer.mobility, layer.mobility * layer.anisotropy)
    unit, rows = np.eye(6), np.zeros((6, 6), complex)
    rows[U] = xi * (unit[T] / g + unit[W])
    rows[W] = xi * (unit[S] + alpha * unit[P] - lame * unit[U]) / (lame + 2 * g)
    volume = xi * unit[U] + rows[W]
    rows[T] = lame * volume + xi * (2 * g * unit[U] - alpha * unit[P])
    rows[S] = -xi * unit[T]
    if layer.wet:
        rows[P] = s / (vertical * xi) * unit[V]
        rows[V] = alpha * volume + xi * (storage + horizontal * (xi**2 + layer.sink) / s) * unit[P]
    return rows


DRAINS = Drains(spacing=1.5, pattern="square", diameter=0.1)
CREEP = {"creep_ratio": 0.4, "creep_time": 0.2}


@pytest.mark.parametrize("extra", [{}, {"drains": DRAINS}, CREEP])
@pytest.mark.parametrize("s", [1e-3j, 1j, 20j, 2.0, 1 + 3j])
def test_two_wet_layers_agree_with_the_matrix_exponential(s, extra):
    layers = [
        Layer(
            thickness=0.7,
            shear_modulus=1,
            poisson_ratio=0.2,
            permeability=1,
            horizontal_permeability=3,
            **extra,
        ),
        Layer(
            thickness=0.5,
            shear_modulus=4,
            poisson_ratio=0.1,
            permeability=0.3,
            undrained_poisson_ratio=0.4,
            skempton_b=0.7,
            **extra,
        ),
    ]
    strata, xi = Strata.of(Ground(layers=layers, water_unit_weight=1), 1), 1.3
    spectrum = Spectrum(strata, np.array([xi]), Cases(laplace=np.array([s])), Slicing((1,), 1, 1, 1, 1))
    found = spectrum.response(0.4, (T, S, P), [0.1, 1.0], ignore_progress)[..., 0, 0]

    upper, lower = (biot_matrix(layer, xi, s) for layer in strata.layers)
    at_surface, jumps = np.eye(6)[:, [U, W, V]], np.eye(6)[:, [T, S, P]]
    to_base = (expm(lower * 0.5) @ expm(upper * 0.3))[[U, W, V]]
    surface = at_surface @ np.linalg.solve(to_base @ expm(upper * 0.4) @ at_surface, -to_base @ jumps)
    deep = expm(lower * 0.3) @ expm(upper * 0.3) @ (expm(upper * 0.4) @ surface + jumps)
    np.testing.assert_allclose(found, [expm(upper * 0.1) @ surface, deep], rtol=1e-7, atol=1e-10)


@pytest.mark.parametrize(("multiples", "order"), [((1,), 2), ((1, 2), 4), ((1, 2, 3), 6)])
def test_each_further_sweep_adds_two_to_the_order_of_the_slicing(multiples, order):
    strata = Strata.of(
        Ground(layers=[Layer(thickness=2, shear_modulus=1, modulus_gradient=2, poisson_ratio=0.3)]), 1
    )

    def compliance(some):
        spectrum = Spectrum(strata, np.array([0.8]), Cases((False,)), Slicing(some, 1, 20, 1e-6, 1))
        return spectrum.response(0, [S], [0], ignore_progress)[0, W].item()

    exact = compliance((16, 24, 32, 48))
    coarse, fine = (abs(compliance(tuple(m * factor for m in multiples)) - exact) for factor in (4, 8))
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.3)


def by_integration(strata, xi, s, permeabilities=lambda modulus: None):
    """The surface's state under a jump in S there, for one layer on a rough, sealed base."""
    (layer,) = strata.layers

    def slope(z, states):
        matrix = biot_matrix(layer, xi, s, z, permeabilities(layer.modulus_at(z)))
        return (matrix @ states.reshape(6, 3)).ravel()

    states = np.eye(6, dtype=complex)[:, [T, S, P]]
    faces = [strata.bottom, *strata.breaks[::-1]]
    for ends in pairwise(faces):
        states = (
            solve_ivp(slope, ends, states.ravel(), "DOP853", rtol=1e-9, atol=1e-14).y[:, -1].reshape(6, 3)
        )
    return states @ np.linalg.solve(states[[T, S, P]], [0, 1, 0])


def settlement_by_slices(strata, xi, s):
    spectrum = Spectrum(strata, np.array([xi]), Cases(laplace=np.array([s]), earliest=0.1), LEVELS[3].slicing)
    return spectrum.response(0, [S], [0], ignore_progress)[0, W].item()


@pytest.mark.parametrize("s", [2j, 3.0])
@pytest.mark.parametrize(
    ("flow", "permeabilities"),
    [
        ({}, lambda g: None),
        ({"permeability": 0.2, "drains": DRAINS}, lambda g: (0.2, 0.2)),
        ({"consolidation_coefficient": 0.9}, lambda g: (0.3 / g, 0.3 / g)),
        ({"consolidation_coefficient": 0.9, "horizontal_permeability": 0.5}, lambda g: (0.3 / g, 0.5)),
        ({"permeability": 0.2, "horizontal_consolidation_coefficient": 3}, lambda g: (0.2, 1 / g)),
    ],
)
def test_a_graded_creeping_layer_agrees_with_integration_through_it(flow, permeabilities, s):
    layer = Layer(thickness=1, constrained_modulus=3, modulus_gradient=9, poisson_ratio=0.25, **flow, **CREEP)
    strata = Strata.of(Ground(layers=[layer], water_unit_weight=1), 1)
    expected = by_integration(strata, 1.3, s, permeabilities)[W]
    assert settlement_by_slices(strata, 1.3, s) == pytest.approx(expected, rel=1e-6)


def test_clay_that_yields_agrees_with_integration_through_it():
    clay = Layer(
        thickness=1,
        compression_index=0.4,
        recompression_index=0.04,
        void_ratio=1,
        pre_overburden_pressure=0.5,
        unit_weight=2,
        poisson_ratio=0.25,
        consolidation_coefficient=0.9,
    )
    ground = Ground(layers=[clay], water_unit_weight=1, water_table=0.2, overburden=0.05)
    strata = Strata.of(linearised(ground, "drained", AddedStress.under_circle(1, 0.5, 0)), 1)
    assert len(strata.breaks) == 3
    expected = by_integration(strata, 1.3, 2j, lambda g: (0.3 / g, 0.3 / g))[W]
    assert settlement_by_slices(strata, 1.3, 2j) == pytest.approx(expected, rel=1e-6)


def test_a_real_variable_at_which_two_modes_decay_alike_is_no_special_case():
    layer = Layer(thickness=1, shear_modulus=1, poisson_ratio=0, permeability=1, horizontal_permeability=0.5)
    strata = Strata.of(Ground(layers=[layer], water_unit_weight=1), 1)  # c = 2, so γ = ξ = 1 at s = 1
    assert settlement_by_slices(strata, 1.0, 1.0) == pytest.approx(
        by_integration(strata, 1.0, 1.0)[W], rel=1e-7
    )


@pytest.mark.parametrize("z", [1e-3, 1.0, 499.0, 501.0, 1e6])
def test_the_creep_factor_is_the_transform_of_the_creep_law(z):
    expected = quad(lambda x: np.exp(-x) * np.log10(1 + x / z), 0, 50, points=[0.01, 1], epsabs=0)[0]
    assert creep_factor(0.3, np.array([z]))[0] - 1 == pytest.approx(0.3 * expected, rel=1e-8)
