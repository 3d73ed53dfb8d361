"""Prepared statements straight on libpq: psycopg's cursor takes as long over a short one as the server."""

from collections.abc import Generator, Iterator, Sequence
from typing import Any

import psycopg
from psycopg import generators
from psycopg.adapt import PyFormat, Transformer
from psycopg.errors import error_from_result
from psycopg.pq import ExecStatus
from psycopg.pq.abc import PGresult


class DirectConnection(psycopg.Connection[Any]):
    """It must be in autocommit mode, and used by one thread at a time."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._names: dict[str, bytes] = {}
        self._transformer: Any = None  # made on use, since the adapters are given after this

    def run(self, text: str, values: Sequence[Any]) -> tuple[Iterator[tuple[str, int]], list[Any]]:
        """The name and type of each column, and the rows. `text` has $1, $2… for the `values`."""
        transformer = self._transformer = self._transformer or Transformer(self)
        if values:
            texts = transformer.dump_sequence(values, [PyFormat.TEXT] * len(values))
            self.pgconn.send_query_prepared(self._names.get(text) or self._prepare(text), texts)
        else:
            self.pgconn.send_query(text.encode())
        result = self._result()
        transformer.set_pgresult(result)
        rows = transformer.load_rows(0, result.ntuples, list)
        transformer.set_pgresult(None)
        return (((result.fname(n) or b"").decode(), result.ftype(n)) for n in range(result.nfields)), rows

    def _prepare(self, text: str) -> bytes:
        name = b"soilplate_%d" % len(self._names)
        self.pgconn.send_prepare(name, text.encode())
        self._result()
        self._names[text] = name
        return name

    def _result(self) -> PGresult:
        results: list[PGresult] = self.wait(generators.execute(self.pgconn))
        for result in results:
            if result.status not in (ExecStatus.COMMAND_OK, ExecStatus.TUPLES_OK):
                raise error_from_result(result)
        return results[-1]

    def _deallocate(self, name: bytes | None) -> Generator[Any, Any, None]:
        """After a rollback psycopg has the server forget all its statements, and so ours."""
        yield from super()._deallocate(name)
        if name is None:
            self._names.clear()
