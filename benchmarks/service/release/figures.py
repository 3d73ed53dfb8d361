"""Each figure is measured on several source trees, and given in seconds for each."""

import random
import sqlite3
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.service.cases import consolidating_raft, raft
from benchmarks.service.link import Link, medians
from benchmarks.timing import seconds
from service.api.submissions import read_batch
from tests.support.deployment import SOILPLATE, Deployment, clean_environment
from tests.support.servers import Postgres

ROOT = Path(__file__).parents[3]
Figures = Iterator[tuple[str, str, list[float]]]
"""What was measured, the target for its ratio, and the seconds."""


@contextmanager
def _sites(sources: list[Path], firm: bool) -> Iterator[list[Deployment]]:
    with ExitStack() as stack:
        postgres = stack.enter_context(Postgres(durable=True)) if firm else None
        folders = [stack.enter_context(TemporaryDirectory(prefix="soilplate-")) for _ in sources]
        yield [
            stack.enter_context(Deployment(folder, postgres, puppet=False, source=source))
            for folder, source in zip(folders, sources, strict=True)
        ]


def _two_workers(site: Deployment, apart: bool) -> Link:
    key = site.key("benchmark")
    service = site.serve(workers=0 if apart else 2)
    if apart:
        site.worker(concurrency=2)
    service.api.ready(workers=2)
    return Link(service.url, key)


def queue(sources: list[Path]) -> Figures:
    """From submission to answer, less the job's own `compute_seconds`: the median of 200."""
    for name, firm in (("embedded", False), ("PostgreSQL and Redis, workers apart", True)):
        with _sites(sources, firm) as sites:
            links, pauses = [_two_workers(site, apart=firm) for site in sites], random.Random(1)
            overheads: list[list[float]] = [[] for _ in links]
            for number in range(200):
                for link, series in zip(links, overheads, strict=True):
                    time.sleep(pauses.uniform(0.02, 0.06))  # idle workers, at any point of their polling
                    started = time.perf_counter()
                    job = link.solve(raft(1e5 + number))
                    series.append(time.perf_counter() - started - job["compute_seconds"])
        yield f"What the queue adds to a job, {name}", "0.5", list(map(statistics.median, overheads))


def _deep_sweep(path: str) -> dict[str, Any]:
    layers = [
        {"thickness": 0.02, "youngs_modulus": f"{10 + n / 100:g} MPa", "poisson_ratio": 0.3}
        | {"permeability": (1000 + n) / 1e12}
        for n in range(1000)
    ]
    problem = consolidating_raft() | {"ground": {"layers": layers}}
    return {"problem": problem, "sweep": {path: [4 + step / 100 for step in range(250)]}}


def accepting(sources: list[Path]) -> Figures:
    """Until the 202, on an embedded service with no workers: the median of three new services."""
    what = "Accepting a sweep of 250 problems of 1,000 layers"
    states = {"plate.radius": "the first large request", "ground.layers.3.thickness": "a later one"}
    rounds: dict[str, list[list[float]]] = {path: [] for path in states}
    for _ in range(3):
        with _sites(sources, firm=False) as sites:
            links = [Link(site.serve(workers=0).url) for site in sites]
            for path, own in rounds.items():
                own.append([seconds(partial(link.call, "/v1/batches", _deep_sweep(path))) for link in links])
    for path, state in states.items():
        taken = list(map(statistics.median, zip(*rounds[path], strict=True)))
        yield f"{what}, over `{path}`: {state}", "0.1", taken
    entries = read_batch(_deep_sweep(path))[1]
    texts = [text for entry in entries for text in (entry.submitted, entry.normalised)]
    size = sum(map(len, texts)) / 1e6
    yield f"The bound: the last, against storing its {size:.0f} MB in SQLite", "", [taken[0], _storing(texts)]


def _storing(texts: list[str]) -> float:
    with TemporaryDirectory() as folder, closing(sqlite3.connect(Path(folder) / "bare.db")) as bare:
        bare.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE kept (text)")
        inserting = seconds(partial(bare.executemany, "INSERT INTO kept VALUES (?)", zip(texts)))
        return inserting + seconds(bare.commit)


def starting(sources: list[Path]) -> Figures:
    """Whole processes, on the examples of the earlier commit: the median of 7."""

    def run(source: Path, *command: str) -> None:
        environment = clean_environment() | {"PYTHONPATH": str(source)}
        subprocess.run(command, env=environment, cwd=sources[0], check=True, capture_output=True)

    examples = ("raft_on_gibson_soil.json", "tank_on_clay.json", "silo_in_us_units.yaml")
    for words, target in [("--help", "0.25"), *((f"solve examples/{name}", "0.5") for name in examples)]:
        calls = [partial(run, source, SOILPLATE, *words.split()) for source in sources]
        yield f"`soilplate {words}`", target, medians(7, *calls)
    floor = partial(run, ROOT, sys.executable, "-c", "import click, marshmallow, scipy.special")
    yield (
        "The bound: the last, against importing click, marshmallow and scipy.special",
        "",
        medians(7, calls[0], floor),
    )
