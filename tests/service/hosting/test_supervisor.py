"""What workers tell the process that keeps them."""

import os
import queue

from service.hosting.supervisor import Supervisor
from service.settings import Settings
from tests.support.deployment import opened
from tests.support.problems import anchor


def test_a_worker_tells_of_a_job_once_its_result_can_be_read(deploy, monkeypatch):
    site, told = deploy(), queue.Queue()
    api = site.serve(workers=0).api
    monkeypatch.setattr(os, "environ", site.environment())
    with opened(site) as database:
        supervisor = Supervisor(Settings.from_environment(os.environ), database, 1)
        supervisor.on_ending = told.put
        try:
            job = api.submit(anchor())
            assert told.get(timeout=120) == job["id"]
            assert api.get(job["links"]["self"]).json()["status"] == "succeeded"
            job = api.submit(site.puppet.problem("raise"))
            assert told.get(timeout=30) == job["id"]
            assert api.get(job["links"]["self"]).json()["status"] == "failed"
        finally:
            supervisor.ask_to_stop()
            supervisor.join()
