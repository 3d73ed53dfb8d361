"""From readings to the states of a result."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.site.mesh.triangulation import Mesh
from solvers.site.problem import Place
from solvers.site.report.design_moments import wood_armer
from solvers.site.report.extremes import Extremes
from solvers.site.report.gauge import Gauge, Reader
from solvers.site.report.maps import map_meshes, surfaces
from solvers.site.report.readings import Readings
from solvers.site.results import FoundationState, Map, SitePointState, Spring, Station, Support

Fields = dict[str, Any]


def _listed(values: Array) -> list[Any]:
    """With None for NaN."""
    missing = np.isnan(values)
    return (np.where(missing, np.array(None), values) if missing.any() else values + 0.0).tolist()


def _fields(gauge: Gauge, places: Array, pressures: Array) -> Array:
    """Those of a station, as [field, state, place]: only the first two, but on a flexible plate."""
    fields = [gauge.settlements(places), pressures]
    if gauge.foundation.is_flexible:
        moments = gauge.moments(places)
        fields += [*moments[[0, 2, 1]], *wood_armer(moments)]
    return np.array(fields)


def _stations(gauge: Gauge) -> list[list[Station]]:
    if not (stations := gauge.foundation.stations):
        return [[] for _ in range(len(gauge.solution))]
    fields = _fields(gauge, gauge.footing.stations, gauge.station_pressures)
    blanks = [None] * (9 - len(fields))
    return [
        [
            Station(station.x, station.y, *values, *blanks)
            for station, values in zip(stations, state, strict=True)
        ]
        for state in _listed(fields.transpose(1, 2, 0))
    ]


def _springs(gauge: Gauge) -> Sequence[list[Spring] | None]:
    if not (tiles := gauge.tiles):
        return [None] * len(gauge.solution)
    still = np.abs(tiles.settlements) <= 1e-9 * np.abs(tiles.settlements).max()
    stiffnesses = tiles.forces / np.where(still, np.nan, tiles.settlements)
    x, y = gauge.footing.outward(tiles.places).round(7).T.tolist()
    return [
        list(map(Spring, x, y, tiles.areas.tolist(), _listed(state), _listed(state / tiles.areas)))
        for state in stiffnesses
    ]


def _moment_columns(gauge: Gauge, moments: Extremes | None) -> Fields:
    columns: Fields = {}
    for side, name in enumerate(("max_moment", "min_moment")):
        columns[name] = columns[f"{name}_at"] = [None] * len(gauge.solution)
        if moments:
            places = gauge.footing.outward(moments.places[moments.values[side].argmax(axis=1)])
            columns[name] = _listed(moments.least if side else moments.greatest)
            columns[f"{name}_at"] = [Place(*place) for place in places.round(4).tolist()]
    return columns


def foundation_fields(gauge: Gauge, settlements: Extremes, moments: Extremes | None) -> list[Fields]:
    """For each state, those of `FoundationValues`."""
    contact, solution = gauge.contact, gauge.solution
    areas = contact.body.cells.areas if contact else np.ones(1)
    share = float(areas[contact.touching].sum() / areas.sum()) if contact else 1.0
    mean, tilt_x, tilt_y = (gauge.plane + 0.0).tolist()
    columns = {
        "name": [gauge.foundation.title(gauge.index)] * len(solution),
        "area": [gauge.footing.area] * len(solution),
        "total_load": (solution.factors @ solution.plan.resultants(gauge.index)[:, 0]).tolist(),
        "mean_settlement": mean,
        "max_settlement": settlements.greatest.tolist(),
        "min_settlement": (settlements.least + 0.0).tolist(),
        "tilt_x": tilt_x,
        "tilt_y": tilt_y,
        "contact_share": [share] * len(solution),
        **_moment_columns(gauge, moments),
        "stations": _stations(gauge),
        "springs": _springs(gauge),
    }
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def _distortions(readings: Readings) -> list[tuple[float | None, list[Support]]]:
    if not readings.distortion:
        return [(None, []) for _ in range(len(readings.solution))]
    (owners, places, settlements), plan = readings.supports, readings.plan
    places = (places + plan.origin).round(7).tolist()

    def support(number: int, state: int) -> Support:
        index, load = owners[number]
        name = plan.footings[index].foundation.title(index)
        x, y = places[number]
        return Support(name, index, load, x, y, float(settlements[state, number]))

    slopes, pairs = (each.tolist() for each in readings.distortion)
    return [
        (slope, [support(number, state) for number in pairs[state]]) for state, slope in enumerate(slopes)
    ]


def site_fields(readings: Readings) -> list[Fields]:
    """For each state, those of `SiteValues`, and `foundations` as the fields of each."""
    foundations = zip(
        *(
            foundation_fields(gauge, *own)
            for gauge, own in zip(readings.gauges, readings.extremes, strict=True)
        ),
        strict=True,
    )
    greatest = np.max([own.greatest for own, _ in readings.extremes], axis=0)
    least = np.min([own.least for own, _ in readings.extremes], axis=0)
    asked, points = readings.plan.problem.points, _listed(readings.points.transpose(1, 2, 0))
    return [
        {
            "max_settlement": float(greatest[state]),
            "differential_settlement": float(greatest[state] - least[state]),
            "angular_distortion": slope,
            "angular_distortion_between": between,
            "points": [
                SitePointState(point.x, point.y, point.z, *own)
                for point, own in zip(asked, points[state], strict=True)
            ],
            "foundations": own,
        }
        for state, (own, (slope, between)) in enumerate(zip(foundations, _distortions(readings), strict=True))
    ]


def _maps(gauge: Gauge, mesh: Mesh, reader: Reader | None) -> list[Map]:
    places = mesh.vertices if gauge.contact else gauge.lines.onto(mesh.vertices)
    fields = _fields(gauge, places, gauge.pressures(places, reader))
    x, y = gauge.footing.outward(places).round(4).T.tolist()
    blanks, triangles = [None] * (9 - len(fields)), mesh.triangles.tolist()
    return [Map(x, y, triangles, *map(_listed, state), *blanks) for state in fields.swapaxes(0, 1)]


def with_drawings(states: Sequence[Fields], readings: Readings) -> list[Fields]:
    """Those of `SiteState`, from `site_fields` and the readings of the same states."""
    maps, readers = [], {}
    for gauge, mesh in zip(readings.gauges, map_meshes(readings.gauges, len(states)), strict=True):
        readings.solution.tick()
        if gauge.contact and id(mesh) not in readers:  # pads that are alike share it
            readers[id(mesh)] = gauge.reader(mesh.vertices)[0], mesh.on_rim
        maps.append(_maps(gauge, mesh, readers.get(id(mesh))))
    return [
        state
        | {
            "surface": surface,
            "foundations": [
                FoundationState(**own, oedometer_settlement=by_hand, map=drawn[number])
                for own, by_hand, drawn in zip(state["foundations"], readings.plan.by_hand, maps, strict=True)
            ],
        }
        for number, (state, surface) in enumerate(zip(states, surfaces(readings), strict=True))
    ]
