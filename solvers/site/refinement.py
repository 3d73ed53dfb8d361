"""Solving a site ever more finely until two solves agree: first where they differ, then everywhere."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from solvers.arrays import Array
from solvers.outcome import NumericalFailure, Progress
from solvers.progress import Stages
from solvers.refinement import checked_arithmetic
from solvers.site.estimate import Doubt, Estimate
from solvers.site.fineness import Fineness
from solvers.site.mesh.size_field import SizeField, TooLarge
from solvers.site.mesh.sizing import Spots
from solvers.site.report.gauge import Gauge
from solvers.site.report.readings import Readings
from solvers.site.solution import Solution

Solve = Callable[[Fineness, Mapping[int, Spots], Solution | None, Callable[[], None]], Solution]
"""At a fineness, with some plates' spots, from an earlier solution, and calling a function often."""

_COARSEST, _FINEST, _ROUNDS = -7, 6, 8


class _Pulse:
    """Progress for work of unknown length: each call covers a little of what is left of the present stage."""

    def __init__(self, progress: Progress) -> None:
        self._stages = Stages(progress)
        self.begin(0.0)

    def begin(self, share: float) -> None:
        self._stage, self._calls = self._stages.next(share), 0

    def __call__(self) -> None:
        self._calls += 1
        self._stage(self._calls / (self._calls + 100))


def _shrunk(size: SizeField, places: Array, factors: Array, least: float, scale: float) -> Array:
    """Spots for smaller sizes, but no more of them than it takes."""
    sizes = np.maximum(size(places) * factors, least * scale)
    order = np.argsort(sizes)
    order = order[sizes[order] < 0.9 * size(places[order])]
    levels = np.floor(np.log2(sizes[order]))
    kept = order[
        np.unique(np.c_[levels, np.floor(places[order] / 2 ** levels[:, None])], axis=0, return_index=True)[1]
    ]
    return np.c_[places[kept], sizes[kept] / scale]


def _contact_edge(gauge: Gauge) -> Array:
    """The centroids of the cells beside the lifted part."""
    assert gauge.contact
    body, touching = gauge.contact.body, gauge.contact.touching
    around = body.tree.query(body.cells.centroids, 5)[1]
    return body.cells.centroids[touching & ~touching[around].all(axis=1)]


def _more_spots(spots: Spots, coarse: Gauge, doubts: list[Doubt]) -> Spots:
    assert coarse.contact
    body, scale, width = coarse.contact.body, coarse.solution.fineness.scale, coarse.footing.width
    bending, contact = [spots.bending], [spots.contact]
    for doubt in doubts:
        places, factors = doubt.places, np.clip(0.6 / np.sqrt(doubt.excesses), 0.35, 0.7)
        of_plate = doubt.quantity in ("moment", "displacement")
        least = 0.2 * min(body.bending_length, width / 3) if of_plate else width / 2000
        contact.append(_shrunk(body.cell_size, places, factors, least, scale))
        if body.plate_size and of_plate:
            if len(corners := coarse.lines.corners[1]):  # a corner spoils the moments all round it
                distances, nearest = KDTree(corners).query(places)
                near = distances < 2 * body.plate_size(places)
                places, factors = (
                    np.concatenate([places, corners[nearest[near]]]),
                    np.append(factors, factors[near] / 2),
                )
            bending.append(_shrunk(body.plate_size, places, factors, width / 5000, scale))
    if not coarse.contact.touching.all():
        edge = _contact_edge(coarse)
        contact.append(_shrunk(body.cell_size, edge, np.full(len(edge), 0.6), width / 100, scale))
    return Spots(np.concatenate(bending), np.concatenate(contact))


def _first_pair(solve: Solve, tolerance: float, pulse: _Pulse) -> tuple[Readings, Readings, Estimate]:
    """The finer first. A site too large for them starts lower."""
    fineness, solutions = Fineness.first(tolerance), dict[int, Solution]()
    while fineness.level >= _COARSEST:
        try:
            fresh = not solutions
            for own, share in ((fineness, 0.15), (fineness.finer, 0.5)):
                if own.level not in solutions:
                    pulse.begin(share)
                    solutions[own.level] = solve(own, {}, solutions.get(own.level - 1), pulse)
            # A cell lifts whole, and at level 0 that errs too erratically for a difference to be trusted.
            if (
                fresh
                and fineness.level == 0
                and not all(own.touching.all() for own in solutions[1].contacts.values())
            ):
                fineness = fineness.finer
                continue
            fine, coarse = Readings(solutions[fineness.level + 1]), Readings(solutions[fineness.level])
            lower = solutions.get(fineness.level - 1)
            earlier = Estimate(coarse, Readings(lower), tolerance).plate_tilt if lower else 0.0
            return fine, coarse, Estimate(fine, coarse, tolerance, earlier)
        except TooLarge:
            solutions.pop(fineness.level + 1, None)
            ground = fineness.ground_level
            fineness = replace(fineness, level=fineness.level - 1, ground_level=ground - 1 if ground else 1)
    raise NumericalFailure(
        "The site is too large to solve even coarsely in a worker's memory. Simplify its outlines, "
        "gather small loads into pressures, or solve its distant parts apart."
    )


def converge(solve: Solve, tolerance: float, progress: Progress) -> tuple[Readings, dict[str, float]]:
    """The readings with the least estimated errors, and those errors."""
    pulse, spots = _Pulse(progress), dict[int, Spots]()
    with checked_arithmetic():
        fine, coarse, estimate = _first_pair(solve, tolerance, pulse)
        best, before, earlier = (fine, estimate), np.inf, 0.0
        for _ in range(_ROUNDS):
            if estimate.excess <= 1:
                break
            local = max(
                (doubt.excesses.max() for own in estimate.doubts.values() for doubt in own), default=0.0
            )
            fineness = coarse.solution.fineness
            for index, doubts in estimate.doubts.items():
                spots[index] = _more_spots(spots.get(index, Spots()), coarse.gauges[index], doubts)
            if local < 0.999 * estimate.excess or estimate.excess > 0.75 * before:
                fineness, before, earlier = fine.solution.fineness, np.inf, estimate.plate_tilt
            else:
                before = estimate.excess
            if fineness.level >= _FINEST:
                break
            try:
                pulse.begin(0.1)
                coarse = fine  # so that the old one is not held
                if estimate.doubts:
                    coarse = fine = Readings(solve(fineness, spots, fine.solution, pulse))
                pulse.begin(0.3)
                fine = Readings(solve(fineness.finer, spots, coarse.solution, pulse))
                estimate = Estimate(fine, coarse, tolerance, earlier)
            except TooLarge:
                break
            if estimate.excess < best[1].excess:
                best = fine, estimate
    return best[0], best[1].errors
