"""The pages and their addresses."""

from typing import Any

import streamlit as st

from zicore._files import APP_FOLDER

PAGES = {
    "compare": ":material/compare:",
    "data": ":material/table:",
    "models": ":material/leaderboard:",
    "learn": ":material/school:",
    "paper": ":material/article:",
}

# A matrix with two empty cells. A named icon would be fetched from another host for the tab.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path fill="#0b7a75" '
    'd="M0 0h4v4H0zM5 5h4v4H5z"/><path fill="none" stroke="#8f959e" stroke-width=".6" '
    'd="M5.3 .3h3.4v3.4H5.3zM.3 5.3h3.4v3.4H.3z"/></svg>'
)


def page(name: str) -> Any:
    path = APP_FOLDER / "pages" / f"{name}.py"
    return st.Page(path, title=name.title(), icon=PAGES[name], default=name == "compare")


def navigation() -> Any:
    """Show the menu, and return the page that was asked for."""
    st.session_state["navigated"] = True
    st.set_page_config(page_icon=_ICON, layout="wide")
    return st.navigation([page(name) for name in PAGES], position="top")


def ensure_navigation() -> None:
    """On a new server Streamlit runs a deep link's page without app.py; go round through it."""
    if not st.session_state.get("navigated"):
        navigation()
        st.rerun()
