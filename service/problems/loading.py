"""From what a user sent to a checked problem in SI, or to every fault in it."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any

import orjson
from marshmallow import ValidationError
from marshmallow.exceptions import SCHEMA

from service.problems.registry import ANY_PROBLEM, PROBLEM_TYPES
from service.schema.fields import TRIAL
from service.schema.part import Data
from service.schema.plausibility import doubts
from service.schema.repeats import JsonWriter, mapped
from solvers.outcome import Fault, InvalidProblem, Path, refuse

MOST_FAULTS = 200
_IDENTITY_DIGITS = ".11e"  # twelve: above the rounding of a change of units, far below any tolerance
_write_identity = JsonWriter(default=float, option=orjson.OPT_SORT_KEYS)


@dataclass(frozen=True)
class LoadedProblem:
    type: str
    normalised: Data
    """In SI, with defaults filled in. It loads again to itself."""

    @cached_property
    def _meaning(self) -> Data:
        return _rounded(PROBLEM_TYPES[self.type].schema.meaning(self.normalised))

    @cached_property
    def identity(self) -> str:
        """Equal for problems that mean the same."""
        return _write_identity(self._meaning)

    @cached_property
    def warnings(self) -> list[dict[str, str]]:
        """They follow from the identity alone, so that a shared result is right for all who share it."""
        return [asdict(caution) for caution in doubts(PROBLEM_TYPES[self.type].schema, self._meaning)]


def load_problem(raw: Any) -> LoadedProblem:
    """Raises `InvalidProblem` with every fault, their paths relative to the problem."""
    try:
        data = ANY_PROBLEM.deserialize(raw)
    except ValidationError as error:
        faults = list(islice(faults_in(error.messages), MOST_FAULTS + 1))
        if len(faults) <= MOST_FAULTS:
            faults += _faults_among_the_rest(raw, faults)
    else:
        faults = _broken_rules(data)
    if len(faults) > MOST_FAULTS:
        faults[MOST_FAULTS:] = [Fault((), f"There are more faults than these {MOST_FAULTS}.")]
    if faults:
        raise InvalidProblem(faults)
    return LoadedProblem(data["type"], PROBLEM_TYPES[data["type"]].schema.complete(data))


def load_enclosed(body: Data, faults: list[Fault]) -> LoadedProblem:
    """A body's `problem`. Raises `InvalidProblem` with its faults and those found in the rest of the body."""
    if "problem" not in body:
        raise InvalidProblem(faults)
    try:
        loaded = load_problem(body["problem"])
    except InvalidProblem as error:
        raise InvalidProblem([*faults, *(fault.under("problem") for fault in error.faults)]) from None
    refuse(faults)
    return loaded


def faults_in(messages: Any, path: Path = ()) -> Iterator[Fault]:
    """marshmallow's nested messages as faults."""
    if isinstance(messages, dict):
        for key, inner in messages.items():
            yield from faults_in(inner, path if key == SCHEMA else (*path, key))
    else:
        yield from (Fault(path, str(message)) for message in messages)


def _broken_rules(data: Data) -> list[Fault]:
    problem_type = PROBLEM_TYPES[data["type"]]
    schema = problem_type.schema
    own = schema.faults_within(data)
    return [*islice(problem_type.faults(schema.build(data)), MOST_FAULTS + 1), *own]


def _faults_among_the_rest(raw: Any, unreadable: list[Fault]) -> list[Fault]:
    """The solver's rules need a whole problem, so try them on two with stand-ins for what is unreadable.

    A fault that both show, word for word, does not come from the stand-ins.
    """
    unsure = {fault.path[:-1] if fault.path[-1:] == ("type",) else fault.path for fault in unreadable}
    if () in unsure:
        return []
    trials = []
    for trial in (0, 1):
        token = TRIAL.set(trial)
        try:
            trials.append(_broken_rules(ANY_PROBLEM.deserialize(raw)))
        finally:
            TRIAL.reset(token)
    return [
        fault
        for fault in trials[0]
        if fault in trials[1] and not any(fault.path[: n + 1] in unsure for n in range(len(fault.path)))
    ]


@lru_cache(maxsize=4096)  # the problems of a sweep share most of their numbers
def _rounded_number(number: float) -> float:
    return float(format(number, _IDENTITY_DIGITS))


def _rounded(value: Any) -> Any:
    if type(value) is float:
        return _rounded_number(value)
    if type(value) is dict:
        return {name: _rounded(item) for name, item in value.items()}
    if type(value) is list:
        return (
            mapped(_rounded, value)
            if value and type(value[0]) is dict
            else [_rounded(item) for item in value]
        )
    return value
