"""The pages and their addresses."""

from contextlib import suppress
from typing import Any

import streamlit as st

from zicore import _patches
from zicore._files import APP_FOLDER
from zicore.dashboard import head_start

# Each page with its icon, and the question that it answers.
PAGES = {
    "compare": (":material/compare:", "How close do the models come?"),
    "data": (":material/table:", "Is my file read as I meant it?"),
    "models": (":material/leaderboard:", "Which model is good enough?"),
    "explore": (":material/travel_explore:", "Where is a model wrong?"),
    "explain": (":material/psychology_alt:", "Why is it sparse?"),
    "outbreak": (":material/coronavirus:", "Does the model matter?"),
    "forecast": (":material/trending_up:", "What would watching longer show?"),
    "learn": (":material/school:", "New to this? Take the lesson"),
    "paper": (":material/article:", "Do the paper's claims hold?"),
}

# A matrix with two empty cells. A named icon would be fetched from another host for the tab.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path fill="#0b7a75" '
    'd="M0 0h4v4H0zM5 5h4v4H5z"/><path fill="none" stroke="#8f959e" stroke-width=".6" '
    'd="M5.3 .3h3.4v3.4H5.3zM.3 5.3h3.4v3.4H.3z"/></svg>'
)


def page(name: str) -> Any:
    path = APP_FOLDER / "pages" / f"{name}.py"
    return st.Page(path, title=name.title(), icon=PAGES[name][0], default=name == "compare")


def main() -> None:
    """The script of every run."""
    _menu().run()


def _menu() -> Any:
    """Show the menu, and return the page that was asked for."""
    st.set_page_config(page_icon=_ICON, layout="wide")
    asked = st.navigation([page(name) for name in PAGES], position="top")
    st.session_state["navigated"] = asked.title
    st.html(_patches.STYLE)
    # On a new server, an unseen figure has the browser load Plotly while we load pandas. It is
    # only a head start, and Plotly may trip over a module that another thread is importing.
    unseen = st.container(key="unseen").empty()
    if head_start.importing.locked():
        with suppress(Exception):
            unseen.plotly_chart({"data": [{"type": "bar"}]})
        with head_start.importing:  # Two threads that import one library each meet it half made.
            unseen.empty()
    return asked


def link(name: str, label: str = "") -> None:
    """A link to a page, by default under the question that it answers."""
    st.page_link(page(name), label=label or f"**{name.title()}**: {PAGES[name][1]}")


def next_steps(name: str) -> None:
    """The foot of the page `name`: the three pages after it in the menu, and then its first."""
    names = list(PAGES) * 2
    with st.container(border=True, horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("Where next", width="content")
        for following in names[names.index(name) + 1 :][:3]:
            link(following)


def is_shown(name: str) -> bool:
    return st.session_state.get("navigated") == name.title()


def go_to(name: str) -> None:
    """End this run, and show the page `name` with the settings as they are now."""
    if is_shown(name):
        st.rerun()
    st.switch_page(page(name))


def ensure_navigation() -> None:
    """Where app.py runs as a plain script, Streamlit runs a deep link's page without it."""
    if "navigated" not in st.session_state:
        _menu()
        st.rerun()
