"""Whose turn it is. Each workspace's computations stand in a line of their own, and the lines alternate."""

import itertools

import sqlalchemy as sa

from service.jobs.database import Database
from service.jobs.database.prepared import Prepared
from solvers import SOLVER_VERSION

SINGLE = 0
"""The turn of a computation that a single job waits for: ahead of all batches in its line."""
COMMON_LINE = ""
"""For a computation that several workspaces wait for, so that none waits behind another's backlog."""

_QUEUED = "FROM computations WHERE status = 'queued' AND solver_version = :version"
# Steps through the index from one line to the next, however long they are.
_HEADS = Prepared(
    sa.text(f"""
    WITH RECURSIVE waiting (name) AS (
        SELECT min(line) {_QUEUED}
        UNION ALL
        SELECT (SELECT min(line) {_QUEUED} AND line > name) FROM waiting WHERE name IS NOT NULL
    )
    SELECT name, (SELECT min(turn) {_QUEUED} AND line = name) FROM waiting WHERE name IS NOT NULL
""")
)


class Turns:
    """One worker's round of the lines. Each worker keeps its own, so they need agree on nothing."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._clock = itertools.count(1)
        self._served_at: dict[str, int] = {}

    def waiting(self, *, singles_only: bool = False) -> list[str]:
        """The lines with work for this solver version, from the one that was served longest ago."""
        heads = self._database.read(_HEADS, {"version": SOLVER_VERSION})
        order = sorted((self._served_at.get(line, 0), turn, line) for line, turn in heads)
        return [line for _, turn, line in order if turn == SINGLE or not singles_only]

    def served(self, line: str) -> None:
        self._served_at[line] = next(self._clock)
