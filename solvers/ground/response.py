"""The state of the ground, at any depths, caused by a jump in its state across one plane."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache

import numpy as np

from solvers.arrays import LANES, Array
from solvers.ground.cases import Cases
from solvers.ground.crossings import LOWER, STATIONS, UPPER
from solvers.ground.modes import P, S, T, U, V, W
from solvers.ground.slicing import Mesh, Slicing
from solvers.ground.strata import Strata
from solvers.ground.sweep import Route, sweep
from solvers.machine_code import MACHINE_CODE, Kernel
from solvers.outcome import Progress
from solvers.progress import part, share, ticker

_DEAD, _UNFELT = 28.0, 22.0  # ξ times the distance at which a wave, and its echo, are lost in rounding
_VALUES_HELD = 4_000_000
_SLICES_HELD = 200_000  # rows times wavenumbers; it also bounds the time between reports of progress


@dataclass
class Spectrum:
    """A ground, with the rising wavenumbers and the cases at which its response is wanted."""

    strata: Strata
    wavenumbers: Array
    cases: Cases
    slicing: Slicing
    # The last one used, which a copy of this with other cases can often use too.
    meshes: list[tuple[object, Mesh]] = field(default_factory=list, compare=False)

    @cached_property
    def constants(self) -> Array:
        return self.cases.constants(self.strata)

    @property
    def _slowest(self) -> float:
        """The least rate of decay with depth, over ξ: pore pressure may spread down more than sideways."""
        return 1.0 if self.cases.laplace is None else math.sqrt(self.strata.least_anisotropy)

    def felt_at(self, distances: Array) -> Array:
        """For each distance, how many of the rising wavenumbers it takes to reach one that has died out."""
        alive = self._slowest * distances[:, None] * self.wavenumbers < _DEAD
        return np.minimum(alive.sum(axis=1) + 1, len(self.wavenumbers))

    def batches(self, depths: Sequence[float], jumps: int) -> list[Sequence[float]]:
        """The depths in lots that `response` can hold: small ones, unless each must cross many layers."""
        for_each = len(self.cases) * len(self.wavenumbers) * 6 * jumps
        size = min(
            max(_VALUES_HELD // for_each, 1), max(_VALUES_HELD // 8 // for_each, len(self.strata.layers)), 200
        )
        return [depths[start : start + size] for start in range(0, len(depths), size)]

    def response(
        self, source: float, jumps: Sequence[int], depths: Sequence[float], progress: Progress, waves: int = 0
    ) -> Array:
        """States [depth, component, jump, case, wavenumber] just below each of `depths`, which are distinct.

        Each of `jumps` names a component that is greater by 1 just below `source` than just above it.
        Memory grows with the depths: ask for one of `batches` at a time, and only the first `waves` if
        the rest are not felt. Those may run on past the last, which is repeated, to a multiple of `LANES`.
        """
        MACHINE_CODE.load_if_due()
        strata, cases, count = self.strata, self.cases, waves or len(self.wavenumbers)
        mesh, in_time = self._mesh(source, tuple(depths)), cases.laplace is not None
        course, unfelt = mesh.course, _UNFELT / (self._slowest or 1e-300)
        route = Route(
            mesh.weights, mesh.multiples, mesh.counts, course.above, course.stops, course.beyond,
            course.source, unfelt, np.array(jumps), in_time,
        )  # fmt: skip
        free = _free(
            strata.rough_base,
            in_time and strata.sealed_surface and strata.layers[0].wet,
            in_time and not strata.drained_base and strata.layers[-1].wet,
        )
        total = np.zeros((len(depths), 6, len(jumps), len(cases), count + -count % LANES), complex)
        width = _SLICES_HELD // (mesh.rows + 1)
        if not (compiled := _SWEEP.code):
            width = min(width, _VALUES_HELD // (27 * (STATIONS + len(depths)) * len(cases)))
        starts = range(0, total.shape[-1], max(width - width % LANES, LANES))
        for index, start in enumerate(starts):
            report = share(progress, index, len(starts))
            report(0.05)
            some = slice(start, min(start + starts.step, starts.stop))
            lot = route, free, strata.flow, self.constants, mesh.slices(some), mesh.wavenumbers[None, some]
            if compiled:
                report(0.25)
                compiled(*lot, total, start)
                report(0.95)
            else:
                _sweep_at_once(*lot, total, start, ticker(part(report, 0.25, 0.95), mesh.rows))
        return total[..., :count] if in_time else total.real[..., :count]

    def _mesh(self, source: float, depths: tuple[float, ...]) -> Mesh:
        key = (self.strata, self.wavenumbers.tobytes(), source, depths, self.slicing, self.cases.earliest)
        if not self.meshes or self.meshes[0][0] != key:
            padded = self.wavenumbers.take(_whole_lanes(len(self.wavenumbers)))
            self.meshes[:] = [(key, Mesh(self.strata, source, depths, padded, *key[-2:]))]
        return self.meshes[0][1]


@lru_cache(maxsize=256)
def _whole_lanes(count: int) -> Array:
    """Indices that repeat the last one."""
    return np.minimum(np.arange(count + -count % LANES), count - 1)


@cache
def _free(rough_base: bool, sealed_surface: bool, sealed_base: bool) -> Array:
    """[side, component, column]: 1 for what takes any value at the surface, and at the base."""
    free = np.zeros((2, 6, 3))
    free[UPPER, U, 0] = free[UPPER, W, 1] = free[LOWER, T if rough_base else U, 0] = free[LOWER, S, 1] = 1
    free[UPPER, P if sealed_surface else V, 2] = free[LOWER, P if sealed_base else V, 2] = 1
    return free


def _sweep_at_once(
    route: Route, free: Array, flow: Array, constants: Array, slices: Array, waves: Array, total: Array,
    start: int, tick: Callable[[], None],
) -> None:  # fmt: skip
    """Uncompiled, with every case and wavenumber as a lane."""
    slots, some = STATIONS + len(total), slice(start, start + waves.size)
    work, visited = np.empty((slots, 9, 3, constants.shape[2], waves.size), complex), np.empty(slots, int)
    with MACHINE_CODE.doing_without():
        ground = free[..., None, None], flow, constants[..., None], slices
        sweep(route, *ground, waves, work, visited, total[..., some], tick)


def _compile_sweep() -> Callable[..., None]:
    from solvers.ground.compiled_sweep import compile_sweep  # which imports numba

    return compile_sweep()


_SWEEP: Kernel[..., None] = Kernel(_sweep_at_once, _compile_sweep)
