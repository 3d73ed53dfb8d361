"""JSON and YAML documents, read strictly: what could be read two ways is refused."""

import json
import re
from collections.abc import Callable
from typing import Any, TypeVar

from service.formats.document_rules import MAX_DEPTH, NOT_TEXT, TOO_DEEP, repeated_key
from service.formats.text import UnreadableDocument, decode

__all__ = ["MAX_DEPTH", "UnreadableDocument", "check_count", "read_and_do", "read_document"]

T = TypeVar("T")

_TOKEN = re.compile(r'(?P<text>"(?:[^"\\]|\\.)*+")(?P<colon>\s*:)?|[\[\]{}]|NaN|-?Infinity|[0-9]{400,}')
_SUSPECT_ESCAPE = re.compile(r"\\u(?:0000|[dD][89a-fA-F])")
# Each costs up to 200 bytes of memory for the 3 of its text. A batch of 32 MiB that is all points has fewer.
_MOST_COLLECTIONS, _MOST_VALUES = 2_500_000, 6_000_000


def check_count(data: bytes) -> None:
    """Before anything is built. The marks are counted within texts too, where no document has millions."""
    if len(data) > _MOST_COLLECTIONS:
        if data.count(b"{") + data.count(b"[") > _MOST_COLLECTIONS:
            raise UnreadableDocument(_too_many(_MOST_COLLECTIONS, "objects and lists"))
        if data.count(b",") > _MOST_VALUES:
            raise UnreadableDocument(_too_many(_MOST_VALUES, "values"))


def _too_many(most: int, things: str) -> str:
    return f"The document holds more than {most:,} {things}. Split it into smaller batches."


def read_document(data: bytes, yaml: bool = False) -> Any:
    """Dicts, lists, texts, numbers, booleans and None. Raises `UnreadableDocument`."""
    check_count(data)
    text, _ = decode(data)
    if not text.strip():
        raise UnreadableDocument("The document is empty.")
    if text.lstrip().startswith("```"):
        raise UnreadableDocument("Remove the lines of ``` above and below the document.")
    if yaml:
        from service.formats.yaml_documents import read_yaml

        return read_yaml(text)
    try:
        document = json.loads(text, object_pairs_hook=_unique, parse_constant=_refuse)
    except json.JSONDecodeError as error:
        raise UnreadableDocument(_explained(error), error.lineno, error.colno) from None
    except (ValueError, RecursionError):
        _locate_fault(text)
        raise UnreadableDocument("This is not valid JSON.") from None
    if _too_deep(document) or _SUSPECT_ESCAPE.search(text):
        _locate_fault(text)
    return document


def read_and_do(work: Callable[[Any], T], data: bytes, yaml: bool) -> T:
    """For a side process, so that the document never becomes objects in the API's own."""
    return work(read_document(data, yaml))


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise ValueError
    return found


def _refuse(constant: str) -> None:
    raise ValueError


def _too_deep(document: Any) -> bool:
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MAX_DEPTH):
        level = [
            item
            for holder in level
            for item in (holder.values() if type(holder) is dict else holder)
            if type(item) is dict or type(item) is list
        ]
    return bool(level)


def _locate_fault(text: str) -> None:
    """Raise at the first thing that JSON's grammar lets by and we do not: the parser gives no place."""
    keys: list[set[str]] = []
    for token in _TOKEN.finditer(text):
        fault = None
        if token["text"]:
            content = json.loads(token["text"], strict=False)
            if NOT_TEXT.search(content):
                fault = "This text holds a character that is not text."
            elif token["colon"] and keys:
                if content in keys[-1]:
                    fault = repeated_key(content)
                keys[-1].add(content)
        elif token[0] in "[{":
            keys.append(set())
            if len(keys) > MAX_DEPTH:
                fault = TOO_DEEP
        elif token[0] in "]}":
            keys.pop()
        else:
            fault = f"{token[0][:20]} is not a number that can be computed with."
        if fault:
            raise UnreadableDocument.at(text, token.start(), fault)


def _explained(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos : error.pos + 20]
    if not after.strip():
        mend = "The document ends too soon."
    elif (before.endswith(",") and after[0] in "]}") or re.match(r",\s*[\]}]", after):
        mend = "Remove the comma before the closing bracket."
    elif after.startswith(("//", "/*", "#")):
        mend = "JSON has no comments."
    elif after[0] in "'“”„‘’":
        mend = 'Use straight double quotes (").'
    elif after[0].isspace():
        mend = f"Replace the special space or line break (U+{ord(after[0]):04X}) with a plain space."
    elif re.search(r"[0-9],$", before[-2:]) and after[0].isdigit():
        mend = 'A number with a decimal comma goes in quotes: "0,5".'
    elif before[-1:].isdigit() and after[0].isalpha():
        mend = 'A number with a unit goes in quotes: "25 MPa".'
    else:
        mend = ""
    return f"This is not valid JSON: {error.msg.removesuffix(' at')}. {mend}".strip()
