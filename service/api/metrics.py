"""Prometheus metrics. All come from the database, so any API process reports the whole service."""

import bisect
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import sqlalchemy as sa
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from service.jobs import counters, roster, tables
from service.jobs.database import UNAVAILABLE, Database, Now
from service.jobs.statuses import FAILED, QUEUED, STATUSES, SUCCEEDED
from service.jobs.tables import computations, jobs

_BUCKETS = (0.005, 0.025, 0.1, 0.5, 2.5, 10.0, 60.0)
_BUCKET_LABELS = (*map(str, _BUCKETS), "+Inf")

# name: help, label, the label's values that are shown even at zero
_COUNTERS: dict[str, tuple[str, str | None, tuple[str, ...]]] = {
    "http_requests": ("Requests to /v1.", "status", ()),
    "jobs_submitted": ("Jobs accepted.", "cached", ("true", "false")),
    "computations": ("Computations that ended.", "outcome", (SUCCEEDED, FAILED)),
    "compute_seconds": ("Time spent in solvers.", None, ("",)),
    "workers_lost": ("Computations whose worker died or stopped answering.", None, ("",)),
    "callbacks": ("Attempts to send a callback.", "outcome", ("delivered", "retried", "abandoned")),
}


class Metrics(Collector):
    def __init__(self, database: Database) -> None:
        self._database = database
        self._unsaved: defaultdict[tuple[str, str], float] = defaultdict(float)
        self._counting = threading.Lock()
        self._saving = threading.Lock()

    def count(self, name: str, label: str = "", amount: float = 1) -> None:
        with self._counting:
            self._unsaved[name, label] += amount

    def count_request(self, status: int, seconds: float) -> None:
        self.count("http_requests", str(status))
        self.count("http_request_bucket", _BUCKET_LABELS[bisect.bisect_left(_BUCKETS, seconds)])
        self.count("http_request_seconds", amount=seconds)

    def save(self) -> None:
        """Add what this process has counted to the totals."""
        with self._saving:
            with self._counting:
                amounts = {key: amount for key, amount in self._unsaved.items() if amount}
            if amounts:
                with self._database.write() as connection:
                    counters.add(connection, amounts)
                for (name, label), amount in amounts.items():
                    self.count(name, label, -amount)

    def collect(self) -> Iterator[Metric]:
        yield from self._gauges()
        with suppress(*UNAVAILABLE):  # with the disk full, the figures are wanted all the more
            self.save()
        totals: defaultdict[str, dict[str, float]] = defaultdict(dict)
        for name, label, value in self._database.read(sa.select(tables.counters)):
            totals[name][label] = value
        for name, (text, label, always) in _COUNTERS.items():
            counter = CounterMetricFamily(f"soilplate_{name}", text, labels=[label] if label else [])
            for label_value, total in (dict.fromkeys(always, 0.0) | totals[name]).items():
                counter.add_metric([label_value] if label else [], total)
            yield counter
        buckets, so_far = [], 0.0
        for bound in _BUCKET_LABELS:
            so_far += totals["http_request_bucket"].get(bound, 0)
            buckets.append((bound, so_far))
        yield HistogramMetricFamily(
            "soilplate_http_request_duration_seconds",
            "Time to answer a request to /v1, less any wait that it asked for.",
            buckets=buckets,
            sum_value=totals["http_request_seconds"].get("", 0),
        )

    def _gauges(self) -> Iterator[Metric]:
        read = self._database.read
        stored = GaugeMetricFamily("soilplate_jobs", "Jobs stored.", labels=["status"])
        counts = dict(read(sa.select(jobs.c.status, sa.func.count()).group_by(jobs.c.status)))
        for status in STATUSES:
            stored.add_metric([status], counts.get(status, 0))
        yield stored
        alive = GaugeMetricFamily("soilplate_workers", "Live worker processes.", labels=["solver_version"])
        for version, count in ({roster.SOLVER_VERSION: 0} | roster.live_workers(self._database)).items():
            alive.add_metric([version], count)
        yield alive
        oldest = sa.select(Now() - sa.func.min(computations.c.queued_at)).where(
            computations.c.status == QUEUED
        )
        yield GaugeMetricFamily(
            "soilplate_queue_age_seconds", "Age of the oldest queued computation.", read(oldest)[0][0] or 0
        )
