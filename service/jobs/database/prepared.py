"""The statements that every job meets: compiled by SQLAlchemy once, and from then on run by the driver.

A process that has just woken takes twice as long over a short statement through `Connection.execute`.
"""

from collections import namedtuple
from collections.abc import Callable, Iterable, Mapping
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
            return form.rows(driver.execute(form.text, form.bound(values)))
        except BaseException as error:
            # This also empties the pool if the connection is lost, which nothing public does.
            connection._handle_dbapi_exception(error, form.text, None, None, None)


class _Form:
    """A statement for one dialect and one set of names of values."""

    def __init__(self, statement: Any, dialect: sa.Dialect, names: list[str]) -> None:
        compiled = statement.compile(dialect=dialect, column_keys=names)
        self.text: str = compiled.string
        self._dialect = dialect
        self._order = compiled.positiontup
        binds = {name: bind for bind, name in compiled.bind_names.items()}
        self._constants = {name: bind.value for name, bind in binds.items() if not bind.required}
        self._writers = _needed(
            (name, bind.type.dialect_impl(dialect).bind_processor(dialect)) for name, bind in binds.items()
        )
        self._types = [column.type for column in getattr(statement, "exported_columns", ())]
        self._read: Callable[[Any], list[Any]] | None = None

    def bound(self, values: Mapping[str, Any]) -> Any:
        bound = {**self._constants, **values}
        for name, write in self._writers:
            bound[name] = write(bound[name])
        return bound if self._order is None else [bound[name] for name in self._order]

    def rows(self, cursor: Any) -> list[Any]:
        self._read = self._read or self._reader(cursor.description)
        return self._read(cursor)

    def _reader(self, description: Any) -> Callable[[Any], list[Any]]:
        if description is None:
            return lambda _: []
        row_type: Any = namedtuple("Row", [column[0] for column in description], rename=True)  # type: ignore[misc]
        readers = _needed(
            (index, kind.dialect_impl(self._dialect).result_processor(self._dialect, description[index][1]))
            for index, kind in enumerate(self._types)
        )

        def row(values: list[Any]) -> Any:
            for index, read in readers:
                values[index] = read(values[index])
            return row_type._make(values)

        return lambda cursor: [row(list(values)) for values in cursor.fetchall()]


def _needed(converters: Iterable[tuple[Any, Any]]) -> list[tuple[Any, Any]]:
    """Most types pass to the driver and back as they are."""
    return [(place, convert) for place, convert in converters if convert]
