"""The response to horizontal tractions that twist the ground without changing its volume."""

from itertools import pairwise

import numpy as np

from solvers.arrays import Array
from solvers.ground.response import Spectrum
from solvers.ground.slicing import Mesh


def _impedance(fixed: bool, slices: Array, wavenumbers: Array) -> Array:
    """Traction over ξ times displacement, of the ground on one side, whose far face is fixed or free."""
    impedance = np.full(len(wavenumbers), 1e100 if fixed else 0.0)
    for modulus, grip in zip(slices[:, 1], np.tanh(wavenumbers * slices[:, 0]), strict=True):
        impedance = modulus * (impedance + modulus * grip) / (modulus + impedance * grip)
    return impedance


def twisting_compliance(spectrum: Spectrum, depth: float) -> Array:
    """ξ times the displacement over the traction, as [1, wavenumber]; the water plays no part."""
    strata, wavenumbers = spectrum.strata, spectrum.wavenumbers
    mesh = Mesh(strata, depth, (), wavenumbers, spectrum.slicing, spectrum.cases.earliest)
    slices = mesh.slices(slice(None))
    firsts = mesh.starts()[:, [0, mesh.course.above]]
    sides = np.array(
        [
            _impedance(strata.rough_base and side % 2 == 1, slices[start:stop], wavenumbers)
            for side, (start, stop) in enumerate(pairwise([*firsts.ravel(), mesh.rows]))
        ]
    )
    return mesh.weights[None] @ (1 / (sides[::2] + sides[1::2]))
