"""Warnings that the model has stopped holding, in words that an engineer can act on."""

from collections.abc import Iterator, Sequence
from operator import sub

import numpy as np

from solvers.arrays import Array
from solvers.outcome import Caution
from solvers.plate.problem import LoadedPlate
from solvers.plate.scaled_problem import ScaledProblem
from solvers.plate.state_columns import CENTRE, PROBES, PROFILE, RIM, StateColumns
from solvers.plate.states import negligible_sizes

_PEAK_MISSED = 0.02  # of the largest moment
_THICK = 0.25  # of the radius


def _tension(
    scaled: ScaledProblem, layout: StateColumns, rows: Array, times: Sequence[float]
) -> Iterator[Caution]:
    if scaled.depth > 0 or not scaled.has_plate:
        return
    pressure = rows[:, layout["contact_pressure"].start : layout["probes"].stop]
    if not np.count_nonzero(pressure < 0):
        return
    radii = np.array([*scaled.radii, *PROBES])
    pressure = pressure if scaled.springy else pressure * np.sqrt(1 - radii**2)
    # A dip below a thousandth of the loads' mean pressure is within the accuracy, and lifts nothing.
    margin = negligible_sizes(scaled)["contact_pressure"]
    pulls = pressure < -margin
    pulled = radii[pulls.any(axis=0)] * scaled.radius
    if len(pulled):
        days = [time / 86400 for time, row in zip(times, pulls[2:], strict=False) if row.any()]
        when = f", at times from {min(days):.4g} to {max(days):.4g} days" if days else ""
        yield Caution(
            "tension",
            f"The contact pressure is negative at radii from {pulled.min():.3g} m to {pulled.max():.3g} m"
            f"{when}. Ground cannot pull on a surface plate: it would lift off there, and the true "
            "settlement and moments differ from these. Add the plate's own weight if it is left out, spread "
            "the load, or stiffen the plate.",
        )


def _plate_theory(problem: LoadedPlate, rows: Array) -> Iterator[Caution]:
    thickness, radius = problem.plate.thickness, problem.plate.radius
    if thickness and thickness > _THICK * radius:
        yield Caution(
            "thick_plate",
            f"The plate's thickness is {thickness / radius:.2g} of its radius; thin-plate theory holds up to "
            f"about {_THICK}. Shear deformation is left out, so the differential settlement is too small. "
            "Check concentrated loads with a strut-and-tie or solid model.",
        )
    centre, rim = rows[:, CENTRE].tolist(), rows[:, RIM].tolist()
    sag = max(map(abs, map(sub, centre, rim)))
    if thickness and sag > thickness:
        yield Caution(
            "large_deflection",
            f"The plate bends by {sag / thickness:.2g} times its thickness, so it would also carry load as a "
            "membrane, which is left out. Treat its moments as rough.",
        )
    settlement = max(map(abs, centre + rim))
    if settlement > 0.1 * radius:
        yield Caution(
            "large_settlement",
            f"The plate moves by {settlement / radius:.2g} of its radius. Linear ground and small strain "
            "do not hold that far: check the units of the loads and moduli, and the bearing capacity.",
        )


def _seal(problem: LoadedPlate, scaled: ScaledProblem) -> Iterator[Caution]:
    """A sealed plate a hair inside a dry layer seals nothing, which is seldom what was meant."""
    if problem.plate.drainage != "impermeable" or scaled.sealed or scaled.strata.below(scaled.depth).wet:
        return
    for layer in scaled.strata.layers:
        gap = min(abs(layer.top - scaled.depth), abs(layer.bottom - scaled.depth))
        if layer.wet and gap < 2e-3:
            yield Caution(
                "plate_misses_wet_layer",
                f"The impermeable plate lies {gap * scaled.radius:.2g} m from a layer with a "
                "permeability, and that sliver drains it freely. If the plate rests on the layer, give it "
                "the depth of the layer's face.",
            )
            return


def _missed_peaks(scaled: ScaledProblem, layout: StateColumns, rows: Array) -> Iterator[Caution]:
    """The moment has a corner under a ring load, which even close radii on either side of it cut off."""
    rings = [patch.radius for patch in scaled.loading.patches if not patch.filled and 0 < patch.radius < 1]
    if not rings or len(scaled.radii) < 20:
        return
    radii = np.array(scaled.radii)
    radial, tangential, shear = (rows[:, layout[name]] for name in PROFILE[1:4])
    reported = np.nan_to_num([radial, tangential])
    margin = _PEAK_MISSED * np.abs(reported).max()
    for ring in rings:
        near = np.argmin(np.abs(radii - ring))
        if radii[near] > 0 and abs(ring - radii[near]) < 0.05:
            slope = shear[:, near] * scaled.radius - (radial[:, near] - tangential[:, near]) / radii[near]
            peak = radial[:, near] + slope * (ring - radii[near])
            if peak.max() > reported.max() + margin or peak.min() < reported.min() - margin:
                yield Caution(
                    "peak_between_radii",
                    f"The moment peaks under the ring load at {ring * scaled.radius:.6g} m, beyond any "
                    "of those reported. Add that radius to radii to get the design moment.",
                )


def model_cautions(
    problem: LoadedPlate,
    scaled: ScaledProblem,
    layout: StateColumns,
    rows: Array,
    times: Sequence[float] = (),
) -> list[Caution]:
    """For rows [state, item]; with `times`, those of the states after the initial and the final one."""
    return [
        *_tension(scaled, layout, rows, times),
        *_missed_peaks(scaled, layout, rows),
        *_plate_theory(problem, rows),
        *_seal(problem, scaled),
    ]
