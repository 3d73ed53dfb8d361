"""The hand method: the one-dimensional strain under Boussinesq's stress, summed down a vertical."""

import math
from bisect import bisect_left, bisect_right
from itertools import pairwise

import numpy as np

from solvers.arrays import Array, gauss_panels
from solvers.ground.added_stress import AddedStress
from solvers.ground.in_place import Overburden
from solvers.ground.model import Ground, Layer, shear_over_constrained
from solvers.ground.secant import Clay, secant_modulus
from solvers.loops import every
from solvers.machine_code import kernel

_ORDER = 6
_UNIT_RULE = gauss_panels(np.array([0.0, 1.0]), _ORDER)
_PLACES_HELD = 2_000_000


def _towards(face: float, other: float, clearance: float) -> list[float]:
    """Edges that shrink towards one face of a layer, where something vanishes `clearance` beyond it."""
    nearest = max(clearance, 1e-9 * abs(other - face))
    count, unit = math.ceil(math.log2(1 + abs(other - face) / nearest)), math.copysign(nearest, other - face)
    return [face + unit * (2.0**index - 1) for index in range(count)]


@kernel("f8[:, ::1], f8[::1], f8[::1]")
def _weigh(panels: Array, nodes: Array, weights: Array) -> Array:
    """Gauss's depths, and his weights over the constrained modulus, as [2, node, panel].

    A panel is its top, its bottom, the shear modulus at its top, that one's gradient, and G/m.
    """
    rule = np.empty((2, len(nodes), len(panels)))
    for node in range(len(nodes)):
        for at in every(len(panels)):
            height = panels[at, 1] - panels[at, 0]
            rule[0, node, at] = panels[at, 0] + height * nodes[node]
            modulus = panels[at, 2] + panels[at, 3] * height * nodes[node]
            rule[1, node, at] = height * weights[node] * panels[at, 4] / modulus
    return rule


def _linear_settlement(layers: list[tuple[Layer, float, float]], stress: AddedStress, start: float) -> Array:
    """Of layers, each with its top and bottom, whose modulus is linear in depth; from the depth `start`."""
    edges, panels = stress.panels(layers[0][1], layers[-1][2], 0.7), []
    end = edges[-1]
    for layer, top, base in layers:
        (modulus, gradient), ratio = layer.shear_moduli, shear_over_constrained(layer.poisson_ratio)
        bottom = end if math.isinf(base) else base
        own = [top, *edges[bisect_right(edges, top) : bisect_left(edges, bottom)], bottom]
        if gradient and top < (near := min(bottom, end)):
            to_zero = modulus / gradient
            own += _towards(top, near, to_zero) if to_zero >= 0 else _towards(near, top, top - to_zero - near)
        panels += [
            (over, under, modulus + gradient * (over - top), gradient, ratio)
            for over, under in pairwise(sorted(own))
            if start <= over < under
        ]
    if math.isinf(base) and not gradient:
        # The stress falls as 1/z² from here, so the rest is twice what lies down to twice this depth.
        panels.append((end, 2 * end, modulus, 0.0, 2 * ratio))
    rule = _weigh(np.array(panels, float), *_UNIT_RULE)
    depths, weights = rule[0].ravel(), rule[1].ravel()
    stresses = stress.under(depths) if len(stress.depths) > 1 else stress.at(depths, slice(None))
    settlements = stresses.dot(weights)
    first = layers[0][0]
    if first.shear_moduli[0] == 0 and first.poisson_ratio < 0.5:
        at_surface = stress.under(np.zeros(1))[:, 0]
        settlements[np.abs(at_surface) > 1e-6 * np.abs(stresses).max(axis=1)] = math.inf
    return np.asarray(settlements)


def _clay_settlement(clay: Clay, stress: AddedStress, own_moduli: bool) -> Array:
    """The panels end at the corners under one place, and are short enough for those under the others."""
    step = 0.5 if len(stress.depths) == 1 else 0.04
    edges = [stress.panels(clay.top, clay.bottom, step)]
    for run in clay.linearised().runs:
        edges += [
            _towards(run.top, run.bottom, run.clearances[0]),
            _towards(run.bottom, run.top, run.clearances[1]),
        ]
    depths, weights = gauss_panels(np.unique(np.concatenate(edges)), _ORDER)
    total = np.zeros(len(stress.depths))
    for some in np.array_split(np.arange(len(depths)), 1 + len(depths) * len(total) // _PLACES_HELD):
        z = depths[some]
        added = stress.under(z)
        moduli = secant_modulus(clay.layer, clay.overburden(z), added if own_moduli else clay.added(z))
        total += (added / moduli) @ weights[some]
    return total


def oedometer_settlement(
    ground: Ground, stress: AddedStress, moduli_of: int | None = None
) -> list[float | None]:
    """∫ε dz under each place, drained. None if it is infinite, or a layer has only an undrained modulus.

    Each place has its own secant moduli, unless all are to take those of the place `moduli_of`.
    """
    faces, total, linear = ground.faces, np.zeros(len(stress.depths)), []
    overburden, start = None, min(stress.depths.tolist())
    for layer, top, bottom in zip(ground.layers, faces, faces[1:], strict=False):
        if bottom <= start:
            continue
        if layer.stress_dependent:
            overburden = overburden or Overburden.of(ground)
            clay = Clay(layer, top, bottom, overburden, stress, moduli_of or 0)
            total += _clay_settlement(clay, stress, moduli_of is None)
        else:
            linear.append((layer, top, bottom))
    if linear:
        total += _linear_settlement(linear, stress, start)
    return [value + 0.0 if math.isfinite(value) else None for value in total.tolist()]
