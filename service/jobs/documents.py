"""Jobs and batches as the API and callbacks show them."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

import orjson

from service.jobs.statuses import FINISHED, QUEUED, RUNNING, STATUSES, SUCCEEDED

Record = Mapping[str, Any]


def compact(document: object) -> str:
    return json.dumps(document, separators=(",", ":"), allow_nan=False)


def result_json(result: dict[str, Any]) -> str:
    """The standard library would take a third as long as the solve to write a consolidation's numbers."""
    return orjson.dumps(result).decode()


def timestamp(seconds: float | None) -> str | None:
    if seconds is None:
        return None
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")


def job_json(job: Record, *, with_result: bool = True) -> str:
    """The stored problem and result are spliced in as they are: parsing them would be most of the cost."""
    path = f"/v1/jobs/{job['id']}"
    code = job.get("error_code")
    head = {
        **{name: job[name] for name in ("id", "status", "type", "label", "project", "cached")},
        "progress": 1.0 if job["status"] == SUCCEEDED else job.get("progress") or 0.0,
        **{name: timestamp(job[name]) for name in ("created_at", "started_at", "finished_at")},
        "compute_seconds": job["compute_seconds"],
        "error": {"code": code, "message": job["error_message"]} if code else None,
        "batch_id": job["batch_id"],
        "callback_url": job["callback_url"],
        "links": {
            "self": path,
            **{name: f"{path}/{name}" for name in ("result", "report", "cancel")},
            "page": f"/#/jobs/{job['id']}",
        },
    }
    result = f',"result":{job["result"]}' if with_result and job["status"] == SUCCEEDED else ""
    return f'{compact(head)[:-1]},"problem":{job["problem"]}{result}}}'


def batch_document(batch: Record, members: Sequence[Record]) -> dict[str, Any]:
    counts = Counter(job["status"] for job in members)
    if counts[QUEUED] or counts[RUNNING]:
        status, finished_at = QUEUED if counts[QUEUED] == len(members) else RUNNING, None
    else:
        status, finished_at = FINISHED, max([batch["created_at"], *(job["finished_at"] for job in members)])
    path = f"/v1/batches/{batch['id']}"
    return {
        "id": batch["id"],
        "status": status,
        "size": len(members),
        "counts": {name: counts[name] for name in STATUSES},
        **{name: batch[name] for name in ("label", "project", "callback_url")},
        "sweep_paths": json.loads(batch["sweep_paths"]),
        "created_at": timestamp(batch["created_at"]),
        "finished_at": timestamp(finished_at),
        "links": {
            "self": path,
            "results": f"{path}/results",
            "cancel": f"{path}/cancel",
            "jobs": f"/v1/jobs?batch={batch['id']}",
        },
        "job_ids": [job["id"] for job in members],
    }
