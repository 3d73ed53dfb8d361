"""Cutting graded layers into uniform slices, differently for each wavenumber.

A wave feels the ground only to a few of its own lengths from the source, so the slices are spent there.
They are evenly spaced in a smooth map of depth, and take the modulus at the middle of their step in that
map; the error is then a series in even powers of the step, which extrapolation removes.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from solvers.arrays import Array
from solvers.compiled import formula
from solvers.ground.segments import Segment, course
from solvers.ground.strata import Strata, Stratum
from solvers.loops import every, greatest, where
from solvers.machine_code import kernel

_ENDLESS = 1e20  # times 1/ξ: a slice this thick sends nothing back, and so stands for a half-space


@dataclass(frozen=True)
class Slicing:
    """How finely to slice."""

    multiples: tuple[int, ...]  # of the base count of slices: one sweep each, then extrapolation
    span: float  # of the map, for each slice of the base count
    reach: float  # slice out to this many times 1/ξ from the source
    floor: float  # the smallest scale resolved at a zero modulus, over 1/ξ
    skin: float  # the smallest scale resolved at a draining face, over √(ct)
    # Before it drains, the pore pressure steps from slice to slice: to read it, slice finely at each station.
    pore_stations: bool = False


@formula
def _map(lengths: Array, wavelength: Array) -> tuple[Array, Array, Array, Array]:
    """The scales at the two ends of a graded segment's map, its span, and the length left unsliced."""
    distance, length, reach, floor, height = lengths[0], lengths[1], lengths[2], lengths[3], lengths[4]
    sliced = np.minimum(np.maximum(reach * wavelength - distance, 0.0), length)
    smallest, rest = floor * np.minimum(wavelength, height), length - sliced
    near = 1 / (distance + 2 * wavelength) + 1 / (lengths[6] + smallest) + 1 / (lengths[7] + smallest)
    beyond = rest + smallest
    far = 1 / (8 * wavelength + 2 * sliced) + 1 / (lengths[8] + beyond) + 1 / (lengths[9] + beyond)
    return 1 / near, sliced + 1 / far, np.log1p(sliced * near) + np.log1p(sliced * far), rest


@kernel("f8[:, ::1], f8[::1], f8, i8[::1], f8[:, :, ::1]")
def _count_steps(lengths: Array, wavenumbers: Array, span: float, counts: Array, maps: Array) -> None:
    """Fill in `counts`, and `maps` [graded segment, 4, wavenumber]. `lengths` end in the segment's number."""
    for owner in range(len(lengths)):
        widest, own = 0.0, maps[owner]
        for wave in every(len(wavenumbers)):
            wavelength = 1 / wavenumbers[wave]
            own[0, wave], own[1, wave], own[2, wave], own[3, wave] = _map(lengths[owner], wavelength)
            widest = np.maximum(widest, greatest(own[2, wave] * (wavelength < lengths[owner, 5])))
        counts[int(lengths[owner, 10])] = max(1, math.ceil(widest / span))


@formula
def _place(near: Array, far: Array, growth: Array) -> Array:
    return near * far * growth / (far + near + near * growth)


@formula
def _cut_graded(rows: Array, maps: Array, start: float, slope: float) -> None:
    """Takes the modulus as `start` + `slope`·x. The first row is the far part, which is taken as uniform."""
    steps = len(rows) - 1
    for wave in every(rows.shape[2]):
        near, far, rest = maps[0, wave], maps[1, wave], maps[3, wave]
        half = np.expm1(maps[2, wave] / (2 * steps))
        growth = face = middle = 0 * half  # the first is exp(map) − 1, built up so as to keep its digits
        for row in range(steps, 0, -1):
            growth = growth + half * (1 + growth)
            middle = _place(near, far, growth)
            growth = growth + half * (1 + growth)
            thickness = _place(near, far, growth) - face
            rows[row, 0, wave], rows[row, 1, wave] = thickness, start + slope * middle
            rows[row, 2, wave], face = slope * thickness, face + thickness
        # The modulus at the far face may be 0, which will not do even for a slice of no thickness.
        rows[0, 0, wave], rows[0, 1, wave] = rest, start + slope * where(rest > 0, face, middle)


@kernel("f8[:, ::1], i8[::1], i8[::1], f8[:, :, :], f8[::1], f8[:, :, ::1]")
def _cut(
    lines: Array, counts: Array, multiples: Array, maps: Array, wavenumbers: Array, table: Array
) -> None:
    first = 0
    for multiple in multiples:
        owner = 0
        for segment in range(len(lines)):
            rows = table[first : first + 1 + multiple * counts[segment]]
            first += len(rows)
            if counts[segment]:
                _cut_graded(rows, maps[owner], lines[segment, 1], lines[segment, 2])
                owner += 1
            for wave in every(len(wavenumbers)):
                if not counts[segment]:
                    rows[0, 0, wave], rows[0, 1, wave] = lines[segment, 0], lines[segment, 1]
                rows[0, 0, wave] = np.minimum(rows[0, 0, wave], _ENDLESS / wavenumbers[wave])


@cache
def _extrapolation(multiples: tuple[int, ...]) -> tuple[Array, Array]:
    """Richardson's weights, and the multiples."""
    weights = [math.prod(m**2 / (m**2 - other**2) for other in multiples if other != m) for m in multiples]
    return np.array(weights, float), np.array(multiples)


