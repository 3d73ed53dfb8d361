"""Find or queue the computation for a problem, so that problems that mean the same are solved once."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import sqlalchemy as sa

from service.jobs.database import Now, chunks, upsert
from service.jobs.database.prepared import Prepared
from service.jobs.statuses import QUEUED, SUCCEEDED
from service.jobs.tables import computations
from service.jobs.turns import COMMON_LINE, SINGLE
from service.settings import Settings
from solvers import SOLVER_VERSION


def cache_key(identity: str, workspace: str, settings: Settings) -> str:
    scope = workspace if settings.cache_scope == "workspace" else ""
    return hashlib.sha256(f"{SOLVER_VERSION}\n{scope}\n{identity}".encode()).hexdigest()


@dataclass(frozen=True)
class Joined:
    """By key, each computation's status and (not for a batch) its result; and the time."""

    statuses: dict[str, str]
    results: dict[str, str | None]
    now: float


_c = computations.c
_FIRST_BATCH_TURN = sa.select(sa.func.min(_c.turn)).where(
    _c.status == QUEUED,
    _c.solver_version == SOLVER_VERSION,
    _c.line == sa.bindparam("line"),
    _c.turn > SINGLE,
)


_STATE = sa.select(_c.key, _c.status, Now().label("now"))
_ONE = _STATE.add_columns(_c.result).where(_c.key == sa.bindparam("key"))
_MANY = _STATE.add_columns(sa.null().label("result")).where(_c.key.in_(sa.bindparam("keys", expanding=True)))
# A finished computation can only be deleted, so the weakest lock holds it.
_FINISHED = Prepared(_ONE.where(_c.status == SUCCEEDED).with_for_update(read=True, key_share=True))


@cache
def _queue_or_lock(dialect: str) -> Any:
    """A row that exists is locked even where the condition keeps it from changing."""
    insert = upsert(dialect, computations).values(queued_at=Now())
    sooner, shared = insert.excluded.turn < _c.turn, insert.excluded.line != _c.line
    return insert.on_conflict_do_update(
        index_elements=["key"],
        set_={
            "turn": sa.case((sooner, insert.excluded.turn), else_=_c.turn),
            "line": sa.case((shared, COMMON_LINE), else_=_c.line),
        },
        where=sa.and_(_c.status != SUCCEEDED, sa.or_(sooner, shared)),
    )


# Gives a row only if it made or changed one.
_QUEUE_ONE = Prepared(
    lambda dialect: _queue_or_lock(dialect).returning(_c.key, _c.status, Now().label("now"), _c.result)
)


def join(connection: sa.Connection, workspace: str, problems: Mapping[str, str], *, batch: bool) -> Joined:
    """Lock the computations of `problems` (normalised JSON by key), queueing those that do not exist.

    The lock is what lets the caller copy a status to a new job: a worker that moves the computation on
    either has done so already, or will find the job when it does.
    """
    if batch:
        # A batch counts its turns from the head of its line, so that batches alternate with each other.
        first_turn = connection.scalar(_FIRST_BATCH_TURN, {"line": workspace}) or SINGLE + 1
        connection.execute(_queue_or_lock(connection.dialect.name), _rows(workspace, problems, first_turn))
        rows = [row for keys in chunks(list(problems)) for row in connection.execute(_MANY, {"keys": keys})]
    else:
        (key,) = problems
        rows = (
            _FINISHED.run(connection, {"key": key})
            or _QUEUE_ONE.run(connection, _rows(workspace, problems, SINGLE)[0])
            or list(connection.execute(_ONE, {"key": key}))
        )
    return Joined({row.key: row.status for row in rows}, {row.key: row.result for row in rows}, rows[-1].now)


def _rows(line: str, problems: Mapping[str, str], first_turn: int) -> list[dict[str, Any]]:
    new = {"solver_version": SOLVER_VERSION, "status": QUEUED, "line": line, "attempts": 0, "progress": 0.0}
    # In order of key, as everyone locks them, so that no two transactions wait for each other.
    turns = sorted((key, turn) for turn, key in enumerate(problems, first_turn))
    return [{"key": key, "turn": turn, "problem": problems[key], **new} for key, turn in turns]


def job_state(status: str, now: float) -> dict[str, object]:
    """The columns of a job that joins a computation of this status."""
    cached = status == SUCCEEDED
    return {
        "status": status,
        "cached": cached,
        "started_at": None if status == QUEUED else now,
        "finished_at": now if cached else None,
        "compute_seconds": 0.0 if cached else None,
    }
