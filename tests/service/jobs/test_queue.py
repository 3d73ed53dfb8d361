"""The order of the queue, and retention, on both databases."""

import json
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa

from service.jobs import claims, waiting
from service.jobs.entry import Entry
from service.jobs.ids import new_id
from service.jobs.keys import create_key
from service.jobs.submission import Envelope, submit
from service.jobs.turns import Turns
from service.problems import load_problem
from service.settings import Settings
from tests.support.deployment import opened
from tests.support.problems import anchor
from tests.support.waiting import until


def enqueue(database, *forces, batch=False, workspace="default"):
    problems = [anchor() | {"force": force} for force in forces]
    entries = [Entry.of(problem, load_problem(problem)) for problem in problems]
    return submit(database, Settings(), Envelope(workspace), entries, [] if batch else None).id


def take(database, count=1000):
    forces, turns = [], Turns(database)
    while len(forces) < count and (claim := claims.claim_next(database, new_id(), 60, turns)):
        forces.append(json.loads(claim.problem)["force"])
    return forces


def test_single_jobs_go_first_and_batches_take_turns(database):
    enqueue(database, *range(10, 18), batch=True)
    assert take(database, 3) == [10, 11, 12]
    enqueue(database, 20, 21, batch=True)
    enqueue(database, 1)
    enqueue(database, 17)  # a single job now waits for the last of the batch
    assert take(database) == [17, 1, 13, 20, 14, 21, 15, 16]


def test_workspaces_take_turns_whatever_they_submit(database):
    for force in range(10, 15):
        enqueue(database, force, workspace="a: single jobs")
    for force in (20, 22):
        enqueue(database, force, force + 1, batch=True, workspace="b: batches")
    enqueue(database, 30, workspace="c: one job")
    assert take(database) == [10, 30, 20, 11, 22, 12, 21, 13, 23, 14]


def test_a_shared_computation_waits_behind_neither_workspaces_backlog(database):
    for force in range(1, 5):
        enqueue(database, force, workspace="a")
        enqueue(database, 10 + force, workspace="b")
    enqueue(database, 4, workspace="b")
    assert sorted(take(database, 3)) == [1, 4, 11]


def test_a_backlog_of_single_jobs_holds_up_neither_another_workspace_nor_a_paused_batch(deploy):
    site = deploy()
    url, puppet = site.serve().url, site.puppet
    with opened(site) as database:
        api, other = (site.client(url, create_key(database, name, name)[1]) for name in ("bridges", "towers"))
    held = api.submit(puppet.problem())["problem"]
    puppet.started(held)
    backlog, theirs = [api.submit(anchor()) for _ in range(20)], other.submit(anchor())
    puppet.release(held)
    api.finished(backlog[-1])
    assert puppet.calls()[1][0] == theirs["problem"]["force"]

    long = puppet.problem()
    batch = api.batch(problems=[long])
    puppet.started(long)
    first, *later = (api.submit(puppet.problem())["problem"] for _ in range(3))
    puppet.started(first)
    puppet.release(long)
    time.sleep(1.1)  # the longest pause
    puppet.release(first)
    assert api.finished(batch)["counts"]["succeeded"] == 1
    assert not puppet.solvers_of(later[1])


def test_a_claim_that_skips_the_disk_leaves_the_next_write_durable(database):
    question = "PRAGMA synchronous" if database.is_sqlite else "SHOW synchronous_commit"
    answers = []
    for durable in [False] * 8 + [True]:  # psycopg prepares a statement that it meets often
        with database.write(durable=durable) as connection:
            answers.append(connection.exec_driver_sql(question).scalar())
    assert answers[-2:] == ([1, 2] if database.is_sqlite else ["off", "on"])  # SQLite's NORMAL and FULL


def test_each_computation_is_claimed_once(database):
    enqueue(database, *range(1, 201), batch=True)
    with ThreadPoolExecutor(8) as pool:
        taken = [force for forces in pool.map(take, [database] * 8) for force in forces]
    assert sorted(taken) == list(range(1, 201))


def test_only_the_holder_of_a_claim_can_end_it_and_only_once(database):
    enqueue(database, 1)
    stale = claims.claim_next(database, new_id(), lease=60)
    assert claims.give_back(database, stale)
    holder = claims.claim_next(database, new_id(), lease=60)
    for claim in (stale, holder):
        if claim is holder:
            assert claims.succeed(database, holder, '"first"', "{}", 1.0)
        assert not claims.renew(database, claim, 60, 0.5)
        assert not claims.succeed(database, claim, '"other"', "{}", 1.0)
        assert not claims.fail(database, claim, claims.Failure("code", "message"), 1.0)
        assert not claims.give_back(database, claim)
    assert database.read(sa.text("SELECT status, result FROM computations")) == [("succeeded", '"first"')]


@pytest.mark.parametrize("set_up", ["firm"])
def test_postgresql_tells_those_who_wait_and_does_again_after_their_connection_is_lost(database, monkeypatch):
    monkeypatch.setattr(waiting.WaitingRoom, "_release_finished", lambda *_: None)  # it never asks
    room = waiting.WaitingRoom(database, seats=2)
    listener = "FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN %'"
    with ThreadPoolExecutor() as pool:
        first, second = (
            pool.submit(room.wait, enqueue(database, force), 60, batch=False, caller_left=bool)
            for force in (1, 2)
        )
        idle = sa.text(f"SELECT pid {listener} AND state = 'idle'")
        lost = until(lambda: database.read(idle))
        claims.succeed(database, claims.claim_next(database, new_id(), 60), "{}", "{}", 1.0)
        first.result(30)
        database.read(sa.text(f"SELECT pg_terminate_backend(pid) {listener}"))
        until(lambda: database.read(idle) not in ([], lost))
        assert not second.done()
        claims.fail(database, claims.claim_next(database, new_id(), 60), claims.Failure("code", "why"), 1.0)
        second.result(30)


def test_retention_deletes_what_has_finished_and_nothing_else(deploy, set_up):
    site = deploy(set_up, retention_days=3 / 86_400)
    api = site.serve().api
    running = api.submit(site.puppet.problem())
    site.puppet.started(running["problem"])
    old = api.cancel(api.submit(anchor()))
    batch = api.cancel(api.batch(problems=[anchor()]))
    until(lambda: api.get(batch["links"]["self"]).status_code == 404)
    assert api.get(old["links"]["self"]).status_code == 404
    assert [job["id"] for job in api.jobs()] == [running["id"]]
    site.puppet.release_all()
    assert api.finished(running)["status"] == "succeeded"
    until(lambda: api.jobs() == [])
    assert not api.submit(running["problem"])["cached"]
