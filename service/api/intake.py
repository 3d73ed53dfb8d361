"""The steps that the submission of a job and of a batch share."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from flask import g, request

from service.api.bodies import on_body
from service.api.context import services
from service.api.errors import bad_parameter
from service.api.submissions import Reading, body_digest, prepare
from service.jobs import callbacks, submission
from service.jobs.submission import Envelope, Receipt
from solvers.outcome import Fault, refuse

IDEMPOTENCY_PARAMETER = {
    "name": "Idempotency-Key",
    "in": "header",
    "description": "Any text of your own, such as a UUID, that makes a retry safe: a repeat gets the same "
    "job or batch. The same key with another body gets 422.",
    "schema": {"type": "string", "maxLength": 255},
}


def _idempotency_key() -> str | None:
    key = request.headers.get("Idempotency-Key")
    if key and not re.fullmatch(r"[^\x00-\x1f]{1,255}", key):
        raise bad_parameter("Idempotency-Key", "Must be at most 255 characters of text.")
    return key or None


def accept(read: Callable[[Any], Reading], limit: int, *, batch: bool) -> Receipt:
    """Check the body, and store and announce its jobs; unless this is a repeat."""
    state, key = services(), _idempotency_key()
    envelope = Envelope(g.workspace, idempotency_key=key)
    if receipt := submission.earlier_submission(
        state.database, envelope, lambda: on_body(body_digest, limit), batch=batch
    ):
        return receipt
    (fields, entries, faults), digest = on_body(partial(prepare, read, key is not None), limit)
    url = fields.get("callback_url")
    if url is not None and (reason := callbacks.refusal(url, state.settings.callback_hosts)):
        faults.append(Fault(("callback_url",), reason))
    refuse(faults)
    envelope = Envelope(g.workspace, fields["label"], fields["project"], url, key, digest)
    sweep_paths = fields["sweep"] if batch else None
    receipt = submission.submit(
        state.database, state.settings, envelope, entries, sweep_paths, state.broker.announce
    )
    cached = sum(row["cached"] for row in receipt.rows)
    state.metrics.count("jobs_submitted", "true", cached)
    state.metrics.count("jobs_submitted", "false", len(receipt.rows) - cached)
    return receipt
