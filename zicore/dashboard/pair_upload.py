"""A visitor's table of pairs, which goes with the network for which it was uploaded."""

from dataclasses import replace

import streamlit as st

from zicore.dashboard import file_box, uploads
from zicore.dashboard.text import plain
from zicore.dashboard.uploads import File
from zicore.dashboard.view import View
from zicore.errors import ZicoreError
from zicore.exports.recipe import Recipe
from zicore.jobs.lanes import LONG
from zicore.network import Network
from zicore.readers.pair_table import with_pair_file


def with_pairs(view: View) -> tuple[Network, Recipe]:
    """The view's network and source, with the table of pairs if there is one that fits."""
    if (offered := st.session_state.get("pairs attempt")) is not None:
        try:
            _joined(view, offered)
            uploads.keep_pairs(offered, view.title)
        except ZicoreError as error:
            st.error(f"**{plain(offered.name)}** was not used. {plain(error)}")
        del st.session_state["pairs attempt"]
    if (file := uploads.pairs_for(view.title)) is not None:
        try:
            return _joined(view, file), replace(view.source, pair_table_file=file.name)
        except ZicoreError as error:
            st.warning(f"**{plain(file.name)}** is not used. {plain(error)}")
    return view.network, view.source


def is_private(view: View) -> bool:
    """Whether work on the network of `with_pairs` must not be shared with other visitors."""
    return view.private or uploads.pairs_for(view.title) is not None


def pair_table_box(view: View) -> None:
    """Call `with_pairs` first, which takes in what was uploaded here."""
    file_box.one_file(
        "A table of pairs: two columns of names and any of values, or a labelled matrix",
        "pairs file",
        lambda file: st.session_state.update({"pairs attempt": file}),
    )
    if (file := uploads.pairs_for(view.title)) is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"In use: **{plain(file.name)}**")
            st.button("Remove the table of pairs", on_click=uploads.drop_pairs, type="tertiary")


def _joined(view: View, file: File) -> Network:
    lane = LONG if view.large else None
    job = view.work.start(
        with_pair_file, view.network, file.name, file.data, lane=lane, private=True
    )
    network: Network = view.work.wait(job, "Reading the table of pairs")
    return network
