"""A visitor's own files. They stay a draft until their reading is sure, or is accepted."""

from contextlib import suppress
from dataclasses import replace
from itertools import chain, count
from typing import Any

from zicore.dashboard import links, studies
from zicore.dashboard.visits import Draft, Kept, tab
from zicore.dashboard.work import Work
from zicore.errors import ZicoreError
from zicore.study import File, Settings, open_study
from zicore.study.saving import is_saved


def offer(*files: File, key: str = "") -> None:
    """Take new files, under the `key` of a link that waits for them or else under a free one."""
    own, first = tab(), key or links.upload_key(*(file.data for file in files))
    awaited = (other for other in own.links if other.startswith(first))
    keys = chain(awaited, [first], (f"{first}-{number}" for number in count(2)))
    key, wanted = next(key for key in keys if key not in own.visit), Settings(files=files)
    # The preview shows these two, so the link must not set them again after it.
    words = own.links.get(key, {})
    for name in () if is_saved(*files[0]) else words.keys() & {"direction", "loops"}:
        with suppress(ValueError):  # it is named when the rest of the link is followed
            wanted = wanted.changed(**links.keywords_of(name, words[name]))
            del words[name]
    _show(key, Draft(wanted))


def reopen() -> None:
    """Open the preview of the network that is shown."""
    if kept := studies.everything().get(tab().shown):
        _show(tab().shown, Draft(kept.study.settings, kept.reading, seen=True))


def revise(**options: Any) -> None:
    """Read the draft in view again, with these keywords of `read_network` in place of its own."""
    if draft := tab().draft:  # it may just have expired
        _show(tab().chosen, Draft(draft.settings.changed(**options), seen=True))


def accept() -> None:
    if draft := tab().draft:
        _show(tab().chosen, replace(draft, accepted=True))


def discard() -> None:
    own = tab()
    own.visit.drafts.pop(own.chosen, None)
    own.private.discard(own.chosen)
    studies.choose(own.shown)


def settle(work: Work) -> None:
    """Read the chosen draft, and make a network of it if nothing is left to ask."""
    own = tab()
    key, drafts = own.chosen, own.visit.drafts
    if (draft := own.draft) is None:
        return
    try:
        made = _read(work, draft, studies.everything().get(key))
        if own.draft is not draft:  # changed or forgotten meanwhile
            return settle(work)
        if isinstance(made, Draft):
            drafts[key] = made
        else:
            studies.keep(key, made)
            drafts.pop(key, None)
    except ZicoreError as error:
        if draft.reading is None:
            discard()
            _refuse(draft, error)
        else:
            drafts[key] = replace(draft, accepted=False)
            own.refusals["reading"] = str(error)


def _read(work: Work, draft: Draft, before: Kept | None) -> Draft | Kept:
    wanted = draft.settings
    if before is None and any(is_saved(*file) for file in wanted.files):
        if wanted.files[1:]:
            raise ZicoreError("A saved study opens by itself. Upload it alone.")
        study = studies.runner(work, True)(open_study, wanted.files[0])
        blocks = study.settings.blocks
        return Kept(study, None, None if isinstance(blocks, str) else blocks)
    reading = draft.reading or studies.inspected(work, wanted)
    if reading.error and not (draft.seen or reading.columns or reading.readings or reading.sheets):
        raise ZicoreError(reading.error)  # there is nothing to look at
    if reading.error or not (draft.accepted or (reading.sure and not draft.seen)):
        return Draft(wanted, reading, seen=True)
    options = wanted.reading if reading.sure else reading.accepted
    wanted = replace(before.study.settings if before else wanted, reading=options)
    return studies.revised(work, before, wanted)


def _show(key: str, draft: Draft) -> None:
    visit = tab().visit
    try:
        visit.put(visit.drafts, key, draft)
        studies.choose(key)
    except ZicoreError as error:
        _refuse(draft, error)


def _refuse(draft: Draft, error: ZicoreError) -> None:
    tab().refusals["upload"] = f"{draft.settings.inputs().name} was not opened. {error}"
