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
from zicore.dashboard.jobs.lanes import LONG, QUICK
from zicore.dashboard.text import plain
from zicore.dashboard.visits import Kept, tab
from zicore.dashboard.work import Work
from zicore.datasets import CATALOGUE
from zicore.datasets.store import at_hand
from zicore.errors import ZicoreError
from zicore.readers import Inspection, inspect_files
from zicore.study import Settings, Study, steps
from zicore.study.core import known_of, made
from zicore.study.words import title

_DOING = {
    "inspect_files": "Reading the file",
    "open_study": "Opening the study",
    "blocks_of": "Finding blocks",
    "check_design": "Checking the covariates",
}
_REMOVALS = {"attributes": None}, {"pair_table": None}
_FROM_TABLES: dict[str, Any] = {"blocks": "leiden", "covariates": (), "exposure": None}
"""The settings that can name a column of a table, each with a value that names none."""


def everything() -> dict[str, Kept]:
    return tab().studies()


def shown() -> Kept:
    return everything()[tab().shown]


def title_of(key: str) -> str:
    """A second upload under one file name gets a number."""
    titles = {other: title(kept.study) for other, kept in everything().items()}
    alike = [other for other, title in titles.items() if title == titles[key]]
    return titles[key] if key == alike[0] else f"{titles[key]} ({alike.index(key) + 1})"


def choose(key: str) -> None:
    own = tab()
    own.chosen, own.clicked = key, True
    own.move_on()


def close(key: str) -> None:
    """Leads to a dataset, which has no such button for the second half of a double click."""
    own = tab()
    for place in (own.visit.kept, own.public, own.settings):
        place.pop(key, None)
    own.private.discard(key)
    choose(DEFAULT_DATASET)


def ask(control: str, **changes: Any) -> None:
    """Ask for these keywords of `Study` on the network that is shown."""
    own = tab()
    own.changes.append((own.shown, control, changes))
    for name in changes:  # The visitor's choice goes before that of a link which still waits.
        own.links.get(own.shown, {}).pop(name, None)
    choose(own.shown)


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
            _change(work, key, keywords)
        except ZicoreError as error:
            own.refusals[control] = str(error)
        del own.changes[0]  # only now, since a click may end this run while it waits
    own.shown = _opened(work)
    _follow_link(work, own.shown)


def _opened(work: Work) -> str:
    """The chosen network if it can be had, and else the one that was shown before."""
    own, known = tab(), everything()
    key, before = own.chosen, own.shown if own.shown in known else DEFAULT_DATASET
    if links.is_upload(key) and key not in own.visit:
        own.chosen = before
        own.notices.append(
            "This address was made with an uploaded file, which is not in memory for this "
            "browser. Upload that file again, and it gets the address's settings."
        )
    if key not in known and (links.is_upload(key) or (key in CATALOGUE and not at_hand(key))):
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
    words = tab().links.get(key, {})
    for name, text in words.copy().items():
        study = shown().study
        try:
            if text != links.words_of(study.settings).get(name):
                _change(work, key, links.keywords_of(name, text, study.network))
        except ZicoreError as error:
            if name in _FROM_TABLES and (links.is_upload(key) or text == links.FROM_FILE):
                continue  # It waits for its table.
            tab().notices.append(f"{links.ignored(name)} {error}"[:600])
        except (ValueError, OverflowError):
            tab().notices.append(links.ignored(name))
        del words[name]


def _change(work: Work, key: str, keywords: dict[str, Any]) -> None:
    if (kept := everything().get(key)) is None:
        return
    old = kept.study.settings
    if keywords.get("blocks") == links.FROM_FILE and kept.blocks_file:
        keywords = {"blocks": kept.blocks_file}
    # A table goes without whatever may come from it, and then all that does not is put back.
    spared = _FROM_TABLES if keywords in _REMOVALS else {}
    kept = revised(work, kept, old.changed(**spared | keywords))
    for name in spared:
        try:
            kept = revised(work, kept, kept.study.settings.changed(**{name: getattr(old, name)}))
        except ZicoreError:
            words = f"The {name} came from that table, and went with it."
            st.toast(words, duration="infinite")
    if key in everything():  # and was not forgotten meanwhile
        keep(key, kept)


def keep(key: str, kept: Kept) -> None:
    own = tab()
    own.visit.put(own.visit.kept, key, kept)
    if not kept.private:
        own.public[key] = kept


def revised(work: Work, before: Kept | None, wanted: Settings) -> Kept:
    """The study of these settings, which takes over from `before` whatever it can."""
    old = before.study.settings if before else Settings()
    reading, whole = before.reading if before else None, None
    new_source = steps.source_of(wanted) != steps.source_of(old)
    is_stale = new_source or (reading and wanted.reading != old.reading)
    if is_stale and any(file.data for file in wanted.files):
        reading = inspected(work, wanted)
        if reading.error:
            raise ZicoreError(reading.error)
        whole = reading.network if new_source and wanted.reading.project is None else None
    run = runner(work, bool(wanted.own_files or (before and before.private)))
    if before is None:
        return Kept(made(wanted, steps.Known(wanted, whole), run), reading)
    known = known_of(before.study) if whole is None else steps.Known(wanted, whole)
    file = before.blocks_file if isinstance(wanted.blocks, str) else wanted.blocks
    return Kept(made(wanted, known, run), reading, file)


def public_study(work: Work, code: str, **keywords: Any) -> Study:
    """A dataset, or a network of the Sandbox, which its code makes again."""
    if code in CATALOGUE:
        wanted, whole = Settings(code), None
    else:
        wanted, whole = Settings(blocks="planted"), sandbox.planted_network(code)
    return made(wanted.changed(**keywords), steps.Known(wanted, whole), runner(work, False))


def inspected(work: Work, wanted: Settings) -> Inspection:
    found: Inspection = runner(work, True)(inspect_files, wanted.inputs(), wanted.reading)
    return found


def runner(work: Work, private: bool) -> steps.Run:
    """Runs a study's steps in the workers, with their progress on the page."""

    def run(step: Callable[..., Any], *arguments: Any) -> Any:
        lane = LONG if "likelihood" in arguments else QUICK
        words = _DOING.get(step.__name__, "Loading the network")
        job = work.start(step, *arguments, lane=lane, private=private)
        return work.wait(job, words, at_top=True)

    return run
