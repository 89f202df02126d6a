"""The table of nodes and the table of pairs, each of which belongs to one network's study."""

from typing import Any

import streamlit as st

from zicore.dashboard import file_box, studies, widgets
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models.covariates.offers import example_attributes, example_pairs
from zicore.study import File


def show(view: View) -> None:
    nodes, pairs = st.columns(2, border=True)
    with nodes:
        st.markdown(
            "**A table of nodes** has a row for each node: its name, and then attributes such as "
            "class, age, or lat and lon. Any of its columns can serve as the blocks."
        )
        _box(view, "attributes", "nodes", example_attributes)
    with pairs:
        st.markdown(
            "**A table of pairs** gives distances, kinship or hours watched, as a list or a "
            "labelled matrix. It should hold the empty pairs too."
        )
        _box(view, "pair_table", "pairs", example_pairs)


def _box(view: View, keyword: str, what: str, example: Any) -> None:
    def take(file: File | None = None) -> None:
        studies.ask(keyword, **{keyword: file})

    if what == "nodes" and not view.study.settings.files:
        st.caption("It goes with a network that you upload.")
    else:
        file_box.show(f"A table of {what}", keyword, take)
    studies.refusal(keyword)
    if file := getattr(view.study.settings, keyword):
        st.caption(f"In use: **{plain(file.name)}**")
        st.button(f"Remove the table of {what}", on_click=take)
    label = "An example, with these nodes"
    widgets.download_csv(label, f"example-{what}", lambda: example(view.network))
