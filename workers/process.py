"""One worker process: it solves on the main thread, and has others for the broker and its chores."""

import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NoReturn

import scipy.optimize  # noqa: F401  (solvers load it on use, which would be within a job)
import sqlalchemy as sa

from service.hosting.logs import configure_logging
from service.jobs import roster
from service.jobs.database import Database
from service.jobs.outages import brief
from service.problems import warm_up
from service.settings import Settings
from solvers import SOLVER_VERSION
from workers import consumer, watchdog
from workers.courier import Courier
from workers.runner import Runner
from workers.sweep import Sweep

log = logging.getLogger(__name__)


def _stop_when_told(runner: Runner) -> None:
    """On SIGTERM, or when the supervisor closes our standard input or dies."""

    def stop() -> None:
        runner.stopping = True
        log.info("worker stopping", extra={"worker_id": runner.worker_id})
        watchdog.wind_down(runner)
        # Nothing is left to tidy: the database holds all that matters.
        os._exit(0)

    def at_end_of_input() -> None:
        os.read(sys.stdin.fileno(), 1)
        begin()

    first = threading.Lock()

    def begin(*_: object) -> None:
        if first.acquire(blocking=False):
            threading.Thread(target=stop, name="stop").start()

    signal.signal(signal.SIGTERM, begin)
    threading.Thread(target=at_end_of_input, name="supervisor", daemon=True).start()


def _teller() -> Callable[[Sequence[str]], None]:
    """Gives jobs' ids to the supervisor, on what was standard output: libraries then print to the log."""
    pipe = os.dup(1)
    os.dup2(2, 1)

    def tell(job_ids: Sequence[str]) -> None:
        with suppress(OSError):  # those who wait also ask the database
            os.write(pipe, "".join(f"{each}\n" for each in job_ids).encode())

    return tell


def _await_database(runner: Runner) -> None:
    """Until it has this release's tables, and takes a write."""
    told = None
    while True:
        try:
            runner.turns.waiting()
            return roster.report_alive(runner.database, runner.worker_id, runner.settings.lease_seconds)
        except sa.exc.SQLAlchemyError as error:
            cause = brief(error)
            if isinstance(error, sa.exc.ProgrammingError) or cause.startswith("no such "):
                cause += f". Has `soilplate migrate` been run on {runner.database}?"
            if cause != told:
                log.warning("waiting for the database", extra={"cause": (told := cause)})
            time.sleep(0.5)


def run_worker(worker_id: str) -> NoReturn:
    settings = Settings.from_environment()
    configure_logging(settings)
    warm_up()
    runner = Runner(worker_id, settings, Database(settings.database()), _teller())
    _stop_when_told(runner)
    runner.kernels.start()
    consumer.listen(runner)
    _await_database(runner)
    watchdog.watch(runner)
    Courier(settings, runner.database).start()
    Sweep(runner).start()
    log.info("worker ready", extra={"worker_id": worker_id, "solver_version": SOLVER_VERSION})
    runner.work_for_ever()
