"""The four stiffnesses of a rigid disc on or in layered ground.

Each is a Galerkin solve for the traction under a unit rigid motion. The motion does work on the first term of
the series only, so the stiffness is the first diagonal entry of the inverse of the ground's matrix.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from solvers import rules
from solvers.arrays import Array
from solvers.ground import scales
from solvers.ground.cases import Cases
from solvers.ground.checks import condition_cautions, ground_faults, placement_faults
from solvers.ground.linear import GroundUsed, ground_used, linearised
from solvers.ground.model import Condition, Ground
from solvers.ground.modes import S, T, U, W
from solvers.ground.response import Spectrum
from solvers.ground.shear_wave import twisting_compliance
from solvers.ground.strata import Strata
from solvers.outcome import (
    DEFAULT_TOLERANCE,
    ROUNDING,
    Accuracy,
    Caution,
    Fault,
    Progress,
    ignore_progress,
    judge,
    refuse,
)
from solvers.progress import Stages
from solvers.refinement import LEVELS, SIZES, Rung, checked_arithmetic, refine
from solvers.transforms.disc_basis import DiscBasis, galerkin_matrices
from solvers.transforms.lattice import LogGrid


@dataclass(frozen=True, kw_only=True)
class SpringsProblem:
    radius: float
    ground: Ground
    depth: float = 0.0
    condition: Condition = "drained"
    tolerance: float = DEFAULT_TOLERANCE


@dataclass(frozen=True)
class SpringsResult:
    vertical: float
    horizontal: float
    rocking: float
    torsional: float
    accuracy: Accuracy
    warnings: list[Caution]
    ground_used: GroundUsed | None = None


def faults(problem: SpringsProblem) -> Iterator[Fault]:
    """Every reason why the stiffnesses cannot be found."""
    setting = [
        *rules.positive(("radius",), problem.radius),
        *rules.not_negative(("depth",), problem.depth),
        *rules.one_of(("condition",), problem.condition, "drained", "undrained"),
        *(fault.under("ground") for fault in ground_faults(problem.ground, problem.condition)),
    ]
    yield from setting or placement_faults(
        linearised(problem.ground, problem.condition),
        problem.radius,
        problem.depth,
        problem.condition,
        ("depth",),
    )
    yield from rules.tolerance(problem.tolerance)


def _matrix(rows: DiscBasis, columns: DiscBasis, grid: LogGrid, compliance: Array) -> Array:
    return galerkin_matrices(rows, columns, grid, compliance.astype(complex))[0].real


def _stiffness(matrix: Array, basis: DiscBasis) -> float:
    """For a unit radius. Round the disc, a harmonic of 1 does half the work of a harmonic of 0."""
    first = np.linalg.solve(matrix, np.eye(len(matrix), 1))[0, 0]
    return float(2 * math.pi / (1 + basis.harmonic) * basis.resultant**2 * first)


def _sliding(along: Array, across: Array, count: int, grid: LogGrid) -> float:
    """A sideways push needs tractions of harmonics 0 and 2, which the two kinds of wave couple."""
    plain, twice = DiscBasis(-0.5, count), DiscBasis(-0.5, count, harmonic=2)
    mean, coupling = (along + across) / 2, _matrix(plain, twice, grid, (along - across) / 2)
    diagonal = [_matrix(basis, basis, grid, mean) for basis in (plain, twice)]
    return _stiffness(np.block([[diagonal[0], coupling], [coupling.T, diagonal[1]]]), plain)


class _Disc:
    def __init__(self, problem: SpringsProblem, stages: Stages) -> None:
        self._radius, self._stages = problem.radius, stages
        self._cases = Cases((problem.condition == "undrained",))
        self.strata = Strata.of(linearised(problem.ground, problem.condition), problem.radius)
        self.depth = self.strata.snap(problem.depth / problem.radius)
        self.lengths = list(scales.near_lengths(self.strata, self.depth, None))
        self.springy = self.strata.is_springy(self.depth)
        self.slides = math.isfinite(self.strata.bottom) and not self.strata.rough_base
        self._compliances = cache(self._sample)

    def _sample(self, level: int) -> tuple[LogGrid, Array, Array, Array]:
        """The compliances [1, wavenumber]: vertical, along the wave's direction, and across it."""
        longest = scales.longest_length(self.strata, self.depth, None)
        grid = LEVELS[level].grid(self.strata, longest, 1.0, min(self.lengths, default=1.0))
        spectrum = Spectrum(self.strata, grid.wavenumbers, self._cases, LEVELS[level].slicing)
        (states,) = spectrum.response(self.depth, (S, T), [self.depth], self._stages.next(0.35))
        return grid, -states[W, 0], -states[U, 1], twisting_compliance(spectrum, self.depth)

    def stiffnesses(self, rung: Rung) -> dict[str, float]:
        with checked_arithmetic():
            grid, vertical, along, across = self._compliances(rung.level)
            count, a = SIZES[rung.size], self._radius

            def alone(compliance: Array, harmonic: int) -> float:
                basis = DiscBasis(0.0 if self.springy else -0.5, count, harmonic)
                return _stiffness(_matrix(basis, basis, grid, compliance), basis)

            return {
                "vertical": a * alone(vertical, 0),
                "horizontal": 0.0
                if self.springy or self.slides
                else a * _sliding(along, across, count, grid),
                "rocking": a**3 * alone(vertical, 1),
                "torsional": 0.0 if self.springy else 2 * a**3 * alone(across, 1),
            }

    def cautions(self) -> Iterator[Caution]:
        if any(layer.runs for layer in self.strata.layers):
            yield Caution(
                "clay_under_small_load",
                "Springs have no load, so stress-dependent clay has its oedometer modulus at the stress now "
                "in place. That is too stiff for a load that passes the preconsolidation pressure, and far "
                "too soft for vibration: for either, give the layer the modulus that suits.",
            )
        if self.springy:
            yield Caution(
                "no_shear_stiffness",
                "Ground of zero modulus at the surface cannot hold a surface disc against sliding or "
                "twisting, so those stiffnesses are 0. Give the disc its founding depth, or the surface "
                "a modulus.",
            )
        elif self.slides:
            yield Caution(
                "no_sliding_stiffness",
                "Ground on a smooth base slides with the disc, so the horizontal stiffness is 0. "
                "Make the base rough unless it really is frictionless.",
            )


def _compare(fine: dict[str, float], coarse: dict[str, float]) -> dict[str, float]:
    return {
        name: max(abs(1 - coarse[name] / value) if value else 0.0, ROUNDING) for name, value in fine.items()
    }


def solve_springs(problem: SpringsProblem, progress: Progress = ignore_progress) -> SpringsResult:
    """Solve for the four uncoupled stiffnesses. Raises `InvalidProblem` if there are none."""
    refuse(faults(problem))
    disc = _Disc(problem, Stages(progress))
    first = Rung.first(problem.tolerance, disc.lengths)
    stiffnesses, errors, _ = refine(disc.stiffnesses, _compare, problem.tolerance, first)
    accuracy, warnings = judge(errors, problem.tolerance)
    warnings += [*disc.cautions(), *condition_cautions(problem.ground, problem.condition)]
    progress(1.0)
    used = ground_used(problem.ground, problem.condition)
    return SpringsResult(**stiffnesses, accuracy=accuracy, warnings=warnings, ground_used=used)
