"""A visitor's own files. They stay a draft until their reading is sure, or is accepted."""

from contextlib import suppress
from dataclasses import replace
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
    key = next((one for one in own.links if one.startswith(first) and one not in own.visit), first)
    while key in own.visit:  # the same files again, to be read in another way
        key += "-2"
    wanted = Settings(files=files)
    # The preview shows these two, so the link must not set them again after it.
    words = own.links.get(key, {})
    for name in () if is_saved(*files[0]) else words.keys() & {"direction", "loops"}:
        with suppress(ValueError):  # it is named when the rest of the link is followed
            wanted = wanted.changed(**links.keywords_of(name, words[name]))
            del words[name]
    _show(key, Draft(wanted))


def reopen() -> None:
    """Open the preview of the network that is shown."""
    if kept := studies.everything().get(key := tab().shown):
        _show(key, Draft(kept.study.settings, kept.reading, seen=True))


def revise(**options: Any) -> None:
    """Read the draft in view again, with these keywords of `read_network` in place of its own."""
    if draft := tab().draft:  # it may just have expired
        _show(tab().chosen, Draft(draft.settings.changed(**options), seen=True))


def accept() -> None:
    if draft := tab().draft:
        draft.accepted = True


def discard() -> None:
    own = tab()
    own.visit.drafts.pop(own.chosen, None)
    own.private.discard(own.chosen)
    studies.choose(own.shown)


def settle(work: Work) -> None:
    """Read the draft in view, and make a network of it if nothing is left to ask."""
    own = tab()
    if (draft := own.draft) is None:
        return
    try:
        kept = _read(work, draft, studies.everything().get(own.chosen))
        if kept and own.draft is draft:  # and was not changed or forgotten meanwhile
            studies.keep(own.chosen, kept)
            own.visit.drafts.pop(own.chosen, None)
    except ZicoreError as error:
        if draft.reading is None:
            discard()
            _refuse(draft, error)
        else:
            draft.seen, draft.accepted, own.refusals["reading"] = True, False, str(error)


def _read(work: Work, draft: Draft, before: Kept | None) -> Kept | None:
    wanted = draft.settings
    if any(is_saved(*file) for file in wanted.files):
        if wanted.files[1:]:
            raise ZicoreError("A saved study opens by itself. Upload it alone.")
        study = studies.runner(work, True)(open_study, wanted.files[0])
        blocks = study.settings.blocks
        return Kept(study, None, None if isinstance(blocks, str) else blocks)
    reading = draft.reading or studies.inspected(work, wanted)
    if reading.error and not (draft.seen or reading.columns or reading.readings or reading.sheets):
        raise ZicoreError(reading.error)  # there is nothing to look at
    draft.reading, draft.seen = reading, draft.seen or not reading.sure
    if reading.error or (draft.seen and not draft.accepted):
        return None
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
