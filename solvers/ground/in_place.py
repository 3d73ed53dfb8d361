"""The stresses in the ground before it is loaded."""

import math
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array
from solvers.ground.model import Ground, Layer


@dataclass(frozen=True)
class Overburden:
    """The vertical effective stress, linear between `depths`, as far down as the unit weights are known."""

    depths: Array
    stresses: Array

    @classmethod
    def of(cls, ground: Ground) -> "Overburden":
        faces, weights = [0.0], [ground.overburden]
        for layer in ground.layers:
            if layer.unit_weight is None or layer.thickness is None:
                break
            faces.append(faces[-1] + layer.thickness)
            weights.append(weights[-1] + layer.unit_weight * layer.thickness)
        # Water standing on the surface adds as much to the pore pressure as to the total stress.
        water = math.inf if ground.water_table is None else max(ground.water_table, 0.0)
        depths = np.array(sorted({*faces, min(water, faces[-1])}))
        buoyancy = ground.water_unit_weight * np.maximum(depths - water, 0)
        return cls(depths, np.interp(depths, faces, weights) - buoyancy)

    def __call__(self, depths: Array | float) -> Array:
        return np.interp(depths, self.depths, self.stresses)  # type: ignore[return-value]


def stress_history(layer: Layer) -> tuple[float, float, float]:
    """The numbers that `preconsolidation` is made from."""
    ratio = max(layer.overconsolidation_ratio or 1.0, 1.0)
    return ratio, layer.pre_overburden_pressure or 0.0, layer.preconsolidation_pressure or 0.0


def preconsolidation(layer: Layer, in_place: Array) -> Array:
    """The greatest effective stress that a layer has borne, where it now bears `in_place`."""
    ratio, excess, pressure = stress_history(layer)
    return np.maximum(in_place * ratio + excess, pressure)
