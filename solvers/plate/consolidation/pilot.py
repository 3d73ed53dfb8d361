"""Finding when a ground consolidates, from cheap pilot solves over ever wider windows of time."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solvers.ground.scales import with_creep
from solvers.outcome import ignore_progress
from solvers.plate.consolidation.degree import Degree
from solvers.plate.consolidation.transient import Consolidation
from solvers.plate.scaled_problem import ScaledProblem, Window
from solvers.progress import Stages
from solvers.refinement import Rung

_DAY, _CENTURY = 86400.0, 100 * 365.25 * 86400
_PILOT = Rung(0, 1)


def _widened(degree: Degree | None, window: Window, first: float, last: float) -> Window | None:
    """A wider window if the degree does not pass from `first` to `last` in this one."""
    if degree is None or window[1] / window[0] > 1e36:
        return None
    degrees = degree.samples[1].tolist()
    early, late = (
        abs(degrees[0]) > first,
        max(degrees) < last or (last > 0.99 and abs(1 - degrees[-1]) > 1 - last),
    )
    return (window[0] / (1e3 if early else 1), window[1] * (1e3 if late else 1)) if early or late else None


def _bracketing(
    model: Consolidation, times: Sequence[float], rung: Rung, span: tuple[float, float], stages: Stages
) -> Consolidation:
    """The model, or one like it with a window in which the degree passes through `span`."""
    while window := model.engine.window:
        wider = _widened(model.transient(rung, stages.next(0.03)).degree, window, *span)
        if wider is None:
            break
        model = Consolidation(model.scaled, times, wider)
    return model


def active_span(scaled: ScaledProblem, stages: Stages) -> Window:
    """When 0.5% and 99.5% of consolidation are reached, whatever the tolerance; longer with creep."""
    bare = replace(scaled, points=()).for_timing()
    model = _bracketing(Consolidation(bare, ()), (), _PILOT, (0.005, 0.995), stages)
    degree = model.transient(_PILOT, ignore_progress).degree
    if degree is None:
        return with_creep(scaled.strata, _DAY, _CENTURY)
    times, degrees = degree.samples
    first = times[max(int(np.argmax(np.abs(degrees) > 0.005)) - 1, 0)]
    last = times[::-1][max(int(np.argmax(np.abs(1 - degrees[::-1]) > 0.005)) - 1, 0)]
    return with_creep(scaled.strata, float(first), float(last))


def model_for(
    scaled: ScaledProblem, times: Sequence[float], tolerance: float, stages: Stages
) -> Consolidation:
    """A model whose window holds t50 and t90 as well as the times."""
    creeps = scaled.strata.creeps
    if creeps and not scaled.strata.wet:
        return Consolidation(scaled, times)
    bare = replace(scaled, points=()) if scaled.points else scaled
    pilot = Consolidation(scaled.for_timing() if creeps else bare, times)
    first = pilot.engine.first_rung(tolerance, pilot.earliest).coarser
    # Where the first solve is cheap and would be made anyway, it is its own pilot.
    own = (creeps or not scaled.points) and first.level == _PILOT.level and first.size <= _PILOT.size + 1
    pilot = _bracketing(pilot, times, first if own else _PILOT, (0.45, 0.92), stages)
    if creeps:
        return Consolidation(scaled, times, pilot.engine.window, pilot)
    return Consolidation(scaled, times, pilot.engine.window) if scaled.points else pilot
