"""Keep a number of worker processes running.

Each is a Celery worker with the solo pool, which runs alike on Linux, macOS and Windows. It stops when its
standard input closes, so none outlives its supervisor, even a killed one. On its standard output it gives the
ids of the single jobs that it has ended.
"""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from subprocess import PIPE

import sqlalchemy as sa

from service.jobs import roster
from service.jobs.cores import ONE_BLAS_THREAD
from service.jobs.database import Database
from service.jobs.ids import new_id
from service.settings import Settings

log = logging.getLogger(__name__)

_SHORTEST_LIFE_SECONDS = 2.0


def stop_signal() -> Callable[[], None]:
    """Catch Ctrl-C and SIGTERM from now on; the function returned waits for either."""
    received: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, _: received.append(number))

    def wait() -> None:
        while not received:  # on Windows a signal interrupts no lock
            time.sleep(0.1)

    return wait


class Supervisor:
    def __init__(self, settings: Settings, database: Database, count: int) -> None:
        self._settings = settings
        self._database = database
        self.on_ending: Callable[[str], None] = lambda job_id: None
        self._stopping = threading.Event()
        self._threads = [threading.Thread(target=self._keep_one_running, daemon=True) for _ in range(count)]
        for thread in self._threads:
            thread.start()

    def ask_to_stop(self) -> None:
        self._stopping.set()

    def join(self) -> None:
        for thread in self._threads:
            thread.join()

    def _keep_one_running(self) -> None:
        while not self._stopping.is_set():
            worker_id, started = new_id(), time.monotonic()
            try:
                self._run(worker_id)
            except OSError:
                log.exception("cannot start a worker")
            with suppress(sa.exc.SQLAlchemyError):  # its leases then run out by themselves
                roster.report_gone(self._database, worker_id)
            self._stopping.wait(started + _SHORTEST_LIFE_SECONDS - time.monotonic())

    def _run(self, worker_id: str) -> None:
        # -P: a folder called "workers" in the current directory is not ours.
        command = [sys.executable, "-P", "-m", "workers", worker_id]
        environment = os.environ | ONE_BLAS_THREAD
        environment["SOILPLATE_DATA_DIR"] = str(self._settings.data_dir.absolute())
        with subprocess.Popen(command, stdin=PIPE, stdout=PIPE, env=environment) as process:
            assert process.stdin
            threading.Thread(target=self._hear, args=[process.stdout], name="endings", daemon=True).start()
            while process.poll() is None and not self._stopping.wait(0.1):
                pass
            if not self._stopping.is_set():
                facts = {"worker_id": worker_id, "exit_code": process.returncode}
                log.warning("worker exited; starting another", extra=facts)
                return
            process.stdin.close()
            try:
                process.wait(self._settings.stop_grace_seconds + 4)
            except subprocess.TimeoutExpired:
                process.kill()

    def _hear(self, lines: Iterable[bytes]) -> None:
        with suppress(ValueError):  # closed, since the worker has gone
            for line in lines:
                self.on_ending(line.decode(errors="replace").strip())
