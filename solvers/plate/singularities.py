"""What theory says outright about a state: the values that are infinite, and those that are zero."""

from collections.abc import Sequence

import numpy as np

from solvers.arrays import Array
from solvers.loops import every, summed
from solvers.machine_code import kernel
from solvers.plate.loading import POINT
from solvers.plate.scaled_problem import ScaledProblem
from solvers.plate.state_columns import KINDS, StateColumns

_STRESSES = KINDS["stress"][0]


def _acting(forces: Array, factors: Array) -> Array:
    """[state]: whether forces [group] leave a resultant, beyond rounding."""
    return np.abs(factors @ forces) > 1e-12 * (np.abs(factors) @ np.abs(forces))


@kernel("f8[:, :]")
def _loaded(rows: Array) -> Array:
    """[state]: whether anything is not 0."""
    loaded = np.zeros(len(rows), np.bool_)
    for state in range(len(rows)):
        for item in every(rows.shape[1]):
            loaded[state] |= summed(rows[state, item] != 0) > 0
    return loaded


def apply_theory(
    scaled: ScaledProblem, layout: StateColumns, rows: Array, factors: Array, sudden: Sequence[bool]
) -> None:
    """Write NaN for the infinite values in rows [state, item], and 0 for those that vanish.

    `factors` [state, group] are the load factors; `sudden` [state] marks the instants before any drainage.
    """
    loaded = _loaded(rows)
    _on_profile(scaled, layout, rows, factors, loaded)
    for index in scaled.marked_points if scaled.points else ():
        columns = {name: part.start + index for name, part in layout.parts.items()}
        _at_point(scaled, scaled.points[index], rows, columns, factors, loaded, np.array(sudden))


def _on_profile(
    scaled: ScaledProblem, layout: StateColumns, rows: Array, factors: Array, loaded: Array
) -> None:
    loading = scaled.loading
    for index, r in enumerate(scaled.radii if scaled.has_plate else ()):
        if r == 1:
            if not scaled.springy:
                rows[:, layout["contact_pressure"].start + index][loaded] = np.nan
            if not scaled.clamped:
                rows[:, layout["radial_moment"].start + index] = 0
        elif r == 0:
            for name in (
                ("radial_moment", "tangential_moment", "shear_force") if POINT in loading.patches else ()
            ):
                rows[_acting(loading.patches[POINT], factors), layout[name].start + index] = np.nan
    for line, force in loading.lines.items():
        if line.top == scaled.depth:
            centres = [layout["contact_pressure"].start + i for i, r in enumerate(scaled.radii) if r == 0]
            rows[np.ix_(_acting(force, factors), [*centres, layout["probes"].start])] = np.nan


def _at_point(
    scaled: ScaledProblem,
    place: tuple[float, float],
    rows: Array,
    columns: dict[str, int],
    factors: Array,
    loaded: Array,
    sudden: Array,
) -> None:
    (r, z), strata = place, scaled.strata
    covered, wet = z == scaled.depth and r <= 1, strata.below(z).wet
    stresses = [columns[name] for name in _STRESSES]
    if r == 0:
        rows[:, [columns["radial_displacement"], columns["shear_stress"]]] = 0
    if z == 0:
        rows[:, columns["shear_stress"]] = 0
        if not covered:
            rows[:, columns["vertical_stress"]] = 0
    if z == strata.bottom:
        rows[
            :,
            [columns["settlement"], columns["radial_displacement" if strata.rough_base else "shear_stress"]],
        ] = 0

    edges = [1.0] if scaled.has_plate else [patch.radius for patch in scaled.loading.patches]
    if scaled.springy and z == 0 and any(abs(r - edge) <= 2e-9 * edge for edge in edges):
        rows[loaded, columns["radial_displacement"]] = np.nan  # it grows like the logarithm of the distance

    infinite = loaded & (covered and r == 1 and scaled.has_plate and not scaled.springy)
    for line, force in scaled.loading.lines.items():
        if r == 0 and not line.gap(z):
            acting = _acting(force, factors)
            infinite = infinite | acting
            if not (covered or z == strata.bottom):
                rows[acting, columns["settlement"]] = np.nan
    rows[np.flatnonzero(infinite)[:, None], stresses] = np.nan
    if wet:
        rows[infinite & rows[:, columns["pore_pressure"]].astype(bool), columns["pore_pressure"]] = np.nan
    if strata.drains_at(z) and not (wet and covered and scaled.sealed):
        rows[~sudden | (not wet), columns["pore_pressure"]] = 0
