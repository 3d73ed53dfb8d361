"""Tell workers that there is work. A message may be lost or repeated: the database is the record."""

import logging
import os
import queue
import threading
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from celery import Celery
from kombu.transport import TRANSPORT_ALIASES

from service.jobs.outages import broker_cause
from service.settings.urls import broker_address
from solvers import SOLVER_VERSION

log = logging.getLogger(__name__)

SOLVE_TASK = "soilplate.solve"
QUEUE = f"soilplate.solver-{SOLVER_VERSION}"

# A woken worker works through the whole queue, so a batch needs only enough messages to wake them all.
_MESSAGES_AT_ONCE = 64
_TIMEOUT_SECONDS = 2
_PROBE_QUEUE = "soilplate.probe"


def make_celery(broker_url: str) -> Celery:
    # Celery lets these overrule its configuration, and they may be set for another application.
    for name in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[name]
    TRANSPORT_ALIASES["sqla"] = "service.jobs.embedded_broker:Transport"
    url, transport_options = broker_address(broker_url)
    celery = Celery("soilplate", broker=url, set_as_current=False, fixups=[])
    celery.conf.update(
        accept_content=["json"],
        task_serializer="json",
        task_default_queue=QUEUE,
        task_ignore_result=True,
        task_publish_retry=False,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=True,  # we have none; unset, it warns
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        broker_transport_options={
            "max_retries": 0,
            "ack_emulation": False,  # two more trips to Redis, to keep a message that may as well be lost
            "socket_connect_timeout": _TIMEOUT_SECONDS,
            "socket_timeout": _TIMEOUT_SECONDS,
            "socket_keepalive": True,
            **transport_options,
        },
    )
    return celery


class Broker:
    """Publishes from a thread of its own, so that no request waits for a broker that is down."""

    def __init__(self, celery: Celery) -> None:
        self._celery = celery
        self._keys: queue.Queue[str] = queue.Queue(maxsize=2 * _MESSAGES_AT_ONCE)
        threading.Thread(target=self._publish, name="publisher", daemon=True).start()

    def announce(self, keys: Iterable[str]) -> None:
        """Call this after the commit that queues these computations, or a moment before it."""
        with suppress(queue.Full):
            for key in islice(keys, _MESSAGES_AT_ONCE):
                self._keys.put_nowait(key)

    def fault(self) -> Exception | None:
        """Why it takes no message, if it takes none. One that is read-only or full still answers."""
        try:
            with self._celery.connection_for_write() as connection:
                channel = connection.default_channel
                channel.queue_declare(_PROBE_QUEUE)
                connection.Producer(channel).publish("", routing_key=_PROBE_QUEUE)
                channel.queue_purge(_PROBE_QUEUE)
        except Exception as error:  # each transport has errors of its own
            return error
        return None

    def _publish(self) -> None:
        failing = False
        while True:
            key = self._keys.get()
            try:
                # Celery's protocol, less all that `send_task` takes as long again to fill in.
                with self._celery.producer_pool.acquire(block=True) as producer:
                    producer.publish(
                        [[key], {}, {}],
                        headers={"task": SOLVE_TASK, "id": key},
                        routing_key=QUEUE,
                        declare=[self._celery.amqp.default_queue],
                    )
                failing = False
            except Exception as error:
                if not failing:
                    log.warning("broker unavailable", extra={"cause": broker_cause(error)})
                failing = True
