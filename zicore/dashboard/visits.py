"""What the server remembers: a `Visit` for each browser, and a `Tab` for each of its tabs.

A visit holds all of the visitor's own data, in memory, for a limited time and within a limit on
all visits together. It is found by the browser's cookie. Without one, each tab has its own.
"""

import os
import threading
import time
from dataclasses import dataclass
from secrets import token_hex
from typing import Any

import streamlit as st

from zicore._files import DEFAULT_DATASET
from zicore.dashboard.jobs.pool import shared_pool
from zicore.dashboard.server import COOKIE
from zicore.errors import LimitError
from zicore.network import Network
from zicore.readers import Inspection
from zicore.study import Settings, Study

KEPT_MINUTES = 60
"""After a visitor's last click."""
SWEEP_SECONDS = 30
MEMORY_VARIABLE = "ZICORE_UPLOADS_MB"
_USUAL_MEGABYTES = 2000
# Roughly what a network needs for each node, link and timed row.
_NODE_BYTES, _LINK_BYTES, _EVENT_BYTES = 100, 24, 24

_visits: dict[str, "Visit"] = {}
_lock = threading.Lock()


@dataclass(frozen=True)
class Kept:
    """A network of the visit."""

    study: Study
    reading: Inspection | None = None
    """How its files were read; None for a dataset, and for a study as it was saved."""
    blocks_file: Any = None
    """The last blocks that came from a file, which stay in the menu."""

    @property
    def private(self) -> bool:
        return bool(self.study.settings.own_files or self.study.settings.saved or self.blocks_file)

    @property
    def size(self) -> int:
        own = self.study
        return self.private * _size(own.settings, self.reading, own.whole, own.network)


@dataclass
class Draft:
    """Files whose reading the visitor has yet to accept."""

    settings: Settings
    reading: Inspection | None = None
    """None until a worker has read them with these settings."""
    seen: bool = False
    """Whether the visitor has had them in the preview, which then waits for its button."""
    accepted: bool = False

    @property
    def size(self) -> int:
        return _size(self.settings, self.reading)


class Visit:
    def __init__(self) -> None:
        self.kept: dict[str, Kept] = {}
        # A draft with the key of a kept network is another reading of that network's files.
        self.drafts: dict[str, Draft] = {}
        self.last = ""  # the key of the network that was last in view, on which a new tab opens
        self.used = time.monotonic()
        self.id = token_hex()  # names the visit's private results among the workers' results

    def __contains__(self, key: str) -> bool:
        return key in self.kept or key in self.drafts

    def private_keys(self) -> set[str]:
        return {*self.drafts, *(key for key, kept in self.kept.copy().items() if kept.private)}

    def put(self, place: dict[str, Any], key: str, item: Kept | Draft) -> None:
        """Into `kept` or `drafts`, if there is room. What it replaces does not count."""
        given = os.environ.get(MEMORY_VARIABLE, "")
        megabytes = int(given) if given.isdecimal() else _USUAL_MEGABYTES
        with _lock:
            more = item.size - self.size(key)
            if more > 0 and more + sum(map(Visit.size, [*_visits.values()])) > megabytes * 1e6:
                raise LimitError(
                    f"All visitors' uploads together may take {megabytes:,} MB of this server's "
                    "memory, and there is no room for this one. Close a network on the Data page, "
                    "try a smaller file, or try again later."
                )
            place[key] = item

    def size(self, key: str = "") -> int:
        """In bytes: of all that it holds, or of what it holds under `key`."""
        held: list[Any] = [*self.kept.items(), *self.drafts.items()]
        return sum(item.size for name, item in held if key in ("", name))


class Tab:
    def __init__(self, token: str) -> None:
        self.token, self.page = token, ""
        # The keys of two networks, which differ for a draft and for a dataset to download.
        self.chosen = self.shown = DEFAULT_DATASET
        # Its own studies of datasets, so that two tabs can show two links side by side.
        self.public: dict[str, Kept] = {}
        # The visit's `private_keys` when it last drew a page.
        self.private: set[str] = set()

        # What controls have asked for: the network's key, the control, and keywords of `Study`.
        self.changes: list[tuple[str, str, dict[str, Any]]] = []
        # By network, the words of an address that apply as soon as it, or its table, is there.
        self.links: dict[str, dict[str, str]] = {}
        # The values of the pages' settings: by network, or under None those for all networks.
        self.settings: dict[str | None, dict[str, Any]] = {}
        # The addresses that it has written, which Back may bring again.
        self.addresses: list[dict[str, str]] = []
        # The words of a link that the page has yet to take.
        self.unread: dict[str, str] = {}
        # After a click the browser may still send the address from before it, which must not count.
        self.clicked = False
        self.move_on()

    @property
    def visit(self) -> Visit:
        return _visits.setdefault(self.token, Visit())

    @property
    def draft(self) -> Draft | None:
        """The one in view."""
        return self.visit.drafts.get(self.chosen)

    def studies(self) -> dict[str, Kept]:
        latest = self.visit.kept.copy()
        return latest | self.public | {key: kept for key, kept in latest.items() if kept.private}

    def lost(self) -> set[str]:
        """What has expired since it last drew a page, or was removed in another tab."""
        return {key for key in self.private if key not in self.visit}

    def move_on(self) -> None:
        """Drop what was said about the last choice: the refusals by control, and the notices."""
        self.refusals: dict[str, str] = {}
        self.notices: list[str] = []


def tab() -> Tab:
    if "tab" not in st.session_state:
        st.session_state["tab"] = Tab(dict(st.context.cookies).get(COOKIE) or token_hex())
    own: Tab = st.session_state["tab"]
    return own


def current() -> Visit:
    return tab().visit


def forget() -> None:
    """End the visit, with all that its tabs have uploaded."""
    old = tab()
    _end(old.token)
    new = st.session_state["tab"] = Tab(old.token)
    new.addresses, new.clicked = old.addresses, True


def sweep(now: float) -> None:
    """End the visits without a click for too long."""
    for token, visit in _visits.copy().items():
        if now - visit.used > 60 * KEPT_MINUTES:
            _end(token)


def _end(token: str) -> None:
    if visit := _visits.pop(token, None):
        shared_pool().forget(visit.id)


def _size(settings: Settings, reading: Inspection | None, *networks: Network) -> int:
    read = [reading.network, *(one.network for one in reading.readings)] if reading else []
    size = sum(len(file.data) for file in settings.own_files)
    for network in filter(None, {*networks, *read}):
        events = 0 if network.events is None else len(network.events.time)
        size += _NODE_BYTES * network.nodes + _LINK_BYTES * network.links + _EVENT_BYTES * events
    return size


def _keep_sweeping() -> None:
    while True:
        time.sleep(SWEEP_SECONDS)
        sweep(time.monotonic())


threading.Thread(target=_keep_sweeping, daemon=True).start()
