"""From rows of numbers to states, and to the differences between two solves."""

import math
from bisect import bisect_right
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.loops import every
from solvers.machine_code import kernel
from solvers.outcome import ROUNDING
from solvers.plate.problem import LoadedPlate
from solvers.plate.results import GroundPoint, Profile
from solvers.plate.scaled_problem import ScaledProblem, reported_radii
from solvers.plate.state_columns import CENTRE, MEAN, PROBES, PROFILE, RIM, StateColumns
from solvers.records import made


def negligible_sizes(scaled: ScaledProblem) -> dict[str, float]:
    """Sizes, tiny beside the loads, below which a kind counts as zero: no error is relative to less."""
    force, radius = scaled.loading.magnitude, scaled.radius
    pressure = 1e-3 * force / (math.pi * radius**2)
    nearest = min([math.hypot(r, z - scaled.depth) for r, z in scaled.points] or [1.0])
    stress = pressure / max(nearest, 1.0) ** 2
    return {
        "displacement": 0.0,
        "moment": 1e-6 * force,
        "shear_force": 1e-4 * force / radius,
        "contact_pressure": pressure,
        "stress": stress,
        "pore_pressure": stress,
    }


@kernel("f8[:, :], f8[:, :]")
def _greatest_of_each(fine: Array, coarse: Array) -> Array:
    """[2, item]: its size and its change, over the states in which it is finite."""
    found = np.zeros((2, fine.shape[1]))
    for state in range(len(fine)):
        for item in every(fine.shape[1]):
            found[0, item] = np.fmax(found[0, item], abs(fine[state, item]))
            found[1, item] = np.fmax(found[1, item], abs(fine[state, item] - coarse[state, item]))
    return found


def differences(scaled: ScaledProblem, layout: StateColumns, fine: Array, coarse: Array) -> dict[str, float]:
    """For each kind, the largest change between rows [state, item] over its largest value."""
    (sizes, changes), floors, errors = _greatest_of_each(fine, coarse).tolist(), negligible_sizes(scaled), {}
    if inner := [r for r in scaled.radii if r < 1]:
        # A ripple can agree between two solves at a few radii by chance, but not at all the probes too.
        ripple = max(changes[layout["probes"]][: bisect_right(PROBES, min(max(inner), 0.9))])
        changes[layout["contact_pressure"].start] = max(changes[layout["contact_pressure"].start], ripple)
    for kind, parts in layout.kinds.items():
        size, change = floors[kind], 0.0
        for part in parts:
            size, change = max(size, *sizes[part]), max(change, *changes[part])
        errors[kind] = max(change / (size or 1.0), ROUNDING)
    return errors


def _lists(values: Array) -> list[list[Any]]:
    """Rows as lists, with None for NaN and no negative zero."""
    values += 0.0
    rows, missing = values.tolist(), np.logical_not(np.isfinite(values)).nonzero()
    for state, item in zip(missing[0].tolist(), missing[1].tolist(), strict=True):
        rows[state][item] = None
    return rows


def _points(places: tuple[list[float], list[float]], row: list[float | None]) -> list[GroundPoint]:
    count = len(places[0])
    fields = [row[start : start + count] for start in range(0, len(row), count)]
    records = [
        {
            "r": r,
            "z": z,
            "settlement": settlement,
            "radial_displacement": outward,
            "vertical_stress": vertical,
            "radial_stress": radial,
            "hoop_stress": hoop,
            "shear_stress": shear,
            "pore_pressure": pore,
        }
        for r, z, settlement, outward, vertical, radial, hoop, shear, pore in zip(
            *places, *fields, strict=True
        )
    ]
    return made(GroundPoint, records)


def state_fields(problem: LoadedPlate, layout: StateColumns, rows: Array) -> list[dict[str, Any]]:
    """The fields of a `State`, for each of rows [state, item]. Within `checked_arithmetic`."""
    radii, probes = reported_radii(problem), layout["probes"]
    deflection, radial, tangential, shear, pressure = map(layout.parts.__getitem__, PROFILE)
    moduli, subgrade = rows[:, pressure] / rows[:, deflection], slice(probes.start, None)
    of_plate = _lists(np.concatenate([rows[:, : probes.start], moduli], axis=1))
    profiles = [
        {
            "radius": radii.copy(),
            "deflection": row[deflection],
            "contact_pressure": row[pressure],
            "radial_moment": row[radial],
            "tangential_moment": row[tangential],
            "shear_force": row[shear],
            "subgrade_modulus": row[subgrade],
        }
        for row in of_plate
    ]
    states = [
        {
            "settlement": row[CENTRE],
            "edge_settlement": row[RIM],
            "mean_settlement": row[MEAN],
            "differential_settlement": row[CENTRE] - row[RIM],
            "profile": profile,
            "points": [],
        }
        for row, profile in zip(of_plate, made(Profile, profiles), strict=True)
    ]
    if problem.points:
        places = [point.r for point in problem.points], [point.z for point in problem.points]
        for state, row in zip(states, _lists(rows[:, probes.stop :].copy()), strict=True):
            state["points"] = _points(places, row)
    return states
