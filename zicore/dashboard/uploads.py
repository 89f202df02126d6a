"""A visitor's own file. It stays in this visit's memory, and replaces nothing until it reads."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import streamlit as st

from zicore.dashboard import settings
from zicore.dashboard.work import Work
from zicore.errors import ZicoreError
from zicore.jobs.pool import LONG, QUICK
from zicore.readers import Reading, ReadOptions, inspect_file

_QUICK_BYTES = 1_000_000


@dataclass(frozen=True)
class File:
    name: str
    data: bytes


@dataclass(frozen=True)
class Upload:
    file: File
    options: ReadOptions = field(default_factory=ReadOptions)
    attributes: File | None = None
    reading: Reading | None = None
    failure: str | None = None
    """Why it gave no network; None also before it has been read."""

    @property
    def unread(self) -> bool:
        return self.reading is None and self.failure is None


def in_use() -> Upload | None:
    """The last upload that gave a network."""
    upload: Upload | None = st.session_state.get("upload")
    return upload


def attempt() -> Upload | None:
    """A newer one that has not."""
    upload: Upload | None = st.session_state.get("attempt")
    return upload


def latest() -> Upload | None:
    """The one that a change of options applies to."""
    return attempt() or in_use()


def offer(file: File, attributes: File | None = None) -> None:
    st.session_state["attempt"] = Upload(file, attributes=attributes)


def revise(**changes: Any) -> None:
    """Try the latest file again, with other `options` or `attributes`."""
    if (upload := latest()) is not None:
        st.session_state["attempt"] = replace(upload, reading=None, failure=None, **changes)


def dismiss() -> None:
    st.session_state.pop("attempt", None)


def settle(work: Work) -> None:
    """Read what is waiting, and put it in use if it gives a network."""
    _offer_opening_file()
    wanted = settings.direction_and_loops()
    current, tried = in_use(), attempt()
    if tried is not None and (tried.unread or _differs(tried, wanted)):
        tried = st.session_state["attempt"] = _read(work, tried, wanted)
        if tried.failure is None:
            _adopt(tried, current)
    current = in_use()
    if (
        current is not None
        and settings.DATASET.get() == settings.UPLOAD
        and _differs(current, wanted)
    ):
        again = _read(work, current, wanted)
        if again.failure is None:
            st.session_state["upload"] = again
        else:
            st.session_state.setdefault("attempt", again)


def _offer_opening_file() -> None:
    """The FILE of `zicore app FILE`, unless the address asks for a dataset."""
    path = settings.opening().get("file")
    if path and settings.DATASET.get() == settings.UPLOAD and latest() is None:
        try:
            offer(File(Path(path).name, Path(path).read_bytes()))
        except OSError as error:
            failure = f"It cannot be opened: {error.strerror}. Upload it instead."
            st.session_state["attempt"] = Upload(File(Path(path).name, b""), failure=failure)
        settings.DATASET.set(settings.DATASET.default)


def _adopt(upload: Upload, before: Upload | None) -> None:
    st.session_state["upload"] = upload
    dismiss()
    settings.DATASET.set(settings.UPLOAD)
    if before is None or before.file is not upload.file:
        settings.WINDOW.set(None)


def _differs(upload: Upload, wanted: dict[str, Any]) -> bool:
    return replace(upload.options, **wanted) != upload.options


def _read(work: Work, upload: Upload, wanted: dict[str, Any]) -> Upload:
    options, file = replace(upload.options, **wanted), upload.file
    second = upload.attributes.data if upload.attributes else None
    lane = QUICK if len(file.data) + len(second or b"") < _QUICK_BYTES else LONG
    job = work.start(inspect_file, file.data, file.name, options, second, lane=lane, private=True)
    try:
        reading: Reading = work.wait(job, "Reading the file")
    except ZicoreError as error:
        return replace(upload, options=options, reading=None, failure=str(error))
    return replace(upload, options=options, reading=reading, failure=reading.error)
