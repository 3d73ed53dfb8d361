"""Compiling loops with numba, once for each installation."""

import getpass
import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

# Without the interpreter's lock, so that a worker goes on renewing its lease.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "arcp", "nsz"},
}
_UNKNOWN_TO_NUMBA: list[tuple[Callable[..., Any], Callable[..., Any]]] = []


def _private_folder() -> str | None:
    """Cached code is run, so no one else may be able to write it."""
    try:
        user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
        folder = Path(tempfile.gettempdir(), f"soilplate-kernels-{user}")
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError:
        return None
    shared = hasattr(os, "getuid") and (status.st_uid != user or status.st_mode & 0o022)
    return None if shared else str(folder)


def shared_folder() -> Path | None:
    """A writable place for notes about the cache, that lasts as long as it does; None if there is none."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    places = (os.environ.get("NUMBA_CACHE_DIR"), f"{Path(__file__).parent}/__pycache__", f"{home}/numba")
    for place in filter(None, places):
        with suppress(OSError):
            Path(place).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=place).close()
            return Path(place)
    return Path(folder) if (folder := _private_folder()) else None


def compiled(function: Function, signature: Any = None) -> Function:
    """The cache lies beside the source, or else in the user's cache folder, or else in a temporary one.

    Numba notices a change only in a function's own file: keep a kernel with those that it calls.
    """
    import numba  # here, so that a process can look for the cache without paying for numba

    try:
        return numba.njit(signature, cache=True, **_OPTIONS)(function)
    except RuntimeError:
        folder = _private_folder()
        numba.config.CACHE_DIR = folder or ""  # type: ignore[attr-defined]
        return numba.njit(signature, cache=bool(folder), **_OPTIONS)(function)


def inlined(function: Function) -> Function:
    """For a small function that only kernels call."""
    import numba

    return numba.njit(forceinline=True, **_OPTIONS)(function)


def compiled_as(twin: Callable[..., Any]) -> Callable[[Function], Function]:
    """Let what `compiled_for` compiles call a function, and run `twin` in its place."""

    def note(function: Function) -> Function:
        _UNKNOWN_TO_NUMBA.append((function, twin))
        return function

    return note


def formula(function: Function) -> Function:
    """The same, for a function in the kernel's own file that is its own twin."""
    return compiled_as(function)(function)


def _choosing(twin: Function) -> Callable[..., Function]:
    return lambda *types: twin


def compiled_for(function: Function, signature: Any, uses: Iterable[ModuleType]) -> Function:
    """Compiled now, for these types alone. A change to a module that it `uses` renews it."""
    from numba.extending import overload

    while _UNKNOWN_TO_NUMBA:
        plain, twin = _UNKNOWN_TO_NUMBA.pop()
        overload(plain, jit_options=_OPTIONS, strict=False)(_choosing(twin))  # type: ignore[arg-type]
    sources = "".join(map(inspect.getsource, uses))
    # The name of the cache's file is made from this.
    function.__qualname__ = f"{function.__name__}_{hashlib.sha256(sources.encode()).hexdigest()[:12]}"
    return compiled(function, [signature])


def from_cache(build: Callable[[], Function]) -> Function | None:
    """What `build` compiles, if that takes no compiling."""
    from numba.core import event

    class NotCachedError(Exception):
        pass

    class Refusal(event.Listener):
        def on_start(self, _: event.Event) -> None:
            raise NotCachedError

        def on_end(self, _: event.Event) -> None:
            pass

    with suppress(NotCachedError), event.install_listener("numba:compile", Refusal()):
        return build()
    return None


def is_compiling_off() -> bool:
    import numba

    return bool(numba.config.DISABLE_JIT)  # type: ignore[attr-defined]
