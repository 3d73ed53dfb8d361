"""Store a job or a batch: wholly, once, and before the reply."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from service.jobs.database import Database, take_turn
from service.jobs.database.prepared import Prepared
from service.jobs.documents import compact
from service.jobs.entry import Entry
from service.jobs.ids import new_id
from service.jobs.sharing import cache_key, job_state, join
from service.jobs.statuses import QUEUED, SUCCEEDED
from service.jobs.tables import batches, callbacks, job_is_unfinished, jobs
from service.settings import Settings


class QueueFull(Exception):
    """The workspace has too many unfinished jobs. The message is for the caller."""


class KeyReused(Exception):
    """An idempotency key came again with another body."""


@dataclass(frozen=True)
class Envelope:
    """Who submits, and all that they say besides the problems."""

    workspace: str
    label: str | None = None
    project: str | None = None
    callback_url: str | None = None
    idempotency_key: str | None = None
    body_digest: str | None = None


@dataclass(frozen=True)
class Receipt:
    """The id of the job or batch; and, unless it is a repeat, what was stored."""

    id: str
    rows: Sequence[dict[str, Any]] = ()
    batch: dict[str, Any] | None = None


def earlier_submission(
    database: Database, envelope: Envelope, body_digest: Callable[[], str | None], *, batch: bool
) -> Receipt | None:
    """What this idempotency key was first answered with, if it has been used. Only then is the body read."""
    if envelope.idempotency_key is None:
        return None
    for table in (jobs, batches):
        used = sa.select(table.c.id, table.c.body_digest).where(
            table.c.idempotency_key == envelope.idempotency_key, table.c.workspace == envelope.workspace
        )
        for row in database.read(used):
            if batch != (table is batches) or row.body_digest != body_digest():
                raise KeyReused
            return Receipt(row.id)
    return None


def submit(
    database: Database,
    settings: Settings,
    envelope: Envelope,
    entries: Sequence[Entry],
    sweep_paths: Sequence[str] | None = None,
    announce: Callable[[Sequence[str]], None] = lambda keys: None,
) -> Receipt:
    """Store one job, or a batch if `sweep_paths` is given (empty for a plain list of problems).

    `announce` is given the keys that are queued, and must not wait.
    """
    try:
        return _store(database, settings, envelope, entries, sweep_paths, announce)
    except sa.exc.IntegrityError:
        batch = sweep_paths is not None
        # A concurrent retry won the unique index on the idempotency key.
        if receipt := earlier_submission(database, envelope, lambda: envelope.body_digest, batch=batch):
            return receipt
        raise


_INSERT_JOB = Prepared(jobs.insert())
_COUNT_UNFINISHED = Prepared(
    sa.select(sa.func.count()).where(job_is_unfinished, jobs.c.workspace == sa.bindparam("workspace"))
)


def _store(
    database: Database,
    settings: Settings,
    envelope: Envelope,
    entries: Sequence[Entry],
    sweep_paths: Sequence[str] | None,
    announce: Callable[[Sequence[str]], None],
) -> Receipt:
    batch_id = None if sweep_paths is None else new_id()
    shared = vars(Envelope(envelope.workspace, envelope.label, envelope.project) if batch_id else envelope)
    rows: list[dict[str, Any]] = [
        {
            **shared,
            "id": new_id(),
            "type": entry.type,
            "computation_key": cache_key(entry.identity, envelope.workspace, settings),
            "batch_id": batch_id,
            "swept": entry.swept,
            "problem": entry.submitted,
        }
        for entry in entries
    ]
    problems = {row["computation_key"]: entry.normalised for row, entry in zip(rows, entries, strict=True)}
    with database.write() as connection:
        joined = join(connection, envelope.workspace, problems, batch=batch_id is not None)
        queued = [key for key in problems if joined.statuses[key] == QUEUED]
        batch = None
        if batch_id:
            batch = vars(envelope) | {
                "id": batch_id,
                "created_at": joined.now,
                "sweep_paths": compact(sweep_paths),
            }
            connection.execute(batches.insert(), batch)
        else:
            announce(queued)  # the message takes as long to arrive as the rest of this, with its commit
        for row in rows:
            row.update(job_state(joined.statuses[row["computation_key"]], joined.now), created_at=joined.now)
        if batch_id:
            connection.execute(jobs.insert(), rows)
        else:
            _INSERT_JOB.run(connection, rows[0])
        if envelope.callback_url:
            subject = {"batch_id": batch_id} if batch_id else {"job_id": rows[0]["id"]}
            connection.execute(
                callbacks.insert(), {"id": new_id(), "attempts": 0, "due_at": joined.now, **subject}
            )
        if any(status != SUCCEEDED for status in joined.statuses.values()):
            _hold_to_quota(connection, envelope.workspace, settings.max_unfinished_jobs)
    for row in rows:
        row["result"] = joined.results[row["computation_key"]]
    if batch_id:
        announce(queued)
    return Receipt(batch_id or rows[0]["id"], rows, batch)


def _hold_to_quota(connection: sa.Connection, workspace: str, limit: int) -> None:
    # Counted last and under a lock: exact under concurrency, yet a big batch keeps no one waiting.
    take_turn(connection, f"quota {workspace}")
    ((unfinished,),) = _COUNT_UNFINISHED.run(connection, {"workspace": workspace})
    if unfinished > limit:
        raise QueueFull(
            f"This would give the workspace {unfinished:,} unfinished jobs, and the limit is {limit:,}. "
            "Nothing was queued. Try again when some have finished, or cancel some."
        )
