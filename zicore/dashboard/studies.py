"""The networks of a visit, each with its own study.

A control asks for a change, and the next run makes it in the workers. A change that cannot be met
leaves the study as it was, and its reason stands beside the control.
"""

import re
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from zicore._files import DEFAULT_DATASET
from zicore.analyses.lesson import sandbox
from zicore.dashboard import links, settings
from zicore.dashboard.jobs.study_tasks import lane_and_words
from zicore.dashboard.shelf import KEPT_MINUTES, STORE, Shelf, size_of
from zicore.dashboard.text import plain
from zicore.dashboard.work import Work
from zicore.datasets import CATALOGUE, at_hand
from zicore.errors import ZicoreError
from zicore.readers import Inspection, inspect_files
from zicore.study import File, Settings, Study, steps

DEFAULT, UPLOAD = DEFAULT_DATASET, "upload"


@dataclass(frozen=True)
class Kept:
    study: Study
    reading: Inspection | None = None
    """How its files were read; None for a dataset, and for a study as it was saved."""
    blocks_file: File | None = None
    """The last one that fitted, which stays in the menu."""

    @property
    def private(self) -> bool:
        return bool(self.study.settings.own_files or self.study.saved)

    @property
    def size(self) -> int:
        if not self.private:
            return 0
        files = {*self.study.settings.own_files, *filter(None, [self.blocks_file])}
        return size_of(files, self.reading, self.study.whole, self.study.network)


def shelf() -> Shelf:
    if "shelf" not in st.session_state:
        st.session_state["shelf"] = STORE.new_shelf()
    own: Shelf = st.session_state["shelf"]
    return own


def everything() -> dict[str, Kept]:
    return {key: item for key, item in shelf().items.items() if isinstance(item, Kept)}


def shown_key() -> str:
    key: str = st.session_state.get(settings.SHOWN, DEFAULT)
    return key


def shown() -> Kept:
    return everything()[shown_key()]


def chosen_key() -> str:
    """It differs from the network shown while a dataset waits for its download."""
    key: str = st.session_state.get("chosen", DEFAULT)
    return key


def key_named(text: str) -> str | None:
    """The network that an address names, if it names one."""
    if re.fullmatch(rf"{UPLOAD}-\d{{1,6}}", text) or sandbox.is_code(text):
        return text
    return next((key for key in (*CATALOGUE, UPLOAD) if key.lower() == text.lower()), None)


def title_of(key: str) -> str:
    """A second upload under one file name gets a number."""
    titles = {other: kept.study.title for other, kept in everything().items()}
    alike = [other for other, title in titles.items() if title == titles[key]]
    return titles[key] + (f" ({alike.index(key) + 1})" if alike.index(key) else "")


def choose(key: str) -> None:
    st.session_state["chosen"] = key
    settings.note_change()


def close(key: str) -> None:
    shelf().items.pop(key, None)
    st.session_state.get("settings", {}).pop(key, None)
    st.session_state.pop(settings.SHOWN, None)
    choose(next(reversed(everything()), DEFAULT))


def add(kept: Kept) -> None:
    """Keep an upload beside the other networks, and show it."""
    number = st.session_state.get("uploads so far", 0) + 1
    keep(key := UPLOAD if number == 1 else f"{UPLOAD}-{number}", kept)
    st.session_state["uploads so far"] = number
    choose(key)
    if words := drop_link_awaiting_upload():
        follow_link(words)


def keep(key: str, kept: Kept) -> None:
    STORE.put(shelf(), key, kept)


def ask(control: str, **changes: Any) -> None:
    """Ask for these keywords of `Study` on the network that is shown."""
    st.session_state.setdefault("changes", []).append((shown_key(), control, changes))
    settings.note_change()


def bind(control: str, value: Any, changes: Callable[[Any], dict[str, Any]] | None = None) -> Any:
    """The arguments that tie a widget to the study's keyword `control`, or to these `changes`."""
    make = changes or (lambda chosen: {control: chosen})
    return settings.tie(control, value, lambda chosen: ask(control, **make(chosen)))


def refusal(control: str) -> None:
    """Why the last choice made with this control was not met, if it was not."""
    if reason := st.session_state.get("refusals", {}).get((shown_key(), control)):
        st.error(f"{plain(reason)} Nothing was changed.")


def follow_link(words: dict[str, str]) -> None:
    """These words of an address hold for the chosen network, as soon as it is there."""
    key = chosen_key()
    awaited = UPLOAD if key.startswith(UPLOAD) and key not in everything() else key
    st.session_state.setdefault("links", {})[awaited] = words


def link_awaiting_upload() -> dict[str, str]:
    return dict(st.session_state.get("links", {}).get(UPLOAD, {}))


def drop_link_awaiting_upload() -> dict[str, str]:
    return dict(st.session_state.get("links", {}).pop(UPLOAD, {}))