class Mesh:
    """The slices of a whole ground, as seen from a source: rows for one sweep after another.

    A segment has a row for its far part, and then one for each of its `counts` times the sweep's `multiples`.
    In a graded one the map is ln((x + near_scale)/(length − x + far_scale)), with each scale the distance
    from that end to whatever changes quickly: the source, a zero of the modulus, a draining face.
    """

    def __init__(
        self,
        strata: Strata,
        source: float,
        stations: tuple[float, ...],
        wavenumbers: Array,
        slicing: Slicing,
        earliest: float | None,
    ) -> None:
        """`earliest` is the shortest time of consolidation that matters, if any does."""
        self.course, self.wavenumbers = course(strata, source, stations), wavenumbers
        graded, segments = self.course.graded, len(self.course.lines)
        self._last: tuple[slice, Array] | None = None
        self._maps, self.counts = np.empty((len(graded), 4, len(wavenumbers))), np.zeros(segments, int)
        multiples = slicing.multiples if graded else (1,)
        self.weights, self.multiples = _extrapolation(multiples)
        if graded:
            lengths = [
                (*_lengths(each, source, slicing, earliest, strata), index) for index, each in graded.items()
            ]
            _count_steps(np.array(lengths, float), wavenumbers, slicing.span, self.counts, self._maps)
        self.rows = len(multiples) * segments + sum(multiples) * sum(self.counts.tolist())

    def slices(self, waves: slice) -> Array:
        """[row, 3, wavenumber]: the thickness, the shear modulus, and the true modulus's rise across it."""
        if self._last is None or self._last[0] != waves:
            wavenumbers, lines = self.wavenumbers[waves], self.course.lines
            table = np.zeros((self.rows, 3, len(wavenumbers)))
            _cut(lines, self.counts, self.multiples, self._maps[..., waves], wavenumbers, table)
            if self.course.curved:
                self._follow_curves(table)
            self._last = waves, table
        return self._last[1]

    def starts(self) -> Array:
        """[sweep, segment]: the first row of each."""
        sizes = 1 + np.outer(self.multiples, self.counts)
        return sizes.cumsum().reshape(sizes.shape) - sizes

    def _follow_curves(self, table: Array) -> None:
        """In a curved segment, `_cut` has left the distances from its near end in the place of the moduli."""
        starts, multiples = self.starts().T.tolist(), self.multiples.tolist()
        for index, each in self.course.curved.items():
            count, run = self.counts.item(index), each.layer.run_at(min(each.near, each.far))
            sweeps = [table[at : at + 1 + m * count] for at, m in zip(starts[index], multiples, strict=True)]
            for rows in sweeps:  # from thicknesses, the distance to each row's near face
                rows[:-1, 2], rows[-1, 2] = rows[:0:-1, 2].cumsum(axis=0)[::-1], 0
            moduli = run.moduli(each.near + each.direction * np.concatenate(sweeps)[:, 1:])
            for rows in sweeps:
                own, moduli = moduli[: len(rows)], moduli[len(rows) :]
                rows[:, 1], rows[1:, 2], rows[0, 2] = own[:, 0], own[:-1, 1] - own[1:, 1], 0


def _lengths(
    segment: Segment, source: float, slicing: Slicing, earliest: float | None, strata: Strata
) -> tuple[float, ...]:
    """What a graded segment's map is made from."""
    layer, near_skin, far_skin, reach = segment.layer, math.inf, math.inf, slicing.reach
    floor = slicing.floor if source == 0 else math.sqrt(slicing.floor) / 10
    if layer.runs and layer.modulus:  # a secant modulus vanishes only as a logarithm does
        floor = max(floor, slicing.floor**0.7)
    if layer.wet and earliest is not None:
        reach /= math.sqrt(min(layer.anisotropy, 1))
        entry, exit_ = (layer.top, layer.bottom)[:: segment.direction]
        entry = source if layer.top <= source <= layer.bottom else entry
        sealed = exit_ in strata.sealed_faces  # so that no skin of drained ground forms there
        if slicing.pore_stations:
            entry, exit_, sealed = segment.near, segment.far, False
        near_skin = abs(segment.near - entry) + _skin(layer, entry, earliest, slicing)
        if math.isfinite(exit_) and not sealed:
            far_skin = abs(exit_ - segment.far) + _skin(layer, exit_, earliest, slicing)
    distance, length, (behind, ahead) = abs(segment.near - source), segment.length, segment.clearances
    # Longer waves than this have a wider span, but carry little of the load.
    longest = 2 * (1 + distance + (length if math.isfinite(length) else 0))
    return (
        distance,
        length,
        reach,
        floor,
        layer.bottom - layer.top,
        longest,
        behind,
        near_skin,
        ahead,
        far_skin,
    )


def _skin(layer: Stratum, face: float, earliest: float, slicing: Slicing) -> float:
    """The depth that drains from a face by the earliest time, or one of nearly constant modulus."""
    drained = slicing.skin * layer.drained_depth(face, earliest)
    return max(drained, math.sqrt(slicing.floor) * layer.grading_length(face))
