"""Cancel and delete jobs, leaving whole the others that share their computations."""

from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from service.jobs.database import Database, Now, chunks
from service.jobs.ids import first_id_at
from service.jobs.statuses import CANCELLED
from service.jobs.tables import batches, computations, job_is_unfinished, jobs

Which = sa.ColumnElement[bool]


def one_job(workspace: str, job_id: str) -> Which:
    return sa.and_(jobs.c.id == job_id, jobs.c.workspace == workspace)


def whole_batch(workspace: str, batch_id: str) -> Which:
    return sa.and_(jobs.c.batch_id == batch_id, jobs.c.workspace == workspace)


def cancel_jobs(database: Database, which: Which) -> int:
    """Cancel those that are unfinished, and return how many they were."""
    which = sa.and_(which, job_is_unfinished)
    cancel = jobs.update().where(which).values(status=CANCELLED, finished_at=Now(), computation_key=None)
    with database.write() as connection:
        return _detach(connection, which, cancel)


def delete_jobs(database: Database, which: Which) -> int:
    with database.write() as connection:
        return _detach(connection, which, jobs.delete().where(which))


def delete_batch(database: Database, workspace: str, batch_id: str) -> bool:
    which = whole_batch(workspace, batch_id)
    with database.write() as connection:
        _detach(connection, which, jobs.delete().where(which))
        batch = batches.delete().where(batches.c.id == batch_id, batches.c.workspace == workspace)
        return connection.execute(batch).rowcount > 0


def delete_older_than(database: Database, seconds: float) -> int:
    """Delete some of the jobs that finished so long ago, and batches left empty; return how many jobs."""
    cutoff = database.read(sa.select(Now()))[0][0] - seconds
    # What finished before the cutoff was made before it, which lets the primary key find it.
    newest = first_id_at(cutoff)
    old = database.read(
        sa.select(jobs.c.id).where(jobs.c.id < newest, jobs.c.finished_at < cutoff).limit(500)
    )
    deleted = delete_jobs(database, jobs.c.id.in_([row.id for row in old])) if old else 0
    with database.write() as connection:
        empty = ~sa.exists().where(jobs.c.batch_id == batches.c.id)
        connection.execute(batches.delete().where(batches.c.id < newest, empty))
    return deleted


def _detach(connection: sa.Connection, which: Which, change: Any) -> int:
    """Make a change that takes jobs off their computations, and drop those that no job wants any more.

    A worker learns that its computation is gone when it next renews its lease.
    """
    key = computations.c.key
    theirs = sa.select(key).where(key.in_(sa.select(jobs.c.computation_key).where(which)))
    keys: Sequence[str] = connection.scalars(theirs.order_by(key).with_for_update()).all()
    changed: int = connection.execute(change).rowcount
    unwanted = ~sa.exists().where(jobs.c.computation_key == key)
    for some in chunks(keys):
        connection.execute(computations.delete().where(key.in_(some), unwanted))
    return changed