def note_the_click(work: Work) -> None:
    own = shelf()
    own.used, own.on_expiry = time.monotonic(), work.forgetter()
    if own.expired:
        own.expired = False
        st.warning(
            f"Your upload was removed from memory after {KEPT_MINUTES} minutes without a click. "
            "Upload it again, or a study that you saved, to go on with it."
        )
        if chosen_key().startswith(UPLOAD):
            choose(DEFAULT)


def settle(work: Work) -> list[str]:
    """Open the chosen network and make the changes. Returns the link's words that are nonsense."""
    state = st.session_state
    if changes := state.get("changes"):
        state["refusals"] = {}
    while changes:
        key, control, keywords = changes[0]
        try:
            if key in everything():
                _change(work, key, keywords)
        except ZicoreError as error:
            state["refusals"][key, control] = str(error)
        del changes[0]  # only now, since a click may end this run while it waits
    key = state[settings.SHOWN] = _opened(work)
    awaited = state.get("links", {})
    nonsense = _apply_link(work, key, awaited.get(key, {}))
    awaited.pop(key, None)
    return nonsense


def _opened(work: Work) -> str:
    """The chosen network if it can be had, and else the one that was shown before."""
    key, known = chosen_key(), everything()
    before = shown_key() if shown_key() in known else DEFAULT
    if key.startswith(UPLOAD) and key not in known:
        if "attempt" not in shelf().items:
            st.info(
                "This link was made with an uploaded file, which is never stored. Upload it "
                "again, or a study that you saved."
            )
        choose(key := before)
    elif key in CATALOGUE and key not in known and not at_hand(key):
        key = before
    if key not in known:
        try:
            keep(key, Kept(public_study(work, key)))
        except ZicoreError as error:
            if key == before:
                raise
            st.warning(plain(error))
            choose(before)
            return _opened(work)
    return key


def public_study(work: Work, code: str, **keywords: Any) -> Study:
    """A dataset, or a network of the Sandbox, which its code makes again."""
    if code in CATALOGUE:
        wanted, whole = Settings(code), None
    else:
        wanted, whole = Settings(blocks="planted"), sandbox.planted_network(code)
    return Study.made(wanted.changed(**keywords), steps.Known(wanted, whole), runner(work, False))


def _apply_link(work: Work, key: str, words: dict[str, str]) -> list[str]:
    """One word at a time, so that each which cannot be met is named, and the others hold."""
    nonsense = []
    for name, text in words.items():
        study = everything()[key].study
        try:
            if text != links.words_of(study.settings).get(name):
                _change(work, key, links.keywords_of(name, text, study.network))
        except ZicoreError as error:
            st.info(
                plain(f"The link's value for {name} is not valid, and was ignored. {error}"[:600])
            )
        except (ValueError, OverflowError):
            nonsense.append(name)
    return nonsense


def _change(work: Work, key: str, keywords: dict[str, Any]) -> None:
    before = everything()[key]
    wanted = before.study.settings.changed(**keywords)
    if wanted != before.study.settings:
        keep(key, revised(work, before, wanted))


def revised(work: Work, before: Kept | None, wanted: Settings) -> Kept:
    """The study of these settings, which takes over from `before` whatever it can."""
    old = before.study.settings if before else Settings()
    reading, whole = before.reading if before else None, None
    new_source = steps.source_of(wanted) != steps.source_of(old)
    if wanted.files and (new_source or (reading and wanted.reading != old.reading)):
        reading = inspected(work, wanted)
        if reading.error is not None:
            raise ZicoreError(reading.error)
        whole = reading.network if new_source and wanted.reading.project is None else None
    run = runner(work, bool(wanted.own_files or (before and before.private)))
    if before is None:
        return Kept(Study.made(wanted, steps.Known(wanted, whole), run), reading)
    file = wanted.blocks if isinstance(wanted.blocks, File) else before.blocks_file
    return Kept(before.study.revised(wanted, run, whole), reading, file)


def inspected(work: Work, wanted: Settings) -> Inspection:
    found: Inspection = runner(work, True)(inspect_files, wanted.inputs(), wanted.reading)
    return found


def reading_of_shown(work: Work) -> Inspection | None:
    """As `Kept.reading`; a saved study's files are read for it when it is first asked for."""
    kept = shown()
    if kept.reading is None and kept.study.settings.files:
        with suppress(ZicoreError):
            keep(shown_key(), replace(kept, reading=inspected(work, kept.study.settings)))
    return shown().reading


def runner(work: Work, private: bool) -> steps.Run:
    """Runs a study's steps in the workers, with their progress on the page."""

    def run(step: Callable[..., Any], *arguments: Any) -> Any:
        lane, words = lane_and_words(step, arguments)
        job = work.start(step, *arguments, lane=lane, private=private)
        return work.wait(job, words, at_top=True)

    return run
