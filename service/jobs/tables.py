"""The schema. Times are seconds since 1970 by the database's clock; documents are JSON text."""

import sqlalchemy as sa

from service.jobs.statuses import UNFINISHED

metadata = sa.MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
    }
)
Id = sa.Uuid(as_uuid=False)


def _sparse_index(name: str, *columns: str, unique: bool = False) -> sa.Index:
    """An index without the many rows whose first column is null."""
    where = sa.text(f"{columns[0]} IS NOT NULL")
    return sa.Index(name, *columns, unique=unique, sqlite_where=where, postgresql_where=where)


def _submission_columns() -> list[sa.Column]:
    return [
        sa.Column("id", Id, primary_key=True),
        sa.Column("workspace", sa.Text, nullable=False),
        sa.Column("label", sa.Text),
        sa.Column("project", sa.Text),
        sa.Column("callback_url", sa.Text),
        sa.Column("idempotency_key", sa.Text),
        sa.Column("body_digest", sa.Text),
        sa.Column("created_at", sa.Double, nullable=False),
    ]


# The queue and the cache. A row is queued, running or succeeded; one that fails, or that no job wants any
# more, is deleted.
computations = sa.Table(
    "computations",
    metadata,
    sa.Column("key", sa.Text, primary_key=True),
    sa.Column("solver_version", sa.Text, nullable=False),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("turn", sa.BigInteger, nullable=False),  # its place in its line, lowest first
    sa.Column("queued_at", sa.Double, nullable=False),
    sa.Column("attempts", sa.Integer, nullable=False),
    sa.Column("progress", sa.Double, nullable=False),
    sa.Column("worker_id", Id),
    sa.Column("claim", Id),
    sa.Column("lease_ends_at", sa.Double),
    # The long columns come last, since SQLite reads through a row from its start.
    sa.Column("headline", sa.Text),
    sa.Column("problem", sa.Text, nullable=False),
    sa.Column("result", sa.Text),
    sa.Column("line", sa.Text, nullable=False, server_default=""),  # see turns.py
    sa.Index("ix_computations_queue", "status", "solver_version", "line", "turn", "queued_at"),
)

batches = sa.Table(
    "batches",
    metadata,
    *_submission_columns(),
    sa.Column("sweep_paths", sa.Text, nullable=False),
    _sparse_index("ix_batches_idempotency", "idempotency_key", "workspace", unique=True),
)

jobs = sa.Table(
    "jobs",
    metadata,
    *_submission_columns(),
    sa.Column("type", sa.Text, nullable=False),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("cached", sa.Boolean, nullable=False),
    sa.Column("computation_key", sa.ForeignKey("computations.key")),  # null once failed or cancelled
    sa.Column("batch_id", sa.ForeignKey("batches.id")),  # a batch's jobs are in order of id
    sa.Column("started_at", sa.Double),
    sa.Column("finished_at", sa.Double),
    sa.Column("compute_seconds", sa.Double),
    sa.Column("error_code", sa.Text),
    sa.Column("error_message", sa.Text),
    sa.Column("swept", sa.Text),
    sa.Column("problem", sa.Text, nullable=False),
    sa.Index("ix_jobs_workspace", "workspace", "id"),
    sa.Index("ix_jobs_status", "status", "workspace", "id"),
    sa.Index("ix_jobs_type", "type", "workspace", "id"),
    sa.Index("ix_jobs_computation", "computation_key"),
    _sparse_index("ix_jobs_project", "project", "workspace", "id"),
    _sparse_index("ix_jobs_batch", "batch_id", "workspace", "id"),
    _sparse_index("ix_jobs_batch_status", "batch_id", "status"),
    _sparse_index("ix_jobs_idempotency", "idempotency_key", "workspace", unique=True),
)

# A row stands from submission until its message is delivered or given up.
callbacks = sa.Table(
    "callbacks",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("job_id", sa.ForeignKey("jobs.id", ondelete="CASCADE")),
    sa.Column("batch_id", sa.ForeignKey("batches.id", ondelete="CASCADE")),
    sa.Column("attempts", sa.Integer, nullable=False),
    sa.Column("due_at", sa.Double, nullable=False),
    sa.Index("ix_callbacks_job", "job_id"),
    sa.Index("ix_callbacks_batch", "batch_id"),
    sa.Index("ix_callbacks_due", "due_at"),
)

workers = sa.Table(
    "workers",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("solver_version", sa.Text, nullable=False),
    sa.Column("alive_until", sa.Double, nullable=False),
)

# Rows are never deleted: that a key was once made is what keeps the service closed.
api_keys = sa.Table(
    "api_keys",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("digest", sa.Text, nullable=False, unique=True),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("workspace", sa.Text, nullable=False),
    sa.Column("created_at", sa.Double, nullable=False),
    sa.Column("revoked_at", sa.Double),
)

# Totals over all processes, for /metrics.
counters = sa.Table(
    "counters",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("label", sa.Text, primary_key=True),
    sa.Column("value", sa.Double, nullable=False),
)

# Spelled out, not bound, so that the planners can choose an index by it.
job_is_unfinished = jobs.c.status.in_([sa.literal_column(f"'{status}'") for status in UNFINISHED])
