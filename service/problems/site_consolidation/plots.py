"""Settlement, loads, distortion and pore pressures against time."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from service.problems.parts.sheet.plots import SETTLEMENT
from service.problems.parts.sheet.times import time_axis
from service.problems.site.drawing.layout import short
from service.problems.site.sheet.inputs import distinct_histories
from service.problems.site.sheet.tables import PER_MILLE
from service.problems.site.tables import tilt
from service.quantities.kinds import DISPLACEMENT, MOMENT, NUMBER, STRESS
from service.schema.part import Data
from service.sheet.plots import MOST_SERIES, Axis, Picture, Plot, Series
from service.sheet.plotting import draw_plot
from solvers.load_history import Schedule

_FACTOR = Axis("Load factor", NUMBER)


def _spread(sizes: Sequence[float]) -> list[int]:
    """All, or else the greatest, the least and some evenly ranked between, in their own order."""
    ranked = np.argsort(sizes, kind="stable")
    return sorted(set(ranked[np.linspace(0, len(sizes) - 1, MOST_SERIES).round().astype(int)].tolist()))


def _of_many(count: int, noun: str) -> str:
    return f" {MOST_SERIES} of {count:,} {noun}, from the least to the greatest." * (count > MOST_SERIES)


def time_plots(problem: Data, result: Data) -> Iterator[Plot | Picture]:
    history = sorted(result["history"], key=lambda state: state["time"])
    times, final = [state["time"] for state in history], result["final"]["foundations"]
    histories = distinct_histories(problem["foundations"])
    changes = [time for pairs in histories for time, _ in pairs if time > 0]
    # A logarithmic axis crowds the stages together: it is for a process that far outlasts them.
    start, works = problem.get("start_date"), 3 * max(changes, default=0)
    axis = time_axis(times, start, log=times[-1] > max(works, 30 * min(filter(None, times), default=0)))
    named = _named(histories, problem["foundations"], final)
    chosen, some = _spread([each["max_settlement"] for each in final]), _of_many(len(final), "foundations")

    def of_foundations(value: Callable[[Data], float | None]) -> list[Series]:
        return [
            Series(
                short(final[n]["name"].lstrip("_") or "–", 16),
                times,
                [value(state["foundations"][n]) for state in history],
            )
            for n in chosen
        ]

    # An excavation is followed where it rises most.
    rises = {each["name"] for each in final if -each["min_settlement"] > each["max_settlement"]}
    settlements = of_foundations(
        lambda each: each["min_settlement" if each["name"] in rises else "max_settlement"]
    )
    note = f"The greatest settlement, or heave, of each foundation.{some}"
    off_axis = " Time 0 is off the logarithmic axis." * (axis.log and 0 in times)
    yield _under_loads(Plot("Settlement with time", axis, SETTLEMENT, settlements, note + off_axis), named)
    if axis.log and works and (early := sum(time <= works for time in times)) > 3:
        series = [Series(each.label, times[:early], each.y[:early]) for each in settlements]
        yield _under_loads(
            Plot(
                "Settlement during the works",
                time_axis(times[:early], start, log=False),
                SETTLEMENT,
                series,
                note,
            ),
            named,
        )

    remaining = of_foundations(lambda each: each["remaining_settlement"])
    note = f"Of the mean, under the loads then acting, creep apart.{some}"
    yield Plot("Settlement still to come", axis, Axis("Remaining settlement", DISPLACEMENT), remaining, note)
    slopes = {
        "greatest tilt": [max(map(tilt, state["foundations"])) for state in history],
        "angular distortion": [state["angular_distortion"] or 0 for state in history],
    }
    if series := [
        Series(name, times, [1e3 * slope for slope in own]) for name, own in slopes.items() if max(own) > 1e-5
    ]:
        yield Plot(
            "Tilt and distortion", axis, Axis("Slope", PER_MILLE), series, "Of the whole site; 1‰ is 1/1000."
        )
    if any(each["max_moment"] is not None for each in final):
        series = [
            Series(
                label,
                times,
                [
                    pick(each[name] for each in state["foundations"] if each[name] is not None)
                    for state in history
                ],
            )
            for label, name, pick in (("greatest", "max_moment", max), ("least", "min_moment", min))
        ]
        yield Plot("Extreme moments", axis, Axis("Moment", MOMENT), series, "Principal, sagging positive.")
    yield from _place_plots(history, times, axis)


def _place_plots(history: list[Data], times: list[float], axis: Axis) -> Iterator[Plot]:
    stations = {
        f"{short(each['name'], 12)} S{number + 1}": [
            state["foundations"][index]["stations"][number] for state in history
        ]
        for index, each in enumerate(history[0]["foundations"])
        for number in range(len(each["stations"]))
    }
    points = {
        f"P{n + 1}": [state["points"][n] for state in history] for n in range(len(history[0]["points"]))
    }
    for title, noun, places, name, value_axis in (
        ("Settlement at stations", "stations", stations, "settlement", SETTLEMENT),
        ("Settlement in the ground", "points", points, "settlement", SETTLEMENT),
        ("Excess pore pressure", "points", points, "pore_pressure", Axis("Pore pressure", STRESS)),
    ):
        series = [Series(label, times, [each[name] for each in own]) for label, own in places.items()]
        if series := [each for each in series if any(each.y)]:
            chosen = _spread([max(abs(value or 0) for value in each.y) for each in series])
            yield Plot(
                title, axis, value_axis, [series[n] for n in chosen], _of_many(len(series), noun).strip()
            )


def _named(histories: list[Any], foundations: list[Data], results: list[Data]) -> dict[str, Any]:
    """By their numbers among the inputs, with the foundation's name if only one has it."""
    named = {}
    for number, history in enumerate(histories, start=1):
        users = [
            result["name"]
            for each, result in zip(foundations, results, strict=True)
            if any(load["history"] == history for load in each["loads"])
        ]
        named[f"history {number}" + f": {short(users[0], 14)}" * (len(users) == 1)] = history
    return named


def _under_loads(plot: Plot, histories: dict[str, Any]) -> Picture:
    """With the load factors above it, on the same axis of time."""
    times = [time or 0.0 for time in plot.series[0].x if time or not plot.x.log]
    start, end = min(times), max(times)
    corners = [
        time * side
        for pairs in histories.values()
        for time, _ in pairs
        for side in (1 - 1e-9, 1)
        if start < time <= end
    ]
    when = sorted([*(np.geomspace if plot.x.log else np.linspace)(start, end, 120), *corners])
    factors = [
        Series(label, when, Schedule(pairs, when).factors.tolist(), "curve")
        for label, pairs in list(histories.items())[:MOST_SERIES]
    ]

    def draw(figure: Any, units: str) -> None:
        lower = figure.add_axes((0.09, 0.11, 0.86, 0.5))
        upper = figure.add_axes((0.09, 0.72, 0.86, 0.18), sharex=lower)
        draw_plot(upper, Plot("", plot.x, _FACTOR, factors), units)
        draw_plot(lower, plot, units)
        upper.locator_params(axis="y", nbins=3)
        upper.set_xlabel("")
        upper.tick_params(labelbottom=False)

    more = f" The first {MOST_SERIES} of {len(histories)} load histories." * (len(histories) > MOST_SERIES)
    return Picture(plot.title, draw, plot.note + more, size=(7.4, 3.9))
