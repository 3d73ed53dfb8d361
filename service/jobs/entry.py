"""A problem in the form in which it is stored."""

import hashlib
from dataclasses import dataclass

from service.jobs.documents import compact
from service.problems import LoadedProblem
from service.schema.repeats import JsonWriter

_AS_SUBMITTED, _NORMALISED = JsonWriter(), JsonWriter()


@dataclass(frozen=True)
class Entry:
    """A valid problem, with its documents as JSON text so that no time goes on them in a transaction."""

    type: str
    identity: str  # a digest of it
    submitted: str
    normalised: str
    swept: str | None = None

    @classmethod
    def of(cls, submitted: object, loaded: LoadedProblem, swept: object = None) -> "Entry":
        """`loaded` is what `load_problem` made of `submitted`."""
        values = None if swept is None else compact(swept)
        digest = hashlib.sha256(loaded.identity.encode()).hexdigest()
        documents = _json(_AS_SUBMITTED, submitted), _json(_NORMALISED, loaded.normalised)
        return cls(loaded.type, digest, *documents, values)


def _json(write: JsonWriter, checked: object) -> str:
    """Ten times as quick as `compact`, but it would write a number that is not finite as null."""
    try:
        return write(checked)
    except TypeError:  # a whole number of twenty digits
        return compact(checked)
