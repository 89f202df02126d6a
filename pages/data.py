"""Data: what is loaded, how it was read, and what else there is."""

from functools import partial

import streamlit as st

from zicore._words import cell
from zicore.analyses.compare import verdicts
from zicore.dashboard import (
    file_box,
    reading_form,
    side_tables,
    sidebar,
    studies,
    time_window,
    uploads,
    widgets,
)
from zicore.dashboard.parts import parts_section
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.datasets import CATALOGUE, at_hand
from zicore.network.measures.measuring import summary_row
from zicore.readers.examples import ATTRIBUTES, EXAMPLES
from zicore.study import File
from zicore.study.words import credit, published_code


def data(view: View) -> None:
    waiting = uploads.attempt()
    if waiting is not None and waiting.reading is not None:
        st.header(f"Or set how {plain(waiting.name)} is read", anchor=False)
        reading_form.show(waiting.reading, waiting.settings.reading, uploads.revise)
        if waiting.in_doubt:
            return
        st.divider()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(plain(view.title), anchor=False)
        if (key := studies.shown_key()) not in CATALOGUE:
            words = "Removes it and its settings from this visit. Save it first to keep them."
            st.button("Close this network", help=words, on_click=studies.close, args=[key])
    summary(view)
    if waiting is None and (reading := studies.reading_of_shown(view.work)) is not None:
        st.header("How the file was read", anchor=False)
        reading_form.show(reading, view.study.settings.reading, uploads.revise)
    time_window.show(view)
    parts_section(view)
    st.header("What else is known of nodes and pairs", anchor=False)
    side_tables.show(view)
    bring_your_own()
    catalogue(view)


def summary(view: View) -> None:
    network = view.network
    widgets.lead(verdicts.on_network(network))
    meanings = (
        "Everyone in the network, with or without an edge.",
        "Pairs that interacted at least once.",
        "All interactions.",
        "The share of pairs that are links.",
        "The mean count over all pairs.",
        "How much a few pairs dominate the counts; 0 for a normal distribution.",
    )
    row = summary_row(network).astype(object).iloc[0]
    with st.container(horizontal=True):
        for (title, value), meaning in zip(row.items(), meanings, strict=True):
            st.metric(str(title), cell(value), help=meaning, width="content", border=True)
    for doubt in network.doubts:
        st.warning(plain(doubt), icon=":material/help:")
    if network.notes:
        with st.expander("What was guessed or left out", expanded=len(network.notes) < 4):
            st.markdown("\n".join(f"- {plain(note)}" for note in network.notes))
    about = view.study.settings, view.study.whole
    if code := published_code(*about):
        st.caption(plain(f"{CATALOGUE[code].description} {credit(*about)}"))


def bring_your_own() -> None:
    st.header("Bring your own", anchor=False)
    upload, paste, examples = st.tabs(
        ["Upload a file", "Paste from a spreadsheet", "Example files"]
    )
    with upload:
        file_box.several_files(
            "A network file as it is, several of one layout, or a saved study",
            "data page file",
            lambda files: uploads.offer(*files),
        )
        st.caption(
            "Lists, logs, groups and matrices as text, Excel, ODS or Parquet; Matrix Market, "
            "GraphML, GEXF, GML, Pajek, UCINET DL and node-link JSON; plain or compressed. "
            "The file stays in memory for this visit, and no other visitor can see it."
        )
    with paste, st.form("paste", border=False):
        st.text_area(
            "Cells copied from a spreadsheet", key="pasted", placeholder="ash\telm\t12\nelm\toak\t3"
        )
        st.form_submit_button(
            "Use these cells",
            on_click=lambda: uploads.offer(
                File("pasted.txt", st.session_state["pasted"].encode(errors="replace"))
            ),
        )
    with examples:
        for example in (*EXAMPLES, ATTRIBUTES):
            with st.container(horizontal=True, vertical_alignment="center"):
                widgets.download(
                    example.name,
                    example.name,
                    partial(bytes, example.data),
                    width=170,
                    file_name=example.name,
                )
                st.caption(example.description)


def catalogue(view: View) -> None:
    st.header("Catalogue", anchor=False)
    in_use = studies.shown_key() if studies.shown_key() in CATALOGUE else None
    code = st.pills(
        "Pick a dataset to read about it. Those with a cloud are not on this computer yet.",
        sorted(CATALOGUE, key=lambda code: not at_hand(code)),
        format_func=lambda code: ("" if at_hand(code) else ":material/cloud: ") + _named(code),
        default=in_use or studies.DEFAULT,
        required=True,
        wrap=True,
        key="catalogue",
    )
    entry = CATALOGUE[code]
    with st.container(border=True):
        st.markdown(f"**{_named(code)}.** {plain(entry.description)}")
        source = f" [Published file]({entry.url})" if entry.url else ""
        st.caption(plain(f"{entry.credit}. Licence: {entry.licence}. {entry.note}") + source)
        if at_hand(code):
            st.button(
                "In use" if code == in_use else f"Use {code}",
                type="primary",
                on_click=studies.choose,
                args=[code],
                disabled=code == in_use,
            )
        else:
            sidebar.download_button(view.work, [code], f"Download {code}")
    st.caption(
        "Contact data are collected and published by [SocioPatterns](https://www.sociopatterns.org)."
    )


def _named(code: str) -> str:
    return f"{CATALOGUE[code].title} ({code})"


run_page("data", data)
