"""A layer whose modulus follows a curve, as runs of depth over which that curve is smooth."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.arrays import Array
from solvers.ground.model import Layer


@dataclass(frozen=True)
class Run:
    top: float
    bottom: float
    curve: Callable[[Array], Array]  # the shear modulus at depths in metres, or at the nearer end if beyond
    # How far above its top and below its bottom the curve, if it went on, would vanish or stop being smooth.
    clearances: tuple[float, float]
    unit: float = 1.0  # of the other lengths, in metres

    def moduli(self, depths: Array) -> Array:
        return self.curve(depths * self.unit)

    @cached_property
    def _known(self) -> dict[float, float]:
        return {}

    def modulus_at(self, depth: float) -> float:
        if depth not in self._known:
            self._known[depth] = float(self.moduli(np.array([depth]))[0])
        return self._known[depth]

    def grading_length(self, depth: float) -> float:
        return min(depth - self.top + self.clearances[0], self.bottom - depth + self.clearances[1])


@dataclass(frozen=True, kw_only=True)
class CurvedLayer(Layer):
    """Its `shear_modulus` and `modulus_gradient` are the curve's at the top."""

    runs: tuple[Run, ...]

    def scaled_runs(self, top: float, bottom: float, unit: float) -> tuple[Run, ...]:
        """In another unit of length, in which the layer lies from `top` to `bottom`."""
        faces = [top, *(run.top / unit for run in self.runs[1:]), bottom]
        return tuple(
            Run(over, under, run.curve, (run.clearances[0] / unit, run.clearances[1] / unit), unit)
            for run, over, under in zip(self.runs, faces, faces[1:], strict=False)
        )
