"""Consolidation against closed forms, its limits, and the behaviour that the literature reports."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import erfc

from solvers.machine_code import MACHINE_CODE
from tests.solvers.plate.cases import (
    EVEN,
    MODULUS,
    NO_PLATE,
    PRESSURE,
    RADIUS,
    RIGID,
    assert_close,
    assert_same_state,
    clay,
    codes,
    column,
    diffusivity,
    run,
    slab,
    soil,
)
from tests.support.uncompiled import unload

SEALED = {"drainage": "impermeable"}
ROOTS = np.pi * (np.arange(400) + 0.5)


def terzaghi_degree(factor):
    return 1 - np.exp(-np.multiply.outer(factor, ROOTS**2)) @ (2 / ROOTS**2)


def mcnamee_gibson_degree(factor):
    """McNamee and Gibson (1960): the centre of a loaded area on a half-space with ν = 0."""
    return 2 * np.sqrt(factor / np.pi) * -np.expm1(-1 / (4 * factor)) + erfc(1 / (2 * np.sqrt(factor)))


def test_a_loaded_area_follows_mcnamee_and_gibson_over_twelve_decades():
    factors, layer = np.geomspace(1e-6, 1e6, 25), clay(0)
    unit = RADIUS**2 / diffusivity(layer)
    result = run(NO_PLATE, [layer], times=list(factors * unit), radii=[0], tolerance=1e-6)
    degrees = mcnamee_gibson_degree(factors)
    assert_close(
        column(result.history, "settlement"), PRESSURE * RADIUS / (2 * MODULUS) * (1 + degrees), 1e-6
    )
    assert_close(column(result.history, "degree_of_consolidation"), degrees, 1e-5)
    for found, degree in ((result.t50, 0.5), (result.t90, 0.9)):
        expected = brentq(lambda factor, u=degree: mcnamee_gibson_degree(factor) - u, 1e-3, 1e3)
        assert found == pytest.approx(expected * unit, rel=1e-5)


@pytest.mark.parametrize("base", ["impermeable", "permeable"])
def test_a_wide_fill_is_terzaghis_oedometer(base):
    depth, factors = RADIUS / 50, np.array([0.003, 0.05, 0.3, 1.5])
    layer, path = clay(thickness=depth), depth / (2 if base == "permeable" else 1)
    times = list(factors * path**2 / diffusivity(layer))
    result = run(
        NO_PLATE, [layer], points=[(0, path / 2)], ground={"base": {"drainage": base}}, times=times, radii=[0]
    )
    assert_close(
        column(result.history, "settlement"),
        PRESSURE * depth / (3 * MODULUS) * terzaghi_degree(factors),
        1e-4,
    )
    isochrone = np.exp(-np.outer(factors, ROOTS**2)) @ (2 / ROOTS * np.sin(ROOTS / 2))
    assert_close([state.points[0].pore_pressure for state in result.history], PRESSURE * isochrone, 1e-3)
    assert result.t50 == pytest.approx(0.196731 * path**2 / diffusivity(layer), rel=1e-3)


def test_a_sand_seam_drains_the_clays_on_both_its_sides():
    """Each clay is an oedometer: the upper drains both ways, the lower upward."""
    layer, factors = clay(thickness=0.02), np.array([0.02, 0.2, 1])
    times = list(factors * 0.02**2 / diffusivity(layer))
    result = run(
        NO_PLATE, [layer, soil(0.25, thickness=0.01), layer], points=[(0, 0.025)], times=times, radii=[0]
    )
    shortened = 0.01 + 0.02 * (terzaghi_degree(4 * factors) + terzaghi_degree(factors))
    assert_close(column(result.history, "settlement"), PRESSURE / (3 * MODULUS) * shortened, 1e-4)
    assert [state.points[0].pore_pressure for state in result.history] == [0] * 3


def test_a_very_permeable_layer_acts_as_a_free_draining_one():
    def history(seam):
        return run(
            slab(1) | SEALED, [clay(thickness=1), seam, clay(thickness=4)], times=[1e4, 1e5, 1e6]
        ).history

    for gravel, free in zip(
        history(clay(thickness=0.5, permeability=1.0)), history(soil(0.25, thickness=0.5)), strict=True
    ):
        assert_same_state(gravel, free)


def test_the_history_runs_from_the_undrained_state_to_the_drained_one():
    plate = slab(0.5) | SEALED | {"depth": 1}
    layers = [clay(thickness=3, undrained_poisson_ratio=0.4, skempton_b=0.8), clay(0.1, thickness=5)]
    points = [(0, 2), (3, 0.5)]
    result = run(plate, layers, points=points, times=[0, 1e-4, 1e13])
    undrained, drained = (run(plate, layers, points=points, condition=c) for c in ("undrained", "drained"))
    for state in (result.initial, *result.history[:2]):
        assert_same_state(state, undrained)
    for state in (result.final, result.history[2]):
        assert_same_state(state, drained)
    assert column(result.history, "degree_of_consolidation") == pytest.approx([0, 0, 1], abs=1e-4)


def test_pore_pressure_rises_before_it_falls():
    """The Mandel–Cryer effect, which is strongest at ν = 0."""
    layer = clay(0)
    times = list(np.geomspace(1e-3, 10, 21) * RADIUS**2 / diffusivity(layer))
    result = run(NO_PLATE, [layer], points=[(0, RADIUS)], times=times, radii=[0])
    start, pressures = (
        result.initial.points[0].pore_pressure,
        [s.points[0].pore_pressure for s in result.history],
    )
    assert start == pytest.approx(PRESSURE * (1 - 0.5**0.5), rel=1e-4)  # Love's mean stress
    assert max(pressures) > 1.1 * start
    assert pressures[-1] < 0.05 * start


def test_whatever_drains_more_finishes_sooner_at_the_same_settlement():
    def solved(plate=RIGID, layer=None, **ground):
        return run(plate, [clay(thickness=3, **(layer or {}))], ground=ground, times=[1e5], radii=[0])

    usual = solved()
    quicker = [solved(base={"drainage": "permeable"}), solved(layer={"horizontal_permeability": 1e-8})]
    slower = [solved(RIGID | SEALED), solved(surface_drainage="impermeable")]
    assert max(r.t90 for r in quicker) < usual.t90 < slower[0].t90 < slower[1].t90
    assert [r.final.settlement for r in quicker + slower] == pytest.approx(
        [usual.final.settlement] * 4, rel=1e-4
    )


def test_a_sealed_surface_stays_sealed_under_any_plate():
    permeable, sealed = (
        run(plate, [clay()], ground={"surface_drainage": "impermeable"}, times=[1e5], points=[(0, 0)])
        for plate in (RIGID, RIGID | SEALED)
    )
    assert permeable.history == sealed.history
    assert permeable.history[0].points[0].pore_pressure > 0.1 * PRESSURE


def test_a_sealed_tank_floor_is_the_limit_of_a_flexible_sealed_plate():
    floor, sheet = (
        run(p | SEALED, [clay()], times=[1e5, 1e6], radii=[0], points=[(0, 0)])
        for p in (NO_PLATE, slab(1e-6))
    )
    assert_close(column(floor.history, "settlement"), column(sheet.history, "settlement"), 1e-3)
    assert floor.history[0].points[0].pore_pressure == pytest.approx(
        sheet.history[0].points[0].pore_pressure, rel=2e-3
    )


def test_a_sealed_plate_under_a_wet_layer_seals_that_face():
    """The ground above is pulled down, so its water is in suction, which a permeable plate relieves."""
    layers, points = [clay(thickness=2), soil()], [(0, 1.999)]
    sealed, open_ = (
        run(RIGID | {"depth": 2} | extra, layers, points=points, times=[1e4]) for extra in (SEALED, {})
    )
    assert sealed.history[0].points[0].pore_pressure < 20 * open_.history[0].points[0].pore_pressure < 0


@pytest.mark.parametrize(
    "layers", [[clay()], [clay(thickness=1, permeability=1e-4), clay(thickness=5, permeability=1e-12)]]
)
def test_default_times_cover_the_whole_process_and_t50_does_not_depend_on_the_times(layers):
    result = run(RIGID, layers, times=None, radii=[0])
    degrees, steps = (
        column(result.history, "degree_of_consolidation"),
        np.diff(np.log(column(result.history, "time"))),
    )
    assert len(degrees) == 50
    assert degrees[0] < 0.01 < 0.99 < degrees[-1]
    assert steps == pytest.approx(steps[0])
    for times in ([1e-2], [1e15], []):
        other = run(RIGID, layers, times=times, radii=[0])
        assert (other.t50, other.t90) == pytest.approx((result.t50, result.t90), rel=1e-3)
    halves = run(RIGID, layers, times=[result.t50, result.t90], radii=[0])
    assert column(halves.history, "degree_of_consolidation") == pytest.approx([0.5, 0.9], abs=1e-4)


def test_dry_ground_has_nothing_to_consolidate():
    result = run(RIGID, [soil()], [EVEN | {"history": [[0, 0], [100, 1]]}], times=[25, 200])
    assert (result.t50, result.t90, result.history[0].degree_of_consolidation) == (None, None, None)
    assert column(result.history, "settlement") == pytest.approx(
        result.final.settlement * np.array([0.25, 1])
    )
    assert codes(result) == {"nothing_to_consolidate"}


@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize(
    ("order", "depth", "base", "expected"),
    [(1, 0, "permeable", [0.0145415, 0.0187267]), (-1, 9, "impermeable", [0.0077579, 0.0103514])],
)
def test_many_beds_of_sand_and_clay_settle_as_finite_elements_do(
    order, depth, base, expected, compiled, monkeypatch
):
    """From `benchmarks.fem` at its coarse level. Short waves die out before they reach the far beds."""
    MACHINE_CODE.load() if compiled else unload(monkeypatch)
    beds = [soil(shear_modulus=2e7, thickness=1.5), clay(0.3, shear_modulus=3e6, thickness=1.5)]
    plate, ground = {"radius": 3, "depth": depth, **RIGID}, {"base": {"drainage": base}}
    result = run(plate, beds[::order] * 6, ground=ground, times=[3e4, 3e5])
    assert_close(column(result.history, "settlement"), expected, 1e-4)
