"""Loads on a plate: as `plate` takes them, and with a history for `consolidation`."""

from typing import Any

from service.problems.parts import limits
from service.problems.parts.common import bonded_length_field, depth_field, distribution_field, force_field
from service.quantities.kinds import LENGTH, NUMBER, STRESS
from service.schema.clock import Time
from service.schema.fields import Items, Pair, Quantity, Tag
from service.schema.part import Data, OneOf, Part
from solvers.plate.problem import AnchorLoad, PointLoad, PressureLoad, RingLoad

_FULL_FROM_THE_START = [[0.0, 1.0]]


class _Load(Part):
    misplaced = {"history": "Only the loads of a consolidation problem have one."}  # noqa: RUF012


class PointLoadSchema(_Load):
    """A force at the centre of the plate."""

    title = "Point load"
    builds = PointLoad

    type = Tag("point")
    force = force_field("Positive downward.")


class PressureLoadSchema(_Load):
    """A uniform pressure on the whole plate, a central circle or an annulus."""

    title = "Pressure"
    builds = PressureLoad

    type = Tag("pressure")
    pressure = Quantity(STRESS, "Pressure", "Positive downward.", plausible=(1e3, 1e9))
    inner_radius = Quantity(LENGTH, "Inner radius", "Where the pressure starts.", default=0.0)
    outer_radius = Quantity(LENGTH, "Outer radius", "Where it ends. Left out: the rim.", optional=True)


class RingLoadSchema(_Load):
    """A force spread evenly round a circle, as from a wall."""

    title = "Ring load"
    builds = RingLoad

    type = Tag("ring")
    force = force_field("The total round the circle, positive downward.")
    radius = Quantity(LENGTH, "Radius", "Of the circle. Left out: the rim.", optional=True)


class AnchorLoadSchema(_Load):
    """A ground anchor on the axis. It loads only the ground: the jack's push is a separate point load."""

    title = "Anchor"
    builds = AnchorLoad

    type = Tag("anchor")
    force = force_field("Positive pulls the ground up.")
    depth = depth_field("From the plate down to the top of the bonded length.")
    length = bonded_length_field()
    distribution = distribution_field()


class _Timed(Part):
    history = Items(
        Pair(Time(), Quantity(NUMBER, "Factor"), "Time and factor"),
        "History",
        "Pairs of time and load factor: linear in between, 0 before the first and constant after the last. "
        "A repeated time is a step. Left out: the full load from time 0.",
        limits.HISTORY_PAIRS,
        optional=True,
    )

    def complete(self, data: Data) -> Data:
        return data | {"history": [list(pair) for pair in data.get("history", _FULL_FROM_THE_START)]}

    def build(self, data: Data) -> Any:
        plain = data.get("history") == _FULL_FROM_THE_START
        return super().build(data | {"history": None} if plain else data)


def any_load(component: str, *schemas: type[Part], timed: bool) -> OneOf:
    """With a history, the union and each of its members have `Timed` before their names in OpenAPI."""
    if not timed:
        return OneOf(schemas, component, "Load")
    twins = [type(f"Timed{each.__name__}", (_Timed, each), {"__doc__": each.__doc__}) for each in schemas]
    return OneOf(twins, f"Timed{component}", "Load")


def loads_field(*, timed: bool) -> Items:
    load = any_load(
        "Load", PressureLoadSchema, PointLoadSchema, RingLoadSchema, AnchorLoadSchema, timed=timed
    )
    return Items(load, "Loads", "They act together.", limits.LOADS)


def reach_the_rim(load: Data, rim: float) -> Data:
    """Fill in the radius that a pressure or a ring left out."""
    name = {"pressure": "outer_radius", "ring": "radius"}.get(load["type"])
    return load if name is None or name in load else load | {name: rim}
