"""The ground under a site, as functions of a radius: its response under the centre of a loaded disc."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solvers.arrays import Array
from solvers.ground import scales
from solvers.ground.cases import Cases
from solvers.ground.modes import P, S, U, W
from solvers.ground.response import Spectrum
from solvers.ground.strata import Strata
from solvers.ground.stresses import implied_stresses
from solvers.outcome import Progress
from solvers.progress import share
from solvers.refinement import Resolution
from solvers.transforms.discs import Discs
from solvers.transforms.lattice import LogGrid

SETTLEMENT, VERTICAL_STRESS, PORE_PRESSURE = range(3)


@dataclass(frozen=True)
class Reach:
    """The lengths that a site asks of its ground, in metres."""

    unit: float  # the strata's
    narrowest: float  # foundation
    extent: float  # the greatest distance from a load to a place that is reported
    sources: Sequence[float]  # the depths of the foundations
    depths: Sequence[float]  # those of the points


class GroundResponse:
    """For some cases, in order: elastic states and Laplace variables, each of its own strata."""

    def __init__(
        self,
        reach: Reach,
        resolution: Resolution,
        cases: Sequence[tuple[Strata, Cases]],
        window: tuple[float, float] | None,
        progress: Progress,
    ) -> None:
        self.reach, self._strata, self._progress = reach, cases[0][0], progress
        self._sources = [self._snapped(depth) for depth in reach.sources]
        grid = self._grid(resolution, window)
        self.discs = Discs(grid, 1e-6 * reach.narrowest / reach.unit, 1.1 * reach.extent / reach.unit)
        self.radii, self.wavenumbers = reach.unit * self.discs.radii, grid.wavenumbers / reach.unit
        self._spectra = [Spectrum(strata, grid.wavenumbers, own, resolution.slicing) for strata, own in cases]

    def _snapped(self, depth: float) -> float:
        return min(self._strata.snap(depth / self.reach.unit), self._strata.bottom)

    def _grid(self, resolution: Resolution, window: tuple[float, float] | None) -> LogGrid:
        strata, (earliest, latest) = self._strata, window or (None, None)
        depths = np.array([0.0, *self._sources, *map(self._snapped, self.reach.depths)])
        short = [self.reach.narrowest / self.reach.unit]
        for source in self._sources:
            short += [*scales.near_lengths(strata, source, earliest), *np.abs(depths - source)]
        longest = max(scales.longest_length(strata, source, latest) for source in self._sources)
        widest = math.hypot(self.reach.extent / self.reach.unit, depths.max())
        low = resolution.grid(strata, longest, widest, 1.0).wavenumbers[0]
        shortest = max(min(filter(None, short)), 1e-6 * short[0])
        return LogGrid.covering(low, math.exp(resolution.margin) / shortest, resolution.step)

    def _states(
        self, source: float, depths: Sequence[float], pore: bool, cases: float, progress: Progress
    ) -> Array:
        """[depth, field, case, wavenumber], for the first `cases`: ξ times the settlement, and stresses."""
        distinct, repeats = np.unique(depths, return_inverse=True)
        parts: list[Array] = []
        for number, spectrum in enumerate(self._spectra):
            if sum(own.shape[2] for own in parts) >= cases:
                break
            if distinct.tolist() != [source]:
                # Another depth feels waves that have died out long before they could return to the source.
                stations = pore and spectrum.cases.laplace is not None
                slicing = replace(
                    spectrum.slicing, reach=2.2 * spectrum.slicing.reach, pore_stations=stations
                )
                spectrum = replace(spectrum, slicing=slicing)
            found, batches = [], spectrum.batches(distinct.tolist(), 1)
            for index, batch in enumerate(batches):
                report = share(share(progress, number, len(self._spectra)), index, len(batches))
                states = -1.0 * spectrum.response(source, (S,), batch, report)[:, :, 0]
                parts_of = states[:, U], states[:, S], states[:, P]
                pressures = implied_stresses(spectrum, batch, *parts_of)[1] if pore else states[:, P]
                found.append(np.stack([states[:, W], -states[:, S], pressures], axis=1))
            parts.append(np.concatenate(found)[repeats])
        return np.concatenate(parts, axis=2)

    @cached_property
    def compliances(self) -> Array:
        """ξ times the settlement under a unit pressure, as [source, source, case, wavenumber]."""
        rows = [
            self._states(source, self._sources[index:], False, math.inf, report)[:, SETTLEMENT]
            for index, source in enumerate(self._sources)
            for report in [share(self._progress, index, len(self._sources))]
        ]
        matrix = np.empty((len(rows), *rows[0].shape), rows[0].dtype)
        for index, row in enumerate(rows):
            matrix[index, index:] = matrix[index:, index] = row
        return matrix

    def settlements(self, compliances: Array, first: float, second: float) -> Array:
        """[..., radius] from [..., wavenumber], between two depths in metres."""
        if self.is_springy(first) and self.is_springy(second):
            return compliances / self.wavenumbers @ self.discs.of_bounded
        return self.reach.unit * compliances @ self.discs.of_falling

    def is_springy(self, depth: float) -> bool:
        return self._strata.is_springy(self._snapped(depth))

    def fields(
        self, source: int, depths: Sequence[float], stresses: bool, cases: int, progress: Progress
    ) -> Array:
        """[depth, field, case, radius] under a disc at one of the sources' depths."""
        sources = list(self.reach.sources)
        if not stresses and all(depth in sources for depth in depths):
            spectra = self.compliances[source, [sources.index(depth) for depth in depths], None, :cases]
        else:
            states = self._states(
                self._sources[source], list(map(self._snapped, depths)), stresses, cases, progress
            )
            spectra = states[:, : 3 if stresses else 1]
        settlements = [
            self.settlements(own[:1], sources[source], z) for own, z in zip(spectra, depths, strict=True)
        ]
        return np.concatenate([settlements, spectra[:, 1:] @ self.discs.of_bounded], axis=1)
