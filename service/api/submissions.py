"""From the body of a job or a batch to its problems, or to the faults that say which is wrong.

Side processes and `soilplate solve` wait for this module's imports: keep Flask and the database out of them.
"""

import hashlib
import json
from collections.abc import Callable, Iterator
from typing import Any

from service.api.limits import MAX_BATCH_BYTES, MAX_BATCH_JOBS, MAX_FAULTS
from service.api.schemas import BatchRequestSchema, JobRequestSchema
from service.formats.sweeps import expand_sweep, parse_path, written
from service.jobs.entry import Entry
from service.problems import load_problem
from service.schema.repeats import sharing_items
from solvers.outcome import Fault, InvalidProblem, refuse

_JOB, _BATCH = JobRequestSchema(), BatchRequestSchema()

Reading = tuple[dict[str, Any], list[Entry], list[Fault]]
"""What is made of a body: its valid fields, its valid problems, and the faults of the rest."""
Candidates = list[tuple[dict[str, Any] | None, Any]]
"""Each job's swept values, if any, and its problem as yet unchecked."""


def body_digest(body: Any) -> str:
    # The order of keys means nothing, except in a sweep, where it sets the order of the jobs.
    order = list(body["sweep"]) if isinstance(body, dict) and isinstance(body.get("sweep"), dict) else None
    return hashlib.sha256(json.dumps([body, order], sort_keys=True).encode()).hexdigest()


def prepare(read: Callable[[Any], Reading], keyed: bool, body: Any) -> tuple[Reading, str | None]:
    """All that is wanted of a body from here on, and no more: it may have to come from a side process."""
    fields, entries, faults = read(body)
    kept = {name: fields.get(name) for name in ("label", "project", "callback_url")}
    if faults:
        return (kept, [], faults), None
    kept["sweep"] = list(fields.get("sweep", ()))
    return (kept, entries, []), body_digest(body) if keyed else None


def read_job(body: Any) -> Reading:
    fields, faults = _JOB.read(body)
    entries = []
    if "problem" in fields:
        try:
            entries.append(Entry.of(fields["problem"], load_problem(fields["problem"])))
        except InvalidProblem as error:
            faults += [fault.under("problem") for fault in error.faults]
    return fields, entries, faults


def _shape_faults(body: dict[str, Any]) -> Iterator[Fault]:
    if "problems" in body:
        for name in ("problem", "sweep"):
            if name in body:
                yield Fault((name,), "Give either `problems`, or `problem` and `sweep`, not both.")
    elif "problem" not in body:
        yield Fault(
            ("problem" if "sweep" in body else "problems",),
            "Missing. Give `problems`, or `problem` and `sweep`.",
        )
    elif "sweep" not in body:
        yield Fault(("sweep",), 'Missing. Give the values to try, as in {"plate.radius": [4, 5, 6]}.')


def _blame(fault: Fault, swept: dict[str, Any], sweep: dict[str, list[Any]]) -> Fault:
    """Point at the swept value if the fault lies within it, and else at the problem."""
    for text, value in swept.items():
        path = parse_path(text)
        if fault.path[: len(path)] == path:
            index = next(index for index, candidate in enumerate(sweep[text]) if candidate is value)
            return Fault(("sweep", text, index, *fault.path[len(path) :]), fault.detail)
    return fault.under("problem")


def _load(candidates: Candidates, sweep: Any) -> tuple[list[Entry], list[Fault]]:
    entries: list[Entry] = []
    faults: dict[object, Fault] = {}
    for index, (swept, problem) in enumerate(candidates):
        try:
            entries.append(Entry.of(problem, load_problem(problem), swept))
        except InvalidProblem as error:
            for fault in error.faults:
                if swept is None:
                    faults[index, fault] = fault.under("problems", index)
                elif (blamed := _blame(fault, swept, sweep)) not in faults:  # once, not for each combination
                    values = ", ".join(f"{path} = {written(value)[:60]}" for path, value in swept.items())
                    faults[blamed] = Fault(blamed.path, f"{blamed.detail} (First met with {values}.)")
            if len(faults) >= MAX_FAULTS:
                break
    return entries, list(faults.values())


def read_batch(body: Any) -> Reading:
    fields, faults = _BATCH.read(body)
    if shape := list(_shape_faults(body) if isinstance(body, dict) and "type" not in body else ()):
        refuse(faults + shape)
    candidates: Candidates = [(None, problem) for problem in fields.get("problems", ())]
    if "problem" in fields and "sweep" in fields:
        try:
            candidates = list(
                expand_sweep(fields["problem"], fields["sweep"], MAX_BATCH_JOBS, MAX_BATCH_BYTES)
            )
        except InvalidProblem as error:
            faults += error.faults
    with sharing_items():
        entries, problem_faults = _load(candidates, fields.get("sweep"))
    return fields, entries, faults + problem_faults
