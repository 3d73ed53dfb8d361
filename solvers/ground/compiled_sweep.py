"""The sweep as machine code."""

from collections.abc import Callable

import numpy as np
from numba import types
from numba.extending import register_jitable

from solvers import arrays, lanes
from solvers.arrays import LANES, Array
from solvers.compiled import compiled_for
from solvers.ground import crossings, modes, small_matrices, sweep
from solvers.ground.crossings import STATIONS
from solvers.lanes import SPLIT, symbols

for _formula in crossings.FORMULAS:
    lanes.vectorise(_formula)
for _loop in (sweep.carry, sweep.sweep):
    register_jitable(_nrt=False, forceinline=True)(_loop)


@register_jitable
def _no_tick() -> None:
    pass


def _sweep_by_lanes(
    route: sweep.Route, free: Array, flow: Array, constants: Array, slices: Array, waves: Array, total: Array,
    start: int,
) -> None:  # fmt: skip
    """For the wavenumbers of `total` from `start` on."""
    slots = STATIONS + len(total)
    work, visited = np.empty((slots, 9, 3), SPLIT), np.empty(slots, np.int64)
    for first in range(0, waves.shape[1], LANES):
        some, into = slice(first, first + LANES), slice(start + first, start + first + LANES)
        for case in range(constants.shape[2]):
            sweep.sweep(
                route, free, flow, constants[:, :, case], slices[:, :, some], waves[:, some], work, visited,
                total[:, :, :, case, into], _no_tick,
            )  # fmt: skip


def compile_sweep() -> Callable[..., None]:
    f8, i8, c16 = types.float64, types.int64, types.complex128
    fields = (f8[::1], i8[::1], i8[::1], i8, i8[:, ::1], f8[::1], i8, f8, i8[::1], types.boolean)
    signature = (
        types.NamedTuple(fields, sweep.Route), f8[:, :, ::1], f8[:, ::1], c16[:, :, ::1], f8[:, :, ::1],
        f8[:, ::1], c16[:, :, :, :, ::1], i8,
    )  # fmt: skip
    uses = (arrays, lanes, symbols, crossings, modes, small_matrices, sweep)
    return compiled_for(_sweep_by_lanes, signature, uses)
