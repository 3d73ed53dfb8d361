"""Importing the solvers quickly, in a process that has one thread and a caller who waits."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import LazyLoader, find_spec, module_from_spec

# SciPy's `from numpy import *` would load these, which takes as long as the rest of numpy.
_SELDOM_USED = ("f2py", "testing", "ma")


@contextmanager
def quick_imports() -> Iterator[None]:
    """What the imports make lives for ever: searching it for garbage slows the start, and the exit."""
    gc.disable()
    try:
        for name in _SELDOM_USED:
            _load_on_use(name)
        yield
    finally:
        gc.freeze()
        gc.enable()


def _load_on_use(name: str) -> None:
    import numpy

    if f"numpy.{name}" not in sys.modules and (spec := find_spec(f"numpy.{name}")) and spec.loader:
        spec.loader = LazyLoader(spec.loader)
        module = sys.modules[spec.name] = module_from_spec(spec)
        spec.loader.exec_module(module)
        setattr(numpy, name, module)
