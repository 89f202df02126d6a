"""Data: what is loaded, how it was read, and what else there is."""

import streamlit as st

from zicore._words import cell
from zicore.analyses.compare import verdicts
from zicore.dashboard import (
    file_box,
    preview,
    side_tables,
    studies,
    time_window,
    uploads,
    widgets,
)
from zicore.dashboard.parts import parts_section
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.dashboard.visits import tab
from zicore.datasets import CATALOGUE
from zicore.network.measures.measuring import summary_row
from zicore.readers.examples import ATTRIBUTES, EXAMPLES
from zicore.study import File
from zicore.study.words import credit, published_code


def data(view: View) -> None:
    key = tab().shown
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(plain(view.title), anchor=False)
        if key not in CATALOGUE:
            st.button(
                "Close this network",
                f"close {key}",
                help="Removes it and its settings from this visit. Save it first to keep them.",
                on_click=studies.close,
                args=[key],
            )
    summary(view)
    if view.study.settings.files:
        how_it_was_read(view)
    time_window.show(view)
    parts_section(view)
    st.header("What else is known of nodes and pairs", anchor=False)
    side_tables.show(view)
    bring_your_own()
    catalogue()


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
    preview.remarks(network)
    about = view.study.settings, view.study.whole
    if code := published_code(*about):
        st.caption(plain(f"{CATALOGUE[code].description} {credit(*about)}"))


def how_it_was_read(view: View) -> None:
    st.header("How the file was read", anchor=False)
    if not view.study.settings.has_originals:
        st.markdown("This study was saved without its files, so they cannot be read again.")
        return
    if reading := studies.shown().reading:
        st.markdown(f"The whole file gives: {plain(reading.description)}")
    st.button("Change how it is read", on_click=uploads.reopen)


def bring_your_own() -> None:
    st.header("Bring your own", anchor=False)
    upload, paste, examples = st.tabs(
        ["Upload a file", "Paste from a spreadsheet", "Example files"]
    )
    with upload:
        file_box.show(
            "A network file as it is, several of one layout, or a saved study",
            "data page file",
            uploads.offer,
            accept_multiple_files=True,
        )
        st.caption(
            "Lists, logs, groups and matrices as text, Excel, ODS or Parquet; Matrix Market, "
            "GraphML, GEXF, GML, Pajek, UCINET DL and node-link JSON; plain or compressed. "
            "The file stays in memory for an hour after your last click, and no other browser "
            "can see it."
        )
    with paste, st.form("paste", clear_on_submit=True, border=False):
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
            label = f"**{example.name}**: {example.description}"
            st.download_button(label, example.data, example.name, on_click="ignore")


def catalogue() -> None:
    with st.expander("The catalogue: what each dataset in the sidebar's menu is, and whose"):
        for code, entry in CATALOGUE.items():
            source = f" [Published file]({entry.url})" if entry.url else ""
            st.markdown(f"**{entry.title} ({code}).** {plain(entry.description)}")
            st.caption(plain(f"{entry.credit}. Licence: {entry.licence}. {entry.note}") + source)
        st.caption("Contact data are published by [SocioPatterns](https://www.sociopatterns.org).")


run_page("data", data)
