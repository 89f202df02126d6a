"""The sidebar of every page: the network, its blocks, the seed, and saving the study."""

import time

import streamlit as st

from zicore.dashboard import file_box, links, settings, studies, uploads, visits, widgets
from zicore.dashboard.jobs.lanes import LONG
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.dashboard.visits import tab
from zicore.dashboard.work import Work
from zicore.datasets import CATALOGUE
from zicore.datasets.store import at_hand, fetch
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import attribute_choices
from zicore.study import Study
from zicore.study.saving import SUFFIX

_DIRECTIONS = {"auto": "As the data say", "undirected": "Undirected", "directed": "Directed"}
_WITH_FILES = settings.switch("with_files", page="no address holds it", per_network=True)
# In tenths of a second: for a typed value to arrive, and at most for its change to be made.
_ARRIVING, _CHANGING = 4, 1200


def show(view: View | None) -> None:
    """While a draft is in view there is no `view`, and so no study to change or to save."""
    st.markdown("**zicore**  \nWhy real networks are sparse")
    _network()
    if view:
        _blocks(view)
        seed(view)
        with st.expander("More settings"):
            _more(view)
        _save(view)
    if tab().private:
        st.button(
            "Forget my uploads",
            icon=":material/delete:",
            type="tertiary",
            help="Removes all that this browser has uploaded, with its settings and results.",
            on_click=visits.forget,
        )


def _network() -> None:
    known = studies.everything()
    names = {key: f"Yours: {studies.title_of(key)}" for key in known if key not in CATALOGUE}
    for key, draft in tab().visit.drafts.copy().items():
        names[key] = f"To check: {draft.settings.inputs().name}"
    for code in sorted(CATALOGUE, key=at_hand, reverse=True):
        names[code] = f"{code}: {CATALOGUE[code].title if at_hand(code) else 'to download'}"
    settings.select("Network", "dataset", names, tab().chosen, studies.choose)
    file_box.show(
        "Or upload your own",
        "network file",
        uploads.offer,
        accept_multiple_files=True,
        help="An edge list, event log, matrix, workbook or graph file, several of one layout, or "
        "a saved study. It stays in memory, and no other browser can see it.",
    )


def _save(view: View) -> None:
    own, key, pack = tab(), tab().shown, view.work.result_later(Study.to_bytes)

    def saved() -> bytes:
        # A value that was typed without Enter is sent only as the click leaves its box.
        for waited in range(_CHANGING):
            if waited >= _ARRIVING and not own.changes:
                break
            time.sleep(0.1)
        return bytes(
            pack(own.studies()[key].study, own.settings.get(key, {}).get(_WITH_FILES.name, False))
        )

    widgets.download(
        "Save",
        f"study{SUFFIX}",
        saved,
        icon=":material/save:",
        width="stretch",
        help="One file with the network as it is analysed, and these settings. Upload it to go on.",
    )
    if view.study.settings.own_files:
        st.checkbox(
            "With the original files",
            help="You can then change any setting later. The file then also holds the rows and "
            "columns that are not in use, so share it as you would the originals.",
            disabled=not view.study.settings.has_originals,
            **_WITH_FILES.bind(),
        )


def _blocks(view: View) -> None:
    choices = {"leiden": "Leiden (modularity)", "likelihood": "By likelihood"}
    for label, title in attribute_choices(view.network).items():
        choices[label] = f"Attribute: {title}"
    if file := studies.shown().blocks_file:
        choices[links.FROM_FILE] = f"File: {getattr(file, 'name', 'as saved')}"
    settings.select(
        "Blocks",
        "blocks",
        choices,
        links.words_of(view.study.settings).get("blocks", "leiden"),
        lambda choice: studies.ask("blocks", blocks=choice),
        help="Groups of nodes. Leiden finds groups with many edges inside, as in the paper. "
        "Likelihood finds groups that a zero-inflated model predicts best, and takes longer.",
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
    file_box.show(
        "Blocks from a node,block CSV",
        "blocks upload",
        lambda file: studies.ask("blocks file", blocks=file),
    )
    studies.refusal("blocks file")
    settings.select(
        "Direction",
        "direction",
        _DIRECTIONS,
        links.words_of(own).get("direction", "auto"),
        lambda word: studies.ask("direction", directed=links.DIRECTIONS[word]),
    )
    studies.refusal("direction")
    st.toggle(
        "Keep loops",
        help="Edges from a node to itself.",
        **studies.bind("loops", own.reading.loops),
    )
    studies.refusal("loops")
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
    own = tab()
    if failed := own.refusals.get("download"):
        st.error(plain(failed))
    if st.button(label, icon=":material/cloud_download:"):
        own.move_on()
        for code in codes:
            try:
                work.wait(work.start(fetch, code, lane=LONG, private=False), f"Downloading {code}")
            except ZicoreError as error:
                if own.refusals:  # A second failure: probably offline, where each takes a minute.
                    break
                own.refusals["download"] = str(error)
        st.rerun()
