"""What makes a site impossible."""

from collections.abc import Iterator

import numpy as np
import shapely

from solvers import rules
from solvers.ground.added_stress import AddedStress
from solvers.ground.checks import ground_faults, placement_faults, stress_faults
from solvers.ground.linear import linearised
from solvers.ground.model import Analysis, Condition, Ground
from solvers.outcome import Fault
from solvers.site.checks.fields import coordinate_faults, field_faults
from solvers.site.checks.geometry import WIDEST_SITE, balance_faults, outline_faults, overlap_faults
from solvers.site.outlines.footing import Footing, heaviest_of
from solvers.site.outlines.shapes import anchor
from solvers.site.problem import LoadedSite, SiteConsolidationProblem, SiteProblem

MOST_DEPTHS = 100
MOST_HISTORIES = 50
MOST_IN_STIFFNESS_MATRIX = 500


def _named(problem: LoadedSite, index: int, fault: Fault) -> Fault:
    name = problem.foundations[index].name
    return Fault(("foundations", index, *fault.path), f'"{name}": {fault.detail}' if name else fault.detail)


def _foundation_faults(problem: LoadedSite, footings: dict[int, Footing]) -> Iterator[Fault]:
    """It fills `footings` with those that have an outline."""
    origin = None
    for index, foundation in enumerate(problem.foundations):
        found = list(field_faults(foundation, isinstance(problem, SiteConsolidationProblem)))
        if not found:
            origin = np.array(anchor(foundation.shape), float) if origin is None else origin
            found += outline_faults(foundation, origin)
            if not any(fault.path[0] == "shape" for fault in found):
                footings[index] = Footing(foundation, origin)
            if not found and foundation.lift_off:
                found += balance_faults(footings[index])
        yield from (_named(problem, index, fault) for fault in found)
    yield from (_named(problem, index, fault) for index, fault in overlap_faults(footings))
    for index, point in enumerate(problem.points):
        yield from rules.not_negative(("points", index, "z"), point.z)
        place = [fault for name in "xy" for fault in coordinate_faults((name,), getattr(point, name))]
        if not place and origin is not None and np.abs((point.x, point.y) - origin).max() > WIDEST_SITE:
            place.append(Fault((), "Lies over 100 km from the first foundation. Give both on one grid."))
        yield from (fault.under("points", index) for fault in place)


def _stress_on_clay(footings: list[Footing], ground: Ground) -> tuple[AddedStress, int]:
    """With the place that gives the moduli. Under downward loads, only whether it is loaded matters here."""
    heaviest = heaviest_of(footings)
    if any(footing.resultant[0] < 0 for footing in footings):
        from solvers.site.by_hand import added_stress  # only now are the compiled kernels needed

        return added_stress(footings, ground), heaviest
    own = footings[heaviest]
    centre = shapely.Point(own.frame.origin)
    above = [each for each in footings if each.foundation.depth == 0 and each.on_site.contains(centre)]
    pressure = sum(each.resultant[0] / each.area for each in above)
    return AddedStress.under_circle(pressure, own.width / 2, own.foundation.depth), 0


def _depth_faults(problem: LoadedSite, footings: list[Footing], condition: Condition) -> Iterator[Fault]:
    """Faults that show only once the foundations and the ground are sound."""
    depths = {foundation.depth: index for index, foundation in list(enumerate(problem.foundations))[::-1]}
    if len(depths) > MOST_DEPTHS:
        yield Fault(
            ("foundations",),
            f"They lie at {len(depths)} different depths, and the limit is {MOST_DEPTHS}. Round the depths.",
        )
        return
    bottom, stress, place = problem.ground.faces[-1], None, 0
    if max(depths) < bottom and problem.ground.clays:
        stress, place = _stress_on_clay(footings, problem.ground)
        if found := list(stress_faults(problem.ground, stress)):
            yield from found
            return
    ground = linearised(problem.ground, condition, stress, place)
    for depth, index in depths.items():
        for fault in placement_faults(ground, 1.0, depth, condition, ("depth",)):
            yield _named(problem, index, fault) if fault.path == ("depth",) else fault
    for index, point in enumerate(problem.points):
        if point.z > bottom * (1 + 1e-9):
            yield Fault(("points", index, "z"), f"Lies below the rigid base, which is {bottom:g} m down.")


def _request_faults(problem: LoadedSite) -> Iterator[Fault]:
    foundations = problem.foundations
    least = 1e-5 if all(foundation.is_area for foundation in foundations) else 1e-3
    if not least <= problem.tolerance <= 0.1:
        yield Fault(
            ("tolerance",), "Must be from 0.001 to 0.1, or from 1e-05 if every foundation is a loaded area."
        )
    if not foundations:
        yield Fault(("foundations",), "Give at least one foundation.")
    if isinstance(problem, SiteProblem):
        yield from rules.one_of(("condition",), problem.condition, "drained", "undrained")
        rigid = sum(foundation.rigid for foundation in foundations)
        if problem.stiffness_matrix and not 0 < rigid <= MOST_IN_STIFFNESS_MATRIX:
            yield Fault(
                ("stiffness_matrix",),
                f"Needs from 1 to {MOST_IN_STIFFNESS_MATRIX} rigid foundations, and there are {rigid}.",
            )
    elif isinstance(problem, SiteConsolidationProblem):
        for index, time in enumerate(() if problem.times is None else problem.times):
            yield from rules.not_negative(("times", index), time)
        histories = len({repr(load.history) for foundation in foundations for load in foundation.loads})
        if histories > MOST_HISTORIES:
            yield Fault(
                ("foundations",),
                f"Their loads have {histories} different histories, and the limit is {MOST_HISTORIES}. Give "
                "those of one phase of the works the same history.",
            )


def faults(problem: LoadedSite) -> Iterator[Fault]:
    """Every reason why a site cannot be solved."""
    condition = problem.condition if isinstance(problem, SiteProblem) else "drained"
    analysis: Analysis = condition if isinstance(problem, SiteProblem) else "through_time"
    footings: dict[int, Footing] = {}
    found = [fault.under("ground") for fault in ground_faults(problem.ground, analysis)]
    found += _foundation_faults(problem, footings)
    yield from found or (_depth_faults(problem, list(footings.values()), condition) if footings else ())
    yield from _request_faults(problem)
