"""Sites through the service, against three-dimensional finite elements and against each other."""

import statistics
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import ngsolve
import orjson

from benchmarks.problems import Json
from benchmarks.served import job_timer
from benchmarks.sites import fem
from benchmarks.sites.cases import CLAY, large_raft, pads, reference, through_time, warehouse
from benchmarks.timing import print_table, seconds
from service.problems import load_problem, solve_problem

_PEER = 3, 5.0, 1  # its cheapest order, size and grading that are within 1%


def _median(job_seconds: Callable[[Json], float], problem: Json, repeats: int) -> float:
    return statistics.median(job_seconds(problem) for _ in range(repeats))


def _against_the_peer(job_seconds: Callable[[Json], float]) -> Iterator[list[object]]:
    raft = reference("square_raft_with_column")
    sites = {
        "`square_raft_with_column`": (raft, 15, 100),
        "`office_raft`": (reference("office_raft"), 5, 15),
        "400 pads of five sizes": (pads(400), 3, 3),
    }
    peer = min(seconds(partial(fem.solve, raft, *_PEER)) for _ in range(2))
    yield ["finite elements, on the square raft", f"{peer:.1f} s", 1, ""]
    for name, (problem, repeats, target) in sites.items():
        own = _median(job_seconds, problem, repeats)
        yield [name, f"{own:.3f} s", f"{peer / own:.3g}", target]


def _ratios(job_seconds: Callable[[Json], float]) -> Iterator[list[object]]:
    def row(name: str, first: Json, second: Json, most: float) -> list[object]:
        ratio = statistics.median(job_seconds(first) / job_seconds(second) for _ in range(5))
        return [name, f"{ratio:.1f}", most]

    yield row("400 pads over 40", pads(400), pads(40), 20)
    for name, site in (("office raft", reference("office_raft")), ("40 pads", pads(40))):
        fifty = through_time(site, 50)
        yield row(f"{name}: 50 times over a static solve", fifty, site | {"ground": CLAY}, 12)
        yield row(f"{name}: 500 times over 50", through_time(site, 500), fifty, 1.5)
        yield row(f"{name}: ten histories over one", through_time(site, 50, 10), fifty, 3)


def _peak(problem: Json) -> list[object]:
    results: list[Json] = []
    elapsed = seconds(lambda: results.append(solve_problem(load_problem(problem).normalised)))
    peak = int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) * 1024
    accuracy, size = results[0]["accuracy"], len(orjson.dumps(results[0]))
    converged = "yes" if accuracy["converged"] else f"no: {accuracy['estimated_error']:.1%}"
    return [f"{elapsed:.0f} s", f"{peak / 1e6:.0f} MB", f"{size / 1e6:.1f} MB", converged]


def main() -> None:
    ngsolve.SetNumThreads(1)
    ngsolve.SetHeapSize(200_000_000)
    with job_timer() as job_seconds:
        job_seconds(pads(2, flexible=True))
        print_table(["site", "time", "times faster", "target"], _against_the_peer(job_seconds))
        print()
        print_table(["times", "ratio", "at most"], _ratios(job_seconds))
    print()
    largest = {
        "400 rigid pads": pads(400),
        "400 flexible pads": pads(400, flexible=True),
        "1,000 rigid pads": pads(1000),
        "a raft of 100 × 60 m, with 150 columns": large_raft(),
        "the same at 50 times, with ten histories": through_time(large_raft(), 50, 10),
        "a 200 mm slab of that size, with 540 rack legs": warehouse(),
    }
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        print_table(
            ["site, in a new process", "time", "peak memory", "result", "converged"],
            ([name, *pool.submit(_peak, problem).result()] for name, problem in largest.items()),
        )
