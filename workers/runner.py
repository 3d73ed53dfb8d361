"""Claim, solve, store."""

import json
import logging
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NoReturn

from service.jobs import claims
from service.jobs.claims import Claim, Failure
from service.jobs.database import UNAVAILABLE, Database
from service.jobs.documents import compact, result_json
from service.jobs.outages import brief
from service.jobs.periodic import keep_doing
from service.jobs.turns import Turns
from service.problems import headline, solve_problem
from service.settings import Settings
from solvers.outcome import InvalidProblem, NumericalFailure
from workers.kernels import Kernels
from workers.run import Interrupted, Reason, Run

log = logging.getLogger(__name__)

# An idle worker looks at the queue this often, whatever the broker does.
_LOOK_SECONDS = 0.25
# A message may come before its commit: a worker that finds nothing looks again so soon, then ever later.
_FIRST_LOOK_SECONDS = 0.0005
# Single jobs that keep coming hold up a batch's computation for so long, and then leave it as long.
_PAUSE_SECONDS = 1.0


def facts(claim: Claim) -> dict[str, object]:
    return {"job_ids": claim.job_ids[:100], "attempt": claim.attempt}


class Runner:
    def __init__(
        self, worker_id: str, settings: Settings, database: Database, tell: Callable[[Sequence[str]], None]
    ) -> None:
        """`tell` is given the single jobs that have ended, for the requests that wait for them."""
        self._tell = tell
        self.worker_id = worker_id
        self.settings = settings
        self.database = database
        self.kernels = Kernels()
        self.busy = threading.Lock()
        self.stopping = False
        # The last is being solved; one before it is a batch's computation, paused for it.
        self.runs: list[Run] = []
        self.turns = Turns(database)
        self._woken, self._done = threading.Event(), threading.Event()
        self._next_look = _LOOK_SECONDS

    def wake(self) -> threading.Event:
        """Look at the queue now. The event is set when there is nothing left to do."""
        self._done.clear()
        self._woken.set()
        return self._done

    def work_for_ever(self) -> NoReturn:
        keep_doing("solving", self._work, self._rest)

    def _work(self) -> None:
        with self.busy:
            while self._solve_next():
                self._next_look = _LOOK_SECONDS

    def _rest(self) -> None:
        self._done.set()
        woken = self._woken.wait(self._next_look)
        self._next_look = _FIRST_LOOK_SECONDS if woken else min(_LOOK_SECONDS, 1.5 * self._next_look)
        self._woken.clear()

    def _solve_next(self, singles_only: bool = False) -> bool:
        """Whether there was anything to solve."""
        if self.stopping:
            return False
        lease = self.settings.lease_seconds
        claim = claims.claim_next(
            self.database,
            self.worker_id,
            lease,
            self.turns,
            singles_only=singles_only,
            except_types=self.kernels.waiting_types,
        )
        if claim is None:
            return False
        log.info("computation started", extra=facts(claim))
        run = Run(claim)
        self.runs.append(run)
        try:
            self.record(run, self._solve(run))
        finally:
            self.runs.pop()
        return True

    def _pause(self, run: Run) -> None:
        deadline = time.monotonic() + _PAUSE_SECONDS
        with suppress(*UNAVAILABLE):
            while self._solve_next(singles_only=True):
                if time.monotonic() > deadline and self.turns.waiting(singles_only=True):
                    run.no_pause_until = time.monotonic() + _PAUSE_SECONDS
                    return

    def _solve(self, run: Run) -> tuple[str, str] | Failure | None:
        """The result and its headline as JSON, or why there is none; None if it was interrupted."""
        try:
            try:
                problem = json.loads(run.claim.problem)
                # An import that is interrupted half way cannot be made again.
                with run.paused():
                    self.kernels.load_for(problem)
                result = solve_problem(problem, partial(self._on_progress, run))
            finally:
                run.solving = False
                run.stop_clock()
            return result_json(result), compact(headline(result, problem))
        except Interrupted:
            return None
        except InvalidProblem as error:
            return Failure("invalid_problem", str(error))
        except NumericalFailure as error:
            return Failure("numerical_failure", str(error))
        except MemoryError:
            return Failure(
                "out_of_memory", "The worker ran out of memory. Try fewer layers, times or points."
            )
        except Exception:
            log.exception("solver failed", extra=facts(run.claim))
            return Failure(
                "internal_error",
                "The solver met an error of its own. The operator can find it in the log by this job's id.",
            )

    def _on_progress(self, run: Run, done: float) -> None:
        run.progress = min(1.0, max(run.progress, float(done)))
        if run.should_pause and run.stop_reason is None and time.monotonic() > run.no_pause_until:
            run.should_pause = False
            with run.paused():
                self._pause(run)
        self.interrupt()

    def interrupt(self, *_: object) -> None:
        """On the solving thread: end the solve if that has been asked for. Also a signal handler."""
        if self.runs and (run := self.runs[-1]).solving and run.stop_reason:
            run.solving = False
            raise Interrupted

    def record(self, run: Run, outcome: tuple[str, str] | Failure | None) -> None:
        claim, seconds, database = run.claim, run.seconds, self.database
        if outcome is None and run.stop_reason is Reason.TIME_LIMIT:
            outcome = Failure(
                "time_limit",
                f"The computation passed the time limit of {self.settings.time_limit_seconds:g} s. "
                "Try fewer layers, times or points, or a looser tolerance.",
            )
        details = facts(claim) | {"seconds": round(seconds, 4)}
        if outcome is None:
            self._persist(lambda: claims.give_back(database, claim))
            reason = run.stop_reason or Reason.SHUTDOWN
            log.info("computation stopped", extra=details | {"reason": reason.value})
        elif isinstance(outcome, Failure):
            self._end(claim, lambda: claims.fail(database, claim, outcome, seconds))
            log.warning("computation failed", extra=details | {"code": outcome.code})
        elif self._end(claim, lambda: claims.succeed(database, claim, *outcome, seconds)):
            log.info("computation succeeded", extra=details)
        else:
            log.info("result discarded", extra=details | {"reason": Reason.UNWANTED.value})

    def _end(self, claim: Claim, write: Callable[[], bool]) -> bool:
        """A batch's many jobs are not told of: they could fill the pipe, and so hold up the worker."""
        if (ended := self._persist(write)) and claim.single:
            self._tell(claim.job_ids)
        return ended

    @staticmethod
    def _persist(write: Callable[[], bool]) -> bool:
        """Keep an outcome through a database outage, however long."""
        failing = False
        while True:
            try:
                return write()
            except UNAVAILABLE as error:
                if not failing:
                    log.warning("database unavailable; keeping the outcome", extra={"cause": brief(error)})
                failing = True
                time.sleep(0.5)
