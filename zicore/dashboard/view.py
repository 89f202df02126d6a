"""A study as a page works on it: its jobs, its blocks, and how much work is done unasked."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import streamlit as st

from zicore._types import Ints
from zicore.analyses import load
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.task import answers
from zicore.dashboard import settings, studies, widgets
from zicore.dashboard.jobs.lanes import LONG, QUICK, STEADY
from zicore.dashboard.jobs.pool import shared_pool
from zicore.dashboard.jobs.process import Job
from zicore.dashboard.text import plain
from zicore.dashboard.work import Work, is_large
from zicore.models.blocks.contents import block_titles
from zicore.models.blocks.partition import Blocks
from zicore.models.capabilities import capabilities
from zicore.models.covariates.exposure import in_force
from zicore.models.fitting import refusal
from zicore.network import Network
from zicore.study import Study, words
from zicore.study.asking import task_of
from zicore.study.core import find_blocks

_LIGHT_UP_TO = 100_000  # pairs
_IN_A_CROWD = 100  # realisations


@dataclass(frozen=True)
class View:
    work: Work
    study: Study
    title: str
    private: bool = False
    """Whether it holds a visitor's own data, so that no work on it may be shared."""

    @property
    def network(self) -> Network:
        """Without its times, which are slow to send; `study.network` has them."""
        return self.study.network.untimed

    @property
    def seed(self) -> int:
        return self.study.settings.seed

    @property
    def blocks(self) -> Blocks:
        return find_blocks(self.study, studies.runner(self.work, self.private))

    def of_dataset(self, code: str) -> "View":
        """A bundled dataset as it is, with this view's seed. Downloads are then named after it."""
        study = studies.public_study(self.work, code, seed=self.seed)
        widgets.name_downloads(code)
        return View(self.work, study, words.title(study))

    def run(self, name: str, lane: str = STEADY, **options: Any) -> Job:
        """The job of an analysis, as its command runs it. Its value grows to the whole result."""
        task = task_of(self.study, name, options, lambda: self.blocks)
        return self.start(answers, load(name).package, task, lane=lane)

    @property
    def choices(self) -> dict[str, dict[str, Any]]:
        """The options that the pages last showed this network with, by analysis."""
        by_network: dict[str, dict[str, Any]] = st.session_state.setdefault("choices", {})
        return by_network.setdefault(self.study.whole.digest, {})

    def start(
        self, function: Callable[..., Any], *arguments: Any, lane: str = QUICK, **named: Any
    ) -> Job:
        """Work on this network; on a large one, all of it counts as long."""
        lane = LONG if is_large(self.network) else lane
        return self.work.start(function, *arguments, lane=lane, private=self.private, **named)

    def asked(self, label: str, what: Hashable, light: bool = False) -> bool:
        """Whether slow work should run; until then, a button with this `label` asks for it.

        A click holds for this study and `what`. `light` work needs none, but on a large network.
        """
        pressed = st.session_state.setdefault("pressed", set())
        wish = label, self.network.digest, repr(self.study), what
        if wish in pressed or (light and self.network.pairs <= _LIGHT_UP_TO):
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

    def refusal(self, model: str) -> str:
        """Why this model cannot be fitted in this study; empty if it can."""
        own = self.study.settings
        adjusted = own.covariates or in_force(self.network, own.exposure)
        if adjusted and not capabilities(model).offers("covariates"):
            return capabilities(model).lacks["covariates"]
        return refusal(model, self.network)

    def compared(self, models: tuple[str, ...]) -> Comparison:
        """These models fitted in the study, without realisations.

        Where one does not apply, the page says why and goes on with the others.
        """
        reasons = {model: self.refusal(model) for model in models}
        for reason in filter(None, reasons.values()):
            st.warning(plain(reason))
        models = tuple(model for model in models if not reasons[model]) or settings.MODELS.default
        lane = QUICK if all(capabilities(model).quick for model in models) else STEADY
        job = self.run("compare", lane, models=models, realisations=0)
        result: Comparison = self.work.wait(job, "Fitting the models")
        return result

    @property
    def block_titles(self) -> list[str]:
        """Each block's label and what is in it, in the order of `blocks.labels`."""
        network, blocks = self.network, self.blocks
        return widgets.once(
            blocks, ("titles", network.digest), lambda: [*block_titles(network, blocks).values()]
        )

    @property
    def most_active(self) -> Ints:
        """The nodes by falling degree."""
        network = self.network
        return widgets.once(network, "active", lambda: np.argsort(-network.degree, kind="stable"))
