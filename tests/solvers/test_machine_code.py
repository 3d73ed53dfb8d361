"""The kernels give the same compiled and not, and no ordinary solve waits for the compiler."""

import os
import subprocess
import sys
from dataclasses import asdict, replace
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.accuracy.drawing import ORDINARY, draw
from benchmarks.accuracy.measuring import states_of, true_errors
from benchmarks.accuracy.reported import as_reported
from benchmarks.problems import build, solve
from solvers.ground import Drains, Ground, Layer, response
from solvers.ground.cases import Cases
from solvers.ground.response import Spectrum
from solvers.ground.strata import Strata
from solvers.machine_code import MACHINE_CODE, MachineCode
from solvers.outcome import ignore_progress
from solvers.refinement import LEVELS
from tests.support.uncompiled import unload

SAND = Layer(thickness=0.4, shear_modulus=5, poisson_ratio=0.3)
CLAY = replace(SAND, shear_modulus=1, permeability=0.3, horizontal_permeability=0.05)
LAYERS = [
    replace(SAND, modulus_gradient=4),
    replace(CLAY, modulus_gradient=2, creep_ratio=0.2, creep_time=0.1),
    replace(SAND, creep_ratio=0.1, creep_time=1),
    replace(CLAY, drains=Drains(spacing=1.5, pattern="square", diameter=0.1)),
    *[CLAY, SAND] * 4,
    replace(CLAY, thickness=None, modulus_gradient=1),
]
CASES = [Cases((True, False)), Cases(laplace=np.array([0.01j, 1j, 300j]), earliest=0.01)]


def states(cases, source, depths=(0.0, 0.5, 0.8, 1.0, 1.5)):
    strata = Strata.of(Ground(layers=LAYERS, water_unit_weight=1), 1)
    spectrum = Spectrum(strata, np.geomspace(0.01, 100, 19), cases, LEVELS[0].slicing)
    return spectrum.response(source, range(6), depths, ignore_progress)


def assert_same(found, expected):
    largest = np.abs(expected).max(axis=(0, 4), keepdims=True)
    assert (np.abs(found - expected) <= 1e-9 * largest + 1e-13).all()


@pytest.mark.parametrize("source", [0.0, 0.5, 1.0])
@pytest.mark.parametrize("cases", CASES)
def test_every_kind_of_layer_gives_the_same_either_way(cases, source, monkeypatch):
    MACHINE_CODE.load()
    compiled = states(cases, source)
    unload(monkeypatch)
    assert_same(compiled, states(cases, source))


@pytest.mark.parametrize("seed", range(8))
def test_a_random_plate_gives_the_same_either_way(seed, monkeypatch):
    spec = as_reported(seed, draw(seed, ORDINARY)) if seed % 2 else draw(seed, ORDINARY)
    MACHINE_CODE.load()
    compiled = asdict(solve(spec))
    unload(monkeypatch)
    plain = asdict(solve(spec))
    assert max(true_errors(build(spec), states_of(compiled), states_of(plain)).values()) < 1e-7
    for name in plain.keys() & {"t50", "t90", "oedometer_settlement"}:
        assert compiled[name] == pytest.approx(plain[name], rel=1e-6)
    assert compiled["warnings"] == plain["warnings"]
    assert compiled["accuracy"]["by_quantity"] == pytest.approx(plain["accuracy"]["by_quantity"], abs=1e-7)


@pytest.mark.parametrize(("name", "value"), [("_SLICES_HELD", 1), ("_UNFELT", 1e9)])
@pytest.mark.parametrize("source", [0.5, 3.0])
def test_neither_short_lots_of_waves_nor_leaving_out_unfelt_ground_changes_anything(
    name, value, source, monkeypatch
):
    MACHINE_CODE.load()
    usual = states(CASES[1], source, [source])
    monkeypatch.setattr(response, name, value)
    assert_same(usual, states(CASES[1], source, [source]))


def test_it_is_looked_for_and_then_compiled_as_going_without_costs_more(monkeypatch):
    code, asked = MachineCode(), []
    code.add(SimpleNamespace(code=None, build=lambda: asked.append(True)))
    monkeypatch.setattr("solvers.machine_code.from_cache", lambda build: asked.append(False))
    monkeypatch.setattr("solvers.machine_code.is_compiling_off", lambda: False)
    monkeypatch.delitem(sys.modules, "numba")
    for seconds, expected in ((0.2, []), (0.5, [False]), (2, [False]), (9, [False, True])):
        monkeypatch.setattr("time.process_time", iter((0, seconds)).__next__)
        with code.doing_without():
            pass
        code.load_if_due()
        assert asked == expected


def test_a_first_solve_imports_no_compiler_and_looking_in_an_empty_cache_compiles_nothing(tmp_path):
    script = """
import sys
from solvers.machine_code import MACHINE_CODE
from solvers.plate import warm_up
warm_up()
assert "numba" not in sys.modules
MACHINE_CODE.load(or_compile=False)
assert not any(kernel.code for kernel in MACHINE_CODE.kernels)
"""
    subprocess.run(
        [sys.executable, "-c", script], env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, check=True
    )
    assert not list(tmp_path.rglob("*.nbc"))
