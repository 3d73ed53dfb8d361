"""Work done once on the items of a long list that one problem after another shares, as in a sweep.

An item counts as the same only if it is the same object, in the same place of a list as long.
"""

import dataclasses
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from itertools import compress, count
from operator import is_not
from typing import Any, ClassVar

import orjson
from marshmallow import ValidationError

from service.schema.fields import TRIAL, Items
from service.schema.part import Data, Part
from solvers.outcome import Fault

_LAST: ContextVar[dict[Hashable, tuple[Sequence[Any], list[Any]]] | None] = ContextVar("last", default=None)
_LONG = 8


@contextmanager
def sharing_items() -> Iterator[None]:
    """Within this, what is made of problems has objects in common: none may be changed in place."""
    token = _LAST.set({})
    try:
        yield
    finally:
        _LAST.reset(token)


def mapped(work: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    """`work` on each item, where its outcome follows from the item alone."""
    if len(items) < _LONG or (last := _LAST.get()) is None or TRIAL.get() is not None:
        return [work(item) for item in items]
    earlier, outcomes = last.get(work, ((), []))
    if len(earlier) != len(items):
        outcomes = [work(item) for item in items]
    else:
        anew = [(index, work(items[index])) for index in compress(count(), map(is_not, items, earlier))]
        for index, outcome in anew:  # only now, since `work` may raise
            outcomes[index] = outcome
    last[work] = tuple(items), outcomes
    return list(outcomes)


class JsonWriter:
    """`orjson.dumps` with these options. It remembers one document's items, so keep one for each kind."""

    def __init__(self, **options: Any) -> None:
        self._dumps = partial(orjson.dumps, **options)

    def __call__(self, document: Any) -> str:
        return self._dumps(document if _LAST.get() is None else self._partly_written(document)).decode()

    def _partly_written(self, value: Any) -> Any:
        if type(value) is dict:
            return {name: self._partly_written(item) for name, item in value.items()}
        if type(value) is list and len(value) >= _LONG and type(value[0]) is dict:
            return orjson.Fragment(b"[%b]" % b",".join(mapped(self._item, value)))
        return value

    def _item(self, item: Any) -> bytes:
        return bytes(memoryview(self._dumps(item)))  # orjson's own holds a whole buffer


class RepeatedItems(Items):
    """Its items must mean the same whatever else the problem says: they can hold no date."""

    def _deserialize(self, value: Any, attr: str | None, data: Any, **options: Any) -> list[Any]:
        if _LAST.get() is not None and isinstance(value, list) and len(value) <= (self.most or 0):
            with suppress(ValidationError):  # the usual way then finds every fault
                return mapped(self.inner.deserialize, value)
        return super()._deserialize(value, attr, data, **options)


class Repeating(Part):
    """An object whose field `repeated` is `RepeatedItems`, of objects of one schema."""

    repeated: ClassVar[str]

    def _apart(self, data: Data, step: str) -> tuple[Any, list[Any]]:
        work = getattr(self._nested[self.repeated].schemas[0], step)
        return getattr(super(), step)(data | {self.repeated: []}), mapped(work, data[self.repeated])

    def _faults_by_item(self, name: str, items: list[Data]) -> list[list[Fault]]:
        if name != self.repeated:
            return super()._faults_by_item(name, items)
        return mapped(self._nested[name].schemas[0].faults_within, items)

    def build(self, data: Data) -> Any:
        rest, items = self._apart(data, "build")
        return dataclasses.replace(rest, **{self.repeated: tuple(items)})

    def complete(self, data: Data) -> Data:
        rest, items = self._apart(data, "complete")
        return rest | {self.repeated: items}

    def meaning(self, data: Data) -> Data:
        rest, items = self._apart(data, "meaning")
        return rest | {self.repeated: items}
