"""The states of drainage, or the Laplace variables, that one sweep solves for."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import exp1

from solvers.arrays import Array
from solvers.ground.modes import UNDRAINED_RATIO
from solvers.ground.strata import Strata
from solvers.loops import every
from solvers.machine_code import kernel

# exp(z)·E₁(z) in powers of 1/z, from the highest, for arguments whose exponential would overflow.
_FAR_SERIES = [(-1) ** power * math.factorial(power) for power in range(7, -1, -1)] + [0]


def creep_factor(ratio: float, z: Array) -> Array:
    """s times the transform of 1 + ratio·log₁₀(1 + t/t₀), at z = s·t₀."""
    far = np.abs(z) > 500
    near = np.where(far, 1, z)
    product = np.exp(near) * exp1(near)
    product[far] = np.polyval(_FAR_SERIES, 1 / z[far])
    return 1 + ratio / math.log(10) * product


@kernel("c16[:, :, ::1], f8[:, ::1], b1[::1]")
def _fill_elastic(table: Array, flow: Array, undrained: Array) -> None:
    for case in range(len(undrained)):
        for layer in every(len(flow)):
            table[layer, 3, case] = flow[layer, UNDRAINED_RATIO if undrained[case] else 1]


@kernel("c16[:, :, ::1], f8[:, ::1], c16[::1]")
def _fill_flowing(table: Array, flow: Array, laplace: Array) -> None:
    for case in range(len(laplace)):
        for layer in every(len(flow)):
            alpha, ratio, skeleton, fluid = flow[layer, 0], flow[layer, 1], flow[layer, 2], flow[layer, 3]
            creep = table[layer, 4, case]
            table[layer, 0, case] = storage = skeleton + fluid / creep
            table[layer, 1, case] = laplace[case] * creep * storage / (skeleton + fluid)
            table[layer, 2, case] = alpha * ratio / storage
            table[layer, 3, case] = ratio


@dataclass
class Cases:
    """Elastic states (true for undrained), or Laplace variables: any but 0 with no negative real part."""

    undrained: tuple[bool, ...] = ()
    laplace: Array | None = None
    earliest: float | None = None  # the shortest time of consolidation that the slices must resolve

    def constants(self, strata: Strata) -> Array:
        """[layer, constant, case]: the storage, rate and coupling of wet modes, G/m of dry ones, and creep.

        Creep divides the moduli; elastic states have none. A further row, without it, stands for no layer.
        """
        table = np.empty((len(strata.layers) + 1, 5, len(self)), complex)
        table.fill(1)
        if self.laplace is None:
            _fill_elastic(table, strata.flow, np.array(self.undrained))
            return table
        for index, layer in enumerate(strata.layers if strata.creeps else ()):
            if layer.creep_ratio:
                table[index, 4] = creep_factor(layer.creep_ratio, self.laplace * layer.creep_time)
        _fill_flowing(table, strata.flow, np.ascontiguousarray(self.laplace, complex))
        return table

    def __len__(self) -> int:
        return len(self.undrained if self.laplace is None else self.laplace)
