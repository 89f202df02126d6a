"""A visitor's own file. It stays in memory, and replaces nothing until it is read without doubt."""

import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import streamlit as st

from zicore.dashboard import settings
from zicore.dashboard.shelf import KEPT_MINUTES, Shelf, Store
from zicore.dashboard.work import Work
from zicore.errors import ZicoreError
from zicore.exports.recipe import Recipe
from zicore.jobs.lanes import LONG, QUICK
from zicore.readers import Files, Inspection, ReadOptions, inspect_files

_QUICK_BYTES = 1_000_000
# Roughly what a network needs for each node, link and timed row.
_NODE_BYTES, _LINK_BYTES, _EVENT_BYTES = 100, 24, 24


@dataclass(frozen=True)
class File:
    name: str
    data: bytes


@dataclass(frozen=True)
class Upload:
    file: File
    options: ReadOptions = field(default_factory=ReadOptions)
    attributes: File | None = None
    reading: Inspection | None = None
    failure: str | None = None
    """Why it gave no network; None also before it has been read."""
    more: tuple[File, ...] = ()
    """Further files that were given with the first."""
    confirmed: bool = False
    """Whether the visitor has picked this reading, and so has seen any doubts."""

    @property
    def unread(self) -> bool:
        return self.reading is None and self.failure is None

    @property
    def in_doubt(self) -> bool:
        network = self.reading and self.reading.network
        return bool(network and network.doubts and not self.confirmed)

    @property
    def files(self) -> Files:
        members = tuple((file.name, file.data) for file in (self.file, *self.more))
        return Files(members, self.attributes.data if self.attributes else None)

    @property
    def name(self) -> str:
        return self.files.name

    @property
    def recipe(self) -> Recipe:
        return Recipe(
            self.name,
            self.reading.dataset if self.reading else None,
            self.options,
            self.attributes.name if self.attributes else None,
            files=tuple(file.name for file in (self.file, *self.more)) if self.more else (),
        )

    @property
    def size(self) -> int:
        """About how many bytes it holds."""
        size = sum(len(file.data) for file in (self.file, *self.more, self.attributes) if file)
        if self.reading is not None:
            for network in {self.reading.network, *(r.network for r in self.reading.readings)}:
                if network is not None:
                    events = 0 if network.events is None else len(network.events.time)
                    size += _NODE_BYTES * network.nodes + _LINK_BYTES * network.links
                    size += _EVENT_BYTES * events
        return size


STORE: Store[Upload] = Store()


def in_use() -> Upload | None:
    """The last upload that gave a network."""
    return _shelf().items.get("in use")


def attempt() -> Upload | None:
    """A newer one that is unread, was refused, or waits for the visitor to pick a reading."""
    upload: Upload | None = st.session_state.get("attempt")
    return upload or _shelf().items.get("attempt")


def latest() -> Upload | None:
    """The one that a change of options applies to."""
    return attempt() or in_use()


def offer(file: File, attributes: File | None = None) -> None:
    st.session_state["attempt"] = Upload(file, attributes=attributes)


def offer_all(files: list[File]) -> None:
    st.session_state["attempt"] = Upload(files[0], more=tuple(files[1:]))


def revise(**changes: Any) -> None:
    """Try the latest file again, with other `options` or `attributes`."""
    if (upload := latest()) is not None:
        changes = {"confirmed": upload.confirmed and "options" not in changes} | changes
        st.session_state["attempt"] = replace(upload, reading=None, failure=None, **changes)


def project(side: str) -> None:
    if (upload := in_use()) is not None:
        dismiss()
        revise(options=replace(upload.options, project=side), confirmed=upload.confirmed)


def choose(place: int) -> None:
    """A button holds a reading by its place, so that it keeps no network from expiring."""
    if (upload := attempt()) is None or upload.reading is None:
        return
    options = ReadOptions.of(upload.reading.readings[place].options)
    if options.directed is not None:
        settings.DIRECTION.set("directed" if options.directed else "undirected")
    revise(options=options, confirmed=True)


def dismiss() -> None:
    st.session_state.pop("attempt", None)
    _shelf().items.pop("attempt", None)


