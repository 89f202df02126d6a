"""Results of work on the catalogue's networks, kept on disk so that they outlast a restart."""

import hashlib
import json
import os
import pickle
import sqlite3
from collections.abc import Hashable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import diskcache
import platformdirs

import zicore

FOLDER_VARIABLE = "ZICORE_RESULTS"
MOST_BYTES = 500_000_000

_LIBRARIES = ("numpy", "scipy", "pandas", "igraph", "leidenalg", "plotly")
# A disk that is full or read-only costs only time. A TypeError is a key that holds an object.
_NOT_KEPT = (OSError, sqlite3.Error, diskcache.Timeout, TypeError)


def load(key: Hashable) -> tuple[Any, int] | None:
    """The result and its size in bytes, if it is there."""
    with suppress(*_NOT_KEPT, pickle.UnpicklingError, EOFError):
        if data := _store().get(_name(key)):
            return pickle.loads(data)[1], len(data)
    return None


def keep(key: Hashable, message: bytes) -> None:
    """Store a worker's last message, which holds the result."""
    with suppress(*_NOT_KEPT):
        _store().set(_name(key), message)


@cache
def _store() -> Any:
    folder = os.environ.get(FOLDER_VARIABLE) or platformdirs.user_cache_path("zicore") / "results"
    return diskcache.Cache(folder, timeout=2, size_limit=MOST_BYTES)


def _name(key: Hashable) -> str:
    return hashlib.sha256(json.dumps([_code_version(), key]).encode()).hexdigest()


@cache
def _code_version() -> str:
    """Any change to zicore's code, or to a library that decides numbers, makes results anew."""
    digest = hashlib.sha256(repr([version(name) for name in _LIBRARIES]).encode())
    for path in sorted(Path(zicore.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()
