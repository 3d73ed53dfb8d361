"""Do a request's heavy work in a side process, so that it can neither stall nor exhaust the API's own.

    with side_process() as side:
        return side.call(read_drawing, read_bytes(LIMIT), units="mm")

Fetch what is large inside the block, so that requests that wait their turn hold no memory.
"""

import atexit
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from flask import g

from service.api.errors import Refusal
from service.api.heavy.process import SideProcess
from service.jobs.cores import core_count

__all__ = ["MOST_WAITING", "SideProcess", "side_process", "start_ahead"]

MOST_WAITING = 64
"""Each holds one of the server's threads."""
_IDLE_SECONDS = 300.0


class _Pool:
    """Processes start when they are wanted. One place is always left for another workspace."""

    def __init__(self, places: int) -> None:
        self._places = places
        self._changed = threading.Condition()
        self._working: Counter[str] = Counter()
        self._waiting: list[tuple[str, object]] = []
        self._idle: dict[SideProcess, threading.Timer] = {}

    def _next(self) -> tuple[str, object] | None:
        """Of those who wait, the first of the workspace that has the fewest places."""
        first = min(self._waiting, key=lambda ticket: self._working[ticket[0]])
        has_room = self._working.total() < self._places and self._working[first[0]] < self._places - 1
        return first if has_room else None

    def take(self, workspace: str) -> SideProcess:
        ticket = workspace, object()
        with self._changed:
            own = sum(name == workspace for name, _ in self._waiting)
            if len(self._waiting) >= MOST_WAITING or own >= MOST_WAITING * 3 // 4:
                detail = "Too many large requests are waiting their turn. Try again shortly."
                raise Refusal(503, detail, {"Retry-After": "5"}, code="busy")
            self._waiting.append(ticket)
            self._changed.wait_for(lambda: self._next() is ticket)
            self._waiting.remove(ticket)
            self._working[workspace] += 1
            self._changed.notify_all()
            if not self._idle:
                return SideProcess()
            process, timer = self._idle.popitem()
            timer.cancel()
            return process

    def give_back(self, workspace: str, process: SideProcess) -> None:
        with self._changed:
            self._working[workspace] -= 1
            self._changed.notify_all()
            timer = self._idle[process] = threading.Timer(_IDLE_SECONDS, self._retire, [process])
            timer.daemon = True
            timer.start()

    def _retire(self, process: SideProcess) -> None:
        """The last is kept: to start one takes a second."""
        with self._changed:
            if len(self._idle) > 1 and process in self._idle:
                del self._idle[process]
                process.stop()

    def close(self) -> None:
        with self._changed:
            for process in self._idle:
                process.stop()


_pool = _Pool(min(core_count(), 4) + 1)
atexit.register(_pool.close)


def start_ahead() -> None:
    """So that the first large request need not wait for a process's imports."""
    process = _pool.take("")
    with suppress(OSError):  # that request will try again
        process.start()
    _pool.give_back("", process)


@contextmanager
def side_process() -> Iterator[SideProcess]:
    """Wait for this request's turn at a side process."""
    workspace = g.get("workspace", "")
    process = _pool.take(workspace)
    try:
        yield process
    finally:
        _pool.give_back(workspace, process)
