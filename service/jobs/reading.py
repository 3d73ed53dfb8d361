"""Read jobs and batches. Whatever takes an id from a caller also takes the caller's workspace."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

import sqlalchemy as sa

from service.jobs.database import Database
from service.jobs.database.prepared import Prepared
from service.jobs.documents import Record
from service.jobs.tables import batches, computations, jobs

PAGE_BYTES = 8_000_000
_OTHER_BYTES = 1000  # of a job in a list, besides its problem
_SQLITE_BYTES = sa.func.length(sa.cast(jobs.c.problem, sa.LargeBinary))

_WITH_COMPUTATION = jobs.outerjoin(computations)
_JOBS = sa.select(jobs, computations.c.progress).select_from(_WITH_COMPUTATION)
_THIS_JOB = sa.and_(jobs.c.id == sa.bindparam("id"), jobs.c.workspace == sa.bindparam("workspace"))
_JOB = Prepared(_JOBS.add_columns(computations.c.result).where(_THIS_JOB))
_RESULT = Prepared(
    sa.select(jobs.c.status, jobs.c.label, jobs.c.error_message, computations.c.result)
    .select_from(_WITH_COMPUTATION)
    .where(_THIS_JOB)
)
_BATCH = sa.select(batches).where(
    batches.c.id == sa.bindparam("id"), batches.c.workspace == sa.bindparam("workspace")
)
_IN_BATCH = sa.and_(jobs.c.batch_id == sa.bindparam("id"), jobs.c.workspace == sa.bindparam("workspace"))
_MEMBERS = (
    sa.select(jobs.c.id, jobs.c.status, jobs.c.started_at, jobs.c.finished_at)
    .where(_IN_BATCH)
    .order_by(jobs.c.id)
)
_OUTCOMES = (
    sa.select(
        *jobs.c["id", "type", "status", "label", "swept", "error_code", "error_message"],
        computations.c.headline,
    )
    .select_from(_WITH_COMPUTATION)
    .where(_IN_BATCH)
    .order_by(jobs.c.id)
)


def _records(database: Database, query: sa.Executable | Prepared, **values: object) -> list[Record]:
    return [row._asdict() for row in database.read(query, values)]


def find_job(database: Database, workspace: str, job_id: str) -> Record | None:
    return next(iter(_records(database, _JOB, id=job_id, workspace=workspace)), None)


def find_result(database: Database, workspace: str, job_id: str) -> Record | None:
    """The job's result, or what it takes to say why there is none."""
    return next(iter(_records(database, _RESULT, id=job_id, workspace=workspace)), None)


def list_jobs(
    database: Database, workspace: str, equal: Mapping[str, str], before: str | None, limit: int
) -> tuple[Sequence[Record], str | None]:
    """Newest first: a page of the jobs below the id `before` whose columns have the `equal` values.

    If there are more, the id to go on from comes with it. Each job carries its problem, so their sizes are
    read first.
    """
    which = [jobs.c.workspace == workspace, *(jobs.c[name] == equal[name] for name in equal)]
    which += [jobs.c.id < before] if before else []
    size = _SQLITE_BYTES if database.is_sqlite else sa.func.octet_length(jobs.c.problem)
    sizes = sa.select(jobs.c.id, size).where(*which).order_by(jobs.c.id.desc()).limit(limit + 1)
    ids = database.read(sizes, take=partial(_page_and_one_more, limit))
    if not ids:
        return [], None
    page = [id for id in ids if id is not None]
    query = _JOBS.where(*which, jobs.c.id.between(page[-1], page[0])).order_by(jobs.c.id.desc())
    found = _records(database, query.limit(limit + 1))
    if len(found) > limit:  # some have come to match meanwhile
        return found[:limit], found[limit - 1]["id"]
    return found, page[-1] if ids[-1] is None else None


def _page_and_one_more(limit: int, sizes: Iterable[tuple[str, int]]) -> Iterator[str | None]:
    """The ids that fit on a page, which has at least one; and then None, if another follows."""
    total = 0
    for count, (id, size) in enumerate(sizes):
        total += size + _OTHER_BYTES
        if count == limit or (count and total > PAGE_BYTES):
            yield None
            return
        yield id


def find_batch(database: Database, workspace: str, batch_id: str) -> Record | None:
    return next(iter(_records(database, _BATCH, id=batch_id, workspace=workspace)), None)


def batch_members(database: Database, batch: Record) -> Sequence[Record]:
    return _records(database, _MEMBERS, id=batch["id"], workspace=batch["workspace"])


def batch_outcomes(database: Database, batch: Record) -> Sequence[Record]:
    return _records(database, _OUTCOMES, id=batch["id"], workspace=batch["workspace"])
