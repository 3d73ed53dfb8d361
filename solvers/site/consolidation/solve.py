"""A site on ground that consolidates or creeps."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from solvers.arrays import Array
from solvers.ground.checks import clay_cautions
from solvers.outcome import Caution, Progress, judge, refuse
from solvers.progress import part
from solvers.records import made
from solvers.refinement import checked_arithmetic
from solvers.site.cautions import model_cautions
from solvers.site.checks import faults
from solvers.site.consolidation.clock import Clock, chosen_times
from solvers.site.consolidation.reduction import kernel_basis, reduce
from solvers.site.contact.bodies import Memory, Mesher, mesh_plates
from solvers.site.contact.system import System
from solvers.site.fineness import Fineness
from solvers.site.influence.ground_response import GroundResponse
from solvers.site.influence.matrix import Influences
from solvers.site.mesh.sizing import Spots
from solvers.site.plan import Plan
from solvers.site.problem import SiteConsolidationProblem
from solvers.site.refinement import converge
from solvers.site.report.readings import Readings
from solvers.site.report.states import site_fields, with_drawings
from solvers.site.results import SiteConsolidationResult, SiteState, TimedFoundationState, TimedSiteState
from solvers.site.solution import Contact, Solution


def solve_cases(
    plan: Plan,
    response: GroundResponse,
    fineness: Fineness,
    spots: Mapping[int, Spots],
    tick: Callable[[], None],
    mesh: Mesher = mesh_plates,
) -> Callable[[Array], Solution]:
    """What gives the solution for any weights [state, group, case], with no further solve."""
    areas, memory, reduced = plan.area_loads(fineness.turn / 2), Memory(), None
    if bodies := mesh(plan, response, spots, fineness, memory, tick):
        kernels, mixes, solved = kernel_basis(response, fineness.error)
        system = System(plan, bodies, Influences(response, kernels, fineness), memory, tick)
        reduced, spans = reduce(system, mixes, solved, system.under_areas(areas)), system.spans

    def solution(own: Array) -> Solution:
        count = own.shape[2]
        if not reduced:
            return Solution(
                plan, fineness, response, areas, {}, own, np.ones((count, 0)), np.zeros(0, int), tick
            )
        motions = np.tensordot(own, reduced.motions[:count], ((2, 1), (0, 1))).real
        contacts = {
            index: Contact(
                body,
                reduced.forces[:, spans[place]],
                reduced.unknowns[place],
                motions[:, place],
                np.ones(len(body.cells), bool),
            )
            for place, (index, body) in enumerate(bodies.items())
        }
        return Solution(
            plan, fineness, response, areas, contacts, own, reduced.shares[:count], reduced.groups, tick
        )

    return solution


def solve_at(
    plan: Plan,
    clock: Clock,
    fineness: Fineness,
    spots: Mapping[int, Spots],
    earlier: Solution | None,
    tick: Callable[[], None],
) -> Solution:
    cases, weights, remaining, watched = clock.at(fineness.ground)
    response = GroundResponse(plan.reach, fineness.ground, cases, clock.window, lambda done: tick())
    solution = solve_cases(plan, response, fineness, spots, tick)
    return replace(solution(weights), remaining=solution(remaining), watched=solution(watched))


def solve(problem: SiteConsolidationProblem, progress: Progress) -> SiteConsolidationResult:
    refuse(faults(problem))
    plan = Plan(problem)
    with checked_arithmetic():
        asked = problem.times
        times = (
            chosen_times(plan, part(progress, 0, 0.02)) if asked is None else [float(time) for time in asked]
        )
        clock = Clock(plan, times)
        solve_once = partial(solve_at, plan, clock)
        readings, errors = converge(solve_once, problem.tolerance, part(progress, 0.02, 1))
        accuracy, warnings = judge(errors, problem.tolerance)
        warnings += [
            *model_cautions(readings, [*times, *clock.watched]),
            *clay_cautions(problem.ground, plan.histories),
        ]
        states = site_fields(readings)
        initial, final = with_drawings(states[:2], Readings(readings.solution.first_states(2)))
    if not plan.strata.evolves:
        warnings.append(
            Caution("nothing_to_consolidate", "No layer has a permeability, so the ground settles at once.")
        )
    history = []
    for time, state, remaining in zip(times, states[2:], readings.remaining.tolist(), strict=True):
        for own, left in zip(state["foundations"], remaining, strict=True):
            own["remaining_settlement"] = left
        state["foundations"] = made(TimedFoundationState, state["foundations"])
        history.append(TimedSiteState(**state, time=time))
    progress(1.0)
    return SiteConsolidationResult(
        SiteState(**initial), SiteState(**final), history, plan.ground_used, accuracy, warnings
    )
