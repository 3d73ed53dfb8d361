"""What a job, a computation or a batch can be."""

QUEUED, RUNNING, SUCCEEDED, FAILED, CANCELLED = STATUSES = (
    "queued",
    "running",
    "succeeded",
    "failed",
    "cancelled",
)
UNFINISHED = (QUEUED, RUNNING)
FINISHED = "finished"
"""Of a batch, however its jobs ended."""
