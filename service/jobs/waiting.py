"""Hold requests until their jobs finish. One thread asks the database for all of them.

PostgreSQL, and this process's own workers, also tell of a job's end as it happens. The database is then
asked less often, since that takes time from the solves, and only to find what was not told.
"""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

import sqlalchemy as sa

from service.jobs.database import UNAVAILABLE, Database
from service.jobs.database.prepared import Prepared
from service.jobs.periodic import repeat
from service.jobs.tables import job_is_unfinished, jobs

log = logging.getLogger(__name__)

_STATUSES = sa.select(jobs.c.id, job_is_unfinished).where(jobs.c.id.in_(sa.bindparam("ids", expanding=True)))
_STATUS = Prepared(sa.select(jobs.c.id, job_is_unfinished).where(jobs.c.id == sa.bindparam("id")))
_ANY_UNFINISHED = Prepared(
    sa.select(sa.exists().where(jobs.c.batch_id == sa.bindparam("id"), job_is_unfinished))
)
_SHORTEST_PAUSE, _PAUSE_IF_TOLD, _LONGEST_PAUSE = 0.0005, 0.025, 0.1
# Then on a new connection, which finds the new primary after a failover.
_LISTEN_SECONDS = 60.0


@dataclass(eq=False)
class _Waiter:
    id: str
    batch: bool
    since: float = field(default_factory=time.monotonic)
    done: threading.Event = field(default_factory=threading.Event)


class WaitingRoom:
    """A waiting request costs a sleeping thread, and no database connection."""

    def __init__(self, database: Database, seats: int) -> None:
        self._database = database
        self._seats = seats
        self._waiters: set[_Waiter] = set()
        self._arrival = threading.Condition()
        self._shortest_pause = _SHORTEST_PAUSE
        threading.Thread(target=self._watch, name="waiting room", daemon=True).start()
        if not database.is_sqlite:
            repeat("endings", self._listen, 0.5)

    def wait(self, id: str, seconds: float, *, batch: bool, caller_left: Callable[[], bool]) -> None:
        """Return when the job or batch has finished or is gone; at once if every seat is taken."""
        waiter = _Waiter(id, batch)
        with self._arrival:
            if len(self._waiters) >= self._seats:
                return
            self._waiters.add(waiter)
            self._arrival.notify_all()
        try:
            while (left := waiter.since + seconds - time.monotonic()) > 0 and not caller_left():
                if waiter.done.wait(min(left, 1.0)):
                    return
        finally:
            with self._arrival:
                self._waiters.remove(waiter)

    def close(self) -> None:
        """Let everyone go, and hold no one from now on."""
        with self._arrival:
            self._seats = 0
            for waiter in self._waiters:
                waiter.done.set()

    def tell(self, id: str) -> None:
        """This job's end has been committed."""
        with self._arrival:
            self._shortest_pause = _PAUSE_IF_TOLD
            for waiter in self._waiters:
                if waiter.id == id:
                    waiter.done.set()

    def _listen(self) -> None:
        with self._arrival:
            self._arrival.wait_for(lambda: self._waiters)
        for id in self._database.endings(_LISTEN_SECONDS):
            self.tell(id)

    def _watch(self) -> None:
        pause = self._shortest_pause
        while True:
            with self._arrival:
                self._arrival.wait_for(lambda: self._waiters)
            time.sleep(pause)
            with self._arrival:
                # Asking takes at most a quarter of the time, and adds at most a tenth to a long wait.
                age = min((time.monotonic() - waiter.since for waiter in self._waiters), default=0.0)
                if (longer := min(_LONGEST_PAUSE, age / 10) - pause) > self._shortest_pause:
                    self._arrival.wait(longer)
                waiters = list(self._waiters)
            started = time.monotonic()
            try:
                self._release_finished(waiters)
            except UNAVAILABLE:
                time.sleep(0.5)
            except Exception:
                log.exception("waiting room failed")
                time.sleep(1)
            pause = min(_LONGEST_PAUSE, max(self._shortest_pause, 3 * (time.monotonic() - started)))

    def _release_finished(self, waiters: list[_Waiter]) -> None:
        read = self._database.read
        job_ids = list({waiter.id for waiter in waiters if not waiter.batch})
        batch_ids = {waiter.id for waiter in waiters if waiter.batch}
        unfinished = {id for id in batch_ids if read(_ANY_UNFINISHED, {"id": id})[0][0]}
        if job_ids:
            alone = len(job_ids) == 1
            statuses = read(_STATUS, {"id": job_ids[0]}) if alone else read(_STATUSES, {"ids": job_ids})
            unfinished.update(id for id, going_on in statuses if going_on)
        for waiter in waiters:
            if waiter.id not in unfinished:
                waiter.done.set()
