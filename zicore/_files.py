"""Files on disk: where the app and the sample data lie, and how a result is written."""

import errno
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path

from zicore.errors import ZicoreError

_PACKAGE = Path(__file__).resolve().parent

# Inside the package in a wheel, and beside it in a checkout.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
SAMPLE_FOLDER = APP_FOLDER / "sample_data"

STUDY_MANIFEST = "zicore-study.json"
DEFAULT_DATASET = "HS12"
OPENING_VARIABLE = "ZICORE_OPENING"
"""Carries the file and the settings of `zicore app` to the dashboard, as JSON."""


def expanded(path: str | PathLike[str]) -> Path:
    """With a leading ~ as the home folder. `Path.expanduser` would fail on a name such as ~old."""
    return Path(os.path.expanduser(path))  # noqa: PTH111


def is_file(path: object) -> bool:
    """False also for what is no path, or is too long for one."""
    return isinstance(path, str | PathLike) and os.path.isfile(expanded(path))  # noqa: PTH113


def check_output(
    out: str | PathLike[str], inputs: Iterable[str | PathLike[str]], endings: Sequence[str] = ()
) -> None:
    """Refuse, before any work, an output that cannot be written as it is named.

    Nor may it be an input, by any spelling, link or letter case.
    """
    path = expanded(out).absolute()
    if str(out).endswith(("/", os.sep)) or os.path.isdir(path):  # noqa: PTH112
        raise ZicoreError(f"Cannot write {str(out)!r}: it is a folder. Check the path.")
    if any(_same_file(out, given) for given in inputs):
        raise ZicoreError(
            f"The output {path.name} is one of the inputs, and would be overwritten. "
            "Give the output another name."
        )
    if endings and path.suffix and path.suffix.lower() not in endings:
        raise ZicoreError(
            f"This cannot be written as {path.suffix}. End the name in {' or '.join(endings)}."
        )
    if not os.path.exists(path) or is_file(path):  # noqa: PTH110  (a pipe needs no folder)
        check_folder(path.resolve().parent)


def check_folder(folder: Path) -> None:
    """Refuse a folder that can neither be written to nor be made. Only trying can tell."""
    nearest = next(filter(os.path.exists, [folder, *folder.absolute().parents]))
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise ZicoreError(f"Cannot write to {folder}: {error.strerror}. Check the path.") from error


def _same_file(one: str | PathLike[str], other: str | PathLike[str]) -> bool:
    with suppress(OSError, ValueError):
        return expanded(one).resolve().samefile(expanded(other))
    return False


def write_whole(out: str | PathLike[str], data: bytes) -> None:
    """Write a file whole or not at all: what was there stays until the new one is complete."""
    path = expanded(out)
    try:
        if path.exists() and not path.is_file():  # such as a pipe, which cannot be replaced
            path.write_bytes(data)
            return
        path = path.resolve()
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".zicore-{secrets.token_hex(8)}")
        try:
            with draft.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise ZicoreError(f"Cannot write {out}: the disk is full. Free some space.") from error
        reason = error.strerror or error
        raise ZicoreError(f"Cannot write {out}: {reason}. Check the path.") from error
