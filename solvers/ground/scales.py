"""The lengths and times over which a ground's response changes: they set where it must be sampled."""

import math
from collections.abc import Iterator, Sequence

from solvers.ground.strata import Strata, Stratum

_DESIGN_LIFE = 50 * 365.25 * 86400
# A secant modulus falls to 0 as 1/ln z, on no length of its own. It is sampled as a layer this thin would be.
_SOFT_SKIN = 1e-3


def _neighbours(strata: Strata, depth: float) -> list[Stratum]:
    return [layer for layer in (strata.above(depth), strata.below(depth)) if layer]


def longest_length(strata: Strata, depth: float, latest: float | None) -> float:
    """Waves much longer than this all see the same ground. A stiff layer spreads a load far."""
    last = strata.layers[-1]
    if strata.is_springy(depth):
        return math.inf
    if math.isfinite(last.bottom):
        return strata.contrast * last.bottom
    if last.gradient:  # it yields to long waves like a layer on rock, but for a logarithm
        return strata.contrast * (max(depth, last.top) + 10 * last.typical_modulus / last.gradient)
    drained = [math.sqrt(latest * diffusivity) for diffusivity in diffusivities(strata)] if latest else []
    return max([strata.contrast * max(depth, last.top), *drained])


def near_lengths(strata: Strata, depth: float, earliest: float | None) -> Iterator[float]:
    """The distances from a plane over which the ground beside it changes, or has drained."""
    for layer in _neighbours(strata, depth):
        yield from (abs(face - depth) for face in (layer.top, layer.bottom) if face != depth)
        if layer.graded and layer.modulus_at(depth):
            yield max(layer.grading_length(depth), _SOFT_SKIN if layer.runs else 0.0)
        if layer.wet and earliest is not None:
            yield layer.drained_depth(depth, min(layer.anisotropy, 1) * earliest)


def is_slurry(strata: Strata, depth: float) -> bool:
    """Whether a plane lies on stress-dependent clay that bears next to nothing."""
    layer = strata.below(depth)
    return depth == 0 and bool(layer.runs) and layer.grading_length(depth) < _SOFT_SKIN / 100


def diffusivities(strata: Strata) -> list[float]:
    """Typical coefficients of consolidation, vertical and horizontal, of the wet layers."""
    return [
        layer.diffusivity_per_modulus * layer.typical_modulus * factor
        for layer in strata.layers
        if layer.wet
        for factor in (1, layer.anisotropy)
    ]


def rates(strata: Strata) -> list[float]:
    """Typical rates of change, in 1/s: of flow over a unit length, of flow to drains, and of creep."""
    found = diffusivities(strata)
    for layer in strata.layers:
        if layer.sink:
            found.append(
                layer.diffusivity_per_modulus * layer.typical_modulus * layer.anisotropy * layer.sink
            )
        if layer.creep_ratio:
            found.append(1 / layer.creep_time)
    return found


def time_window(strata: Strata, elapsed: Sequence[float]) -> tuple[float, float]:
    """The span of the times. Eighteen decades from the ground's own times, nothing changes any more."""
    own = rates(strata)
    low, high = 1e-18 / max(own), 1e18 / min(own)
    if not elapsed:
        return 1e-3 / max(own), 1e2 / max(own)
    return min(max(min(elapsed), low), high), max(min(max(elapsed), high), low)


def with_creep(strata: Strata, first: float, last: float) -> tuple[float, float]:
    """The span of time over which a ground consolidates, widened to show any creep for a design life."""
    if not strata.creeps:
        return first, last
    starts = [layer.creep_time for layer in strata.layers if layer.creep_ratio and not layer.wet]
    return min([first, *starts]), max(last, _DESIGN_LIFE)


def modulus_beside(strata: Strata, depth: float) -> float:
    """The shear moduli just above and just below a plane, added."""
    return sum(layer.modulus_at(depth) for layer in _neighbours(strata, depth))
