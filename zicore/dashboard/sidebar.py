"""The sidebar of every page: the network, its blocks, the seed, and saving the study."""

from functools import partial

import streamlit as st

from zicore.dashboard import file_box, links, settings, studies, uploads, widgets
from zicore.dashboard.jobs import study_tasks
from zicore.dashboard.jobs.lanes import LONG
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.dashboard.work import Work
from zicore.datasets import CATALOGUE, at_hand, fetch
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import attribute_choices
from zicore.study.saving import SUFFIX

_DIRECTIONS = {"auto": "As the data say", "undirected": "Undirected", "directed": "Directed"}


def show(view: View) -> None:
    st.markdown("**zicore**  \nWhy real networks are sparse")
    _network()
    _blocks(view)
    seed(view)
    with st.expander("More settings"):
        _more(view)
    widgets.download(
        "Save",
        f"study{SUFFIX}",
        partial(view.work.result_later(study_tasks.saved), view.study),
        icon=":material/save:",
        width="stretch",
        help="One file with this network, your files and these settings. Upload it to go on "
        "later, or give it to any command.",
    )


def _network() -> None:
    own = [key for key in studies.everything() if key not in CATALOGUE]
    names = {key: f"Yours: {studies.title_of(key)}" for key in own}
    names |= {code: f"{code}: {entry.title}" for code, entry in CATALOGUE.items() if at_hand(code)}
    names |= {code: f"{code}: to download" for code in CATALOGUE if code not in names}
    bound = settings.tie("dataset", studies.chosen_key(), studies.choose)
    st.selectbox("Network", list(names), format_func=names.__getitem__, **bound)
    file_box.several_files(
        "Or upload your own",
        "network file",
        lambda files: uploads.offer(*files),
        help="An edge list, event log, matrix, workbook or graph file, several of one layout, or "
        "a saved study. The Data page shows how it was read. It stays in memory, and nobody else "
        "can see it.",
    )


def _blocks(view: View) -> None:
    given = view.study.settings.blocks
    file = studies.shown().blocks_file if isinstance(given, str) else given
    choices = {"leiden": "Leiden (modularity)", "likelihood": "By likelihood"}
    for label, title in attribute_choices(view.network).items():
        choices[label] = f"Attribute: {title}"
    if file is not None:
        choices[links.FROM_FILE] = f"File: {getattr(file, 'name', 'as saved')}"
    chosen = given if isinstance(given, str) else links.FROM_FILE
    st.selectbox(
        "Blocks",
        list({chosen: 0} | choices if chosen not in choices else choices),
        format_func=lambda choice: choices.get(choice, f"Attribute: {choice}"),
        help="Groups of nodes. Leiden finds groups with many edges inside, as in the paper. "
        "Likelihood finds groups that a zero-inflated model predicts best, and takes longer.",
        **studies.bind(
            "blocks",
            chosen,
            lambda choice: {"blocks": file if choice == links.FROM_FILE else choice},
        ),
    )
    studies.refusal("blocks")


def seed(view: View) -> None:
    words = "Fixes everything random: the blocks, and the networks drawn from the models."
    if view.seed > links.SEEDS[1]:  # a study from Python can hold more than the box can
        st.caption(f"Seed {view.seed}")
        return
    st.number_input("Seed", *links.SEEDS, help=words, **studies.bind("seed", view.seed))


def resolution(view: View) -> None:
    value, (low, high) = view.study.settings.resolution, links.RESOLUTIONS
    st.number_input(
        "Leiden's resolution",
        min(low, value),
        max(high, value),
        step=0.25,
        help="Higher values give more and smaller blocks.",
        **studies.bind("resolution", value),
    )


def _more(view: View) -> None:
    own = view.study.settings
    resolution(view)
    file_box.one_file(
        "Blocks from a node,block CSV",
        "blocks upload",
        lambda file: studies.ask("blocks file", blocks=file),
    )
    studies.refusal("blocks file")
    st.selectbox(
        "Direction",
        list(_DIRECTIONS),
        format_func=_DIRECTIONS.__getitem__,
        **studies.bind(
            "direction", links.direction_of(own), lambda word: {"directed": links.DIRECTIONS[word]}
        ),
    )
    studies.refusal("direction")
    words = "Edges from a node to itself."
    st.toggle("Keep loops", help=words, **studies.bind("loops", own.reading.loops))
    studies.refusal("loops")
    st.segmented_control(
        "Save figures as",
        ["svg", "png"],
        format_func=str.upper,
        required=True,
        help="Point at a figure, and use the camera in its corner.",
        **settings.IMAGE.bind(),
    )


def download_button(work: Work, codes: list[str], label: str, key: str = "") -> None:
    """Nothing is fetched unless this button is pressed."""
    for failure in st.session_state.pop("failed fetches", ()):
        st.error(plain(failure))
    if st.button(label, icon=":material/cloud_download:", key=f"fetch {key}"):
        failures: list[str] = []
        for code in codes:
            try:
                job = work.start(fetch, code, lane=LONG, private=False)
                work.wait(job, f"Downloading {code}")
            except ZicoreError as error:
                failures.append(str(error))
                if failures[1:]:  # probably offline, where each try can take a minute
                    break
        st.session_state["failed fetches"] = failures
        st.rerun()
