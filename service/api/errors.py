"""Every error reply, as RFC 9457 problem details."""

import json
import logging
from collections.abc import Iterable, Mapping
from http import HTTPStatus
from typing import Any

from flask import Flask, Response, g, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound

from service.api.limits import MAX_FAULTS
from service.formats.documents import UnreadableDocument
from service.formats.faults import InvalidFile
from service.jobs.database import UNAVAILABLE
from service.jobs.outages import brief, database_trouble
from service.jobs.submission import KeyReused, QueueFull
from solvers.outcome import InvalidProblem

log = logging.getLogger(__name__)

PROBLEM_JSON = "application/problem+json"

# Not from the status's phrase, which changes between versions of Python.
_CODES = {
    400: "bad_request",
    401: "unauthorized",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    413: "too_large",
    422: "invalid",
    500: "internal_error",
    503: "unavailable",
}


class Refusal(Exception):
    """Raised by a view to answer with an error. `members` are added to the document."""

    def __init__(self, status: int, detail: str, headers: Mapping[str, str] | None = None, **members: Any):
        self.status, self.detail, self.headers, self.members = status, detail, headers, members


def _parameter_fault(name: str, detail: str) -> dict[str, str]:
    return {"pointer": "", "parameter": name, "detail": detail}


def bad_parameter(name: str, detail: str) -> Refusal:
    return Refusal(422, f"{name}: {detail}", errors=[_parameter_fault(name, detail)])


def error_document(status: int, detail: str, **members: Any) -> dict[str, Any]:
    return {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "code": _CODES.get(status, "refused"),
        "detail": detail,
        **members,
    }


def _reply(status: int, detail: str, headers: Mapping[str, str] | None = None, **members: Any) -> Response:
    document = error_document(status, detail, request_id=g.get("request_id"), **members)
    return Response(json.dumps(document), status, headers, content_type=PROBLEM_JSON)


def _pointer(path: Iterable[str | int]) -> str:
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def _invalid(errors: list[dict[str, str]]) -> Response:
    first = errors[0]
    where = first["pointer"] or first.get("parameter") or "The body"
    more = f" ({len(errors) - 1} more in `errors`)" if len(errors) > 1 else ""
    return _reply(422, f"{where}: {first['detail']}{more}", errors=errors)


def _invalid_problem(error: InvalidProblem) -> Response:
    return _invalid([{"pointer": _pointer(f.path), "detail": f.detail} for f in error.faults[:MAX_FAULTS]])


def _invalid_file(error: InvalidFile) -> Response:
    errors = [
        {"pointer": ""} | {name: value for name, value in vars(f).items() if value} for f in error.faults
    ]
    more = f" ({len(errors) - 1} more in `errors`)" if len(errors) > 1 else ""
    return _reply(422, error.faults[0].detail + more, errors=errors, **error.members)


def _unreadable(error: UnreadableDocument) -> Response:
    place = {name: value for name in ("line", "column") if (value := getattr(error, name)) is not None}
    return _reply(400, str(error), code="unreadable", **place)


def _http(error: HTTPException) -> Response:
    if messages := getattr(error, "data", {}).get("messages"):  # from webargs, by location and name
        named = (pair for location in messages.values() for pair in location.items())
        return _invalid([_parameter_fault(name, " ".join(texts)) for name, texts in named])
    if isinstance(error, MethodNotAllowed):
        allowed = ", ".join(sorted(error.valid_methods or ()))
        return _reply(405, f"This address takes {allowed}.", {"Allow": allowed})
    if isinstance(error, NotFound) and request.url_rule is None:
        return _reply(404, "There is nothing at this address. /docs lists the API.")
    return _reply(error.code or 500, error.description or "")


def _unavailable(error: Exception) -> Response:
    log.warning("database unavailable", extra={"request_id": g.get("request_id"), "cause": brief(error)})
    return _reply(503, database_trouble(error), {"Retry-After": "2"})


def _key_reused(_: KeyReused) -> Response:
    detail = "This key was already used for a different request. Use a new key for each submission."
    return _invalid([_parameter_fault("Idempotency-Key", detail)])


def _unexpected(error: Exception) -> Response:
    log.error("request failed", exc_info=error, extra={"request_id": g.get("request_id")})
    return _reply(500, "The service met an error of its own. The operator can find it by `request_id`.")


def register_error_handlers(app: Flask) -> None:
    app.register_error_handler(Refusal, lambda e: _reply(e.status, e.detail, e.headers, **e.members))
    app.register_error_handler(
        QueueFull, lambda e: _reply(429, str(e), {"Retry-After": "10"}, code="queue_full")
    )
    app.register_error_handler(KeyReused, _key_reused)
    app.register_error_handler(InvalidProblem, _invalid_problem)
    app.register_error_handler(InvalidFile, _invalid_file)
    app.register_error_handler(UnreadableDocument, _unreadable)
    app.register_error_handler(HTTPException, _http)
    for kind in UNAVAILABLE:
        app.register_error_handler(kind, _unavailable)
    app.register_error_handler(Exception, _unexpected)
