"""Making the many frozen dataclasses of a result."""

from collections import deque
from collections.abc import Sequence
from itertools import repeat
from typing import Any, TypeVar

Result = TypeVar("Result")


def made(kind: type[Result], records: Sequence[dict[str, Any]]) -> list[Result]:
    """Each keeps a record of all its fields, in order. A result may hold 100,000; `kind(...)` is slow."""
    instances = list(map(object.__new__, repeat(kind, len(records))))
    deque(map(object.__setattr__, instances, repeat("__dict__"), records), maxlen=0)
    return instances
