"""Read a request's body."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

from flask import request

from service.api.errors import Refusal
from service.api.heavy import side_process
from service.api.limits import MAX_BODY_BYTES
from service.formats.documents import check_count, read_and_do, read_document

T = TypeVar("T")

# Of problems in JSON: checking more would keep the API process from other callers for over 0.1 s.
LIGHT_BYTES = 2**16


def _check_length(limit: int) -> None:
    request.max_content_length = limit
    if (request.content_length or 0) > limit:
        raise Refusal(413, f"The body has {request.content_length:,} bytes, and the limit here is {limit:,}.")


def read_bytes(limit: int = MAX_BODY_BYTES) -> bytes:
    _check_length(limit)
    return request.get_data()


def on_body(work: Callable[[Any], T], limit: int = MAX_BODY_BYTES) -> T:
    """`work(document)`; in a side process if the body is large, or stands for much.

    The body is YAML if the content type says so, and else JSON: `curl -d` and many tools mislabel it.
    """
    yaml = request.mimetype.endswith("yaml")
    _check_length(min(limit, MAX_BODY_BYTES) if yaml else limit)  # YAML is read far more slowly
    if (request.content_length or 0) <= LIGHT_BYTES:
        data = request.get_data()
        document = read_document(data, yaml)
        has_aliases = yaml and b"&" in data and b"*" in data
        if not has_aliases and len(data) * _combinations(document) <= LIGHT_BYTES:
            return work(document)
    with side_process() as side:
        check_count(data := request.get_data())  # which is quicker than a process's start
        return side.call(read_and_do, work, data, yaml)


def _combinations(document: Any) -> int:
    sweep = document.get("sweep") if isinstance(document, dict) else None
    lists = sweep.values() if isinstance(sweep, dict) else ()
    return math.prod(len(values) for values in lists if isinstance(values, list))