def keep_pairs(file: File, network_title: str) -> None:
    if not STORE.put(_shelf(), "pairs", Upload(file)):
        raise ZicoreError(_no_room())
    st.session_state["pairs are for"] = network_title


def pairs_for(network_title: str) -> File | None:
    kept = _shelf().items.get("pairs")
    return kept.file if kept and st.session_state.get("pairs are for") == network_title else None


def drop_pairs() -> None:
    _shelf().items.pop("pairs", None)


def settle(work: Work) -> None:
    """Read what is waiting, and put it in use if it gives a network that is not in doubt."""
    _note_the_click()
    _shelf().on_expiry = work.forgetter()
    _offer_opening_file()
    wanted = settings.direction_and_loops()
    current, tried = in_use(), attempt()
    if tried is not None and (tried.unread or (tried.reading and _differs(tried, wanted))):
        st.session_state.pop("attempt", None)
        tried = _as_attempt(tried)
        if tried.unread or tried.reading:
            tried = _as_attempt(_read(work, tried, wanted))
        if tried.failure is None and not tried.in_doubt:
            _adopt(tried, current)
    current = in_use()
    shown = current is not None and settings.DATASET.get() == settings.UPLOAD
    if current is not None and shown and _differs(current, wanted):
        again = _read(work, current, wanted)
        if again.failure is None:
            _shelf().items["in use"] = again
        else:
            _shelf().items.setdefault("attempt", again)


def _shelf() -> Shelf[Upload]:
    if "shelf" not in st.session_state:
        st.session_state["shelf"] = STORE.new_shelf()
    shelf: Shelf[Upload] = st.session_state["shelf"]
    return shelf


def _note_the_click() -> None:
    shelf = _shelf()
    shelf.used = time.monotonic()
    if shelf.expired:
        shelf.expired = False
        st.warning(
            f"Your upload was removed from memory after {KEPT_MINUTES} minutes without a click. "
            "Upload it again to go on with it."
        )
        if settings.DATASET.get() == settings.UPLOAD:
            settings.DATASET.set(settings.DATASET.default)
        st.session_state.pop("shown", None)


def _as_attempt(upload: Upload) -> Upload:
    """`upload`, or an empty one that says why there is no room for it."""
    if not STORE.put(_shelf(), "attempt", upload):
        upload = _shelf().items["attempt"] = Upload(File(upload.name, b""), failure=_no_room())
    return upload


def _no_room() -> str:
    return (
        f"All visitors' uploads together may take {STORE.megabytes:,} MB of this server's "
        "memory, and there is no room for this one. Try a smaller file, or try again later."
    )


def _offer_opening_file() -> None:
    """The FILE of `zicore app FILE`, unless the address asks for a dataset."""
    path = settings.opening().get("file")
    if path and settings.DATASET.get() == settings.UPLOAD and latest() is None:
        try:
            offer(File(Path(path).name, Path(path).read_bytes()))
        except OSError as error:
            failure = f"It cannot be opened: {error.strerror}. Upload it instead."
            _shelf().items["attempt"] = Upload(File(Path(path).name, b""), failure=failure)
        settings.DATASET.set(settings.DATASET.default)


def _adopt(upload: Upload, before: Upload | None) -> None:
    _shelf().items["in use"] = upload
    dismiss()
    settings.DATASET.set(settings.UPLOAD)
    if before is None or before.file is not upload.file:
        settings.WINDOW.set(None)


def _differs(upload: Upload, wanted: dict[str, Any]) -> bool:
    return replace(upload.options, **wanted) != upload.options


def _read(work: Work, upload: Upload, wanted: dict[str, Any]) -> Upload:
    options, files = replace(upload.options, **wanted), upload.files
    lane = QUICK if files.size < _QUICK_BYTES else LONG
    job = work.start(inspect_files, files, options, lane=lane, private=True)
    try:
        reading: Inspection = work.wait(job, "Reading the file")
    except ZicoreError as error:
        return replace(upload, options=options, reading=None, failure=str(error))
    return replace(upload, options=options, reading=reading, failure=reading.error)
