"""A worker's hold on a computation: claim it, renew the lease, and store the outcome or give it back.

Every step after the claim is conditional on the claim's token, so a worker that has lost its lease, or
whose computation was cancelled, changes nothing. Nor need a claim reach the disk: one that is lost leaves
its computation queued.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import sqlalchemy as sa

from service.jobs import counters
from service.jobs.database import Database, Now, Told
from service.jobs.database.prepared import Prepared
from service.jobs.ids import new_id
from service.jobs.statuses import FAILED, QUEUED, RUNNING, SUCCEEDED
from service.jobs.tables import computations, jobs
from service.jobs.turns import SINGLE, Turns
from solvers import SOLVER_VERSION


@dataclass(frozen=True)
class Claim:
    key: str
    token: str
    problem: str
    attempt: int
    single: bool
    job_ids: list[str]


@dataclass(frozen=True)
class Failure:
    code: str
    message: str


_c = computations.c
_UNCLAIMED = {"worker_id": None, "claim": None, "lease_ends_at": None}
_HELD = sa.and_(_c.key == sa.bindparam("of"), _c.claim == sa.bindparam("token"))
# Only succeeded computations have finished jobs, so this finds unfinished ones wherever it is used.
_ITS_JOBS = jobs.update().where(jobs.c.computation_key == sa.bindparam("of"))
_LEASE_END = Now() + sa.bindparam("lease", type_=sa.Double)
_HELD_ONE = computations.update().where(_HELD).returning(_c.key)

_START_JOBS = Prepared(_ITS_JOBS.values(status=RUNNING, started_at=Now()).returning(jobs.c.id))
_RENEW = Prepared(_HELD_ONE.values(lease_ends_at=_LEASE_END))
_STORE = Prepared(_HELD_ONE.values(status=SUCCEEDED, progress=1.0, **_UNCLAIMED))
_END_JOBS = Prepared(_ITS_JOBS.values(finished_at=Now()).returning(Told(jobs.c.id)))
_LOCK = sa.select(_c.key).where(_HELD).with_for_update()


@cache
def _claim(except_types: tuple[str, ...]) -> Prepared:
    head = (
        sa.select(_c.key)
        .where(_c.status == QUEUED, _c.solver_version == SOLVER_VERSION)
        .where(_c.line == sa.bindparam("in_line"), _c.turn <= sa.bindparam("last_turn"))
        # By the problem's compact JSON, which also shows a type nested in another.
        .where(*(~_c.problem.contains(f'"type":"{name}"', autoescape=True) for name in except_types))
        .order_by(_c.turn, _c.queued_at)
        .limit(sa.literal_column("1"))
    )
    return Prepared(
        computations.update()
        .where(_c.key == head.with_for_update(skip_locked=True).correlate(None).scalar_subquery())
        .values(status=RUNNING, attempts=_c.attempts + 1, progress=0.0, lease_ends_at=_LEASE_END)
        .returning(_c.key, _c.problem, _c.attempts, _c.turn)
    )


def claim_next(
    database: Database,
    worker_id: str,
    lease: float,
    turns: Turns | None = None,
    *,
    singles_only: bool = False,
    except_types: tuple[str, ...] = (),
) -> Claim | None:
    """The head of the line whose turn it is. Looking first keeps an idle worker from taking a write lock."""
    turns, token = turns or Turns(database), new_id()
    values = {"worker_id": worker_id, "claim": token, "lease": lease}
    values["last_turn"] = SINGLE if singles_only else 2**62
    for line in turns.waiting(singles_only=singles_only):
        with database.write(durable=False) as connection:
            if not (rows := _claim(except_types).run(connection, values | {"in_line": line})):
                continue
            (row,) = rows
            job_ids = [id for (id,) in _START_JOBS.run(connection, {"of": row.key})]
        turns.served(line)
        return Claim(row.key, token, row.problem, row.attempts, row.turn == SINGLE, job_ids)
    return None


def _held(claim: Claim) -> dict[str, Any]:
    return {"of": claim.key, "token": claim.token}


def renew(database: Database, claim: Claim, lease: float, progress: float) -> bool:
    """Whether the claim still holds."""
    with database.write(durable=False) as connection:
        return bool(_RENEW.run(connection, _held(claim) | {"lease": lease, "progress": progress}))


def succeed(database: Database, claim: Claim, result: str, headline: str, seconds: float) -> bool:
    with database.write() as connection:
        if not _STORE.run(connection, _held(claim) | {"result": result, "headline": headline}):
            return False
        _END_JOBS.run(connection, {"of": claim.key, "status": SUCCEEDED, "compute_seconds": seconds})
        counters.add(connection, {("computations", SUCCEEDED): 1, ("compute_seconds", ""): seconds})
    return True


def fail(database: Database, claim: Claim, failure: Failure, seconds: float) -> bool:
    with database.write() as connection:
        if not connection.execute(_LOCK, _held(claim)).first():
            return False
        end_as_failed(connection, claim.key, failure, seconds)
        counters.add(connection, {("computations", FAILED): 1, ("compute_seconds", ""): seconds})
    return True


def give_back(database: Database, claim: Claim) -> bool:
    """Return the computation to its place in the queue; the attempt does not count against it."""
    with database.write() as connection:
        if not connection.execute(_LOCK, _held(claim)).first():
            return False
        requeue(connection, claim.key, attempts=claim.attempt - 1)
    return True


def requeue(connection: sa.Connection, key: str, attempts: int) -> None:
    """The caller holds the computation's lock."""
    again = {"status": QUEUED, "attempts": attempts, "progress": 0.0, **_UNCLAIMED}
    connection.execute(computations.update().where(_c.key == key), again)
    connection.execute(_ITS_JOBS, {"of": key, "status": QUEUED, "started_at": None})


def end_as_failed(connection: sa.Connection, key: str, failure: Failure, seconds: float | None) -> None:
    """Fail the jobs and forget the computation, whose lock the caller holds: a failure is not cached."""
    outcome = {"status": FAILED, "error_code": failure.code, "error_message": failure.message}
    _END_JOBS.run(connection, {"of": key, "computation_key": None, "compute_seconds": seconds, **outcome})
    connection.execute(computations.delete().where(_c.key == key))
