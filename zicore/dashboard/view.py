"""The network and blocks that the settings stand for, falling back where they cannot be had."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import streamlit as st

from zicore._types import Ints
from zicore.blocks.choice import attribute_choices
from zicore.blocks.contents import block_titles
from zicore.blocks.partition import Blocks
from zicore.dashboard import settings, uploads
from zicore.dashboard.text import plain
from zicore.dashboard.uploads import File
from zicore.dashboard.widgets import once
from zicore.dashboard.work import Work
from zicore.datasets import CATALOGUE, at_hand, load_dataset
from zicore.diagnostics.comparison import Comparison
from zicore.errors import ZicoreError
from zicore.exports.recipe import Recipe
from zicore.jobs import tasks
from zicore.jobs.lanes import LONG
from zicore.jobs.pool import shared_pool
from zicore.jobs.process import Job
from zicore.models.family import LATENT
from zicore.models.latent.limits import check_latent
from zicore.network import Network
from zicore.readers import ReadOptions

FROM_FILE = "(file)"
"""The `blocks` setting that stands for an uploaded node,block CSV."""

_SMALL_NODES, _SMALL_LINKS = 1_000, 50_000
_UNASKED_UP_TO, _LIGHT_UP_TO = 20_000, 100_000  # pairs
_IN_A_CROWD = 100  # realisations


@dataclass
class View:
    work: Work
    whole: Network
    """Before any time window."""
    timed: Network
    source: Recipe
    fixed: bool = False
    """Whether it keeps to Leiden's blocks whatever the sidebar says, as in the lesson."""
    _blocks: Blocks | None = field(default=None, init=False)

    @property
    def network(self) -> Network:
        return self.timed.untimed

    @property
    def private(self) -> bool:
        return self.source.file is not None or self._is_file(self.block_choice)

    @property
    def large(self) -> bool:
        return self.timed.nodes > _SMALL_NODES or self.timed.links > _SMALL_LINKS

    @property
    def title(self) -> str:
        code = self.source.dataset
        return self.source.file or f"{CATALOGUE[str(code)].title} ({code})"

    @property
    def block_choices(self) -> dict[str, str]:
        """Each value that the `blocks` setting can take, and its words in a menu."""
        choices = {"leiden": "Leiden (modularity)", "likelihood": "By likelihood"}
        for label, title in attribute_choices(self.whole).items():
            choices[label] = f"Attribute: {title}"
        if "blocks file" in st.session_state:
            choices[FROM_FILE] = f"File: {st.session_state['blocks file'].name}"
        return choices

    @property
    def block_choice(self) -> str:
        """The setting, or Leiden on a network that lacks the chosen attribute."""
        choice = settings.BLOCKS.get()
        return choice if choice in self.block_choices and not self.fixed else "leiden"

    @property
    def recipe(self) -> Recipe:
        given = self.blocks.method == "given"
        return replace(
            self.source,
            blocks=self.blocks.method,
            blocks_file=st.session_state["blocks file"].name if given else None,
            resolution=settings.RESOLUTION.get(),
            seed=settings.SEED.get(),
        )

    def start(self, function: Callable[..., Any], *arguments: Any, **named: Any) -> Job:
        """Work on this network; on a large one, all of it counts as long."""
        lane = LONG if self.large else None
        return self.work.start(function, *arguments, lane=lane, private=self.private, **named)

    def asked(self, label: str, what: Hashable, unasked: bool = False, light: bool = False) -> bool:
        """Whether slow work should run; until then, a button with this `label` asks for it.

        A click holds for this network and `what`. `unasked` work needs none on a small network,
        and `light` work none on a middling one.
        """
        pressed = st.session_state.setdefault("pressed", set())
        wish = label, self.network.digest, what
        most = _LIGHT_UP_TO if light else _UNASKED_UP_TO if unasked else 0
        if wish in pressed or self.network.pairs <= most:
            return True
        st.button(label, icon=":material/play_arrow:", on_click=pressed.add, args=[wish])
        return False

    def affordable(self, realisations: int) -> int:
        """Fewer, for a visitor's own network while a class is at work, until all are asked for.

        Work on the catalogue's networks is shared, and so is never cut.
        """
        if not self.private or realisations <= _IN_A_CROWD:
            return realisations
        cut = st.session_state.setdefault("met a crowd", {})
        if not cut.setdefault(self.network.digest, shared_pool().crowded):
            return realisations
        label = f"The server is busy. Measure all {realisations:,} anyway"
        return realisations if self.asked(label, None) else _IN_A_CROWD

    def compared(self, models: tuple[str, ...]) -> Comparison:
        """These models fitted on the view's blocks, without realisations.

        Where the latent model does not apply, the page says why and goes on with the others.
        """
        if LATENT.name in models:
            try:
                check_latent(self.network)
            except ZicoreError as error:
                st.warning(plain(error))
                models = tuple(m for m in models if m != LATENT.name) or settings.MODELS.default
        job = self.start(tasks.fitted, self.network, models, self.blocks, settings.SEED.get())
        result: Comparison = self.work.wait(job, "Fitting the models")
        return result

    def _is_file(self, choice: str) -> bool:
        return choice == FROM_FILE and "blocks file" in st.session_state

    def find_blocks(self, choice: str) -> Job:
        if self._is_file(choice):
            return self.start(
                tasks.blocks_from_file, self.network, st.session_state["blocks file"].data
            )
        named: dict[str, Any] = (
            {"seed": settings.SEED.get()} if choice in ("leiden", "likelihood") else {}
        )
        if choice == "leiden":
            named["resolution"] = settings.RESOLUTION.get()
        return self.start(tasks.found_blocks, self.network, choice, **named)

    @property
    def blocks(self) -> Blocks:
        # Not a cached_property, whose lock in Python 3.11 would hold up every other visitor.
        if self._blocks is None:
            self._blocks = self._wait_for_blocks()
        return self._blocks

    def _wait_for_blocks(self) -> Blocks:
        try:
            found: Blocks = self.work.wait(self.find_blocks(self.block_choice), "Finding blocks")
        except ZicoreError as error:
            if self.block_choice == "leiden":
                raise
            st.warning(f"{plain(error)} Leiden's blocks are shown instead.")
            found = self.work.wait(self.find_blocks("leiden"), "Finding blocks")
        return found

    @property
    def block_titles(self) -> list[str]:
        """Each block's label and what is in it, in the order of `blocks.labels`."""
        network, blocks = self.network, self.blocks
        return once(
            blocks, ("titles", network.digest), lambda: [*block_titles(network, blocks).values()]
        )

    @property
    def most_active(self) -> Ints:
        """The nodes by falling degree."""
        return once(self.network, "active", lambda: np.argsort(-self.network.degree, kind="stable"))

    def use_blocks_file(self, file: File) -> None:
        """Switch to the blocks in `file`, if they fit this network."""
        try:
            job = self.start(tasks.blocks_from_file, self.network, file.data)
            self.work.wait(job, "Reading the blocks")
        except ZicoreError as error:
            st.error(f"**{plain(file.name)}** was not used for blocks. {plain(error)}")
        else:
            st.session_state["blocks file"] = file
            settings.BLOCKS.set(FROM_FILE)


