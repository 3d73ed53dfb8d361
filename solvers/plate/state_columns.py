"""Where each reported quantity lies in the one long row that holds a state."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

import numpy as np

from solvers.arrays import Array

# Radii at which a surface plate is searched for tension, crowded towards the rim.
PROBES = tuple(np.sin(np.linspace(0, np.pi / 2, 25)[:-1]).tolist())

PROFILE = ("deflection", "radial_moment", "tangential_moment", "shear_force", "contact_pressure")
FIELD = (
    "settlement",
    "radial_displacement",
    "vertical_stress",
    "radial_stress",
    "hoop_stress",
    "shear_stress",
    "pore_pressure",
)
CENTRE, RIM, MEAN = range(3)

# For each kind of quantity: its parts, and the power of the radius that takes it to SI.
KINDS = {
    "displacement": (("headline", "deflection", "settlement", "radial_displacement"), -1),
    "moment": (("radial_moment", "tangential_moment"), 0),
    "shear_force": (("shear_force",), -1),
    "contact_pressure": (("contact_pressure",), -2),
    "stress": (("vertical_stress", "radial_stress", "hoop_stress", "shear_stress"), -2),
    "pore_pressure": (("pore_pressure",), -2),
}


@dataclass(frozen=True, eq=False)
class StateColumns:
    parts: dict[str, slice]
    kinds: dict[str, list[slice]]  # the parts of each kind that is present
    powers: Array

    def __getitem__(self, name: str) -> slice:
        return self.parts[name]

    @property
    def width(self) -> int:
        return len(self.powers)


@lru_cache(maxsize=32)
def layout_for(radii: int, points: int) -> StateColumns:
    """The plate's quantities come first, then the points'."""
    sizes = {
        "headline": 3,
        **dict.fromkeys(PROFILE, radii),
        "probes": len(PROBES),
        **dict.fromkeys(FIELD, points),
    }
    ends = list(accumulate(sizes.values()))
    parts = {name: slice(end - size, end) for (name, size), end in zip(sizes.items(), ends, strict=True)}
    powers = np.full(ends[-1], -2.0)
    kinds: dict[str, list[slice]] = {}
    for kind, (names, power) in KINDS.items():
        for name in filter(sizes.get, names):
            kinds.setdefault(kind, []).append(parts[name])
            powers[parts[name]] = power
    return StateColumns(parts, kinds, powers)
