"""Galerkin's method for what passes between the plate and the ground.

The traction makes the ground settle as the plate deflects; the drop in pore pressure across a sealed plate
stops the flow through it. Each is a series in a basis that has its behaviour at the rim built in.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.loops import add, add_product, eliminate
from solvers.machine_code import kernel
from solvers.outcome import Progress
from solvers.plate.bending import Support, basis_bending
from solvers.plate.compliance import Compliance
from solvers.plate.loading import POINT
from solvers.plate.tails import Drive, Tail, tails
from solvers.transforms.disc_basis import DiscBasis, galerkin_matrices
from solvers.transforms.radial import field_weights

_ENTRIES_HELD, _ENTRIES_SOLVED = 6_000_000, 400_000
_FEW_UNKNOWNS = 100  # LAPACK is quicker at more
_NONE = np.empty((0, 0))


class Contact(NamedTuple):
    bases: dict[int, DiscBasis]  # by agent: 0 the traction, 1 the drop in pore pressure
    series: dict[int, Array]  # [case, n, group]
    tails: list[Tail]
    rim_settlement: Array  # [case, group]


def _drives(plane: Compliance, found: list[Tail]) -> Iterator[Drive]:
    """The gaps that are known in transform space; a plate's own loads enter through its bending."""
    loading = plane.scaled.loading
    for line, force in loading.lines.items():
        yield Drive(POINT.source, force, -plane.line_answers[line])
    for tail in found:
        yield replace(tail.drive, force=-tail.drive.force)
    for patch, force in () if plane.scaled.has_plate else loading.patches.items():
        yield Drive(patch.source, force * patch.source_factor, -plane.compliance[:, 0])


def _right_side(plane: Compliance, bases: dict[int, DiscBasis], found: list[Tail], count: int) -> Array:
    right = np.zeros((plane.case_count, len(bases) * count, plane.scaled.loading.groups), complex)
    for drive in _drives(plane, found):
        source = drive.source
        for row, (agent, basis) in enumerate(bases.items()):
            # The product of the two transforms is symmetric, so the basis can stand as the source.
            tests, kernel = replace(basis.source, above=source.above), (int(source.order), int(source.power))
            weights = field_weights(tests, source.radius, (kernel,), plane.grid)[0]
            right[:, row * count : (row + 1) * count] += (drive.spectrum[agent] @ weights.T)[
                :, :, None
            ] * drive.force
    return right


@kernel(
    "c16[:, :, ::1], c16[:, :, ::1], c16[:, :, ::1], f8[:, ::1], f8[:, ::1], f8, f8[:, ::1], f8, "
    "c16[:, :, ::1], c16[:, ::1]"
)
def _solve(
    direct: Array, cross: Array, flow: Array, bending: Array, works: Array, flexibility: float, forces: Array,
    resultant: float, series: Array, rim: Array,
) -> None:  # fmt: skip
    """Turn the right sides in `series` [case, row, group] into the series, and fill in `rim` [case, group].

    The first three are the blocks of the ground's matrices. `resultant` is the first term's; 0 with no plate.
    """
    count, size, groups = direct.shape[1], series.shape[1], series.shape[2]
    for case in range(len(series)):
        system = np.zeros((size, size + groups), np.complex128)
        add(system[:count, :count], 1.0, direct[case])
        add(system[:, size:], 1.0, series[case])
        if size > count:
            add(system[:count, count:size], 1.0, cross[case])
            add(system[count:, :count], 1.0, cross[case].T)
            add(system[count:, count:size], 1.0, flow[case])
        if flexibility:
            add(system[:count, :count], flexibility, bending)
            add_product(system[:count, size:], flexibility, works, forces)
        # Only the first term carries load, so equilibrium gives it, and its equation the rim's settlement.
        known, own = 1 if resultant else 0, series[case]
        for group in range(groups * known):
            own[0, group] = 0
            for patch in range(len(forces)):
                own[0, group] += forces[patch, group] / resultant
        add_product(system[1:, size:], -1.0, system[1:, :known], own[:known])
        eliminate(system, known)
        own[known:] = 0
        add(own[known:], 1.0, system[known:, size:])
        if known:
            add(rim[case : case + 1], -1 / resultant, system[:1, size:])
            add_product(rim[case : case + 1], 1 / resultant, system[:1, :size], own)


def _batches(whole: slice, size: int) -> list[slice]:
    starts = range(whole.start, whole.stop, max(size, 1))
    return [slice(start, min(start + starts.step, whole.stop)) for start in starts]


def solve_contact(plane: Compliance, count: int, progress: Progress) -> Contact:
    scaled, loading, cases = plane.scaled, plane.scaled.loading, plane.case_count
    bases = {0: DiscBasis(0.0 if scaled.springy else -0.5, count)} if scaled.has_plate else {}
    if len(plane.jumps) == 2:
        bases[1] = DiscBasis(0.5, count)
    rim = np.zeros((cases, loading.groups), complex)
    if not bases:
        return Contact({}, {}, [], rim)
    found = list(tails(plane, next(iter(bases.values())).resolved))
    series = _right_side(plane, bases, found, count)
    matrix = works = _NONE
    if scaled.flexibility:
        bending = basis_bending(bases[0], Support(scaled.poisson_ratio, scaled.clamped))
        matrix, works = bending.matrix, bending.works(tuple(loading.patches))
    plate = matrix, works, scaled.flexibility, loading.forces, bases[0].resultant if scaled.has_plate else 0.0
    solve = _solve if series.shape[1] <= _FEW_UNKNOWNS else _solve.plain
    pairs = [(i, j) for i in bases for j in bases if i <= j]
    for held in _batches(slice(0, cases), _ENTRIES_HELD // (len(pairs) * count**2)):  # to bound the memory
        blocks = []
        for i, j in pairs:
            progress(held.start / cases)
            blocks.append(galerkin_matrices(bases[i], bases[j], plane.grid, plane.compliance[i, j, held]))
        for some in _batches(held, _ENTRIES_SOLVED // series.shape[1] ** 2):
            progress(some.start / cases)
            own = slice(some.start - held.start, some.stop - held.start)
            direct, cross, flow = blocks[0][own], blocks[len(blocks) // 2][own], blocks[-1][own]
            solve(direct, cross, flow, *plate, series[some], rim[some])
    by_agent = {agent: series[:, row * count : (row + 1) * count] for row, agent in enumerate(bases)}
    return Contact(bases, by_agent, found, rim)
