"""The stresses that a state of the ground implies but does not hold."""

from collections.abc import Sequence

import numpy as np

from solvers.arrays import Array
from solvers.ground.response import Spectrum


def implied_stresses(
    spectrum: Spectrum, depths: Sequence[float], spread: Array, vertical: Array, pore: Array
) -> tuple[Array, Array, Array]:
    """The mean of the horizontal stresses (tension positive), the pore pressure, and the shear modulus.

    From the components U, S and P of states just below `depths`. All are [depth, case, any].
    """
    strata, cases = spectrum.strata, spectrum.cases
    numbers = np.searchsorted(strata.tops, depths, side="right") - 1
    layers = [strata.layers[number] for number in numbers.tolist()]
    properties = [
        (each.modulus_at(z), each.biot_coefficient, each.skempton_b)
        for each, z in zip(layers, depths, strict=True)
    ]
    modulus, alpha, skempton_b = np.array(properties).T[:, :, None, None]
    constants = spectrum.constants[numbers, 3:, :, None].swapaxes(0, 1)
    ratio, creep = constants.real if cases.laplace is None else constants
    modulus, relief = modulus / creep, alpha * pore
    stretch = modulus * spread
    mean = (1 - 2 * ratio) * (vertical + relief + 2 * stretch) + stretch - relief
    if cases.laplace is None:
        pore = -skempton_b * np.array(cases.undrained)[:, None] * (vertical + 2 * mean) / 3
    return mean, pore, modulus
