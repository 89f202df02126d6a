"""The box that takes a visitor's files."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from zicore._patches import release_upload
from zicore.study import File


def show(label: str, name: str, take: Callable[..., None], **look: Any) -> None:
    """Hands the files to `take` and empties itself, so that each is held only once."""
    key = f"{name} {st.session_state.setdefault(name, 0)}"  # a new key makes an empty box

    def taken() -> None:
        given = st.session_state.get(key)
        files: Any = given if isinstance(given, list) else [given]
        # A click that overtakes the upload leaves a marker in place of the file.
        if files := [file for file in files if hasattr(file, "getvalue")]:
            take(*(File(file.name, file.getvalue()) for file in files))
            st.session_state[name] += 1
            for file in files:
                release_upload(file)

    st.file_uploader(label, key=key, on_change=taken, **look)
