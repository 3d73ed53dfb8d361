"""The statements that every job meets: compiled by SQLAlchemy once, and from then on run by the driver.

A process that has just woken takes twice as long over a short statement through `Connection.execute`.
"""

from collections import namedtuple
from collections.abc import Iterable, Mapping
from typing import Any

import sqlalchemy as sa


class Prepared:
    """It takes no list for `IN`. Give a function of the dialect's name where the two databases differ."""

    def __init__(self, statement: Any) -> None:
        self._for_dialect = statement if callable(statement) else lambda _: statement
        self._forms: dict[tuple[str, ...], _Form] = {}

    def run(self, connection: sa.Connection, values: Mapping[str, Any] | None = None) -> list[Any]:
        """Its rows, as named tuples. Errors are those of `Connection.execute`."""
        dialect, values = connection.dialect, values or {}
        if (form := self._forms.get(key := (dialect.name, *values))) is None:
            form = self._forms[key] = _Form(self._for_dialect(dialect.name), dialect, list(values))
        driver: Any = connection.connection.dbapi_connection
        try:
            return form.run(driver, values)
        except BaseException as error:
            # This also empties the pool if the connection is lost, which nothing public does.
            connection._handle_dbapi_exception(error, form.text, None, None, None)


class _Form:
    """A statement for one dialect and one set of names of values."""

    def __init__(self, statement: Any, dialect: sa.Dialect, names: list[str]) -> None:
        self._is_sqlite = dialect.name == "sqlite"
        numbered = dialect if self._is_sqlite else type(dialect)(paramstyle="numeric_dollar")  # type: ignore[call-arg]
        compiled = statement.compile(dialect=numbered, column_keys=names)
        self.text: str = compiled.string
        self._dialect = dialect
        self._order = compiled.positiontup
        binds = {name: bind for bind, name in compiled.bind_names.items()}
        self._constants = {name: bind.value for name, bind in binds.items() if not bind.required}
        self._writers = _needed(
            (name, bind.type.dialect_impl(dialect).bind_processor(dialect)) for name, bind in binds.items()
        )
        self._types = [column.type for column in getattr(statement, "exported_columns", ())]
        self._row_type: Any = None
        self._readers: list[tuple[int, Any]] = []

    def run(self, driver: Any, values: Mapping[str, Any]) -> list[Any]:
        bound = {**self._constants, **values}
        for name, write in self._writers:
            bound[name] = write(bound[name])
        in_order = [bound[name] for name in self._order]
        if self._is_sqlite:
            cursor = driver.execute(self.text, in_order)
            columns, rows = cursor.description, list(map(list, cursor))
        else:
            columns, rows = driver.run(self.text, in_order)
        if rows and self._row_type is None:
            self._learn(list(columns))
        for index, read in self._readers:
            for row in rows:
                row[index] = read(row[index])
        return [self._row_type._make(row) for row in rows]

    def _learn(self, columns: list[Any]) -> None:
        self._readers = _needed(
            (index, kind.dialect_impl(self._dialect).result_processor(self._dialect, columns[index][1]))
            for index, kind in enumerate(self._types)
        )
        self._row_type = namedtuple("Row", [column[0] for column in columns], rename=True)  # type: ignore[misc]


def _needed(converters: Iterable[tuple[Any, Any]]) -> list[tuple[Any, Any]]:
    """Most types pass to the driver and back as they are."""
    return [(place, convert) for place, convert in converters if convert]
