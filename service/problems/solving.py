"""From a normalised problem to its result, as JSON can hold it."""

import math
from collections import deque
from collections.abc import Iterable
from itertools import chain, islice, repeat
from operator import itemgetter, setitem
from types import NoneType
from typing import Any

from service.problems.conversion import labelled
from service.problems.loading import LoadedProblem
from service.problems.registry import PROBLEM_TYPES
from service.quantities.dates import date_after
from service.quantities.kinds import Kind
from service.schema.clock import START_DATE, DateOf
from service.schema.part import Data, Part
from solvers import SOLVER_VERSION
from solvers.outcome import NumericalFailure, Progress, ignore_progress

_WHOLE, _NUMBERS = {str, int, bool, NoneType}, {float, NoneType}


def solve_problem(normalised: Data, progress: Progress = ignore_progress) -> Data:
    """The whole result, in SI."""
    problem_type = PROBLEM_TYPES[normalised["type"]]
    (solved,) = _plain([problem_type.solve(problem_type.schema.build(normalised), progress)])
    solved["warnings"] = LoadedProblem(problem_type.name, normalised).warnings + solved["warnings"]
    return labelled(_stamped(normalised, solved))


def warm_up() -> None:
    """Build the solvers' one-off tables, so that a worker's first job is no slower than the rest."""
    for build in dict.fromkeys(each.warm_up for each in PROBLEM_TYPES.values() if each.warm_up):
        build()


def _stamped(problem: Data, solved: Data) -> Data:
    problem_type = PROBLEM_TYPES[problem["type"]]
    nested = {name: _stamped(problem[own], solved[name]) for name, own in problem_type.nested.items()}
    holders = (problem, *(problem[own] for own in problem_type.nested.values()))
    if start := next(filter(None, (holder.get(START_DATE) for holder in holders)), None):
        _write_dates(problem_type.result_schema, solved | dict.fromkeys(nested), start)
    # What a person looks for comes first, and the long lists last.
    first = {
        name: solved[name] for name in (*problem_type.single_values, "warnings", "accuracy") if name in solved
    }
    return {
        "type": problem_type.name,
        **first,
        "solver_version": SOLVER_VERSION,
        "units": {},
        **solved,
        **nested,
    }


def _write_dates(schema: Part, solved: Data, start: str) -> None:
    for _, part, data in schema.parts(solved):
        for name, field in part.fields.items():
            if isinstance(field, DateOf) and data[field.sibling] is not None:
                data[name] = date_after(start, data[field.sibling])


def _finite(total: float) -> bool:
    if not math.isfinite(total):
        raise NumericalFailure("The computation overflowed. Check the sizes and units of the input.")
    return True


def _are_floats(rows: Iterable[Iterable[Any]]) -> bool:
    """Summing is far quicker than asking each for its type."""
    try:
        total = sum(map(sum, rows), 0.0)
    except (TypeError, OverflowError):
        return False
    return type(total) is float and _finite(total)


def _plain(values: list[Any]) -> list[Any]:
    """Dataclasses as dicts; the same list if it is plain already. Like values go together, for speed."""
    kinds = set(map(type, values))
    if kinds <= _WHOLE or (kinds <= _NUMBERS and _finite(sum(filter(None, values)))):
        return values
    if len(kinds) > 1:
        each_kind = {kind: iter(_plain([each for each in values if type(each) is kind])) for kind in kinds}
        return [next(each_kind[type(each)]) for each in values]
    (kind,) = kinds
    if issubclass(kind, float):
        return _plain(list(map(float, values)))
    if issubclass(kind, (str, int)) or (kind is list and _are_floats(values)):
        return values
    if issubclass(kind, (list, tuple)):
        items = list(chain.from_iterable(values))
        if (plain := _plain(items)) is items and kind is list:
            return values
        return list(map(list, map(islice, repeat(iter(plain)), map(len, values))))
    if issubclass(kind, dict):
        return [dict(zip(each, _plain(list(each.values())), strict=True)) for each in values]
    return _plain_records(list(map(vars, values)))


def _plain_records(fields: list[Data]) -> list[Data]:
    """Fields go together too, if they are of one type in the first record."""
    alike: dict[type, list[str]] = {}
    for name, value in fields[0].items():
        alike.setdefault(type(value), []).append(name)
    if alike.keys() == {float} and _are_floats(map(dict.values, fields)):
        return fields
    records = list(map(dict.copy, fields))
    for names in alike.values():
        rows = map(itemgetter(*names), fields)
        column = list(chain.from_iterable(rows) if len(names) > 1 else rows)
        if (plain := _plain(column)) is not column:
            for index, name in enumerate(names):
                deque(map(setitem, records, repeat(name), plain[index :: len(names)]), maxlen=0)
    return records


def headline(result: Data, problem: Data | None = None) -> Data:
    """The few single values that stand for a result in a table of many, in the result's units.

    The normalised `problem` tells which extreme moment a point load leaves finite.
    """
    return PROBLEM_TYPES[result["type"]].summary(result, problem)


def headline_kind(type_name: str, name: str) -> Kind:
    """The kind of a value in a `headline`."""
    return PROBLEM_TYPES[type_name].summary_kind(name)
