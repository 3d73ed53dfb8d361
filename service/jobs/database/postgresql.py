"""PostgreSQL: connections that find the writable server, and give up on one that has fallen silent."""

import selectors
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import psycopg
import sqlalchemy as sa
from psycopg.errors import ConnectionTimeout, ReadOnlySqlTransaction

from service.jobs.database.libpq import DirectConnection

_DEFAULTS: dict[str, Any] = {
    "connect_timeout": 3,
    "tcp_user_timeout": 10_000,
    "keepalives_idle": 5,
    "client_encoding": "utf8",
    "target_session_attrs": "read-write",
}
_SILENCE_SECONDS = 2.0
# After a server has kept one caller waiting, those behind are refused for so long, and do not each wait too.
_REFUSE_SECONDS = 0.5
_AT_WORK = "SELECT 1 FROM pg_stat_activity WHERE pid = %s AND state NOT LIKE 'idle%%'"
_Selector = getattr(selectors, "PollSelector", selectors.SelectSelector)


class _Connection(DirectConnection):
    """No timeout of libpq's notices a paused server, whose system still acknowledges what is sent.

    Nor would a deadline do, since a statement may rightly take minutes. So after a silence, ask.
    """

    is_at_work: Callable[[], bool] = staticmethod(lambda: False)

    def wait(self, gen: Generator[Any, Any, Any], *_: Any, **__: Any) -> Any:
        return super().wait(self._watched(gen), _SILENCE_SECONDS)

    def _watched(self, steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        """psycopg's steps each yield what they wait for, as `selectors` names it, and are sent what came."""
        try:
            wanted = next(steps)
            while True:
                while not (ready := (yield wanted)):
                    # The reply may have come while we asked.
                    if not self.is_at_work() and not self._is_ready(wanted):
                        self.pgconn.finish()
                        raise ConnectionTimeout("the server has stopped answering")
                wanted = steps.send(ready)
        except StopIteration as end:
            return end.value

    def _is_ready(self, wanted: int) -> bool:
        with _Selector() as selector:
            selector.register(self.pgconn.socket, wanted)
            return bool(selector.select(0))


class _Connector:
    def __init__(self, lock_wait: float) -> None:
        self._lock_wait = lock_wait
        self._refuse_until = 0.0

    def connect(self, _: object, __: object, arguments: list[Any], options: dict[str, Any]) -> _Connection:
        if time.monotonic() < self._refuse_until:
            raise ConnectionTimeout("the server has stopped answering")
        options, started = _DEFAULTS | options | {"autocommit": True}, time.monotonic()
        try:
            connection = _Connection.connect(*arguments, **options)
            pid = self._prepare(connection)
        except psycopg.OperationalError:
            if time.monotonic() - started > 1:
                self._refuse_until = time.monotonic() + _REFUSE_SECONDS
            raise
        server = {name: getattr(connection.info, name) for name in ("host", "hostaddr", "port")}
        same_server = options | server | {"target_session_attrs": "any", "connect_timeout": 2}
        connection.is_at_work = partial(self._is_at_work, same_server, pid)
        return connection

    def _prepare(self, connection: _Connection) -> int:
        """Returns the session's process id, of which a pooler would tell libpq a false one."""
        # A process that freezes in a transaction must not hold its rows for ever.
        connection.execute(f"SET idle_in_transaction_session_timeout = '{self._lock_wait}s'")
        connection.execute(f"SET lock_timeout = '{self._lock_wait}s'")
        # The queue grows from nothing to thousands in a moment: a plan kept from before would scan it.
        connection.execute("SET enable_seqscan = off")
        connection.execute("SET jit = off")
        return int(connection.execute("SELECT pg_backend_pid()").fetchall()[0][0])

    def _is_at_work(self, server: dict[str, Any], pid: int) -> bool:
        try:
            with _Connection.connect(**server) as other:
                return other.execute(_AT_WORK, [pid]).fetchone() is not None
        except ConnectionTimeout:
            self._refuse_until = time.monotonic() + _REFUSE_SECONDS
            return False
        except psycopg.Error:  # it answers, if only that it is full; TCP notices one that has gone
            return True


def postgresql_engine(url: str, lock_wait: float, **options: Any) -> sa.Engine:
    engine = sa.create_engine(url, **options)
    sa.event.listen(engine, "do_connect", _Connector(lock_wait).connect)

    @sa.event.listens_for(engine, "handle_error")
    def leave_a_demoted_server(context: Any) -> None:
        if isinstance(context.original_exception, ReadOnlySqlTransaction):
            context.is_disconnect = True  # which empties the pool

    return engine


def notifications(engine: sa.Engine, channel: str, seconds: float) -> Iterator[str]:
    """Their payloads, until the time is up or the connection is lost."""
    with engine.connect() as connection, suppress(psycopg.OperationalError):
        connection.exec_driver_sql(f"LISTEN {channel}")
        connection.commit()
        driver: Any = connection.connection.dbapi_connection
        connection.detach()
        driver.wait = partial(psycopg.Connection.wait, driver)  # here, silence is no fault
        yield from (each.payload for each in driver.notifies(timeout=seconds))
