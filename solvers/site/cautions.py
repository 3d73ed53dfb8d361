"""Warnings that the model has stopped holding for a foundation, in words that an engineer can act on."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from solvers.outcome import Caution
from solvers.site.by_hand import moduli_cautions
from solvers.site.report.extremes import Extremes
from solvers.site.report.gauge import Gauge
from solvers.site.report.readings import Readings

_THICK = 0.25  # of the radius of a circle of the same area
_SPELT_OUT = 10


def _tension(gauge: Gauge, times: Sequence[float]) -> Iterator[Caution]:
    foundation, contact, solution = gauge.foundation, gauge.contact, gauge.solution
    if not contact or foundation.depth > 0 or foundation.lift_off:
        return
    areas, lot = contact.body.cells.areas, max(2_000_000 // len(contact.body.cells), 1)
    # A pull of under a thousandth of the load is within the accuracy, and lifts nothing.
    margin = 1e-3 * max(gauge.footing.gross_load, solution.plan.typical_pressure * gauge.footing.area / 10)
    blend = np.concatenate([own.blend for own in (solution, solution.watched) if own is not None])
    shares = np.concatenate(
        [
            (forces < 0) @ areas / areas.sum() * (np.minimum(forces, 0).sum(axis=1) < -margin)
            for start in range(0, len(blend), lot)
            for forces in [blend[start : start + lot] @ contact.forces]
        ]
    )
    if shares.any():
        days = [time / 86400 for time, share in zip(times, shares[2:], strict=False) if share]
        when = f", at times from {min(days):.4g} to {max(days):.4g} days" if days else ""
        mend = "solve it as a site with lift_off: true" if len(solution) > 1 else "set lift_off: true"
        yield Caution(
            "tension",
            f"The contact pressure is negative under {shares.max():.1%} of it{when}. Ground cannot pull on "
            "a surface plate: it would lift off there, and the true settlement and moments differ from "
            f"these. Add the plate's own weight if it is left out, or {mend}.",
        )


def _plate_theory(gauge: Gauge, settlements: Extremes) -> Iterator[Caution]:
    radius = math.sqrt(gauge.footing.area / math.pi)
    if gauge.foundation.is_flexible and (thickness := gauge.foundation.thickness):
        if thickness > _THICK * radius:
            yield Caution(
                "thick_plate",
                f"Its thickness is {thickness / radius:.2g} of the radius of a circle of its area, and "
                f"thin-plate theory holds up to about {_THICK}. Shear deformation is left out, so it bends "
                "too little. Check concentrated loads with a strut-and-tie or solid model.",
            )
        tilts = gauge.plane[1:].T @ gauge.footing.frame.axes.T
        sag = np.ptp(settlements.values[0] - tilts @ settlements.places.T, axis=1).max()
        if sag > thickness:
            yield Caution(
                "large_deflection",
                f"It bends by {sag / thickness:.2g} times its thickness, so it would also carry load as a "
                "membrane, which is left out. Treat its moments as rough.",
            )
    if (movement := np.abs(settlements.values).max()) > 0.1 * radius:
        yield Caution(
            "large_settlement",
            f"It moves by {movement / radius:.2g} of the radius of a circle of its area. Linear ground and "
            "small strain do not hold that far: check the units of the loads and moduli, and the bearing "
            "capacity.",
        )


def _springs(gauge: Gauge) -> Iterator[Caution]:
    if (tiles := gauge.tiles) and (count := int((tiles.forces * tiles.settlements < 0).any(axis=0).sum())):
        yield Caution(
            "negative_spring",
            f"{count} of its {len(tiles.areas)} springs are negative: there the ground pulls while the plate "
            "settles, or pushes while it rises. Most structural programs refuse such springs: apply the "
            "contact force there as a load. Springs hold only for the loads that they were found with.",
        )


def _named(found: Iterable[tuple[str, Caution]]) -> list[Caution]:
    """Each warning after its foundation's name; of many with one code, the last names all the rest."""
    by_code = defaultdict(list)
    for name, caution in found:
        by_code[caution.code].append((f'"{name}"', caution.message))
    cautions = []
    for code, own in by_code.items():
        cautions += [Caution(code, f"{name}: {message}") for name, message in own[:_SPELT_OUT]]
        if rest := [name for name, _ in own[_SPELT_OUT:]]:
            cautions.append(Caution(code, f"The same goes for {len(rest)} more: {', '.join(rest)}."))
    return cautions


def model_cautions(readings: Readings, times: Sequence[float] = ()) -> list[Caution]:
    """With `times`, those of the states after the initial and the final one, and then those watched."""
    plan = readings.plan
    titles = [footing.foundation.title(index) for index, footing in enumerate(plan.footings)]
    found = [
        (gauge.index, caution)
        for gauge, (settlements, _) in zip(readings.gauges, readings.extremes, strict=True)
        for caution in (*_tension(gauge, times), *_plate_theory(gauge, settlements), *_springs(gauge))
    ]
    found += moduli_cautions(
        plan.problem.ground, plan.stress, plan.heaviest, plan.by_hand, titles[plan.heaviest]
    )
    return _named((titles[index], caution) for index, caution in found)
