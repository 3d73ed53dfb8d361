"""The ladders of resolution, and the climb up them that gives a result its error estimate.

A solve has a level, which sets how finely the ground is sampled (wavenumbers, slices, Laplace nodes), and a
size, the number of terms on the disc. The estimate is the change from one rung lower on both ladders, so it
is about the error of the coarser solve; the finer one is reported.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from solvers.ground.slicing import Slicing
from solvers.ground.strata import Strata
from solvers.outcome import NumericalFailure, allowed_error
from solvers.transforms.lattice import LogGrid


@dataclass(frozen=True)
class Resolution:
    step: float  # between wavenumbers, in ln ξ
    margin: float  # of the wavenumbers beyond the problem's own scales, in ln ξ
    laplace_spacing: float
    line_order: int  # Gauss points on each panel of an anchor
    slicing: Slicing

    def grid(self, strata: Strata, longest: float, widest: float, shortest: float) -> LogGrid:
        """Wavenumbers for a response that changes over lengths from `shortest` to `longest`.

        Holding it constant beyond either end errs by about margin⁻², as seen from as far off as `widest`.
        """
        margin = math.exp(self.margin)
        spread = min(math.sqrt(max(longest / widest, 1)) / 2, margin * strata.contrast)
        low = 1 / (margin * widest * spread)
        shortest = max(min(shortest, 1.0), 1e-9)
        return LogGrid.covering(low, margin / min(math.sqrt(shortest), 10 * shortest), self.step)


LEVELS = (
    Resolution(0.35, 5.3, 1.0, 6, Slicing((1, 2, 3), 1.0, 8, 1e-4, 5)),
    Resolution(0.295, 5.8, 0.82, 7, Slicing((2, 3, 4), 1.1, 9.5, 2e-5, 4)),
    Resolution(0.23, 6.8, 0.64, 8, Slicing((2, 3, 4, 6), 1.1, 11, 4e-6, 3)),
    Resolution(0.185, 8.0, 0.51, 9, Slicing((3, 4, 6, 8), 1.1, 13, 8e-7, 2)),
    Resolution(0.15, 9.0, 0.44, 10, Slicing((4, 6, 8, 12), 1.1, 15, 2e-7, 1.4)),
    Resolution(0.12, 10.0, 0.39, 11, Slicing((6, 8, 12, 16), 1.1, 17, 5e-8, 1)),
)
SIZES = (8, 12, 18, 27, 40, 60, 90, 135, 200, 300)
# A series this long converges only like a power of its length: more may be left than its last step gained.
_SLOW_FROM = 60
OUT_OF_RANGE = (
    "The sizes, moduli or times span more orders of magnitude than can be computed. Check their units."
)

Answer = TypeVar("Answer")
Errors = Mapping[str, float]


class Rung(NamedTuple):
    """Indices into `LEVELS` and `SIZES`."""

    level: int
    size: int

    @classmethod
    def first(cls, tolerance: float, lengths: Iterable[float], terms: int = 0) -> "Rung":
        """The finer of the first two solves. An edge layer of width δ needs about δ^(−1/2) terms."""
        extra = max(0, math.ceil(-math.log10(tolerance) - 4.001))
        edge = max(min(lengths, default=1), 1e-9)
        wanted = max(terms, min((3 + extra) * (1 + 0.35 / math.sqrt(edge)), 40))
        size = bisect_left(SIZES, wanted)
        return cls(level=1 + extra, size=size + 1)

    @property
    def coarser(self) -> "Rung":
        return Rung(self.level - 1, self.size - 1)


@contextmanager
def checked_arithmetic() -> Iterator[None]:
    """For work whose values are checked afterwards, where an overflow shows as a value that is not finite."""
    try:
        with np.errstate(all="ignore"):
            np.setbufsize(256)  # until the block ends; with the default, short broadcasts are copied first
            yield
    except (np.linalg.LinAlgError, OverflowError, ZeroDivisionError) as error:
        raise NumericalFailure(OUT_OF_RANGE) from error


def refine(
    solve: Callable[[Rung], Answer], compare: Callable[[Answer, Answer], Errors], tolerance: float, rung: Rung
) -> tuple[Answer, dict[str, float], Rung]:
    """Climb from `rung` until the errors meet the tolerance or the ladders end.

    `compare` takes the finer answer first. Returns the last answer, its errors and its rung.
    """
    answers: dict[Rung, Answer] = {}

    def on(rung: Rung) -> Answer:
        if rung not in answers:
            answers[rung] = solve(rung)
        return answers[rung]

    def failing(errors: Errors, allowance: float = 1.0) -> set[str]:
        if not all(map(math.isfinite, errors.values())):
            raise NumericalFailure(OUT_OF_RANGE)
        return {name for name, error in errors.items() if error > allowance * allowed_error(name, tolerance)}

    def since(lower: Rung) -> dict[str, float]:
        coarse, factor = on(lower), 2 if SIZES[rung.size] >= _SLOW_FROM else 1
        return {name: factor * error for name, error in compare(on(rung), coarse).items()}

    errors = since(rung.coarser)
    while failing(errors):
        fewer = Rung(rung.level, rung.size - 1)
        by_size = since(fewer)
        can_grow = rung.size + 1 < len(SIZES)
        if failing(by_size) and can_grow:
            rung, errors = Rung(rung.level, rung.size + 1), by_size
            continue
        by_level = compare(on(fewer), on(rung.coarser))
        errors = {name: error + by_level[name] for name, error in by_size.items()}
        unmet = failing(errors)
        coarse_ground = unmet & failing(by_level, 0.5) - failing(by_size)
        if coarse_ground and rung.level + 1 < len(LEVELS):
            rung = Rung(rung.level + 1, rung.size)
        elif unmet & failing(by_size, 0.5) and can_grow:
            rung = Rung(rung.level, rung.size + 1)
        else:
            break
    return on(rung), errors, rung
