"""`soilplate serve`."""

import gc
import json
import os
from contextlib import suppress
from pathlib import Path

import click

from service.cli.setup import data_dir_option, set_up
from service.jobs.cores import ONE_BLAS_THREAD, core_count

_FIRST_PROBLEM = {
    "type": "plate",
    "plate": {"radius": "5 m", "rigid": True},
    "ground": {"layers": [{"youngs_modulus": "25 MPa", "poisson_ratio": 0.3}]},
    "loads": [{"type": "pressure", "pressure": "100 kPa"}],
    "radii": [0],
}


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 picks one.")
@data_dir_option
@click.option("--workers", type=click.IntRange(0), help="Worker processes; 0 for none. [default: one a core]")
def serve(host: str, port: int, data_dir: Path | None, workers: int | None) -> None:
    """Migrate the database, then run the API and its workers."""
    os.environ.update(ONE_BLAS_THREAD)  # before numpy loads: this process solves nothing
    from service.hosting.supervisor import Supervisor, stop_signal
    from service.hosting.threads import make_threads_cheap

    make_threads_cheap()
    wait_for_signal = stop_signal()
    with set_up(data_dir) as (settings, database):
        from service.api import heavy
        from service.app import create_app
        from service.hosting.server import Server, listen
        from service.jobs.database import UNAVAILABLE
        from service.jobs.keys import any_key_was_made
        from service.jobs.migration import migrate
        from service.jobs.periodic import repeat

        listener = listen(host, port)
        migrate(database)
        count = core_count() if workers is None else workers
        greeting = _greeting(
            host, listener.getsockname()[1], str(database), count, any_key_was_made(database)
        )
        supervisor = Supervisor(settings, database, count)
        app = create_app(settings, database)
        gc.freeze()  # or each full collection would stall all requests to search the libraries
        services = app.extensions["soilplate"]
        supervisor.on_ending = services.waiting_room.tell
        repeat("metrics", services.metrics.save, 2.0)
        server = Server(app, listener, settings.max_waiting_clients)
        heavy.start_ahead()
        click.echo(greeting)
        wait_for_signal()
        supervisor.ask_to_stop()
        supervisor.join()  # first, so that those who wait get what the workers still finish
        services.waiting_room.close()
        server.drain(settings.stop_grace_seconds)
        with suppress(*UNAVAILABLE):
            services.metrics.save()


def _greeting(host: str, port: int, database: str, workers: int, keyed: bool) -> str:
    local = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    url = f"http://[{local}]:{port}" if ":" in local else f"http://{local}:{port}"
    key = ' -H "Authorization: Bearer $SOILPLATE_API_KEY"' if keyed else ""
    access = (
        "a key is needed" if keyed else "this machine only, until `soilplate keys create NAME` makes a key"
    )
    return f"""Soilplate is at {url} (its API is described at {url}/docs)
  data:    {database}
  workers: {workers}
  access:  {access}

Try a rigid raft on uniform ground:

  curl {url}/v1/jobs{key} -H 'Content-Type: application/json' -H 'Prefer: wait=30' \\
    -d '{json.dumps({"problem": _FIRST_PROBLEM})}'

Ctrl-C stops everything."""
