"""Cone tests and drawings, as parts of a problem."""

from typing import Any

from flask import Response, request
from flask_smorest import Blueprint
from marshmallow import Schema, fields

from service.api.bodies import read_bytes
from service.api.heavy import side_process
from service.api.imports import FileQuerySchema, ImportedSchema, add_import_route
from service.api.limits import MAX_BODY_BYTES
from service.api.openapi import described, request_body
from service.api.table_schemas import TableQuerySchema
from service.formats.plans.importing import import_plan
from service.formats.replies import as_reply
from service.formats.soundings.ground import ground_from_body
from service.formats.soundings.importing import import_soundings
from service.problems.openapi import GroundField, PartField

blueprint = Blueprint("site_files", __name__, url_prefix="/v1", description="Cone tests and drawings.")

MAX_FILE_BYTES = 64 * 2**20
MAX_SOUNDING_BYTES = 16 * 2**20

_EXAMPLE = {
    "sounding": {
        "depth": [0.5, 1.0, 1.5, 2.0, 2.5, 3.0],
        "cone_resistance": [8e6, 9e6, 0.6e6, 0.6e6, 14e6, 15e6],
        "sleeve_friction": [5e4, 6e4, 3e4, 3e4, 8e4, 9e4],
    },
    "water_table": "1 m",
}


def _always(kind: Any, description: str, *arguments: Any) -> Any:
    return kind(*arguments, required=True, metadata={"description": description})


def _by_reading(description: str) -> Any:
    return _always(fields.List, description, fields.Float(allow_none=True))


class ImportedSoundingsSchema(ImportedSchema):
    soundings = _always(fields.List, "One for each location, in SI.", PartField("Sounding"))


class SoundingProfileSchema(Schema):
    """A value for each reading, in SI."""

    depth = _by_reading("As given.")
    usable = _always(fields.List, "If false, the soil's properties are a neighbour's.", fields.Boolean())
    corrected_cone_resistance = _by_reading("qt.")
    unit_weight = _by_reading("Bulk.")
    vertical_stress = _by_reading("σv.")
    effective_stress = _by_reading("σ′v.")
    friction_ratio = _by_reading("Fr, in percent.")
    normalised_cone_resistance = _by_reading("Qtn.")
    behaviour_index = _by_reading("Ic.")
    constrained_modulus = _by_reading("M.")
    permeability = _by_reading("k.")


class SoundingLayerSchema(Schema):
    name = _always(fields.String, "Its soil behaviour type.")
    top = _always(fields.Float, "Its depth, in m.")
    bottom = _always(fields.Float, "For the last layer, where the test ended.")
    behaviour_index = _always(fields.Float, "Its mean Ic.")


class InterpretedSoundingSchema(ImportedSchema):
    ground = GroundField(required=True)
    layers = _always(fields.List, "One for each of the ground's.", fields.Nested(SoundingLayerSchema))
    profile = fields.Nested(SoundingProfileSchema, required=True)


class PlanQuerySchema(FileQuerySchema):
    unit = fields.String(metadata={"description": "Such as `mm`, `m` or `ft`. It overrules the drawing's."})
    layer = fields.String(metadata={"description": "Read only this layer."})


class PlanShapeSchema(Schema):
    layer = _always(fields.String, "The drawing's layer.")
    shape = PartField("Shape", required=True, metadata={"description": "A polygon or a circle, in metres."})


class ImportedPlanSchema(ImportedSchema):
    shapes = _always(fields.List, "By layer, and in each the largest first.", fields.Nested(PlanShapeSchema))


add_import_route(
    blueprint,
    "/soundings/import",
    "import_soundings",
    import_soundings,
    summary="Read cone tests",
    description="The body is a GEF, BRO XML, AGS4, CSV or workbook file. Its content tells which.",
    query=TableQuerySchema,
    reply=ImportedSoundingsSchema,
    limit=MAX_FILE_BYTES,
)


@blueprint.route("/ground/from-sounding", methods=["POST"])
@described("ground_from_sounding", requestBody=request_body("SoundingRequest", {"seam": {"value": _EXAMPLE}}))
@blueprint.response(200, InterpretedSoundingSchema, description="The ground, and how it was arrived at.")
def ground_from_sounding() -> Response:
    """Turn a cone test into layers

    By Robertson's correlations, which may be out by a factor of two.
    """
    yaml = request.mimetype.endswith("yaml")
    with side_process() as side:
        body = read_bytes(MAX_BODY_BYTES if yaml else MAX_SOUNDING_BYTES)
        return Response(side.call(as_reply, ground_from_body, body, yaml=yaml), mimetype="application/json")


add_import_route(
    blueprint,
    "/plans/import",
    "import_plan",
    import_plan,
    summary="Read outlines from a drawing",
    description="The body is a DXF file, or GeoJSON in projected coordinates.",
    query=PlanQuerySchema,
    reply=ImportedPlanSchema,
    limit=MAX_FILE_BYTES,
)
