"""Routes that take a file as their body, and give a part of a problem with warnings."""

from collections.abc import Callable
from typing import Any

from flask import Response, request
from flask_smorest import Blueprint
from marshmallow import Schema, fields

from service.api.bodies import read_bytes
from service.api.heavy import side_process
from service.api.limits import MAX_BODY_BYTES
from service.api.openapi import described
from service.api.schemas import QuerySchema
from service.formats.replies import as_reply
from service.problems.openapi import WarningField

_ANY_FILE = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


class FileQuerySchema(QuerySchema):
    encoding = fields.String(
        metadata={"description": "For a file that is neither Unicode nor Windows-1252, such as `cp1251`."}
    )


class ImportedSchema(Schema):
    warnings = fields.List(WarningField(), required=True)


def add_import_route(
    blueprint: Blueprint,
    path: str,
    operation_id: str,
    reader: Callable[..., Any],
    *,
    summary: str,
    description: str,
    query: type[FileQuerySchema],
    reply: type[ImportedSchema],
    limit: int = MAX_BODY_BYTES,
) -> None:
    """Answer with `reader(data, **options)`, a dict or a dataclass. The options are those of `query`."""

    def view(options: dict[str, Any]) -> Response:
        options["encoding"] = options.get("encoding") or request.mimetype_params.get("charset")
        with side_process() as side:
            return Response(side.call(as_reply, reader, _file(limit), **options), mimetype="application/json")

    view.__name__ = operation_id
    view.__doc__ = f"{summary}\n\n{description}"
    body = {
        "required": True,
        "description": f"The file, of up to {limit // 2**20} MiB, under any content type or in a form.",
        "content": _ANY_FILE,
    }
    replying = blueprint.response(200, reply, description="What the file holds, and warnings.")(view)
    queried = blueprint.arguments(query, location="query")(replying)
    blueprint.route(path, methods=["POST"])(described(operation_id, requestBody=body)(queried))


def _file(limit: int) -> bytes:
    data = read_bytes(limit)
    if request.mimetype != "multipart/form-data":
        return data
    request.max_form_memory_size = limit
    upload = next(iter(request.files.values()), None)
    return upload.read() if upload else next(iter(request.form.values()), "").encode()
