"""Carrying the states that the boundaries allow, slice by slice, to the source, and the answer back out.

Each step solves for the slice's reflection matrix, so that no exponential grows and thin slices lose no
digits. A sweep down from the surface is the mirror image of one up from the base.

`sweep` runs as it is, on arrays that end in [case, wavenumber], or compiled, on some wavenumbers of a case.
The wavenumbers rise.
"""

from collections.abc import Callable
from typing import NamedTuple

from solvers.arrays import Array
from solvers.ground import crossings
from solvers.ground.crossings import ANSWERS, LOWER, STATIONS, UPPER
from solvers.ground.modes import CREEP, MOBILITY, P, V


class Route(NamedTuple):
    """What is the same for every case and wavenumber."""

    weights: Array  # these four as in `Mesh`
    multiples: Array
    counts: Array
    above: int
    stops: Array  # these three as in `Course`
    beyond: Array
    source: int
    unfelt: float  # ξ times the distance from which an echo is below rounding
    jumps: Array
    in_time: bool  # whether water flows and the ground creeps, where they can


def carry(
    route: Route, free: Array, flow: Array, constants: Array, slices: Array, waves: Array, work: Array,
    visited: Array, side: int, multiple: int, row: int, first: int, tick: Callable[[], None],
) -> tuple[int, int, bool]:  # fmt: skip
    """One side, from a row, with stations from the slot `first`. Gives the next of each, and `wet`."""
    crossings.begin(work, side, free)
    # A boundary that drains is what dry ground is to a wet neighbour.
    wet, station, none = free[side, P].any(), first, len(flow)
    scaled_for, end = none, len(route.counts) if side == LOWER else route.above
    for segment in range(side * route.above, end + 1):
        ended = segment == end
        place = (route.source if side == LOWER else -1) if ended else route.stops[segment, 1]
        if scaled_for != none and (ended or place >= 0):
            crossings.creep(work, side, constants, scaled_for, none)
            scaled_for = none
        if place >= 0:
            crossings.mark(work, side, station)
            visited[station] = place
            station += 1
        if ended:
            break
        layer, rows = route.stops[segment, 0], range(row, row + 1 + multiple * route.counts[segment])
        flows, creeps = route.in_time and flow[layer, MOBILITY] > 0, route.in_time and flow[layer, CREEP] > 0
        row = rows.stop
        # Left out for all the lanes or none: wet ground of no thickness between dry layers is singular.
        if route.beyond[segment] * waves[0, 0] > route.unfelt:
            continue
        for own in rows:
            tick()
            if not slices[own, 0].any():
                continue
            if layer != scaled_for and (creeps or scaled_for != none):
                crossings.creep(work, side, constants, scaled_for, layer)
                scaled_for = layer if creeps else none
            if wet and not flows:
                crossings.drain(work, side)
                if station > first:
                    crossings.follow(work, side, station - 1)
            wet = flows
            if wet:
                crossings.cross_wet(work, side, flow, constants, layer, slices, own, waves)
            else:
                crossings.cross_dry(work, side, constants, layer, slices, own, waves)
            if station > first:
                crossings.follow(work, side, station - 1)
    return row, station, wet


def sweep(
    route: Route, free: Array, flow: Array, constants: Array, slices: Array, waves: Array, work: Array,
    visited: Array, total: Array, tick: Callable[[], None],
) -> None:  # fmt: skip
    """Add the extrapolated states to `total` [place, component, jump, lanes]. Calls `tick` at every row.

    `visited` is room for the place of the station in each slot of `work`.
    """
    row = 0
    for index in range(len(route.weights)):
        weight, multiple = route.weights[index], route.multiples[index]
        middle, end, wet = STATIONS, STATIONS, False
        for side in range(2):
            middle = end
            row, end, flows = carry(
                route, free, flow, constants, slices, waves, work, visited, side, multiple, row, middle, tick
            )
            wet = wet or flows
        crossings.join(work, 0.0 if wet else 1.0)
        for station in range(end - 1, STATIONS - 1, -1):
            answers, odd = (ANSWERS + UPPER, -weight) if station < middle else (ANSWERS + LOWER, weight)
            for number, jump in enumerate(route.jumps):
                if wet or jump < V:
                    crossings.reach(
                        work, answers, jump, station, total, visited[station], number, weight, odd
                    )