def dataset(work: Work, code: str, directed: bool = False, loops: bool = False) -> Network:
    job = work.start(load_dataset, code, directed=directed, loops=loops, private=False)
    network: Network = work.wait(job, "Loading the network")
    return network


def open_view(work: Work) -> View:
    """The network that is asked for, or else the one that was shown before."""
    uploads.settle(work)
    upload, code = uploads.in_use(), settings.DATASET.get()
    if code == settings.UPLOAD and upload is None:
        st.info("This link was made with an uploaded file, which is never stored. Upload it again.")
        settings.DATASET.set(code := shown_dataset())
    elif code != settings.UPLOAD and not at_hand(code):
        code = shown_dataset()
    # A time window belongs to the network for which it was set.
    if code != shown_dataset() and st.session_state.get("window shown") == settings.WINDOW.get():
        settings.WINDOW.set(None)
    st.session_state["shown"] = code

    if code == settings.UPLOAD and upload and upload.reading and upload.reading.network:
        network, source = upload.reading.network, upload.recipe
    else:
        directed, loops = settings.direction_and_loops().values()
        network = dataset(work, code, bool(directed), loops)
        source = Recipe(None, code, ReadOptions(directed or None, loops))
    view = _windowed(View(work, network, network, source))
    if (file := st.session_state.get("blocks attempt")) is not None:
        view.use_blocks_file(file)
        del st.session_state["blocks attempt"]
    return view


def shown_dataset() -> str:
    code: str = st.session_state.get("shown", settings.DATASET.default)
    return code


def _windowed(view: View) -> View:
    window = st.session_state["window shown"] = settings.WINDOW.get()
    if window is None:
        return view
    try:
        job = view.start(Network.between, view.whole, *window)
        timed = view.work.wait(job, "Cutting the time window")
    except ZicoreError as error:
        st.warning(f"{plain(error)} The whole network is shown.")
        return view
    return replace(view, timed=timed, source=replace(view.source, window=window))
