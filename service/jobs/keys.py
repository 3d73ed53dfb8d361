"""API keys. Only a digest is stored: 256 random bits need no salt or slow hash."""

import hashlib
import secrets
from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from service.jobs.database import Database, Now
from service.jobs.database.prepared import Prepared
from service.jobs.tables import api_keys

DEFAULT_WORKSPACE = "default"
"""The workspace of jobs that were submitted before any key was made."""

_k = api_keys.c
_WORKSPACE = Prepared(
    sa.select(_k.workspace).where(_k.digest == sa.bindparam("digest"), _k.revoked_at.is_(None))
)
_ANY = Prepared(sa.select(sa.exists().select_from(api_keys)))


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()


def create_key(database: Database, name: str, workspace: str) -> tuple[str, str]:
    """Return the key's id and the key, which starts with it so that a leaked key can be looked up."""
    key_id = secrets.token_hex(6)
    key = f"sp_{key_id}_{secrets.token_hex(32)}"
    row = {"id": key_id, "digest": _digest(key), "name": name, "workspace": workspace}
    with database.write() as connection:
        connection.execute(api_keys.insert().values(created_at=Now(), **row))
    return key_id, key


def list_keys(database: Database) -> Sequence[Any]:
    return database.read(sa.select(api_keys).order_by(_k.created_at))


def revoke_key(database: Database, key_id: str) -> None:
    with database.write() as connection:
        in_use = api_keys.update().where(_k.id == key_id, _k.revoked_at.is_(None))
        connection.execute(in_use.values(revoked_at=Now()))


def workspace_of(database: Database, key: str) -> str | None:
    return next((row.workspace for row in database.read(_WORKSPACE, {"digest": _digest(key)})), None)


def any_key_was_made(database: Database) -> bool:
    return bool(database.read(_ANY)[0][0])
