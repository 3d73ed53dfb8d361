"""The API's end of a side process. Only our own two processes read each other's pickles."""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar

from service.api.errors import Refusal
from service.jobs.cores import ONE_BLAS_THREAD

P = ParamSpec("P")
T = TypeVar("T")

MOST_BYTES = 2 * 2**30
MOST_SECONDS = 300.0


class SideProcess:
    """Calls functions of a module's top level, whose arguments and results can be pickled.

    Their exceptions are raised here. One that passes its limits, or crashes the process, gets a 413.
    """

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None

    def call(self, function: Callable[P, T], /, *arguments: P.args, **options: P.kwargs) -> T:
        return self.call_within(MOST_SECONDS, MOST_BYTES, function, *arguments, **options)

    def call_within(
        self, seconds: float, memory: int, function: Callable[P, T], /, *args: P.args, **options: P.kwargs
    ) -> T:
        """With limits of the caller's own. `memory`, in bytes, is held to on Linux only."""
        (result,) = self._exchange(seconds, memory, False, function, args, options)
        return result

    def stream(
        self, function: Callable[P, Iterable[T]], /, *arguments: P.args, **options: P.kwargs
    ) -> Generator[T, None, None]:
        """The items that `function` yields, as they come."""
        return self._exchange(MOST_SECONDS, MOST_BYTES, True, function, arguments, options)

    def stop(self) -> None:
        if child := self._child:
            self._child = None
            child.kill()
            with suppress(OSError), child:  # closes the pipes, and waits
                pass

    def start(self) -> Any:
        """Unless it is running. A call does this too."""
        if self._child and self._child.poll() is not None:
            self.stop()
        if not self._child:
            self._child = subprocess.Popen(
                [sys.executable, "-P", os.path.join(os.path.dirname(__file__), "child.py")],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | ONE_BLAS_THREAD,
            )
            _widen(self._child.stdout)
        return self._child

    def _exchange(self, seconds: float, memory: int, *call: Any) -> Generator[Any, None, None]:
        child, started, reusable = self.start(), time.monotonic(), False
        try:
            for message in ((seconds, memory), call):
                pickle.dump(message, child.stdin)
            child.stdin.flush()
            del call, message
            while (reply := pickle.load(child.stdout))[0] == "item":
                yield reply[1]
            _, raised, reusable = reply
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            late = time.monotonic() - started >= seconds
            raise _too_heavy(f"{seconds:g} s" if late else _in_words(memory)) from None
        finally:
            if not reusable:
                self.stop()
        if raised:
            kind, arguments, attributes = raised
            if issubclass(kind, MemoryError):
                raise _too_heavy(_in_words(memory))
            error = kind.__new__(kind)
            error.args = arguments
            vars(error).update(attributes)
            raise error


def _widen(pipe: Any) -> None:
    """A large reply then passes in half the time. Popen's `pipesize` would fail where this is not allowed."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 2**20)


def _in_words(memory: int) -> str:
    return f"{memory // 2**20:,} MiB of memory"


def _too_heavy(limit: str) -> Refusal:
    return Refusal(413, f"This cannot be done within the {limit} that a request may take. Make it smaller.")
