"""How large a request, and the list of its faults, may be."""

MAX_BODY_BYTES = 2 * 2**20
MAX_BATCH_BYTES = 32 * 2**20
MAX_BATCH_JOBS = 10_000
MAX_FAULTS = 1000
