"""Kernels that run as they are written until the process takes up their machine code.

It does so only once going without has cost as much as getting it would. So one ordinary solve never waits
for numba, and a long run of them loses a few seconds at most.
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, Generic, ParamSpec, TypeVar

from solvers import loops
from solvers.compiled import compiled_for, from_cache, is_compiling_off

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

_LOADING_SECONDS, _COMPILING_SECONDS = 0.5, 6.0


class Kernel(Generic[Arguments, Answer]):
    def __init__(self, plain: Callable[Arguments, Answer], build: Callable[[], Any]) -> None:
        self.plain, self.build = plain, build
        self.code: Callable[Arguments, Answer] | None = None
        MACHINE_CODE.add(self)

    def __call__(self, *arguments: Arguments.args, **named: Arguments.kwargs) -> Answer:
        return (self.code or self.plain)(*arguments, **named)


def kernel(signature: str) -> Callable[[Callable[Arguments, Answer]], Kernel[Arguments, Answer]]:
    """For a function that is written with `solvers.loops`, and so is quick enough uncompiled.

    The signature lists numba's types for the arguments.
    """
    return lambda function: Kernel(function, partial(compiled_for, function, f"({signature},)", [loops]))


class MachineCode:
    def __init__(self) -> None:
        self.kernels: list[Kernel[..., Any]] = []
        self.automatic = True
        """False in a process that chooses its own time to `load`."""
        self._spent, self._looked = 0.0, False

    def add(self, new: Kernel[..., Any]) -> None:
        self.kernels.append(new)
        self._looked = False

    @property
    def loaded(self) -> bool:
        return all(each.code for each in self.kernels)

    def load(self, or_compile: bool = True) -> None:
        """Take it up now."""
        for each in () if is_compiling_off() else self.kernels:
            each.code = each.code or (each.build() if or_compile else from_cache(each.build))
        self._looked = True

    def load_if_due(self) -> None:
        if self.automatic:
            if self._spent > _COMPILING_SECONDS and not self.loaded:
                self.load()
            elif not self._looked and (self._spent > _LOADING_SECONDS or "numba" in sys.modules):
                self.load(or_compile=False)

    @contextmanager
    def doing_without(self) -> Iterator[None]:
        started = time.process_time()
        yield
        self._spent += time.process_time() - started


MACHINE_CODE = MachineCode()
