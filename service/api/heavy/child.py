"""A side process: it does what the API process sends, until its standard input closes.

It is run by its path, so that it imports only what its work needs.
"""

import faulthandler
import gc
import os
import pickle
import signal
import sys
import traceback
from typing import Any, BinaryIO

from service.starting import quick_imports

_RETIRE_ABOVE_BYTES = 500 * 2**20  # Python seldom gives memory back


def _data_bytes() -> int:
    if sys.platform != "linux":
        return 0
    with open("/proc/self/statm") as pages:
        return int(pages.read().split()[5]) * os.sysconf("SC_PAGE_SIZE")


def _limit_memory(more: int) -> None:
    """From what the process has now, so that a limit means the same whatever it did before."""
    if sys.platform == "linux":
        import resource

        size, hard = _data_bytes() + more, resource.getrlimit(resource.RLIMIT_DATA)[1]
        resource.setrlimit(resource.RLIMIT_DATA, (size if hard < 0 else min(size, hard), hard))


def _in_parts(error: Exception) -> tuple[type, tuple[Any, ...], dict[str, Any]]:
    """Pickle would call the class with `args`, which few classes take."""
    if isinstance(error, MemoryError):
        return MemoryError, (), {}
    story = "".join(traceback.format_exception(error))
    parts = type(error), error.args, vars(error) | {"__notes__": [f"In a side process:\n{story}"]}
    try:
        pickle.loads(pickle.dumps(parts))
    except Exception:
        return RuntimeError, (story,), {}
    return parts


def _send(replies: BinaryIO, *reply: Any) -> None:
    replies.write(pickle.dumps(reply))
    replies.flush()


def _answer(replies: BinaryIO, memory: int) -> Any:
    """Send what the next call gives, and return what it raised."""
    _limit_memory(sys.maxsize // 2)
    streams, function, arguments, options = pickle.load(sys.stdin.buffer)
    try:
        _limit_memory(memory)
        result = function(*arguments, **options)
        for item in result if streams else [result]:
            _send(replies, "item", item)
    except Exception as error:
        return _in_parts(error)
    return None


def main() -> None:
    # These reach the API process too, which lets its requests finish.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not get among the replies
    nowhere = os.open(os.devnull, os.O_WRONLY)
    with quick_imports():
        import service.problems  # noqa: F401  (nearly all work needs it)
    gc.set_threshold(100_000)  # large documents are many objects and no garbage
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        seconds, memory = pickle.load(sys.stdin.buffer)
        # This timer ends the process even from within native code.
        faulthandler.dump_traceback_later(seconds, file=nowhere, exit=True)
        raised = _answer(replies, memory)
        faulthandler.cancel_dump_traceback_later()
        spent = _data_bytes() > _RETIRE_ABOVE_BYTES or (raised and raised[0] is MemoryError)
        _send(replies, "end", raised, not spent)


if __name__ == "__main__":
    try:
        main()
    except (BrokenPipeError, EOFError):
        os._exit(0)  # the API process has gone
