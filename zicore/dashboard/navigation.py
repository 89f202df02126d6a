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


def page(name: str) -> Any:
    path = APP_FOLDER / "pages" / f"{name}.py"
    return st.Page(path, title=name.title(), icon=PAGES[name], default=name == "compare")


def navigation() -> Any:
    """Show the menu, and return the page that was asked for."""
    st.session_state["navigated"] = True
    return st.navigation([page(name) for name in PAGES], position="top")


def ensure_navigation() -> None:
    """On a new server Streamlit runs a deep link's page without app.py; go round through it."""
    if not st.session_state.get("navigated"):
        navigation()
        st.rerun()
