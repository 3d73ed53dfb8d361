"""Rescue computations whose worker is gone. Any number of processes may do so at once."""

import json
import logging
import re

import sqlalchemy as sa

from service.jobs import counters
from service.jobs.claims import Failure, end_as_failed, requeue
from service.jobs.database import Database, Now
from service.jobs.entry import Entry
from service.jobs.roster import live_workers
from service.jobs.sharing import cache_key, job_state, join
from service.jobs.statuses import FAILED, QUEUED, RUNNING
from service.jobs.tables import computations, jobs
from service.jobs.turns import SINGLE
from service.problems import load_problem
from service.settings import Settings
from solvers import SOLVER_VERSION
from solvers.outcome import InvalidProblem

log = logging.getLogger(__name__)
_c = computations.c

# In the middle of an upgrade, old workers must not take work that is meant for the new solver. After this
# long with no new worker, it is a rollback.
_ROLLBACK_SECONDS = 600.0


def _job_ids(connection: sa.Connection, key: str) -> list[str]:
    return list(connection.scalars(sa.select(jobs.c.id).where(jobs.c.computation_key == key).limit(100)))


def recover_expired(database: Database, max_attempts: int) -> None:
    """Queue again each computation whose lease has run out, or fail it if that has happened too often."""
    expired = sa.select(_c.key, _c.attempts).where(_c.status == RUNNING, _c.lease_ends_at < Now())
    for key, _ in database.read(expired):
        with database.write() as connection:
            row = connection.execute(expired.where(_c.key == key).with_for_update(skip_locked=True)).first()
            if row is None:
                continue
            facts = {"job_ids": _job_ids(connection, key), "attempt": row.attempts}
            amounts = {("workers_lost", ""): 1}
            if row.attempts < max_attempts:
                requeue(connection, key, row.attempts)
                log.warning("worker lost; queued again", extra=facts)
            else:
                message = (
                    f"The worker solving this problem died or stopped answering on each of {row.attempts} "
                    "attempts. It may have run out of memory: try fewer layers, times or points, or ask "
                    "the operator to look at the workers' log."
                )
                end_as_failed(connection, key, Failure("worker_lost", message), None)
                amounts["computations", FAILED] = 1
                log.error("worker lost; giving up", extra=facts)
            counters.add(connection, amounts)


def _ordinal(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)]


def adopt_stranded(database: Database, settings: Settings) -> None:
    """Move to this solver version some of the jobs queued for a version that has no workers left."""
    # Two ranges, not "!=", so that the index passes over this version's own queue.
    for other in (_c.solver_version < SOLVER_VERSION, _c.solver_version > SOLVER_VERSION):
        queued = sa.select(_c.solver_version).where(_c.status == QUEUED, other).distinct()
        for (version,) in database.read(queued):
            newer = _ordinal(version) > _ordinal(SOLVER_VERSION)
            patience = _ROLLBACK_SECONDS if newer else settings.lease_seconds / 3
            if version in live_workers(database, within=patience):
                continue
            stranded = sa.select(_c.key).where(
                _c.status == QUEUED, _c.solver_version == version, _c.queued_at < Now() - patience
            )
            for (key,) in database.read(stranded.order_by(_c.turn, _c.queued_at).limit(200)):
                with database.write() as connection:
                    _adopt(connection, key, settings)


def _adopt(connection: sa.Connection, old_key: str, settings: Settings) -> None:
    still_queued = sa.select(_c.turn).where(_c.key == old_key, _c.status == QUEUED)
    old = connection.execute(still_queued.with_for_update(skip_locked=True)).first()
    if old is None:
        return
    its_jobs = jobs.c.computation_key == old_key
    job = connection.execute(sa.select(jobs.c.workspace, jobs.c.problem).where(its_jobs).limit(1)).first()
    if job is None:
        connection.execute(computations.delete().where(_c.key == old_key))
        return
    log.info("moved to this solver version", extra={"job_ids": _job_ids(connection, old_key)})
    try:
        entry = Entry.of(None, load_problem(json.loads(job.problem)))
    except InvalidProblem as error:
        message = f"The solver changed while this job was queued, and now refuses the problem: {error}"
        end_as_failed(connection, old_key, Failure("invalid_problem", message), None)
        counters.add(connection, {("computations", FAILED): 1})
        return
    key = cache_key(entry.identity, job.workspace, settings)
    joined = join(connection, job.workspace, {key: entry.normalised}, batch=old.turn != SINGLE)
    state = job_state(joined.statuses[key], joined.now)
    connection.execute(jobs.update().where(its_jobs), {"computation_key": key, **state})
    connection.execute(computations.delete().where(_c.key == old_key))
