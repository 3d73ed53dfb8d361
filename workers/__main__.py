"""What `soilplate serve` and `soilplate worker` start: `python -m workers WORKER_ID`."""

import gc
import signal
import sys

# Ctrl-C reaches the supervisor too, which then stops us in good order.
signal.signal(signal.SIGINT, signal.SIG_IGN)

# What the imports make lives for ever: searching it for garbage slows the start, and later the solves.
gc.disable()
from workers.process import run_worker  # noqa: E402

gc.freeze()
gc.set_threshold(50_000)  # a result is many objects and no garbage
gc.enable()
run_worker(sys.argv[1])
