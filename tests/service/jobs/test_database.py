"""A database that fails over, stands still or fills up, as callers of the API meet it."""

import os
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import sqlalchemy as sa

from service.app import create_app
from service.jobs.database import postgresql
from service.jobs.migration import migrate
from service.settings import Settings
from tests.support.deployment import opened
from tests.support.problems import anchor, is_answer
from tests.support.servers import Postgres
from tests.support.waiting import until

BACKEND = sa.text("SELECT pg_backend_pid()")


@pytest.fixture(scope="module")
def own_postgres():
    with Postgres() as server:
        yield server


def test_after_a_failover_everything_moves_to_the_new_primary(deploy):
    with Postgres() as first:
        site = deploy("firm", first)
        with first.standby() as second:
            both = f"127.0.0.1:{first.port},127.0.0.1:{second.port}"
            service = site.serve(database_url=re.sub(r"(?<=@)[^/]+", both, site.settings["database_url"]))
            api = service.api
            done = api.solve(anchor())
            ((written,),) = first.execute("SELECT pg_current_wal_lsn()")
            until(lambda: second.execute(f"SELECT pg_last_wal_replay_lsn() >= '{written}'")[0][0])

            # The old primary is fenced, and keeps its connections.
            first.execute("ALTER SYSTEM SET default_transaction_read_only = on")
            first.execute("SELECT pg_reload_conf()")
            until(lambda: api.get("/readyz").status_code == 503)
            refused = api.post("/v1/jobs", json={"problem": anchor()})
            assert (refused.status_code, "no writes" in refused.json()["detail"]) == (503, True)

            second.execute("SELECT pg_promote()")
            api.ready()
            problem = anchor()
            assert is_answer(api.solve(problem)["result"], problem)
            assert api.now(done) == done
            assert not service.events("worker exited; starting another")
            assert first.password not in service.output()
            service.kill()


def test_a_paused_server_gets_every_caller_a_503_and_nothing_needs_a_restart(deploy, own_postgres):
    service = deploy("firm", own_postgres).serve()
    api = service.api
    done = api.solve(anchor())
    with own_postgres.paused(), ThreadPoolExecutor(40) as pool:
        paths = ["/readyz", done["links"]["self"]] * 19
        replies = [pool.submit(api.get, path, timeout=12) for path in paths]
        replies.append(pool.submit(api.post, "/v1/jobs", json={"problem": anchor()}, timeout=12))
        assert api.get("/healthz").is_success
        assert {reply.result().status_code for reply in replies} == {503}
    api.ready()
    assert api.solve(anchor())["status"] == "succeeded"
    assert not service.events("worker exited; starting another")


def test_a_slow_statement_is_waited_for_and_a_silent_connection_is_replaced(
    deploy, own_postgres, monkeypatch
):
    monkeypatch.setattr(postgresql, "_SILENCE_SECONDS", 0.2)
    with opened(deploy("firm", own_postgres)) as database:
        ((pid,),) = database.read(BACKEND)
        assert database.read(sa.text("SELECT pg_backend_pid() FROM pg_sleep(0.8)")) == [(pid,)]
        os.kill(pid, signal.SIGSTOP)
        try:
            assert database.read(BACKEND) != [(pid,)]
        finally:
            os.kill(pid, signal.SIGCONT)


def test_a_full_disk_is_called_that_and_what_is_stored_is_still_served(deploy, set_up):
    """SQLite is held to the pages that it has; PostgreSQL is made to raise its own `disk_full`."""
    site = deploy(set_up)
    with opened(site) as database:
        migrate(database)
        client = create_app(Settings.from_environment(site.environment()), database).test_client()
        job = client.post("/v1/jobs", json={"problem": anchor()}).json
        with database.write() as connection:
            connection.exec_driver_sql(
                "PRAGMA max_page_count = 1"
                if database.is_sqlite
                else "CREATE FUNCTION f() RETURNS trigger AS 'BEGIN RAISE disk_full; END' LANGUAGE plpgsql;"
                "CREATE TRIGGER no_room BEFORE INSERT ON jobs EXECUTE FUNCTION f()"
            )
        reply = client.post("/v1/batches", json={"problems": [anchor() for _ in range(50)]})
        assert (reply.status_code, "disk is full" in reply.json["detail"]) == (503, True)
        assert client.get("/v1/jobs").json["jobs"] == [job]


def test_a_server_with_no_room_for_a_new_file_is_not_ready(deploy, own_postgres):
    site = deploy("firm", own_postgres)
    with opened(site) as database:
        migrate(database)
        client = create_app(Settings.from_environment(site.environment()), database).test_client()
        assert client.get("/readyz").json["checks"]["database"] is True
        own_postgres.execute(f"ALTER DATABASE {database.engine.url.database} SET temp_file_limit = 0")
        database.engine.dispose()
        assert client.get("/readyz").json["checks"]["database"] is False


def test_the_guides_statements_make_a_role_that_can_migrate(deploy, own_postgres):
    guide = (Path(__file__).parents[3] / "docs" / "operations.md").read_text()
    for statement in re.search(r"```sql\n(.*?)```", guide, re.DOTALL)[1].splitlines():
        own_postgres.execute(statement.replace("soilplate", "from_the_guide"))
    url = f"postgresql://from_the_guide:PASSWORD@127.0.0.1:{own_postgres.port}/from_the_guide"
    with opened(deploy(database_url=url)) as database:
        migrate(database)
        assert sa.inspect(database.engine).has_table("jobs")
