"""The networks of a visit, each with its own study.

A control asks for a change, and the next run makes it in the workers. A change that cannot be met
leaves the study as it was, and its reason stands beside the control.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from zicore._files import DEFAULT_DATASET
from zicore.analyses.lesson import sandbox
from zicore.dashboard import links, settings
from zicore.dashboard.jobs.study_tasks import lane_and_words
from zicore.dashboard.text import plain
from zicore.dashboard.visits import Kept, tab
from zicore.dashboard.work import Work
from zicore.datasets import CATALOGUE, at_hand
from zicore.errors import ZicoreError
from zicore.readers import Inspection, inspect_files
from zicore.study import Settings, Study, steps

_TABLES = {"attributes", "pair_table"}
_FROM_TABLES: dict[str, Any] = {"blocks": "leiden", "covariates": (), "exposure": None}
"""The settings that can name a column of a table, each with a value that names none."""


def everything() -> dict[str, Kept]:
    return tab().studies()


def shown() -> Kept:
    return everything()[tab().shown]


def title_of(key: str) -> str:
    """A second upload under one file name gets a number."""
    titles = {other: kept.study.title for other, kept in everything().items()}
    alike = [other for other, title in titles.items() if title == titles[key]]
    return titles[key] + (f" ({alike.index(key) + 1})" if alike.index(key) else "")


def choose(key: str) -> None:
    tab().chosen, tab().clicked = key, True
    tab().move_on()


def close(key: str) -> None:
    """Leads to a dataset, which has no such button for the second half of a double click."""
    own = tab()
    for place in (own.visit.kept, own.public, own.settings, own.waiting):
        place.pop(key, None)
    own.private.discard(key)
    choose(DEFAULT_DATASET)


def ask(control: str, **changes: Any) -> None:
    """Ask for these keywords of `Study` on the network that is shown."""
    tab().changes.append((tab().shown, control, changes))
    choose(tab().shown)


def bind(control: str, value: Any, changes: Callable[[Any], dict[str, Any]] | None = None) -> Any:
    """The arguments that tie a widget to the study's keyword `control`, or to these `changes`."""
    make = changes or (lambda chosen: {control: chosen})
    return settings.tie(control, value, lambda chosen: ask(control, **make(chosen)))


def refusal(control: str) -> None:
    """Why the last choice made with this control was not met, if it was not."""
    if reason := tab().refusals.get(control):
        st.error(f"{plain(reason)} Nothing was changed.")


def settle(work: Work) -> None:
    """Make the changes that were asked for, open the chosen network, and follow its link."""
    own = tab()
    while own.changes:
        key, control, keywords = own.changes[0]
        try:
            if key in everything():
                _answer(work, key, keywords)
        except ZicoreError as error:
            own.refusals[control] = str(error)
        del own.changes[0]  # only now, since a click may end this run while it waits
    own.shown = _opened(work)
    _follow_link(work, own.shown)


def _answer(work: Work, key: str, keywords: dict[str, Any]) -> None:
    own, before = tab(), links.words_of(everything()[key].study.settings)
    waiting = own.waiting.get(key, {})
    tables = [keywords[name] for name in keywords.keys() & _TABLES]
    if tables == [None]:  # Whatever came from a table that goes then waits for another.
        waiting = waiting | {name: before[name] for name in _FROM_TABLES if name in before}
        change(work, key, _FROM_TABLES | keywords)
    else:
        change(work, key, keywords)
    own.waiting[key] = {name: text for name, text in waiting.items() if name not in keywords}
    if tables:
        own.links[key] = own.waiting.pop(key)


