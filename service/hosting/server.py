"""The HTTP server: Waitress, with threads enough that held requests cannot crowd out the others."""

import socket
import sys
import threading
import time
from contextlib import suppress
from typing import Any

import waitress

from service.api.heavy import MOST_WAITING
from service.api.limits import MAX_BATCH_BYTES
from service.hosting.refusals import Channel
from service.hosting.threads import Dispatcher
from service.settings import SetupError

_WORKING_THREADS = 32
_WINDOWS = sys.platform == "win32"


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        raise SetupError(
            f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --port or --host."
        ) from None


def _allow_open_files(count: int) -> None:
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < count:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (count if hard < 0 else min(count, hard), hard))


class Server:
    def __init__(self, app: Any, listener: socket.socket, waiting_clients: int) -> None:
        connections = 500 if _WINDOWS else waiting_clients + 2000  # Windows' select() takes 512
        _allow_open_files(2 * connections)
        # While one thread validates a big batch, the others get the interpreter back this soon.
        sys.setswitchinterval(0.001)
        self._server = waitress.create_server(
            app,
            sockets=[listener],
            ident="soilplate",
            _dispatcher=Dispatcher(waiting_clients + MOST_WAITING + _WORKING_THREADS),
            connection_limit=connections,
            asyncore_use_poll=not _WINDOWS,
            channel_request_lookahead=1,  # lets a held request see that its client has left
            clear_untrusted_proxy_headers=False,  # never trusted, but they tell that a caller is not local
            # Above each address's own limit, which its 413 then names.
            max_request_body_size=4 * MAX_BATCH_BYTES,
            recv_bytes=2**16,
            # What a slow client has yet to read goes to a temporary file, and holds no thread.
            outbuf_high_watermark=2**31,
        )
        self._server.channel_class = Channel
        threading.Thread(target=self._server.run, name="http", daemon=True).start()

    def drain(self, seconds: float) -> None:
        """Take no more connections, and let the requests under way finish."""
        self._server.accepting = False
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and any(
            channel.requests or channel.total_outbufs_len
            for channel in list(self._server.active_channels.values())
        ):
            time.sleep(0.02)
