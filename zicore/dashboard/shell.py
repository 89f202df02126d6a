"""What surrounds every page: its address, the sidebar, and the line on what is being analysed."""

import time
from collections.abc import Callable, Collection

import streamlit as st

from zicore import _patches
from zicore._files import DEFAULT_DATASET
from zicore.dashboard import address, navigation, preview, sidebar, studies, uploads, widgets
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.dashboard.visits import KEPT_MINUTES, SWEEP_SECONDS, tab
from zicore.dashboard.work import Work
from zicore.datasets import CATALOGUE
from zicore.errors import ZicoreError
from zicore.models.covariates.exposure import in_force
from zicore.study.words import file_stem, line


def run_page(
    name: str,
    body: Callable[[View], None],
    controls: Callable[[], bool] = lambda: True,
    unused: Callable[[], Collection[str]] = tuple,
    leads_on: Callable[[], bool] = lambda: True,
) -> None:
    """`controls` says whether the page follows the visitor's study, and so has a sidebar.

    `unused` names the study's choices that do not bear on this page, such as "blocks".
    `leads_on` says whether it ends with links to other pages.
    """
    navigation.ensure_navigation()
    st.set_page_config(f"{name.title()} · zicore")
    _arrive(name)
    work = Work()
    try:
        view, own = _settled(work, name), tab()
        follows, draft = controls(), own.draft
        with st.container(key="scripts"):
            address.write(name)
            in_view = f"{own.chosen} {draft is None} {own.refusals.get('upload')}"
            st.html(_patches.scroll_script(in_view), unsafe_allow_javascript=True)
            _watch()
        if follows:
            with st.sidebar:
                sidebar.show(None if draft else view)
        with st.container():
            _notices(view)
            if follows and not draft:
                _line(view, name, unused())
        with st.container():
            if follows and draft:
                preview.show(draft)
                return
            body(view)
            if leads_on():
                navigation.next_steps(name)
            work.finish()
    except ZicoreError as error:
        st.error(plain(error))
    finally:
        work.close()


def _arrive(page: str) -> None:
    own = tab()
    own.visit.used = time.monotonic()
    if own.page not in ("", page):
        own.move_on()
        if (draft := own.draft) and draft.reading and draft.reading.error:  # It stays in the menu.
            own.chosen = own.shown
    own.page = page
    if lost := own.lost():
        if own.chosen in lost:
            own.chosen = DEFAULT_DATASET
        own.notices.append(
            f"Your upload was removed from memory, after {KEPT_MINUTES} minutes without a click or "
            "from another tab. Upload it again, or a study that you saved, to go on with it."
        )
    address.read(page)


def _settled(work: Work, page: str) -> View:
    """Take in uploads, changes and a link, and return the view of what is then shown."""
    uploads.settle(work)
    studies.settle(work)
    address.apply(page)
    own = tab()
    own.visit.last, own.private = own.chosen, own.visit.private_keys()
    kept = studies.shown()
    widgets.name_downloads(file_stem(kept.study.network))
    return View(work, kept.study, studies.title_of(own.shown), kept.private)


@st.fragment(run_every=SWEEP_SECONDS)
def _watch() -> None:
    """Takes an upload that has gone off the screen of an idle tab.

    A browser with such a timer also draws the page anew when it meets a restarted server, which
    would otherwise know none of the page's controls, and so drop the first click or upload.
    """
    if tab().lost():
        st.rerun()


def _notices(view: View) -> None:
    """What was asked for and could not be had."""
    own = tab()
    studies.refusal("upload")
    for notice in dict.fromkeys(own.notices):
        st.info(plain(notice))
    if waiting := not own.draft and own.links.get(own.shown):
        words = " and ".join(f"{name} ({text[:100]})" for name, text in waiting.items())
        st.info(
            f"The link's {plain(words)} will be used once their table is uploaded. Tables of nodes "
            "and pairs go on the Data page, and a file of blocks under More settings."
        )
        st.button("Go on without them", on_click=waiting.clear)
    if (code := own.chosen) != own.shown and code in CATALOGUE:
        st.info(
            f"{code} ({CATALOGUE[code].title}; {CATALOGUE[code].licence}) is not on this computer "
            f"yet. Still showing {plain(view.title)}."
        )
        sidebar.download_button(view.work, [code], f"Download {code} from sociopatterns.org")


def _line(view: View, page: str, unused: Collection[str]) -> None:
    own = view.study.settings
    with st.container(horizontal=True, vertical_alignment="center", key="line"):
        st.caption(plain(line(view.study, unused, view.title)))
        adjusted = own.covariates or in_force(view.network, own.exposure)
        if adjusted and page != "explain" and "exposure" not in unused:
            name = "covariates" if own.covariates else "exposure"
            st.button(
                f"Leave out the {name}",
                type="tertiary",
                icon=":material/close:",
                on_click=lambda: studies.ask("line", **{name: None}),
            )
        if studies.shown().reading and page != "data":
            st.button("Not read right?", type="tertiary", on_click=uploads.reopen)
