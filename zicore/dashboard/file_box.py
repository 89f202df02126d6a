"""The box that takes a visitor's files."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from zicore._patches import release_upload
from zicore.study import File


def show(label: str, name: str, take: Callable[..., None], **look: Any) -> None:
    """Hands the files to `take` and empties itself, so that each is held only once."""
    turn = st.session_state.setdefault(f"turn of {name}", 0)
    key = f"{name} {turn}"

    def taken() -> None:
        given = st.session_state.get(key)
        # A click that overtakes the upload leaves a marker in place of the file.
        files: list[Any] = [
            f for f in (given if isinstance(given, list) else [given]) if hasattr(f, "getvalue")
        ]
        if files:
            take(*(File(file.name, file.getvalue()) for file in files))
            st.session_state[f"turn of {name}"] = turn + 1
            for file in files:
                release_upload(file)

    st.file_uploader(label, key=key, on_change=taken, **look)
