"""Callbacks, against a receiver of our own on loopback."""

import base64
import queue
import secrets
import ssl
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import sqlalchemy as sa
from standardwebhooks import Webhook, WebhookVerificationError

from service.jobs import callbacks, removal, tables
from service.jobs.callbacks import refusal, take_due
from service.jobs.database import Database
from service.jobs.entry import Entry
from service.jobs.migration import migrate
from service.jobs.submission import Envelope, submit
from service.problems import load_problem
from service.settings import Settings
from tests.support.problems import anchor
from tests.support.servers import self_signed
from tests.support.waiting import until
from workers import courier
from workers.courier import Courier

SECRET = "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


class Receiver(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.host = f"127.0.0.1:{self.server_port}"
        self.url = f"http://{self.host}/hook?model=7"
        self.status, self.interim, self.headers, self.delay = 204, (), {}, 0
        self.calls = queue.Queue()
        self.settings = {"callback_hosts": self.host, "callback_secret": SECRET}

    def next(self):
        """The next message's id, and its content once the public library has checked its signature."""
        path, headers, body = self.calls.get(timeout=60)
        assert path == "/hook?model=7"
        with pytest.raises(WebhookVerificationError):
            Webhook(SECRET).verify(body + b" ", headers)
        return headers["webhook-id"], Webhook(SECRET).verify(body, headers)


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        status = self.server.status
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.calls.put((self.path, dict(self.headers), body))
        time.sleep(self.server.delay)
        for interim in self.server.interim:
            self.wfile.write(f"HTTP/1.1 {interim} Wait\r\nLink: </a.css>; rel=preload\r\n\r\n".encode())
        self.send_response(status)
        for header in self.server.headers.items():
            self.send_header(*header)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    do_GET = do_POST

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver():
    with Receiver() as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_every_ending_sends_one_signed_message(deploy, set_up, receiver):
    site = deploy(set_up, **receiver.settings)
    api, puppet, to = site.serve(workers=2).api, site.puppet, {"callback_url": receiver.url}

    def announced(subject, event):
        message, final = receiver.next()[1], api.now(subject)
        final.pop("result", None)
        assert message == {"type": event, "timestamp": final["finished_at"], "data": final}

    held = api.submit(puppet.problem(), **to)
    problem = anchor()
    announced(api.submit(problem, **to), "job.succeeded")
    announced(api.submit(problem, **to), "job.succeeded")  # cached
    announced(api.submit(puppet.problem("raise"), **to), "job.failed")
    batch = api.batch(problems=[anchor(), puppet.problem()], **to)
    announced(api.cancel(held), "job.cancelled")
    puppet.release_all()
    announced(batch, "batch.finished")
    until(lambda: api.metric("soilplate_callbacks_total", outcome="delivered") == 5)
    assert receiver.calls.empty()

    reply = api.post("/v1/jobs", json={"problem": problem, "callback_url": "http://127.0.0.1:1/hook"})
    assert (reply.status_code, reply.json()["errors"][0]["pointer"]) == (422, "/callback_url")


def test_a_message_is_retried_across_a_restart_and_never_redirected(deploy, set_up, receiver):
    site = deploy(set_up, **receiver.settings)
    service = site.serve()
    receiver.status = 307
    service.api.submit(anchor(), callback_url=receiver.url)
    first = receiver.next()
    receiver.status = 500
    assert receiver.next() == first
    until(lambda: len(service.events("callback retried")) == 2)
    service.kill()
    receiver.status = 200
    service = site.serve()
    assert receiver.next() == first
    (delivered,) = until(lambda: service.events("callback delivered"))
    assert delivered["attempt"] == 3

    receiver.status = 410
    service.api.submit(anchor(), callback_url=receiver.url)
    until(lambda: service.events("callback abandoned"))


@pytest.fixture
def send(receiver, tmp_path):
    """Makes one attempt at a new message, and gives the seconds until the next, if any is owed."""
    database = Database(Settings(data_dir=tmp_path).database())
    migrate(database)

    def attempt(**more):
        named = {f"SOILPLATE_{name.upper()}": text for name, text in (receiver.settings | more).items()}
        settings, problem = Settings.from_environment(named), anchor()
        envelope = Envelope("default", callback_url=receiver.url)
        job = submit(database, settings, envelope, [Entry.of(problem, load_problem(problem))])
        removal.cancel_jobs(database, removal.one_job("default", job.id))
        Courier(settings, database)._send(*take_due(database, 1))
        owed = database.read(sa.select(tables.callbacks.c.due_at))
        removal.delete_jobs(database, removal.one_job("default", job.id))
        return owed[0].due_at - time.time() if owed else None

    yield attempt
    database.engine.dispose()


def test_interim_replies_are_passed_over(receiver, send):
    receiver.interim = (100, 102, 103, 103)
    assert send() is None
    receiver.status = 500
    assert send() is not None


def test_retry_after_puts_off_the_next_attempt_by_up_to_a_day(receiver, send):
    receiver.status = 429
    in_an_hour, long_ago = (formatdate(time.time() + seconds, usegmt=True) for seconds in (3600, -3600))
    for asked, pause in {"120": 120, in_an_hour: 3600, "9" * 400: 86_400, long_ago: 1, "soon": 1}.items():
        receiver.headers = {"Retry-After": asked}
        assert send() == pytest.approx(pause, abs=10)


def test_during_a_rotation_either_secret_verifies(receiver, send):
    old, other = ("whsec_" + base64.b64encode(secrets.token_bytes(32)).decode() for _ in range(2))
    send(callback_old_secret=old)
    _, headers, body = receiver.calls.get()
    assert Webhook(SECRET).verify(body, headers) == Webhook(old).verify(body, headers)
    with pytest.raises(WebhookVerificationError):
        Webhook(other).verify(body, headers)


def test_a_slow_receiver_has_longer_to_reply_than_to_connect_and_no_one_else_sends_meanwhile(
    receiver, send, monkeypatch
):
    assert 15 <= courier._REPLY_SECONDS <= 30
    assert courier._CONNECT_SECONDS + courier._REPLY_SECONDS < callbacks._HOLD_SECONDS
    monkeypatch.setattr(courier, "_CONNECT_SECONDS", 0.2)
    receiver.delay = 0.5
    assert send() is None
    monkeypatch.setattr(courier, "_REPLY_SECONDS", 0.1)
    assert send() is not None


def test_https_trusts_the_authority_in_ssl_cert_file_and_no_stranger(receiver, send, tmp_path, monkeypatch):
    certificate, key = self_signed(tmp_path)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    plain = receiver.get_request
    receiver.get_request = lambda: (context.wrap_socket((taken := plain())[0], server_side=True), taken[1])
    receiver.url = receiver.url.replace("http:", "https:")
    assert send() is not None
    assert receiver.calls.empty()
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert send() is None


@pytest.mark.parametrize(
    ("url", "allowed"),
    [
        ("https://erp.example/hook", True),
        ("http://ERP.example:8080/hook?a=b", True),
        ("https://cad.example:8443/", True),
        ("https://cad.example/", False),
        ("https://erp.example.other.example/", False),
        ("https://erp.example@other.example/", False),
        ("https://other.example\\.erp.example/", False),
        ("https://erp.example/a\r\nb", False),
        ("https://erp.example:99999/", False),
        ("ftp://erp.example/", False),
        ("erp.example/hook", False),
        ("http://[", False),
        ("", False),
    ],
)
def test_only_listed_hosts_are_allowed(url, allowed):
    """This only reads the text: nothing is looked up or called."""
    assert (refusal(url, ("erp.example", "cad.example:8443")) is None) == allowed
    assert refusal(url, ())
