"""Compiled kernels in a worker. A side process compiles them, while the worker solves what needs none."""

import gc
import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable

from service.problems.kernels import compile_once, is_compiled, kernels_of, run_kernels
from service.problems.registry import PROBLEM_TYPES
from service.schema.part import Data
from solvers.machine_code import MACHINE_CODE

log = logging.getLogger(__name__)


class Kernels:
    def __init__(self) -> None:
        self.waiting_types: tuple[str, ...] = ()
        """Their jobs stay queued for now."""
        self._loaded: set[Callable[[], None]] = set()

    def start(self) -> None:
        """The kernels of the ground and of circles run uncompiled until they are loaded."""
        MACHINE_CODE.automatic = False
        if is_compiled():
            MACHINE_CODE.load(or_compile=False)
            gc.freeze()  # or a large result's collections would each search all of numba
        else:
            self.waiting_types = tuple(name for name, each in PROBLEM_TYPES.items() if each.kernels)
        if not MACHINE_CODE.loaded:
            threading.Thread(target=self._await_compiling, name="kernels", daemon=True).start()

    def load_for(self, problem: Data) -> None:
        for run in kernels_of(problem):
            if run not in self._loaded:
                run()
                self._loaded.add(run)

    def _await_compiling(self) -> None:
        try:
            compile_once(_in_a_side_process)
        except (OSError, subprocess.CalledProcessError) as error:
            log.warning("compiling failed; the first job to need it will try", extra={"cause": str(error)})
        finally:
            self.waiting_types = ()
        MACHINE_CODE.load()


def _in_a_side_process() -> None:
    log.info("compiling kernels")
    started = time.monotonic()
    command = [sys.executable, "-P", "-m", __name__]
    priority = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)
    with subprocess.Popen(command, stdin=subprocess.PIPE, creationflags=priority) as process:
        if hasattr(os, "setpriority"):
            os.setpriority(os.PRIO_PROCESS, process.pid, 10)
        if process.wait():
            raise subprocess.CalledProcessError(process.returncode, command)
    log.info("kernels compiled", extra={"seconds": round(time.monotonic() - started, 1)})


def _end_with_the_worker() -> None:
    """Its end closes our standard input. What is compiled by then stays in the cache."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_worker, daemon=True).start()
    run_kernels()
