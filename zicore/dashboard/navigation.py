"""The pages and their addresses."""

from contextlib import suppress
from typing import Any

import streamlit as st

from zicore import _patches
from zicore._files import APP_FOLDER
from zicore.dashboard import head_start
from zicore.dashboard.jobs.pool import shared_pool

PAGES = {
    "compare": ":material/compare:",
    "data": ":material/table:",
    "models": ":material/leaderboard:",
    "explore": ":material/travel_explore:",
    "explain": ":material/psychology_alt:",
    "forecast": ":material/trending_up:",
    "learn": ":material/school:",
    "paper": ":material/article:",
}

# Each page by the question that it answers, and the pages that most often follow it.
_QUESTIONS = {
    "compare": "How close do the models come?",
    "data": "Is my file read as I meant it?",
    "models": "Which model is good enough?",
    "explore": "Where is a model wrong?",
    "explain": "Why is it sparse?",
    "forecast": "What would watching longer show?",
    "learn": "New to this? Take the lesson",
    "paper": "Do the paper's claims hold?",
}
_NEXT = {
    "compare": ("models", "explore", "data"),
    "data": ("compare", "models", "forecast"),
    "models": ("explore", "explain", "compare"),
    "explore": ("explain", "models", "compare"),
    "explain": ("forecast", "models", "data"),
    "forecast": ("data", "explain", "learn"),
    "learn": ("compare", "forecast", "paper"),
    "paper": ("compare", "learn"),
}

# A matrix with two empty cells. A named icon would be fetched from another host for the tab.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path fill="#0b7a75" '
    'd="M0 0h4v4H0zM5 5h4v4H5z"/><path fill="none" stroke="#8f959e" stroke-width=".6" '
    'd="M5.3 .3h3.4v3.4H5.3zM.3 5.3h3.4v3.4H.3z"/></svg>'
)


def page(name: str) -> Any:
    return st.session_state["pages"][name]


def navigation() -> Any:
    """Show the menu, and return the page that was asked for."""
    st.set_page_config(page_icon=_ICON, layout="wide")
    pages = st.session_state["pages"] = {
        name: st.Page(
            APP_FOLDER / "pages" / f"{name}.py",
            title=name.title(),
            icon=icon,
            default=name == "compare",
        )
        for name, icon in PAGES.items()
    }
    asked = st.navigation(list(pages.values()), position="top")
    st.session_state["navigated"] = asked.title
    shared_pool()
    st.html(_patches.STYLE)
    _load_plotly_early()
    head_start.wait()
    return asked


def _load_plotly_early() -> None:
    """On a new server, send an unseen figure: the browser then loads Plotly while we load pandas.

    It is only a head start, and Plotly may trip over a module that another thread is importing.
    """
    unseen = st.container(key="unseen").empty()
    if head_start.is_loading():
        st.session_state["unseen figure"] = unseen
        with suppress(Exception):
            unseen.plotly_chart({"data": [{"type": "bar"}]})


def link(name: str, label: str = "") -> None:
    """A link to a page, by default under the question that it answers."""
    label = label or f"**{name.title()}**: {_QUESTIONS[name]}"
    st.page_link(page(name), label=label, icon=PAGES[name])


def next_steps(name: str) -> None:
    """The foot of the page `name`."""
    with st.container(border=True, gap="xxsmall"):
        st.caption("Where next")
        with st.container(horizontal=True, gap="xsmall"):
            for following in _NEXT[name]:
                link(following)


def is_shown(name: str) -> bool:
    return st.session_state.get("navigated") == name.title()


def go_to(name: str) -> None:
    """End this run, and show the page `name` with the settings as they are now."""
    if is_shown(name):
        st.rerun()
    st.switch_page(page(name))


def ensure_navigation() -> None:
    """On a new server Streamlit runs a deep link's page without app.py; go round through it."""
    if not st.session_state.get("navigated"):
        navigation()
        st.rerun()
    if (unseen := st.session_state.pop("unseen figure", None)) is not None:
        unseen.empty()
