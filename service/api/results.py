"""A job's result: as JSON, as CSV, and as a calculation sheet."""

import json
from collections.abc import Generator, Iterator
from importlib.metadata import version
from typing import Any
from uuid import UUID

import orjson
from flask import Response, g
from flask_smorest import Blueprint

from service.api.bodies import LIGHT_BYTES
from service.api.context import services
from service.api.downloads import LIGHT_RESULT_BYTES, csv_reply, json_reply, streamed_csv_reply, wants_csv
from service.api.errors import Refusal, bad_parameter
from service.api.heavy import side_process
from service.api.jobs import find_job, no_such_job
from service.api.openapi import described, download
from service.api.schemas import ReportQuerySchema, ResultQuerySchema
from service.formats.results import convert_result, result_csv_pieces
from service.jobs import reading
from service.jobs.documents import Record, timestamp
from service.jobs.statuses import CANCELLED, FAILED, SUCCEEDED
from service.problems import load_problem
from service.problems.sheets import render_sheet
from service.sheet.policy import SHEET_CSP
from solvers import SOLVER_VERSION
from solvers.outcome import InvalidProblem

blueprint = Blueprint("results", __name__, url_prefix="/v1/jobs", description="What a job found.")


def _result_of(job: Record) -> str:
    status = job["status"]
    if status == SUCCEEDED:
        return str(job["result"])
    reason = {FAILED: f"failed. {job['error_message']}", CANCELLED: "was cancelled."}.get(
        status, f"is still {status}. Get the job with `Prefer: wait=30` to wait for it."
    )
    raise Refusal(409, f"There is no result: the job {reason}", code="no_result", job_status=status)


def _finished(job_id: UUID) -> dict[str, Any]:
    job = find_job(job_id)
    _result_of(job)
    return dict(job)


@blueprint.route("/<uuid:job_id>/result")
@described("get_result", errors=(409, 413), **download("Result", "The result."))
@blueprint.arguments(ResultQuerySchema(), location="query")
def get_result(query: dict[str, Any], job_id: UUID) -> Response:
    """Get a job's result"""
    if wants_csv(query):
        return _csv_reply(job_id, query)
    job = reading.find_result(services().database, g.workspace, str(job_id))
    if job is None:
        raise no_such_job()
    if query["units"] == "si":
        return json_reply(_result_of(job).encode())
    if len(_result_of(job)) <= LIGHT_RESULT_BYTES:
        return json_reply(_converted(job["result"], query["units"]))
    del job  # those who wait their turn hold nothing large
    with side_process() as side:
        return json_reply(side.call(_converted, _finished(job_id)["result"], query["units"]))


def _csv_reply(job_id: UUID, query: dict[str, Any]) -> Response:
    job, name = _finished(job_id), f"job-{job_id}"
    if len(job["result"]) <= LIGHT_RESULT_BYTES and len(job["problem"]) <= LIGHT_BYTES:
        return csv_reply(b"".join(_csv(job, query)), name)
    del job

    def pieces() -> Generator[bytes, None, None]:
        with side_process() as side:
            yield from side.stream(_csv, _finished(job_id), query)

    # A stored result never changes.
    source = [name, version("soilplate"), SOLVER_VERSION, *map(query.get, ("units", "table", "decimal"))]
    return streamed_csv_reply(pieces(), name, repr(source).encode())


@blueprint.route("/<uuid:job_id>/report")
@described("get_report", errors=(409, 413))
@blueprint.arguments(ReportQuerySchema(), location="query")
@blueprint.response(200, {"type": "string"}, content_type="text/html", description="One self-contained page.")
def get_report(query: dict[str, Any], job_id: UUID) -> Response:
    """Get a job's calculation sheet"""
    _finished(job_id)  # a refusal need not wait its turn
    with side_process() as side:
        sheet = side.call(_sheet, _finished(job_id), query["units"])
    return Response(sheet, mimetype="text/html", headers={"Content-Security-Policy": SHEET_CSP})


def _problem(job: Record) -> dict[str, Any]:
    """The job's own: the computation's may carry the layer names of whoever asked first."""
    return load_problem(json.loads(job["problem"])).normalised


def _converted(result: str, units: str) -> bytes:
    return orjson.dumps(convert_result(orjson.loads(result), units))


def _csv(job: Record, query: dict[str, Any]) -> Iterator[bytes]:
    result, problem = orjson.loads(job["result"]), _problem(job)
    try:
        return result_csv_pieces(
            result, query["units"], job["label"], query.get("table"), query["decimal"], problem
        )
    except InvalidProblem as error:
        raise bad_parameter("table", error.faults[0].detail) from None


def _sheet(job: Record, units: str) -> bytes:
    return render_sheet(
        _problem(job),
        orjson.loads(job["result"]),
        units=units,
        label=job["label"],
        project=job["project"],
        job_id=job["id"],
        date=timestamp(job["finished_at"]),
    ).encode()
