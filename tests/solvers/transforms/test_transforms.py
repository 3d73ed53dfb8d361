"""The quadratures and the inversion, against tabulated integrals (DLMF 10.22) and exponentials."""

import numpy as np
import pytest
from scipy.special import hankel1e, jv

from solvers.arrays import gauss_panels
from solvers.transforms.bessel import bessel_run, hankel_envelope_run
from solvers.transforms.disc_basis import DiscBasis
from solvers.transforms.distant import DistantRadii
from solvers.transforms.galerkin import product_integrals
from solvers.transforms.laplace import Inversion
from solvers.transforms.lattice import LogGrid
from solvers.transforms.radial import Source, field_weights, high_pass, high_pass_extent

GRID = LogGrid.covering(1e-7, 1e6, 0.2)


@pytest.mark.parametrize("top", [2, 40.5, 399])
def test_the_recurrences_agree_with_scipy(top):
    x, orders = np.geomspace(1e-7, 3000, 400), np.arange(top % 1, top + 0.1)[:, None]
    np.testing.assert_allclose(bessel_run(top, x), jv(orders, x), atol=1e-12)
    x = x[x > max(20, 1.5 * top)]
    np.testing.assert_allclose(hankel_envelope_run(top, x), hankel1e(orders, x), atol=1e-12)


@pytest.mark.parametrize("count", [6, 40])
def test_bessel_functions_two_orders_apart_are_orthogonal(count):
    expected = np.diag(1 / (1 + 4 * np.arange(count)))
    ones = np.ones((1, len(GRID.wavenumbers)), complex)
    np.testing.assert_allclose(product_integrals(0.5, 0.5, count, GRID, ones, 0)[0], expected, atol=1e-12)


def test_the_error_falls_exponentially_with_the_step():
    """∫ exp(−ξ) sin²ξ/ξ² dξ = atan 2 − ln(5)/4."""
    errors = []
    for step in (0.6, 0.3, 0.15):
        grid = LogGrid.covering(1e-7, 1e3, step)
        found = (
            product_integrals(0.5, 0.5, 1, grid, np.exp(0j - grid.wavenumbers)[None], 0).item() * np.pi / 2
        )
        errors.append(abs(found - np.arctan(2) + np.log(5) / 4))
    assert errors[1] < 10 * errors[0] ** 1.5
    assert errors[2] < 1e-11


@pytest.mark.parametrize("exponent", [-0.5, 0, 0.5])
@pytest.mark.parametrize("r", [0, 0.3, 0.7, 0.999, 1.001, 1.2, 2.9, 100])
def test_a_basis_is_the_inverse_transform_of_its_source(exponent, r):
    basis = DiscBasis(exponent, 40)
    found = field_weights(basis.source, r, ((0, 1),), GRID)[0].sum(axis=-1)
    expected = basis.values(np.array([1 - r**2]))[0] if r < 1 else 0
    np.testing.assert_allclose(found, expected, atol=1e-7)


def test_a_point_source_gives_lipschitzs_integral_and_its_short_waves_stay_near_it():
    for r in (0, 1e-3, 1, 50):
        weights = field_weights(Source(0, radius=0), r, ((0, 0),), GRID)[0, 0]
        assert weights @ np.exp(-GRID.wavenumbers) == pytest.approx(1 / np.hypot(1, r), rel=1e-7)
    near, far = (
        field_weights(Source(0, -3, 0, above=50), r, ((0, 1),), GRID).sum() for r in (0, high_pass_extent(50))
    )
    assert abs(far) < 1e-6 * near


@pytest.mark.parametrize("spacing", [0.85, 0.6, 0.44])
def test_every_exponential_is_inverted_to_the_stated_error(spacing):
    inversion, rates, times = (
        Inversion.covering(10, 1e8, spacing),
        np.geomspace(1e-20, 1e12, 900),
        np.geomspace(10, 1e8, 57),
    )
    nodes = inversion.nodes[:, None]
    found = inversion.invert(np.exp(-np.outer(times, inversion.rates)), nodes / (nodes + rates))
    assert np.abs(found - np.exp(-np.outer(times, rates))).max() < 20 * np.exp(-(np.pi**2) / spacing)


@pytest.mark.parametrize("depth", [0.03, 1.0, 50.0])
@pytest.mark.parametrize("source", [DiscBasis(-0.5, 12).source, Source(1, -1, 0.4), Source(0, 0, 0, above=9)])
@pytest.mark.parametrize("count", [2, 25])
def test_weights_for_many_distant_radii_agree_with_direct_quadrature(source, depth, count):
    grid, kernels = LogGrid.covering(1e-8, 1e4, 0.15), ((0, 0), (1, 0), (0, 1), (1, 1), (2, 1))
    radii, waves = np.linspace(0, 2.5, count), np.searchsorted(grid.wavenumbers, 28 / depth) + 1
    weights = DistantRadii(radii, kernels, grid, waves).weights(source)
    found = weights @ np.exp(-depth * grid.wavenumbers[:waves])
    found = np.pad(found, ((0, 0), (0, 0), (0, source.count - found.shape[2])))
    xi, weights = gauss_panels(np.linspace(0, 36 / depth, 150 + int(10 / depth)), 12)
    weights *= np.exp(-depth * xi) * xi**source.power * (high_pass(xi, source.above) if source.above else 1)
    sources = jv(source.order + 2 * np.arange(source.count), xi[:, None] * source.radius)
    expected = np.array([jv(m, radii[[0, -1], None] * xi) * xi**p * weights @ sources for m, p in kernels])
    scale = max(np.abs(expected).max(), 1e-3)
    np.testing.assert_allclose(found[[0, -1]].swapaxes(0, 1), expected, rtol=0, atol=1e-7 * scale)
