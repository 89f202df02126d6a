"""Finds published files on this computer, and downloads them on request."""

import hashlib
import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from zicore._types import Progress, no_progress
from zicore.datasets import catalogue
from zicore.datasets.catalogue import Dataset, look_up
from zicore.errors import ReadError

_TIMEOUT_SECONDS = 30


def at_hand(code: str) -> bool:
    """Whether the dataset loads without a download."""
    entry = look_up(code)
    return entry.bundled or _intact_copy(entry.file, entry.sha256) is not None


def fetch(code: str, progress: Progress = no_progress) -> None:
    """Download the dataset into the user's cache, unless it is at hand."""
    entry = look_up(code)
    if not at_hand(code):
        if not _download(entry.file, entry.sha256, progress):
            raise ReadError(
                f"The download of {entry.code} failed, or did not give the published file. "
                + how_to_get(entry)
            )
        if entry.metadata:
            # The network is whole without its attributes, so a failure here is no error.
            _download(*entry.metadata, no_progress)
    progress(1.0)


def stored(file: str, sha256: str) -> bytes | None:
    """The bytes of a published file, from $ZICORE_DATA or else the cache, if they are intact."""
    path = _intact_copy(file, sha256)
    return None if path is None else path.read_bytes()


def _intact_copy(file: str, sha256: str) -> Path | None:
    own = os.environ.get("ZICORE_DATA")
    for folder in [Path(own).expanduser(), cache_folder()] if own else [cache_folder()]:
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
    import pooch  # Slow to import, and bundled networks never need it.

    return Path(pooch.os_cache("zicore"))


class _Bar:
    """A `Progress` in the shape of the progress bar that pooch drives."""

    def __init__(self, progress: Progress) -> None:
        self.total = 0
        self._done = 0
        self._progress = progress

    def update(self, size: int) -> None:
        self._done += size
        if self.total:
            self._progress(min(self._done / self.total, 1.0))

    def reset(self) -> None:
        self._done = 0

    def close(self) -> None:
        """pooch calls this at the end; there is nothing to release."""


def _download(file: str, sha256: str, progress: Progress) -> bool:
    import pooch

    downloader = pooch.HTTPDownloader(progressbar=_Bar(progress), timeout=_TIMEOUT_SECONDS)
    pooch.get_logger().setLevel("WARNING")
    try:
        pooch.retrieve(
            catalogue.ADDRESS + file, sha256, file, cache_folder(), downloader=downloader
        )
    except (OSError, ValueError) as error:
        # pooch reports a wrong checksum as a plain ValueError; subclasses come from `progress`.
        if isinstance(error, OSError) or type(error) is ValueError:
            return False
        raise
    return True
