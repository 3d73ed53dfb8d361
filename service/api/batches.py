"""Many jobs in one request, and one table of their results."""

import json
from contextlib import suppress
from typing import Any
from uuid import UUID

from flask import Response, g
from flask_smorest import Blueprint

from service.api import intake
from service.api.context import services
from service.api.downloads import LIGHT_RESULT_BYTES, csv_reply, json_reply, wants_csv
from service.api.errors import Refusal
from service.api.heavy import side_process
from service.api.limits import MAX_BATCH_BYTES
from service.api.openapi import LOCATION, described, download, request_body
from service.api.preferences import PREFER_PARAMETER, wait_as_preferred
from service.api.schemas import BatchRequestSchema, BatchSchema, TableQuerySchema
from service.api.submissions import read_batch
from service.formats.batch import BatchTableSchema, batch_csv, batch_table
from service.jobs import reading, removal
from service.jobs.database import UNAVAILABLE
from service.jobs.documents import Record, batch_document, compact
from service.jobs.statuses import FINISHED
from service.problems import PROBLEM_TYPES

blueprint = Blueprint("batches", __name__, url_prefix="/v1/batches", description="Many problems at once.")

_ROW_BYTES = 500  # of a job in the table of results, besides its swept values
_SWEEP = {"problem": PROBLEM_TYPES["plate"].example, "sweep": {"plate.thickness": ["0.6 m", "0.9 m"]}}
_EXAMPLES = {"sweep": {"value": _SWEEP}, "list": {"value": {"problems": [_SWEEP["problem"]]}}}


def _no_such_batch() -> Refusal:
    return Refusal(404, "There is no such batch. It may have been deleted, or belong to another workspace.")


def _find(batch_id: UUID | str) -> Record:
    if batch := reading.find_batch(services().database, g.workspace, str(batch_id)):
        return batch
    raise _no_such_batch()


def _document(batch_id: UUID | str) -> dict[str, Any]:
    batch = _find(batch_id)
    return batch_document(batch, reading.batch_members(services().database, batch))


def _reply(document: dict[str, Any], status: int = 200) -> Response:
    return Response(compact(document), status, content_type="application/json")


@blueprint.route("", methods=["POST"])
@described(
    "submit_batch",
    errors=(404, 429),
    parameters=[PREFER_PARAMETER, intake.IDEMPOTENCY_PARAMETER],
    requestBody=request_body(BatchRequestSchema, _EXAMPLES),
)
@blueprint.response(202, BatchSchema, description="The batch.", headers=LOCATION)
def submit_batch() -> Response:
    """Submit a list of problems, or a sweep

    One bad problem refuses the whole batch. Its jobs give way to single jobs, and take turns with those of
    other batches and workspaces.
    """
    receipt = intake.accept(read_batch, MAX_BATCH_BYTES, batch=True)
    g.facts["batch_id"] = receipt.id
    document = batch_document(receipt.batch, receipt.rows) if receipt.batch else _document(receipt.id)
    if document["status"] != FINISHED and wait_as_preferred(receipt.id, batch=True):
        with suppress(*UNAVAILABLE):  # accepted: its id must reach the caller
            document = _document(receipt.id)
    response = _reply(document, 202)
    response.headers["Location"] = document["links"]["self"]
    return response


@blueprint.route("/<uuid:batch_id>", methods=["GET"])
@described("get_batch", parameters=[PREFER_PARAMETER])
@blueprint.response(200, BatchSchema, description="The batch.")
def get_batch(batch_id: UUID) -> Response:
    """Get a batch"""
    document = _document(batch_id)
    if document["status"] != FINISHED and wait_as_preferred(document["id"], batch=True):
        document = _document(batch_id)
    return _reply(document)


@blueprint.route("/<uuid:batch_id>/results", methods=["GET"])
@described(
    "get_batch_results", errors=(413,), **download(BatchTableSchema, "One row a job, finished or not.")
)
@blueprint.arguments(TableQuerySchema(), location="query")
def get_batch_results(query: dict[str, Any], batch_id: UUID) -> Response:
    """Get the swept values and headline results of a batch's jobs"""
    batch, query["csv"] = _find(batch_id), wants_csv(query)
    jobs = [dict(job) for job in reading.batch_outcomes(services().database, batch)]
    if sum(len(job["swept"] or "") + _ROW_BYTES for job in jobs) <= LIGHT_RESULT_BYTES:
        table = _table(jobs, batch["sweep_paths"], query)
    else:
        with side_process() as side:
            table = side.call(_table, jobs, batch["sweep_paths"], query)
    return csv_reply(table, f"batch-{batch_id}") if query["csv"] else json_reply(table)


def _table(jobs: list[dict[str, Any]], sweep_paths: str, query: dict[str, Any]) -> bytes:
    rows = [
        {
            "job_id": job["id"],
            **{name: job[name] for name in ("status", "type", "label")},
            **{name: json.loads(job[name]) for name in ("swept", "headline") if job[name]},
            "error": job["error_code"] and {"code": job["error_code"], "message": job["error_message"]},
        }
        for job in jobs
    ]
    paths, units = json.loads(sweep_paths), query["units"]
    if query["csv"]:
        return batch_csv(rows, paths, units, decimal=query["decimal"])
    return compact(batch_table(rows, paths, units)).encode()


@blueprint.route("/<uuid:batch_id>/cancel", methods=["POST"])
@described("cancel_batch", errors=(409,))
@blueprint.response(200, BatchSchema, description="The batch.")
def cancel_batch(batch_id: UUID) -> Response:
    """Cancel a batch's unfinished jobs

    The finished ones keep their results.
    """
    cancelled = removal.cancel_jobs(services().database, removal.whole_batch(g.workspace, str(batch_id)))
    document = _document(batch_id)
    if not cancelled:
        raise Refusal(409, "The batch has already finished.", code="finished")
    return _reply(document)


@blueprint.route("/<uuid:batch_id>", methods=["DELETE"])
@described("delete_batch")
@blueprint.response(204, description="The batch and its jobs are gone.")
def delete_batch(batch_id: UUID) -> Response:
    """Delete a batch and its jobs"""
    if not removal.delete_batch(services().database, g.workspace, str(batch_id)):
        raise _no_such_batch()
    return Response(status=204)
