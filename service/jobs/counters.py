"""Running totals, kept in the database so that every process and machine reports the same."""

from collections.abc import Mapping
from functools import cache

import sqlalchemy as sa

from service.jobs.database.prepared import Prepared

Counts = Mapping[tuple[str, str], float]
"""Amounts by name and label."""


@cache
def _add(count: int) -> Prepared:
    rows = ", ".join(f"(:v{3 * row}, :v{3 * row + 1}, :v{3 * row + 2})" for row in range(count))
    return Prepared(
        sa.text(
            f"INSERT INTO counters (name, label, value) VALUES {rows} "
            "ON CONFLICT (name, label) DO UPDATE SET value = counters.value + excluded.value"
        )
    )


def add(connection: sa.Connection, amounts: Counts) -> None:
    """Call this last in a transaction: all workers want the same few rows."""
    values = (value for key, amount in sorted(amounts.items()) for value in (*key, amount))
    _add(len(amounts)).run(connection, {f"v{number}": value for number, value in enumerate(values)})