def _opened(work: Work) -> str:
    """The chosen network if it can be had, and else the one that was shown before."""
    own, known = tab(), everything()
    key, before = own.chosen, own.shown if own.shown in known else DEFAULT_DATASET
    if key not in known and links.is_upload(key):
        if key not in own.visit:
            own.chosen = before
            own.notices.append(
                "This address was made with an uploaded file, which is not in memory for this "
                "browser. Upload that file again, and it gets the address's settings."
            )
        key = before
    elif key in CATALOGUE and key not in known and not at_hand(key):
        key = before
    kept = known.get(key)
    try:
        # A link to a dataset says all, whatever another tab has made of that dataset.
        if kept is None or (key in own.links and key not in own.public and not kept.private):
            kept = Kept(public_study(work, key))
        if not kept.private:
            keep(key, kept)
    except ZicoreError as error:
        if key == before:
            raise
        own.chosen = before
        own.notices.append(str(error))
        return _opened(work)
    return key


def _follow_link(work: Work, key: str) -> None:
    """One word at a time, so that each which cannot be met is named, and the others hold."""
    own = tab()
    for name, text in own.links.get(key, {}).items():
        kept = everything()[key]
        try:
            if (name, text) == ("blocks", links.FROM_FILE):
                change(work, key, {name: kept.blocks_file or text})
            elif text != links.words_of(kept.study.settings).get(name):
                change(work, key, links.keywords_of(name, text, kept.study.network))
        except (ZicoreError, ValueError, OverflowError) as error:
            if name in _FROM_TABLES and (links.is_upload(key) or text == links.FROM_FILE):
                own.waiting.setdefault(key, {})[name] = text
            else:
                reason = error if isinstance(error, ZicoreError) else ""
                own.notices.append(f"{links.ignored(name)} {reason}"[:600])
    own.links.pop(key, None)


def keep(key: str, kept: Kept) -> None:
    visit = tab().visit
    visit.put(visit.kept, key, kept)
    if not kept.private:
        tab().public[key] = kept


def change(work: Work, key: str, keywords: dict[str, Any]) -> None:
    before = everything()[key]
    wanted = before.study.settings.changed(**keywords)
    if wanted != before.study.settings:
        kept = revised(work, before, wanted)
        if key in everything():  # and was not forgotten meanwhile
            keep(key, kept)


def revised(work: Work, before: Kept | None, wanted: Settings) -> Kept:
    """The study of these settings, which takes over from `before` whatever it can."""
    old = before.study.settings if before else Settings()
    reading, whole = before and before.reading, None
    new_source = steps.source_of(wanted) != steps.source_of(old)
    is_stale = new_source or (reading and wanted.reading != old.reading)
    if is_stale and any(file.data for file in wanted.files):
        reading = inspected(work, wanted)
        if reading.error is not None:
            raise ZicoreError(reading.error)
        whole = reading.network if new_source and wanted.reading.project is None else None
    run = runner(work, bool(wanted.own_files or (before and before.private)))
    if before is None:
        return Kept(Study.made(wanted, steps.Known(wanted, whole), run), reading)
    file = before.blocks_file if isinstance(wanted.blocks, str) else wanted.blocks
    return Kept(before.study.revised(wanted, run, whole), reading, file)


def public_study(work: Work, code: str, **keywords: Any) -> Study:
    """A dataset, or a network of the Sandbox, which its code makes again."""
    if code in CATALOGUE:
        wanted, whole = Settings(code), None
    else:
        wanted, whole = Settings(blocks="planted"), sandbox.planted_network(code)
    return Study.made(wanted.changed(**keywords), steps.Known(wanted, whole), runner(work, False))


def inspected(work: Work, wanted: Settings) -> Inspection:
    found: Inspection = runner(work, True)(inspect_files, wanted.inputs(), wanted.reading)
    return found


def runner(work: Work, private: bool) -> steps.Run:
    """Runs a study's steps in the workers, with their progress on the page."""

    def run(step: Callable[..., Any], *arguments: Any) -> Any:
        lane, words = lane_and_words(step, arguments)
        job = work.start(step, *arguments, lane=lane, private=private)
        return work.wait(job, words, at_top=True)

    return run
