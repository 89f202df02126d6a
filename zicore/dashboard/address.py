"""The address bar: read when a tab opens or a link is followed, and written on every run.

A page, a step of the lesson and a view of Explore are each one entry in the browser's history.
Back changes these, and never what is being analysed.
"""

from pathlib import Path

import streamlit as st

from zicore import _patches
from zicore._files import DEFAULT_DATASET
from zicore.dashboard import links, server, settings, studies, uploads
from zicore.dashboard.visits import tab
from zicore.errors import ZicoreError
from zicore.study import File

_DATASET = "dataset"
_IN_HISTORY = ("step", "show", "node", "from", "to")
_MOST_REMEMBERED = 500


def read(page: str) -> None:
    """Ask for the network and the study of a new address, and leave its other words for `apply`."""
    own, given = tab(), st.query_params.to_dict()
    if own.clicked or (own.addresses and not given):
        return
    if given not in own.addresses:
        _follow(given)
    elif given != own.addresses[-1] and given.get(_DATASET) == own.shown:
        for name, setting in settings.on_page(page).items():
            if name in _IN_HISTORY:
                setting.take(given.get(name, setting.default))


def _follow(given: dict[str, str]) -> None:
    own, usual = tab(), {_DATASET: DEFAULT_DATASET} | server.opening()
    if path := usual.pop("file", None):
        usual[_DATASET] = links.upload_key(path.encode(errors="replace"))
    if _DATASET not in given and own.visit.last and not given.keys() & links.NAMES:
        studies.choose(own.visit.last)  # with the study that it has
    else:
        given = given if _DATASET in given else usual | given
        key = links.key_named(given[_DATASET])
        studies.choose(key or usual[_DATASET])
        own.links[own.chosen] = {name: given[name] for name in links.NAMES if name in given}
        if key is None:
            own.notices.append(links.ignored(_DATASET))
    if path and own.chosen == usual[_DATASET] and own.chosen not in own.visit:
        try:
            uploads.offer(File.of(Path(path)), key=own.chosen)
        except ZicoreError:
            own.notices.append(f"{Path(path).name} can no longer be read from the disk.")
    own.unread = given


def apply(page: str) -> None:
    """Take the page's own settings from a link, once its network is known."""
    own = tab()
    for name, setting in settings.on_page(page).items():
        if name in own.unread and not setting.take(own.unread[name]):
            own.notices.append(links.ignored(name))
    own.unread = {}


def write(page: str) -> None:
    own = tab()
    key = own.chosen if own.draft else own.shown
    study = {} if own.draft else links.words_of(studies.shown().study.settings)
    address = {_DATASET: key} | study | own.links.get(key, {}) | settings.words_of(page)
    known, first = own.addresses, None
    if not known and st.context.url:
        # The script that keeps Streamlit from adding an entry may not have run yet.
        known.append(st.query_params.to_dict())
        first = address
    elif st.query_params.to_dict() != address:
        st.query_params.from_dict(address)
    known[:] = [*(one for one in known[-_MOST_REMEMBERED:] if one != address), address]
    st.html(_patches.history_script(_IN_HISTORY, first), unsafe_allow_javascript=True)
    own.clicked = False
