"""Deflection, moments, shear and contact pressure along the plate, from the solved contact."""

from functools import lru_cache

import numpy as np

from solvers.arrays import Array
from solvers.loops import add_product, every
from solvers.machine_code import kernel
from solvers.outcome import Progress
from solvers.plate.bending import Support, actions, basis_bending
from solvers.plate.compliance import Compliance
from solvers.plate.contact import Contact
from solvers.plate.emissions import emissions
from solvers.plate.loading import POINT, Patch
from solvers.plate.scaled_problem import JUST_INSIDE
from solvers.plate.state_columns import MEAN, PROBES, layout_for
from solvers.plate.tails import Tail
from solvers.transforms.disc_basis import DiscBasis
from solvers.transforms.radial import field_weights

_FEW = 10_000  # products for each case; BLAS is quicker at more


def _rows(at_radii: Array, mean: Array | float, pressure: Array) -> Array:
    """The plate's part of a row, from actions at the centre, the rim and the radii, and the pressures."""
    deflection = at_radii[0]
    head = [deflection[0], deflection[1], mean + np.zeros_like(deflection[0])]
    return np.concatenate([head, *at_radii[:, 2:], pressure])


def _series_rows(basis: DiscBasis, support: Support, radii: tuple[float, ...]) -> Array:
    """[item, n], for unit flexibility. The ground pushes up, against the loads."""
    bending, r = basis_bending(basis, support), np.array([*radii, *PROBES])
    mean = bending.work(Patch(1.0, filled=True))
    at_radii = -bending.actions((0.0, 1.0, *radii))
    at_radii[3] *= basis.fade
    return np.ascontiguousarray(_rows(at_radii, -mean, basis.values((1 - r) * (1 + r)) * basis.fade))


_kept_series_rows = lru_cache(maxsize=32)(_series_rows)


@lru_cache(maxsize=64)
def _patch_rows(patches: tuple[Patch, ...], support: Support, radii: tuple[float, ...]) -> Array:
    """[item, patch]."""
    rows = np.empty((layout_for(len(radii), 0).width, len(patches)))
    for index, patch in enumerate(patches):
        at_radii = support.patch_actions(patch, (0.0, 1.0, *radii))
        rows[:, index] = _rows(at_radii, support.mean_deflection(patch), np.zeros(len(radii) + len(PROBES)))
    return rows


@kernel("c16[:, :, ::1], f8[:, ::1], c16[:, :, :], f8[:, ::1], f8[:, ::1], i8, f8, c16[:, ::1]")
def _add_up(
    values: Array, by_term: Array, series: Array, by_patch: Array, forces: Array, deflections: int,
    flexibility: float, rim: Array,
) -> None:  # fmt: skip
    """Add the series and the loads to `values`, whose first few items are `deflections` from the rim."""
    for case in range(len(values)):
        own = values[case]
        add_product(own, 1.0, by_term, series[case])
        add_product(own, 1.0, by_patch, forces)
        for group in every(own.shape[1]):
            for item in every(deflections):
                own[item, group] = own[item, group] * flexibility + rim[case, group]


def _tail_rows(plane: Compliance, tail: Tail, progress: Progress) -> Array:
    """[item, case], for unit flexibility and force. A tail has no resultant and no mean deflection."""
    scaled = plane.scaled
    kernels = ((0, -3), (0, -1), (2, -1), (1, 0), (0, 1))
    weights = []
    for r in (0.0, 1.0, *scaled.radii, *PROBES):
        progress(0.0)
        weights.append(field_weights(tail.source, r, kernels, plane.grid)[:, 0])
    sums = np.array(weights).swapaxes(0, 1) @ tail.agents[0].T
    deflection, curvature, difference, enclosed = sums[:4, : 2 + len(scaled.radii)]
    shape = np.array([-deflection, (curvature + difference) / 2, curvature, -enclosed])
    return _rows(actions(shape, scaled.poisson_ratio), 0.0, sums[4, 2:])


def plate_profile(plane: Compliance, contact: Contact, progress: Progress) -> Array:
    """The plate's part of the row, as [case, item, group]."""
    scaled = plane.scaled
    if not scaled.has_plate:
        return _loaded_area_profile(plane, contact, progress)
    support = Support(scaled.poisson_ratio, scaled.clamped)
    rows = _kept_series_rows if len(scaled.radii) <= 101 else _series_rows
    by_term, loading = rows(contact.bases[0], support, scaled.radii), scaled.loading
    values = np.zeros((plane.case_count, len(by_term), loading.groups), complex)
    for tail in contact.tails:
        values += _tail_rows(plane, tail, progress).T[:, :, None] * tail.drive.force
    by_patch = _patch_rows(tuple(loading.patches), support, scaled.radii)
    add_up = _add_up if by_term.size * loading.groups < _FEW else _add_up.plain
    sag = 3 + len(scaled.radii), scaled.flexibility, contact.rim_settlement
    add_up(values, by_term, contact.series[0], by_patch, loading.forces, *sag)
    return values


def _loaded_area_profile(plane: Compliance, contact: Contact, progress: Progress) -> Array:
    """With no plate, the ground carries the pressures as they are, and the settlement is its own."""
    scaled, layout = plane.scaled, layout_for(len(plane.scaled.radii), 0)
    values = np.zeros((plane.case_count, layout.width, scaled.loading.groups), complex)
    inside = np.array([*scaled.radii, *PROBES])[:, None]
    for patch, force in scaled.loading.patches.items():
        values[:, layout["contact_pressure"].start :] += (inside <= patch.radius) * (
            2 * force / patch.radius**2
        )

    lift = int(scaled.springy)
    settlements = [(e.source, e.series, e.blend(plane.compliance[0])) for e in emissions(plane, contact)]
    for line, force in scaled.loading.lines.items():
        settlements.append((POINT.source, force[None, None], plane.line_answers[line][0]))
    places = [(r * JUST_INSIDE if lift else r, (0, lift)) for r in (0.0, 1.0, 1.0, *scaled.radii)]
    places[MEAN] = 1.0, (1, lift - 1)
    for source, series, spectrum in settlements:
        spectrum = spectrum / plane.grid.wavenumbers**lift
        for item, (r, wave) in enumerate(places):
            progress(0.0)
            terms = spectrum @ field_weights(source, r, (wave,), plane.grid)[0].T
            values[:, item] += (terms[:, None] @ series)[:, 0]
    values[:, MEAN] *= 2
    return values
