"""Loads on a foundation: as `site` takes them, and with a history for `site_consolidation`."""

from typing import Any

from marshmallow import ValidationError

from service.problems.parts.loads import any_load
from service.problems.site import limits
from service.problems.site.shapes import angle_field, coordinate, shape_field, vertex
from service.quantities.kinds import FORCE, LENGTH, NUMBER, STRESS, UNIT_WEIGHT, Kind
from service.schema.fields import Items, Quantity, Tag
from service.schema.part import Part
from solvers.site import Column, Fill, Pressure, Wall

COLUMN_MOMENT = Kind("a moment", "N·m", "kN·m", "kip·ft", "150 kN·m")
LINE_LOAD = Kind("a force per length", "N/m", "kN/m", "kip/ft", "200 kN/m")
_FOOTPRINTS = (0.02, 50)


class _Load(Part):
    misplaced = {"history": "Only the loads of a site_consolidation problem have one."}  # noqa: RUF012


class SitePressureSchema(_Load):
    """A uniform pressure on the whole foundation, or on a part of it."""

    title = "Pressure"
    builds = Pressure

    type = Tag("pressure")
    pressure = Quantity(STRESS, "Pressure", "Positive downward.", plausible=(500, 1e9))
    shape = shape_field("Where it acts, on the site's axes. Left out: the whole foundation.", optional=True)


def _side(title: str, along: str) -> Quantity:
    description = f"Of its footprint, along {along} before it is turned. Optional on a rigid foundation."
    return Quantity(LENGTH, title, description, optional=True, plausible=_FOOTPRINTS)


def _moment(axis: str, side: str) -> Quantity:
    description = (
        f"About the site's {axis} axis, right-handed with z up: positive presses the {side} side down."
    )
    return Quantity(COLUMN_MOMENT, f"Moment about {axis}", description, default=0.0, plausible=(0, 1e11))


class ColumnSchema(_Load):
    """A force and two moments, spread linearly over a rectangular footprint."""

    title = "Column"
    builds = Column

    type = Tag("column")
    x = coordinate("x", "Of its centre, on the site's axes.")
    y = coordinate("y", "Of its centre, on the site's axes.")
    force = Quantity(FORCE, "Force", "Positive downward.", plausible=(5e3, 1e11))
    length = _side("Length", "x")
    width = _side("Width", "y")
    angle = angle_field("By which its footprint is turned.")
    moment_about_x = _moment("x", "−y")
    moment_about_y = _moment("y", "+x")


class WallSchema(_Load):
    """A line load, spread over a strip that stops square at both ends of its centre line."""

    title = "Wall"
    builds = Wall

    type = Tag("wall")
    start = vertex("Start")
    end = vertex("End")
    force_per_length = Quantity(LINE_LOAD, "Force per length", "Positive downward.", plausible=(1e3, 1e9))
    width = Quantity(LENGTH, "Width", "The wall's thickness.", plausible=_FOOTPRINTS)


class _Slope(Quantity):
    def _deserialize(self, value: Any, attr: str | None, data: Any, **options: Any) -> float:
        try:
            return super()._deserialize(value, attr, data, **options)
        except ValidationError:
            raise ValidationError(
                "Give the run for a rise of 1, as a plain number: 2 for 1 vertical to 2 horizontal (26.6°)."
            ) from None


class FillSchema(_Load):
    """An embankment or a stockpile on a loaded area, whose outline is its toe."""

    title = "Fill"
    builds = Fill

    type = Tag("fill")
    height = Quantity(LENGTH, "Height", "Of its crest.", plausible=(0.01, 150))
    unit_weight = Quantity(UNIT_WEIGHT, "Unit weight", "Of the fill.", plausible=(150, 1e5))
    side_slope = _Slope(NUMBER, "Side slope", "Run per rise; 0 is vertical.")


def loads_field(*, timed: bool) -> Items:
    load = any_load("SiteLoad", SitePressureSchema, ColumnSchema, WallSchema, FillSchema, timed=timed)
    return Items(
        load, "Loads", "None, for a neighbour that is only dragged down.", limits.LOADS, default=list
    )
