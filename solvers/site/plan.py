"""A site as the solver sees it, before any mesh: in metres, from the middle of its foundations."""

import copy
import math
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from solvers.arrays import Array
from solvers.ground.added_stress import AddedStress
from solvers.ground.linear import GroundUsed, ground_used, linearised
from solvers.ground.model import Condition, Ground
from solvers.ground.oedometer import oedometer_settlement
from solvers.ground.strata import Strata
from solvers.load_history import FULL_FROM_START
from solvers.site.by_hand import added_stress
from solvers.site.influence.areas import AreaLoads
from solvers.site.influence.ground_response import Reach
from solvers.site.outlines.footing import Footing, heaviest_of
from solvers.site.outlines.linework import Linework
from solvers.site.outlines.neighbourhood import Neighbourhood
from solvers.site.outlines.shapes import anchor
from solvers.site.problem import LoadedSite, SiteProblem

_MOST_LINES = 40  # of other loads, for a loaded area's quadrature to follow


class Plan:
    """Loads with the same history make a group, which is one right-hand side."""

    def __init__(self, problem: LoadedSite) -> None:
        self.problem, foundations = problem, problem.foundations
        self.condition: Condition = problem.condition if isinstance(problem, SiteProblem) else "drained"
        anchors = np.array([anchor(foundation.shape) for foundation in foundations], float)
        self.origin = ((anchors.min(axis=0) + anchors.max(axis=0)) / 2).round()
        self.footings = [Footing(foundation, self.origin) for foundation in foundations]
        self.plates = [index for index, foundation in enumerate(foundations) if not foundation.is_area]
        depths, self.depth_of = np.unique(
            [float(foundation.depth) for foundation in foundations], return_inverse=True
        )
        self.depths: list[float] = depths.tolist()
        histories = dict.fromkeys(patch.history for footing in self.footings for patch in footing.patches)
        self.histories = list(histories) or [FULL_FROM_START]
        self.points = np.reshape([(point.x, point.y) for point in problem.points], (-1, 2)) - self.origin
        self._lines: dict[object, Linework] = {}

    def on(self, ground: Ground) -> "Plan":
        """The same site on another ground. The two share their geometry."""
        plan = copy.copy(self)
        plan.problem = replace(self.problem, ground=ground)
        for name in ("strata", "stress", "by_hand"):
            vars(plan).pop(name, None)
        return plan

    @cached_property
    def groups(self) -> list[list[int]]:
        """The group of each patch of each footing."""
        numbers = {history: number for number, history in enumerate(self.histories)}
        return [[numbers[patch.history] for patch in footing.patches] for footing in self.footings]

    def resultants(self, index: int) -> Array:
        """A footing's load, as [group, 3]."""
        resultants = np.zeros((len(self.histories), 3))
        for patch, group in zip(self.footings[index].patches, self.groups[index], strict=True):
            resultants[group] += patch.resultant
        return resultants

    @cached_property
    def outlines(self) -> shapely.STRtree:
        return shapely.STRtree([footing.on_site for footing in self.footings])

    @cached_property
    def neighbourhoods(self) -> dict[int, Neighbourhood]:
        """Of the plates that have anything close."""
        footings, outlines = self.footings, self.outlines
        reaches = [footing.cell_side / 2 for footing in footings]
        owners, others = outlines.query(outlines.geometries, "dwithin", reaches)
        owners, others = owners[owners != others], others[owners != others]
        holders, numbers = shapely.STRtree(shapely.points(self.points)).query(
            outlines.geometries, "dwithin", reaches
        )
        points = np.column_stack([self.points, [point.z for point in self.problem.points]])
        return {
            index: Neighbourhood.of(
                footings[index], [footings[other] for other in others[owners == index]], own, points[own]
            )
            for index in {*owners.tolist(), *holders.tolist()} & {*self.plates}
            for own in [numbers[holders == index]]
        }

    @cached_property
    def bounds(self) -> Array:
        """The least and the greatest x and y of the foundations."""
        return np.reshape(shapely.total_bounds(self.outlines.geometries), (2, 2))

    @cached_property
    def surroundings(self) -> Array:
        """Those of the ground that is mapped."""
        low, high = self.bounds
        margin = max(0.5 * (high - low).min(), 0.15 * (high - low).max(), self.depths[-1])
        return np.array([low - margin, high + margin])

    @cached_property
    def reach(self) -> Reach:
        widths = [footing.width for footing in self.footings]
        extent = math.hypot(*np.ptp(np.concatenate([self.surroundings, self.points]), axis=0))
        return Reach(
            max(widths) / 2, min(widths), extent, self.depths, [point.z for point in self.problem.points]
        )

    @cached_property
    def strata(self) -> Strata:
        ground = linearised(self.problem.ground, self.condition, self.stress, self.heaviest)
        return Strata.of(ground, self.reach.unit)

    @cached_property
    def heaviest(self) -> int:
        return heaviest_of(self.footings)

    @cached_property
    def stress(self) -> AddedStress:
        return added_stress(self.footings, self.problem.ground)

    @cached_property
    def by_hand(self) -> list[float | None]:
        """Each foundation's oedometer settlement."""
        return oedometer_settlement(self.problem.ground, self.stress)

    @property
    def ground_used(self) -> GroundUsed | None:
        return ground_used(self.problem.ground, self.condition, self.stress, self.heaviest)

    @cached_property
    def typical_pressure(self) -> float:
        """The greatest mean pressure on a foundation, counting loads that cancel."""
        return max(footing.gross_load / footing.area for footing in self.footings)

    def lines(self, index: int) -> Linework:
        """Those of a foundation, which others like it share."""
        if index in self._lines:
            return self._lines[index]
        footing = self.footings[index]
        regions = (
            [part for thickness, part in footing.parts.items() if thickness != footing.foundation.thickness]
            if footing.zones
            else []
        )
        if footing.foundation.is_area:
            regions = self._loaded_regions(index)[:_MOST_LINES]
        key = footing.outline.wkb, footing.foundation.thickness, *(region.wkb for region in regions)
        if key not in self._lines:
            self._lines[key] = Linework.of(footing, regions)
        return self._lines.setdefault(index, self._lines[key])

    def _loaded_regions(self, index: int) -> list[shapely.Geometry]:
        """Where other pressures start within a loaded area, largest first."""
        own, regions = self.footings[index], []
        for other in self.outlines.query(own.on_site, "intersects"):
            footing = self.footings[other]
            if self.depth_of[other] == self.depth_of[index] and footing.foundation.is_area:
                regions += [
                    shapely.transform(
                        region, lambda points, f=footing: own.frame.inward(f.frame.outward(points))
                    )
                    for region in footing.smooth_regions()
                    if region is not own.outline
                ]
        return sorted(regions, key=lambda region: -region.area)

    def area_loads(self, facet: float) -> dict[int, AreaLoads]:
        """By the index of their depth."""
        loads: dict[int, list] = {}
        for footing, groups, depth in zip(self.footings, self.groups, self.depth_of.tolist(), strict=True):
            if footing.foundation.is_area and groups:
                loads.setdefault(depth, []).extend(
                    (footing, *each) for each in zip(footing.patches, groups, strict=True)
                )
        return {depth: AreaLoads.of(own, len(self.histories), facet) for depth, own in loads.items()}
