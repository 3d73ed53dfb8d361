"""From the ground as a report gives it to the linear ground that is solved, and a record of that."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from solvers.arrays import Array
from solvers.ground.added_stress import AddedStress
from solvers.ground.in_place import Overburden, preconsolidation
from solvers.ground.model import STIFFNESSES, Condition, Ground, Layer, shear_over_constrained
from solvers.ground.runs import CurvedLayer
from solvers.ground.secant import Clay

_CONVERTED = (*STIFFNESSES[2:], "consolidation_coefficient", "horizontal_consolidation_coefficient")


def _takes_undrained_modulus(layer: Layer, condition: Condition) -> bool:
    return condition == "undrained" and layer.undrained_youngs_modulus is not None


def _undrained(layer: Layer) -> Layer:
    assert layer.undrained_youngs_modulus is not None
    factor, (drained, growth) = 0.5 / (1 + layer.undrained_poisson_ratio), layer.shear_moduli
    modulus = factor * layer.undrained_youngs_modulus
    return replace(
        layer,
        shear_modulus=modulus,
        youngs_modulus=None,
        constrained_modulus=None,
        volume_compressibility=None,
        compression_index=None,
        modulus_gradient=factor * layer.modulus_gradient
        if math.isnan(drained)
        else modulus * growth / drained,
        poisson_ratio=layer.poisson_ratio if layer.wet else layer.undrained_poisson_ratio,
    )


def linearised(
    ground: Ground, condition: Condition, stress: AddedStress | None = None, place: int = 0
) -> Ground:
    """A sound ground with a modulus in every layer: undrained ones where they apply, and secant ones.

    Those are for the `stress` under one `place`; with none, they are the limit for a small load.
    """
    if condition == "undrained":
        layers = [
            _undrained(each) if _takes_undrained_modulus(each, condition) else each for each in ground.layers
        ]
        ground = replace(ground, layers=layers)
    if ground.clays:
        hashable = replace(ground, layers=tuple(ground.layers))
        return replace(ground, layers=_with_secant_moduli(hashable, stress, place))
    return ground


@lru_cache(maxsize=1)  # the checks, the solver and the record ask in turn
def _with_secant_moduli(ground: Ground, stress: AddedStress | None, place: int) -> tuple[Layer, ...]:
    overburden, faces = Overburden.of(ground), ground.faces
    return tuple(
        Clay(layer, top, bottom, overburden, stress, place).linearised() if layer.stress_dependent else layer
        for layer, top, bottom in zip(ground.layers, faces, faces[1:], strict=False)
    )


@dataclass(frozen=True)
class LayerUsed:
    """Values at each `depth`, repeated at a step or a corner. `None` is infinite, or does not apply."""

    poisson_ratio: float
    depth: list[float]
    shear_modulus: list[float]
    youngs_modulus: list[float]
    constrained_modulus: list[float | None]
    permeability: list[float | None]
    horizontal_permeability: list[float | None]
    effective_stress: list[float | None]
    preconsolidation_pressure: list[float | None]
    added_stress: list[float | None]


@dataclass(frozen=True)
class GroundUsed:
    layers: list[LayerUsed]


def _samples(
    layer: Layer, top: float, bottom: float, corners: Sequence[float], stress: AddedStress | None
) -> tuple[list[Array], Array]:
    """Depths, in runs between corners, and the shear modulus there. A half-space is cut short."""
    if isinstance(layer, CurvedLayer):
        shares = (1 - np.cos(np.linspace(0, math.pi, 13))) / 2
        runs = [run.top * (1 - shares) + run.bottom * shares for run in layer.runs]
        return runs, np.concatenate([run.moduli(z) for run, z in zip(layer.runs, runs, strict=True)])
    if math.isinf(bottom):
        bottom = max(1.25 * top, stress.depths.max() + 4 * stress.width if stress else top + 10)
    runs = []
    for over, under in pairwise([top, *sorted({z for z in corners if top < z < bottom}), bottom]):
        curved = stress is not None and under - over > stress.width / 4  # the added stress is
        runs.append(np.linspace(over, under, 9) if curved else np.array([over, under]))
    modulus, gradient = layer.shear_moduli
    return runs, np.maximum(modulus + gradient * (np.concatenate(runs) - top), 0)


def _added(runs: list[Array], stress: AddedStress, place: int) -> Array:
    loaded = np.concatenate([np.full(len(z), z[0] + z[-1] > 2 * stress.depths[place]) for z in runs])
    return np.where(loaded, stress.at(np.concatenate(runs), place), 0.0)


def _listed(values: Array | float, like: Array) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in (values + np.zeros_like(like)).tolist()]


def ground_used(
    ground: Ground, condition: Condition, stress: AddedStress | None = None, place: int = 0
) -> GroundUsed | None:
    """What `linearised` makes of each layer; None if all give their moduli and permeabilities outright."""
    if not any(
        each.given(*_CONVERTED) or _takes_undrained_modulus(each, condition) for each in ground.layers
    ):
        return None
    overburden, faces, layers = Overburden.of(ground), ground.faces, []
    corners = [ground.water_table or 0.0, float(stress.depths[place]) if stress else 0.0]
    known = -1.0 if ground.water_table is None else overburden.depths[-1]
    for index, layer in enumerate(linearised(ground, condition, stress, place).layers):
        runs, shear = _samples(layer, faces[index], faces[index + 1], corners, stress)
        z = np.concatenate(runs)
        ratio = (
            layer.undrained_poisson_ratio if condition == "undrained" and layer.wet else layer.poisson_ratio
        )
        in_place = overburden(z) if faces[index + 1] <= known else np.full(len(z), math.nan)
        with np.errstate(all="ignore"):
            constrained = shear / shear_over_constrained(ratio)
            flows = layer.wet and not _takes_undrained_modulus(layer, condition)
            flow = layer.permeabilities(shear, ground.water_unit_weight) if flows else (math.nan, math.nan)
        greatest = preconsolidation(layer, in_place) if layer.stress_dependent else math.nan
        added = _added(runs, stress, place) if stress else math.nan
        optional = (_listed(values, z) for values in (constrained, *flow, in_place, greatest, added))
        layers.append(
            LayerUsed(ratio, z.tolist(), shear.tolist(), (2 * (1 + ratio) * shear).tolist(), *optional)
        )
    return GroundUsed(layers)
