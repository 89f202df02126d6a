"""The sidebar of every page: the network, its blocks, and the seed."""

import streamlit as st

from zicore.dashboard import file_box, settings, uploads
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.dashboard.work import Work
from zicore.datasets import CATALOGUE, at_hand, fetch
from zicore.errors import ZicoreError
from zicore.jobs.lanes import LONG


def network_controls() -> None:
    names = {
        code: f"{code}: {entry.title}" if at_hand(code) else f"{code}: to download"
        for code, entry in CATALOGUE.items()
    }
    names = dict(sorted(names.items(), key=lambda item: item[1].endswith("to download")))
    if (upload := uploads.in_use()) is not None:
        names = {settings.UPLOAD: f"Yours: {upload.name}"} | names
    chosen = settings.DATASET.get()
    bound = settings.DATASET.bind(chosen if chosen in names else settings.DATASET.default)
    st.selectbox("Network", list(names), format_func=names.__getitem__, **bound)
    file_box.several_files(
        "Or upload your own",
        "network file",
        uploads.offer_all,
        help="An edge list, event log, matrix, workbook or graph file, or several of one layout. "
        "The Data page shows how it was read. It stays in memory, and nobody else can see it.",
    )


def block_controls(view: View) -> None:
    choices = view.block_choices
    st.selectbox(
        "Blocks",
        list(choices),
        format_func=choices.__getitem__,
        help="Groups of nodes. Leiden finds groups with many edges inside, as in the paper. "
        "Likelihood finds groups that a zero-inflated model predicts best, and takes longer.",
        **settings.BLOCKS.bind(view.block_choice),
    )


def seed() -> None:
    words = "Fixes everything random: the blocks, and the networks drawn from the models."
    st.number_input("Seed", 0, 2**32 - 1, help=words, **settings.SEED.bind())


def resolution() -> None:
    words = "Higher values give more and smaller blocks."
    st.number_input(
        "Leiden's resolution", 0.01, 100.0, step=0.25, help=words, **settings.RESOLUTION.bind()
    )


def other_controls() -> None:
    seed()
    with st.expander("More settings"):
        resolution()
        file_box.one_file(
            "Blocks from a node,block CSV",
            "blocks upload",
            lambda file: st.session_state.update({"blocks attempt": file}),
        )
        directions = {"auto": "As the data say", "undirected": "Undirected", "directed": "Directed"}
        st.selectbox(
            "Direction",
            list(directions),
            format_func=directions.__getitem__,
            **settings.DIRECTION.bind(),
        )
        st.toggle("Keep loops", help="Edges from a node to itself.", **settings.LOOPS.bind())
        st.segmented_control(
            "Save figures as",
            ["svg", "png"],
            format_func=str.upper,
            required=True,
            help="Point at a figure, and use the camera in its corner.",
            **settings.IMAGE.bind(),
        )


def download_button(work: Work, codes: list[str], label: str) -> None:
    """Nothing is fetched unless this button is pressed."""
    if st.button(label, icon=":material/cloud_download:", key=f"fetch {label}"):
        try:
            for code in codes:
                job = work.start(fetch, code, lane=LONG, private=False)
                work.wait(job, f"Downloading {code}")
        except ZicoreError as error:
            st.error(plain(error))
        else:
            st.rerun()
