"""Liveness, readiness and metrics."""

from typing import Any

from flask import Response
from flask_smorest import Blueprint
from marshmallow import Schema, fields
from prometheus_client import generate_latest

from service.api.context import services
from service.api.errors import Refusal
from service.api.openapi import described
from service.jobs import counters
from service.jobs.database import UNAVAILABLE, try_disk
from service.jobs.outages import UNVERIFIED, database_trouble, is_unverified
from service.jobs.roster import live_workers
from solvers import SOLVER_VERSION

blueprint = Blueprint("operation", __name__, description="For whoever runs the service. These need no key.")


class HealthSchema(Schema):
    status = fields.String(required=True, metadata={"description": "`ok`"})


class ReadinessSchema(HealthSchema):
    checks = fields.Dict(values=fields.Boolean(), required=True, metadata={"description": "All true."})
    workers = fields.Integer(required=True, metadata={"description": "Live workers of this solver version."})
    solver_version = fields.String(required=True, metadata={"description": "The version of new results."})


@blueprint.route("/healthz")
@described("get_health")
@blueprint.response(200, HealthSchema, description="This process answers.")
def healthz() -> dict[str, str]:
    """Check that this process is alive"""
    return {"status": "ok"}


@blueprint.route("/readyz")
@described("get_readiness", errors=(503,))
@blueprint.response(200, ReadinessSchema, description="A job submitted now would be solved.")
def readyz() -> dict[str, Any]:
    """Check that the database and the broker take writes, and that a worker is alive"""
    state, workers, troubles = services(), 0, {}
    try:
        workers = live_workers(state.database).get(SOLVER_VERSION, 0)
        with state.database.write() as connection:
            try_disk(connection)
            counters.add(connection, {("readiness_checks", ""): 1})
    except UNAVAILABLE as error:
        troubles["database"] = database_trouble(error)
    if fault := state.broker.fault():
        troubles["broker"] = UNVERIFIED if is_unverified(fault) else "The broker takes no messages."
    if not workers:
        troubles["worker"] = "No worker answers."
    checks = {name: name not in troubles for name in ("database", "broker", "worker")}
    if troubles:
        detail = " ".join(["Not ready.", *troubles.values()])
        raise Refusal(503, detail, {"Retry-After": "2"}, code="not_ready", checks=checks)
    return {"status": "ok", "checks": checks, "workers": workers, "solver_version": SOLVER_VERSION}


@blueprint.route("/metrics")
@described("get_metrics", errors=(403, 503))
@blueprint.response(200, {"type": "string"}, content_type="text/plain", description="Prometheus's format.")
def metrics() -> Response:
    """Get the metrics of the whole service"""
    return Response(
        generate_latest(services().metrics), content_type="text/plain; version=0.0.4; charset=utf-8"
    )
