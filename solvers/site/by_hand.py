"""The hand method on a site: Boussinesq's stress under each foundation's centre, from all the foundations."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.arrays import Array
from solvers.ground.added_stress import AddedStress, circle_stress
from solvers.ground.model import Ground
from solvers.ground.oedometer import oedometer_settlement
from solvers.outcome import Caution
from solvers.site.influence.areas import AreaLoads
from solvers.site.outlines.footing import Footing

_STEP = 0.1  # between radii, in their logarithm


def added_stress(footings: Sequence[Footing], ground: Ground) -> AddedStress:
    """Each foundation's load is spread evenly over it, on a half-space that starts at its underside."""
    centres = np.array([footing.frame.origin for footing in footings])
    depths = np.array([footing.foundation.depth for footing in footings], float)
    width = min(min(footing.width / 2, 2 * footing.area / footing.outline.length) for footing in footings)
    extent = np.hypot(*np.ptp(centres, axis=0)) + max(footing.outline.length for footing in footings)
    radii = np.exp(np.arange(np.log(1e-6 * width), np.log(2 * extent), _STEP))

    def stresses(z: Array) -> Array:
        total = np.zeros((len(footings), len(z)))
        for depth in np.unique(depths):
            own = [footing for footing, level in zip(footings, depths, strict=True) if level == depth]
            loads = AreaLoads.of(((footing, footing.spread_evenly(), 0) for footing in own), 1, 1.0)
            discs = circle_stress(radii, (z[z > depth] - depth)[:, None])
            total[:, z > depth] += loads.response(
                centres, discs, (np.log(radii[0]), _STEP, 2.0), lambda: None
            )[:, 0].T
        return total

    return AddedStress.sampled(stresses, depths.tolist(), width, ground.faces[-1])


def moduli_cautions(
    ground: Ground, stress: AddedStress, heaviest: int, own: Sequence[float | None], name: str
) -> Iterator[tuple[int, Caution]]:
    """For the foundations, by index, whose `own` secant moduli would tell another story than the site's."""
    if not ground.clays:
        return
    shared = oedometer_settlement(ground, stress, heaviest)
    least = 0.01 * max(abs(value or 0) for value in own)
    for index, (ours, theirs) in enumerate(zip(own, shared, strict=True)):
        if ours and theirs and abs(ours / theirs - 1) > 0.1 and abs(ours - theirs) > least / 10:
            yield (
                index,
                Caution(
                    "clay_moduli_differ",
                    f'The clay has the secant moduli found under "{name}", which has the greatest load. '
                    f"By the hand method, this foundation's own would give {ours / theirs:.0%} of the "
                    "settlement that those do. The analysis has one modulus at each depth: allow for that.",
                ),
            )
