"""Finds published files on this computer, and downloads them on request."""

import hashlib
import os
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from pathlib import Path

import platformdirs

from zicore._files import expanded, write_whole
from zicore._types import Progress, no_progress
from zicore.datasets import catalogue
from zicore.datasets.catalogue import Dataset, look_up
from zicore.errors import ReadError, ZicoreError

MIRRORS = {
    catalogue.ADDRESS: [
        "https://raw.githubusercontent.com/SocioPatterns/sociopatterns.github.io/HEAD/assets/data/"
    ]
}
"""Where else a site's files are. For SocioPatterns, that is the repository behind it."""

_TIMEOUT_SECONDS = 30
_MOST_CHUNKS = 1000  # of 64 kB, and so far more than any published file has


def at_hand(code: str) -> bool:
    """Whether the dataset loads without a download."""
    entry = look_up(code)
    return entry.bundled or _intact_copy(entry.file, entry.sha256) is not None


def fetch(code: str, progress: Progress = no_progress) -> list[str]:
    """Download what is missing of the dataset into the user's cache, and return any notes."""
    entry, notes = look_up(code), []
    if not entry.bundled:
        if cause := _download(entry.file, entry.sha256, progress):
            raise ReadError(f"The download of {entry.code} failed: {cause}. {how_to_get(entry)}")
        # The network is whole without its attributes.
        if entry.metadata and (cause := _download(*entry.metadata, no_progress)):
            notes.append(f"The download of {entry.code}'s node attributes failed: {cause}.")
    progress(1.0)
    return notes


def stored(file: str, sha256: str) -> bytes | None:
    """The bytes of a published file, from $ZICORE_DATA or else the cache, if they are intact."""
    path = _intact_copy(file, sha256)
    return None if path is None else path.read_bytes()


def _intact_copy(file: str, sha256: str) -> Path | None:
    own = os.environ.get("ZICORE_DATA")
    for folder in [expanded(own), cache_folder()] if own else [cache_folder()]:
        with suppress(OSError):
            status = (path := folder / file).stat()
            if _checksum(path, status.st_size, status.st_ctime_ns, status.st_mtime_ns) == sha256:
                return path
    return None


@lru_cache(maxsize=64)
def _checksum(path: Path, *version: int) -> str:
    """Kept while the file stays as it is, since every click on a page asks what is at hand."""
    return hashlib.sha256(path.read_bytes()).hexdigest()


def how_to_get(entry: Dataset) -> str:
    return (
        f"Get {entry.file} from {entry.url} and open it as it is, "
        "or put it unchanged in the folder that ZICORE_DATA names."
    )


def cache_folder() -> Path:
    return platformdirs.user_cache_path("zicore")


def _download(file: str, sha256: str, progress: Progress) -> str:
    """Put a published file into the cache, unless it is at hand. Returns the cause of a failure."""
    import requests  # Slow to import, and bundled networks never need it.

    if _intact_copy(file, sha256):
        return ""
    causes = []
    for address in (catalogue.ADDRESS, *MIRRORS.get(catalogue.ADDRESS, ())):
        data = bytearray()
        try:
            with requests.get(address + file, stream=True, timeout=_TIMEOUT_SECONDS) as response:
                response.raise_for_status()
                for chunk in islice(response.iter_content(2**16), _MOST_CHUNKS):
                    data += chunk
                    progress(len(data) / (len(data) + (response.raw.length_remaining or 1)))
        except requests.RequestException as error:
            causes.append(f"{address} gives {error}")
            continue
        if hashlib.sha256(data).hexdigest() == sha256:
            try:
                write_whole(cache_folder() / file, bytes(data))
            except ZicoreError as error:
                return str(error).removesuffix(".")
            return ""
        causes.append(
            f"what came from {address} is not the published file, since its checksum differs, "
            "as on a network that wants a login first"
        )
    return "; ".join(causes)
