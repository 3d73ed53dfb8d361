"""Connections and transactions, alike on SQLite and PostgreSQL."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, TypeVar

import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

from service.jobs.database.prepared import Prepared

T = TypeVar("T")

# What a caller may get while the database is down, restarting or overloaded.
UNAVAILABLE = (sa.exc.OperationalError, sa.exc.InterfaceError, sa.exc.InternalError, sa.exc.TimeoutError)

_POOL: dict[str, Any] = {"pool_size": 10, "max_overflow": 0, "pool_timeout": 15, "pool_use_lifo": True}
LOCK_WAIT_SECONDS = 30
# The statements that open a transaction: on SQLite or not, and durable or not.
_BEGIN_IMMEDIATE = Prepared(sa.text("BEGIN IMMEDIATE"))
_OPENINGS = {
    (True, True): (Prepared(sa.text("PRAGMA synchronous = FULL")), _BEGIN_IMMEDIATE),
    (True, False): (Prepared(sa.text("PRAGMA synchronous = NORMAL")), _BEGIN_IMMEDIATE),
    (False, True): (Prepared(sa.text("BEGIN")),),
    (False, False): (Prepared(sa.text("BEGIN; SET LOCAL synchronous_commit = off")),),
}
_ADVISORY_LOCK = Prepared(sa.text("SELECT pg_advisory_xact_lock(hashtext(:name))"))
_ENDINGS = "soilplate_endings"


class Now(FunctionElement[float]):
    """Seconds since 1970 by the database's clock: the one clock that all machines share."""

    type = sa.Double()
    inherit_cache = True


@compiles(Now, "sqlite")
def _sqlite_now(*_: Any, **__: Any) -> str:
    return "round((julianday('now') - 2440587.5) * 86400.0, 3)"


@compiles(Now, "postgresql")
def _postgresql_now(*_: Any, **__: Any) -> str:
    return "date_part('epoch', statement_timestamp())"


class Told(FunctionElement[None]):
    """Tells an id to those who read `Database.endings`, if and when the transaction commits."""

    inherit_cache = True


@compiles(Told, "sqlite")
def _sqlite_told(*_: Any, **__: Any) -> str:
    return "NULL"


@compiles(Told, "postgresql")
def _postgresql_told(element: Told, compiler: Any, **options: Any) -> str:
    return f"pg_notify('{_ENDINGS}', {compiler.process(element.clauses, **options)}::text)"


class Database:
    def __init__(self, url: str) -> None:
        self.is_sqlite = url.startswith("sqlite")
        if self.is_sqlite:
            from service.jobs.database.sqlite import sqlite_engine as make_engine
        else:
            from service.jobs.database.postgresql import postgresql_engine as make_engine
        # A read is one statement and needs no transaction; `write` opens its own.
        self.engine = make_engine(
            url, LOCK_WAIT_SECONDS, isolation_level="AUTOCOMMIT", hide_parameters=True, **_POOL
        )
        # SQLite has one writer, and those who wait for it poll: queue this process's threads instead.
        self._turn: AbstractContextManager[object] = threading.Lock() if self.is_sqlite else nullcontext()

    def __str__(self) -> str:
        url = self.engine.url
        if self.is_sqlite:
            return str(url.database)
        return str(url.set(drivername="postgresql", host=url.host or url.query.get("host"), query={}))  # type: ignore

    def read(
        self,
        query: sa.Executable | Prepared,
        values: Mapping[str, Any] | None = None,
        take: Callable[[Iterable[Any]], Iterable[Any]] = iter,
    ) -> Sequence[Any]:
        """The rows, or those that `take` takes: SQLite reads no others."""

        def rows(connection: sa.Connection) -> list[Any]:
            if isinstance(query, Prepared):
                return list(take(query.run(connection, values)))
            with connection.execute(query, values) as result:
                return list(take(result))

        connection, found = self._open(rows)
        connection.close()
        return found

    @contextmanager
    def write(self, *, durable: bool = True) -> Iterator[sa.Connection]:
        """A transaction. On PostgreSQL, lock computations (in order of key) before their jobs.

        Unless it is `durable` it does not wait for the disk, and a power cut may undo it, whole.
        """
        first, *then = _OPENINGS[self.is_sqlite, durable]
        with self._turn, self._open(first.run)[0] as connection, connection.begin():
            for statement in then:
                statement.run(connection)
            yield connection

    def endings(self, seconds: float) -> Iterator[str]:
        """On PostgreSQL, the ids that are `Told` within so long. Some may be missed."""
        from service.jobs.database.postgresql import notifications

        return notifications(self.engine, _ENDINGS, seconds)

    def _open(self, first: Callable[[sa.Connection], T], again: bool = True) -> tuple[sa.Connection, T]:
        """A connection, and the result of its first statement."""
        connection = self.engine.connect()
        try:
            return connection, first(connection)
        except BaseException as error:
            connection.close()
            if not (again and isinstance(error, sa.exc.DBAPIError) and error.connection_invalidated):
                raise
        # The connection dated from before a restart; the pool has now dropped all such.
        return self._open(first, again=False)


def upsert(dialect: str, table: sa.Table) -> Any:
    """An INSERT that takes an ON CONFLICT clause."""
    if dialect == "sqlite":
        from sqlalchemy.dialects import sqlite

        return sqlite.insert(table)
    from sqlalchemy.dialects import postgresql

    return postgresql.insert(table)


def take_turn(connection: sa.Connection, name: str) -> None:
    """Hold the lock of this name until the transaction ends. SQLite's writers take turns anyway."""
    if connection.dialect.name == "postgresql":
        _ADVISORY_LOCK.run(connection, {"name": f"soilplate {name}"})


def try_disk(connection: sa.Connection) -> None:
    """Fail if PostgreSQL's disk is full. A small write may not: it fits in pages that the server has."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SET LOCAL work_mem = '64kB'; SET LOCAL temp_tablespaces = ''")
        connection.exec_driver_sql("SELECT count(*) FROM generate_series(1, 5000)")  # spills to a new file


def chunks(items: Sequence[Any], size: int = 1000) -> Iterator[Sequence[Any]]:
    """Both databases limit the number of values in a statement."""
    return (items[start : start + size] for start in range(0, len(items), size))
