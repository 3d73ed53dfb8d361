"""Submit, follow, list, cancel and delete jobs."""

import json
from contextlib import suppress
from typing import Any
from uuid import UUID

from flask import Response, g
from flask_smorest import Blueprint

from service.api import intake
from service.api.context import services
from service.api.errors import Refusal
from service.api.limits import MAX_BODY_BYTES
from service.api.openapi import LOCATION, described, request_body
from service.api.preferences import PREFER_PARAMETER, wait_as_preferred
from service.api.schemas import JobListSchema, JobQuerySchema, JobRequestSchema, JobSchema
from service.api.submissions import read_job
from service.jobs import reading, removal
from service.jobs.database import UNAVAILABLE
from service.jobs.documents import Record, job_json
from service.jobs.statuses import CANCELLED, UNFINISHED
from service.problems import PROBLEM_TYPES

blueprint = Blueprint("jobs", __name__, url_prefix="/v1/jobs", description="One problem and its result.")

_EXAMPLES = {name: {"value": {"problem": kind.example}} for name, kind in PROBLEM_TYPES.items()}


def no_such_job() -> Refusal:
    return Refusal(404, "There is no such job. It may have been deleted, or belong to another workspace.")


def find_job(job_id: UUID | str) -> Record:
    if job := reading.find_job(services().database, g.workspace, str(job_id)):
        return job
    raise no_such_job()


def _reply(job: Record, status: int = 200) -> Response:
    return Response(job_json(job), status, content_type="application/json")


@blueprint.route("", methods=["POST"])
@described(
    "submit_job",
    errors=(404, 429),
    parameters=[PREFER_PARAMETER, intake.IDEMPOTENCY_PARAMETER],
    requestBody=request_body(JobRequestSchema, _EXAMPLES),
)
@blueprint.response(201, JobSchema, description="The job, which has finished.", headers=LOCATION)
@blueprint.alt_response(202, schema=JobSchema, description="The job, not yet finished.", headers=LOCATION)
def submit_job() -> Response:
    """Submit a problem

    The job is stored before the reply. With `Prefer: wait=30`, one request submits and gets the result.
    """
    receipt = intake.accept(read_job, MAX_BODY_BYTES, batch=False)
    g.facts["job_id"] = receipt.id
    job = receipt.rows[0] if receipt.rows else find_job(receipt.id)
    if job["status"] in UNFINISHED and wait_as_preferred(receipt.id):
        # The job has been accepted: its id must reach the caller even if the database has gone meanwhile.
        with suppress(*UNAVAILABLE):
            job = find_job(receipt.id)
    response = _reply(job, 202 if job["status"] in UNFINISHED else 201)
    response.headers["Location"] = f"/v1/jobs/{receipt.id}"
    return response


@blueprint.route("", methods=["GET"])
@described("list_jobs")
@blueprint.arguments(JobQuerySchema(), location="query")
@blueprint.response(200, JobListSchema, description="A page of jobs.")
def list_jobs(query: dict[str, Any]) -> Response:
    """List jobs, newest first

    A page ends early once it holds about 8 MB. Go on until `next_cursor` is null.
    """
    limit, cursor = query.pop("limit"), query.pop("cursor", None)
    equal = {"batch_id" if name == "batch" else name: str(value) for name, value in query.items()}
    jobs, next_cursor = reading.list_jobs(
        services().database, g.workspace, equal, cursor and str(cursor), limit
    )
    page = ",".join(job_json(job, with_result=False) for job in jobs)
    return Response(
        f'{{"jobs":[{page}],"next_cursor":{json.dumps(next_cursor)}}}', mimetype="application/json"
    )


@blueprint.route("/<uuid:job_id>", methods=["GET"])
@described("get_job", parameters=[PREFER_PARAMETER])
@blueprint.response(200, JobSchema, description="The job, with its result once it has succeeded.")
def get_job(job_id: UUID) -> Response:
    """Get a job"""
    job = find_job(job_id)
    if job["status"] in UNFINISHED and wait_as_preferred(job["id"]):
        job = find_job(job_id)
    return _reply(job)


@blueprint.route("/<uuid:job_id>/cancel", methods=["POST"])
@described("cancel_job", errors=(409,))
@blueprint.response(200, JobSchema, description="The job, cancelled.")
def cancel_job(job_id: UUID) -> Response:
    """Cancel a job

    Other jobs that share its computation go on.
    """
    cancelled = removal.cancel_jobs(services().database, removal.one_job(g.workspace, str(job_id)))
    job = find_job(job_id)
    if not cancelled:
        how = "been cancelled" if job["status"] == CANCELLED else job["status"]
        raise Refusal(409, f"The job has already {how}.", code="finished", job_status=job["status"])
    return _reply(job)


@blueprint.route("/<uuid:job_id>", methods=["DELETE"])
@described("delete_job")
@blueprint.response(204, description="The job is gone.")
def delete_job(job_id: UUID) -> Response:
    """Delete a job

    An unfinished job is cancelled first. The result goes with the last job that has it.
    """
    if not removal.delete_jobs(services().database, removal.one_job(g.workspace, str(job_id))):
        raise no_such_job()
    return Response(status=204)
