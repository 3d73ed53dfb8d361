"""A job's life, through HTTP, the broker and a worker process, on both set-ups."""

import time
import uuid
from datetime import UTC, datetime

import pytest

from service.app import create_app
from service.jobs.entry import Entry
from service.jobs.migration import migrate
from service.jobs.submission import Envelope, submit
from service.problems import load_problem
from service.settings import Settings
from tests.support.api import WAIT
from tests.support.deployment import opened
from tests.support.problems import anchor, is_answer
from tests.support.waiting import until


def test_one_request_submits_and_gets_the_answer(site, api):
    problem = anchor()
    reply = api.post(
        "/v1/jobs", json={"problem": problem, "label": "Pier 4", "project": "Quay"}, headers=WAIT
    )
    job = reply.json()
    assert (reply.status_code, reply.headers["Location"]) == (201, f"/v1/jobs/{job['id']}")
    assert is_answer(job["result"], problem)
    expected = {"status": "succeeded", "type": "spheroid_anchor", "label": "Pier 4", "project": "Quay"}
    expected |= {"problem": problem, "progress": 1, "cached": False, "error": None}
    assert job.items() >= expected.items()
    assert job["compute_seconds"] > 0
    times = [datetime.fromisoformat(job[name]) for name in ("created_at", "started_at", "finished_at")]
    assert times == sorted(times)
    assert abs((datetime.now(UTC) - times[0]).total_seconds()) < 600
    assert api.now(job) == job
    assert site.puppet.started(problem) in [child.pid for child in site.service.children()]


def test_a_running_job_shows_its_solvers_progress_and_has_no_result(api, puppet):
    problem = puppet.problem()
    reply = api.post("/v1/jobs", json={"problem": problem})
    job = reply.json()
    assert (reply.status_code, job["status"], job["progress"], job["started_at"]) == (202, "queued", 0, None)
    until(lambda: api.now(job)["progress"] == 0.5)
    assert api.now(job)["status"] == "running"
    assert "result" not in api.now(job)
    for link in ("result", "report"):
        refusal = api.get(job["links"][link])
        assert (refusal.status_code, refusal.json()["job_status"]) == (409, "running")
    puppet.release(problem)
    assert is_answer(api.finished(job)["result"], problem)


@pytest.mark.parametrize("prefer", ["wait=1", 'respond-async, Wait="1"; x=y'])
def test_a_wait_ends_when_its_time_is_up(api, puppet, prefer):
    started = time.monotonic()
    reply = api.post("/v1/jobs", json={"problem": puppet.problem()}, headers={"Prefer": prefer})
    assert reply.status_code == 202
    assert time.monotonic() - started >= 1


@pytest.mark.parametrize("prefer", ["wait=soon", "wait=-1", "wait=", "return=minimal"])
def test_a_preference_that_means_nothing_is_ignored(api, puppet, prefer):
    reply = api.post("/v1/jobs", json={"problem": puppet.problem()}, headers={"Prefer": prefer}, timeout=30)
    assert reply.status_code == 202


def test_cancel(api, puppet):
    job = api.submit(puppet.problem())
    cancelled = api.cancel(job)
    assert (cancelled["status"], cancelled["error"]) == ("cancelled", None)
    assert cancelled["finished_at"]
    assert "cancelled" in api.get(job["links"]["result"]).json()["detail"]
    assert api.post(job["links"]["cancel"]).status_code == 409


def test_a_finished_job_cannot_be_cancelled(api):
    job = api.solve(anchor())
    assert api.post(job["links"]["cancel"]).status_code == 409
    assert api.now(job) == job


def test_delete(api, puppet):
    for job in (api.solve(anchor()), api.submit(puppet.problem())):
        assert api.delete(job["links"]["self"]).status_code == 204
        assert api.get(job["links"]["self"]).status_code == 404
        assert api.delete(job["links"]["self"]).status_code == 404


def test_a_failure_gives_a_reason_hides_the_internals_and_is_not_cached(site, api, puppet):
    problem = puppet.problem("raise")
    job = api.solve(problem)
    assert (job["status"], job["error"]["code"]) == ("failed", "internal_error")
    assert "secret" not in str(job)
    assert job["error"]["message"] in api.get(job["links"]["result"]).json()["detail"]
    (logged,) = [event for event in site.service.events("solver failed") if job["id"] in event["job_ids"]]
    assert "a secret of the solver's" in logged["exception"]
    puppet.release(problem)
    again = api.solve(problem)
    assert (again["status"], again["cached"]) == ("succeeded", False)
    assert api.now(job) == job


def test_text_stays_text(api):
    text = "Süd'); DROP TABLE jobs; -- <b>\"\\ 100% 基礎 🏗"
    job = api.solve(anchor(), label=text, project=text)
    assert [(found["id"], found["label"]) for found in api.jobs(project=text)] == [(job["id"], text)]


def test_the_list_pages_newest_first_and_is_not_upset_by_changes(api):
    project = str(uuid.uuid4())
    ids = [api.solve(anchor(), project=project)["id"] for _ in range(5)][::-1]
    first = api.get("/v1/jobs", params={"project": project, "limit": 2}).json()
    assert [job["id"] for job in first["jobs"]] == ids[:2]
    assert all("result" not in job for job in first["jobs"])
    api.solve(anchor(), project=project)
    api.delete(f"/v1/jobs/{ids[1]}")
    rest = api.get("/v1/jobs", params={"project": project, "limit": 3, "cursor": first["next_cursor"]}).json()
    assert ([job["id"] for job in rest["jobs"]], rest["next_cursor"]) == (ids[2:], None)


def test_the_list_filters(api, puppet):
    project = str(uuid.uuid4())
    done = api.solve(anchor(), project=project)
    cancelled = api.cancel(api.submit(puppet.problem(), project=project))
    batch = api.batch(problems=[anchor()])

    def ids(**query):
        return [job["id"] for job in api.jobs(**query)]

    assert ids(project=project, status="succeeded") == [done["id"]]
    assert ids(project=project, status="cancelled") == [cancelled["id"]]
    assert ids(project=project, type="plate") == []
    assert ids(project=project, type="spheroid_anchor", status="", cursor="") == [cancelled["id"], done["id"]]
    assert ids(batch=batch["id"]) == batch["job_ids"]


def test_a_page_of_large_problems_ends_early_and_the_next_goes_on_from_there(deploy, set_up):
    site, problem = deploy(set_up), anchor()
    sizes = [100, 3e6, 3e6, 100, 3e6, 9e6, 100, 100]
    with opened(site) as database:
        migrate(database)
        settings, loaded = Settings.from_environment(site.environment()), load_problem(problem)
        for size in reversed(sizes):
            submit(database, settings, Envelope("default"), [Entry.of({"text": "x" * int(size)}, loaded)])
        client, pages, query = create_app(settings, database).test_client(), [], {"limit": 1000}
        while not pages or query["cursor"]:
            page = client.get("/v1/jobs", query_string=query).json
            pages.append([len(job["problem"]["text"]) for job in page["jobs"]])
            query["cursor"] = page["next_cursor"]
    assert pages == [sizes[:4], sizes[4:5], sizes[5:6], sizes[6:]]
