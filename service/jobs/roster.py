"""Which workers are alive, and with which solver version."""

import sqlalchemy as sa

from service.jobs.database import Database, Now, upsert
from service.jobs.statuses import RUNNING
from service.jobs.tables import computations, workers
from solvers import SOLVER_VERSION

_FORGET_AFTER_SECONDS = 86_400


def report_alive(database: Database, worker_id: str, seconds: float) -> None:
    with database.write() as connection:
        alive = {"alive_until": Now() + seconds}
        insert = upsert(connection.dialect.name, workers).values(
            id=worker_id, solver_version=SOLVER_VERSION, **alive
        )
        connection.execute(insert.on_conflict_do_update(index_elements=["id"], set_=alive))


def report_gone(database: Database, worker_id: str) -> None:
    """End at once the leases of a worker that is known to have exited."""
    held = computations.update().where(
        computations.c.status == RUNNING, computations.c.worker_id == worker_id
    )
    with database.write() as connection:
        connection.execute(held.values(lease_ends_at=0.0))
        connection.execute(workers.update().where(workers.c.id == worker_id).values(alive_until=Now()))
        connection.execute(workers.delete().where(workers.c.alive_until < Now() - _FORGET_AFTER_SECONDS))


def live_workers(database: Database, within: float = 0.0) -> dict[str, int]:
    """How many of each solver version are alive, or were `within` so many seconds."""
    alive = sa.select(workers.c.solver_version, sa.func.count()).where(workers.c.alive_until > Now() - within)
    return dict(database.read(alive.group_by(workers.c.solver_version)))
