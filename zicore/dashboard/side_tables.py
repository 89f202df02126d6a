"""The table of nodes and the table of pairs, each of which belongs to one network's study."""

from functools import partial

import streamlit as st

from zicore.dashboard import file_box, studies, widgets
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models.covariates.offers import example_attributes, example_pairs


def show(view: View) -> None:
    nodes, pairs = st.columns(2, border=True)
    example = "An example, with these nodes"
    with nodes, st.container(key="attributes"):
        st.markdown(
            "**A table of nodes** has a row for each node: its name, and then attributes such as "
            "class, age, or lat and lon. Any of its columns can serve as the blocks."
        )
        if view.study.settings.files:
            _box(view, "attributes", "table of nodes")
        else:
            st.caption("It goes with a network that you upload.")
        widgets.download_csv(example, "example-nodes", partial(example_attributes, view.network))
    with pairs, st.container(key="pair_table"):
        st.markdown(
            "**A table of pairs** gives distances, kinship or hours watched, as a list or a "
            "labelled matrix. It should hold the empty pairs too."
        )
        _box(view, "pair_table", "table of pairs")
        widgets.download_csv(example, "example-pairs", partial(example_pairs, view.network))


def _box(view: View, keyword: str, what: str) -> None:
    file_box.show(
        f"A {what}",
        keyword,
        lambda file: studies.ask(keyword, **{keyword: file}),
        label_visibility="collapsed",
    )
    studies.refusal(keyword)
    if (file := getattr(view.study.settings, keyword)) is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"In use: **{plain(file.name)}**")
            remove = partial(studies.ask, keyword, **{keyword: None})
            st.button(f"Remove the {what}", on_click=remove, type="tertiary")
