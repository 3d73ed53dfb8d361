"""Compiling the solvers' loops once for an installation, however many processes want them at once."""

import hashlib
import platform
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import solvers
from service.problems.registry import PROBLEM_TYPES
from service.schema.part import Data
from solvers.compiled import shared_folder
from solvers.machine_code import MACHINE_CODE

_SOURCE = Path(solvers.__file__).parent


def kernels_of(problem: Data) -> list[Callable[[], None]]:
    """What runs the kernels of a normalised problem, and of those nested in it."""
    problem_type = PROBLEM_TYPES[problem["type"]]
    nested = [each for name in problem_type.nested.values() for each in kernels_of(problem[name])]
    return [problem_type.kernels, *nested] if problem_type.kernels else nested


def run_kernels() -> None:
    MACHINE_CODE.load()
    for run in dict.fromkeys(each.kernels for each in PROBLEM_TYPES.values() if each.kernels):
        run()


def is_compiled() -> bool:
    """Without importing numba. If this is wrong, a solver compiles what it lacks when it needs it."""
    stamp = _stamp()
    with suppress(OSError):
        return stamp is None or stamp.read_text() == _fingerprint()
    return False


def compile_once(compile_all: Callable[[], object] = run_kernels) -> None:
    """Return when the kernels are in the cache, having put them there unless another process has."""
    from filelock import FileLock

    if stamp := _stamp():
        # The system releases the lock of a process that dies.
        with FileLock(stamp.with_suffix(".lock")).acquire(poll_interval=0.25):
            if not is_compiled():
                fingerprint = _fingerprint()
                compile_all()
                stamp.write_text(fingerprint)


def _stamp() -> Path | None:
    """Numba keeps code apart for each installation, Python and processor."""
    processor = [platform.machine()]
    with suppress(OSError):
        lines = Path("/proc/cpuinfo").read_text().partition("\n\n")[0].splitlines()
        processor += [line for line in lines if line.startswith(("model", "flags", "Features", "CPU part"))]
    name = hashlib.sha256(repr((str(_SOURCE), sys.version_info[:2], processor)).encode()).hexdigest()[:16]
    folder = shared_folder()
    return folder and folder / f"soilplate-kernels-{name}.stamp"


def _fingerprint() -> str:
    digest = hashlib.sha256(version("numba").encode())
    for file in sorted(_SOURCE.rglob("*.py")):
        digest.update(file.read_bytes())
    return digest.hexdigest()
