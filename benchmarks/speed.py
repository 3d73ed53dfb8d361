"""The plate solver, through the service, against finite elements tuned for each problem, on one thread."""

import json
import statistics
import time
from collections.abc import Callable
from contextlib import ExitStack
from cProfile import Profile
from functools import partial
from pathlib import Path
from random import Random
from typing import Any
from unittest.mock import patch

import ngsolve

from benchmarks import fem
from benchmarks.problems import Json, solve
from benchmarks.served import job_timer, unseen
from benchmarks.timing import print_table, seconds
from service.problems import load_problem, solve_problem
from solvers.machine_code import MACHINE_CODE
from solvers.plate import ConsolidationResult

PROBLEMS: dict[str, Json] = json.loads((Path(__file__).parent / "speed.json").read_text())
TARGETS = {"gibson_raft": 20, "buried_plate": 250, "tank": 50}
ROUNDS, SOLVES = 7, 9


def compare(name: str, job_seconds: Callable[[Json], float]) -> list[object]:
    """The two take turns, so that a busy machine slows both."""
    problem, random = PROBLEMS[name], Random(0)
    result, peer = solve(problem), fem.solve_with(problem, fem.TUNED[name])
    ours: list[float] = []
    theirs = []
    for _ in range(ROUNDS):
        theirs.append(seconds(partial(fem.solve_with, unseen(problem, random), fem.TUNED[name])))
        ours += [job_seconds(problem) for _ in range(SOLVES)]
    ours_median, theirs_median = statistics.median(ours), statistics.median(theirs)
    final = result.final if isinstance(result, ConsolidationResult) else result
    apart = abs(final.settlement / peer.get("final", peer)["settlement"] - 1)
    return [
        f"`{name}`",
        f"{theirs_median * 1e3:.0f} ms",
        f"{ours_median * 1e3:.1f} ms",
        f"{theirs_median / ours_median:.0f}",
        TARGETS[name],
        f"{result.accuracy.estimated_error:.0e}",
        f"{apart:.0e}",
    ]


def profile(name: str) -> list[object]:
    """Where the time goes, in this process. A worker always starts from a pause, with cold caches."""
    random, in_kernels = Random(1), [0.0]

    def a_job() -> Callable[[], object]:
        return partial(solve_problem, load_problem(unseen(PROBLEMS[name], random)).normalised)

    def clocked(code: Any, *arguments: object) -> object:
        start = time.perf_counter()
        answer = code(*arguments)
        in_kernels[0] += time.perf_counter() - start
        return answer

    paused, running, compiled = (list[float]() for _ in range(3))
    for _ in range(ROUNDS):
        for job in [a_job() for _ in range(SOLVES)]:
            time.sleep(0.01)
            paused.append(seconds(job))
        running += map(seconds, [a_job() for _ in range(SOLVES)])
        with ExitStack() as stack:
            for each in MACHINE_CODE.kernels:
                stack.enter_context(patch.object(each, "code", partial(clocked, each.code)))
            for job in [a_job() for _ in range(SOLVES)]:
                in_kernels[0] = 0.0
                job()
                compiled.append(in_kernels[0])
    job, calls = a_job(), Profile(builtins=False)
    calls.runcall(job)
    medians = (f"{statistics.median(each) * 1e3:.1f} ms" for each in (paused, running, compiled))
    return [f"`{name}`", *medians, f"{sum(each.callcount for each in calls.getstats()):,}"]


def main() -> None:
    ngsolve.SetNumThreads(1)
    headings = [
        "problem",
        "finite elements",
        "Soilplate",
        "times faster",
        "target",
        "our estimated error",
        "final settlements differ by",
    ]
    with job_timer() as job_seconds:
        print_table(headings, (compare(name, job_seconds) for name in PROBLEMS))
    print()
    MACHINE_CODE.load()
    headings = [
        "in one process",
        "after a pause of 10 ms",
        "back to back",
        "of that, compiled",
        "Python calls",
    ]
    print_table(headings, map(profile, PROBLEMS))
