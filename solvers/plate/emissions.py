"""What the plate and its loads send into the ground."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array
from solvers.plate.compliance import Compliance
from solvers.plate.contact import Contact
from solvers.transforms.radial import Source


class Emission(NamedTuple):
    """Something that acts on the ground across the plate's plane."""

    source: Source
    series: Array  # [case or 1, n, group]
    fade: Array  # [n], for stresses
    agents: int | Array  # one agent, or how much of each: [agent, case, wavenumber]

    def blend(self, by_agent: Array) -> Array:
        """The response to this, from responses [..., agent, case, wavenumber]."""
        if isinstance(self.agents, int):
            return by_agent[..., self.agents, :, :]
        return (by_agent * self.agents[..., : by_agent.shape[-1]]).sum(axis=-3)


def emissions(plane: Compliance, contact: Contact) -> Iterator[Emission]:
    for agent, basis in contact.bases.items():
        yield Emission(basis.source, contact.series[agent], basis.fade, agent)
    for tail in contact.tails:
        yield Emission(tail.source, tail.drive.force[None, None], np.ones(1), tail.agents)
    for patch, force in () if plane.scaled.has_plate else plane.scaled.loading.patches.items():
        yield Emission(patch.source, patch.source_factor * force[None, None], np.ones(1), 0)
