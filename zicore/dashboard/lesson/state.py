"""What the lesson's steps share: their network, their hidden answers, and their layout."""

from functools import partial
from typing import Any

import streamlit as st

from zicore.analyses.compare.comparison import Comparison, compare
from zicore.analyses.lesson.questions import QUESTIONS
from zicore.dashboard import pointing
from zicore.dashboard.settings import Setting, one_of, switch, within
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.network import Network

TEACHING = "teach"
STEP = Setting("step", "1", one_of([*QUESTIONS, TEACHING]), "learn")
OWN = switch("own", "learn")


def slider_setting(name: str, default: Any, low: Any, high: Any) -> Setting[Any]:
    return Setting(name, default, within(low, high), "learn")


class Answer:
    """An answer that stays hidden until it is asked for, and then holds for one network only."""

    def __init__(self, name: str, *guesses: Setting[Any]) -> None:
        self.shown, self.guesses = switch(name, "learn"), guesses
        # The start of that network's digest. A link without one means the network that it opens.
        self.network = Setting(f"{name}_on", "", str, "learn")

    def is_shown(self, network: Network) -> bool:
        if self.shown.get() and self.network.get() != network.digest[:6]:
            if self.network.get():
                self._start_again()
            else:
                self._show(network)
            st.rerun()  # which writes the address
        return self.shown.get()

    def button(self, label: str, network: Network) -> None:
        """One button shows the answer and takes it back, so that it keeps the keyboard's focus."""
        shown = self.shown.get()
        # Its type stays too, since the browser makes a button of another type anew.
        st.button(
            "Start again" if shown else label,
            key=f"answer {self.shown.name}",
            type="primary",
            on_click=self._start_again if shown else partial(self._show, network),
        )

    def _show(self, network: Network) -> None:
        self.shown.set(True)
        self.network.set(network.digest[:6])

    def _start_again(self) -> None:
        own: tuple[Setting[Any], ...] = (self.shown, self.network, *self.guesses)
        for setting in own:
            setting.set(setting.default)


def subject(view: View, code: str, needs_times: bool = False) -> View:
    """The step's own dataset, or the sidebar's network if the visitor asks for that."""
    words = "Choose or upload it in the sidebar, which then appears."
    if st.toggle("Use my own network", help=words, **OWN.bind()):
        if not needs_times or view.study.network.time_span is not None:
            if view.study.settings.covariates or view.study.settings.exposure:
                st.caption("The lesson's models leave out your covariates and exposure.")
            return view
        st.info(f"{plain(view.title)} has no times, which this step needs. It shows {code}.")
    return view.of_dataset(code)


def fitted(view: View, models: tuple[str, ...]) -> Comparison:
    job = view.start(
        compare, view.network, models, blocks=view.blocks, realisations=0, seed=view.seed
    )
    result: Comparison = view.work.wait(job, "Fitting")
    return result


def columns() -> Any:
    """The places of the words, the controls and the figure.

    On a phone the figure stands right above the controls, so that both are on the screen.
    """
    if pointing.narrow():
        words, figure, controls = st.container(), st.container(), st.container()
        return words, controls, figure
    left, figure = st.columns((1, 2.1), gap="medium")
    return left.container(), left.container(), figure


def formula(words: str, *lines: str) -> None:
    """Each line must fit a phone, which has room for about 30 letters."""
    with st.expander("The formula"):
        for line in lines:
            st.latex(line + r"\,")  # a subscript at the very end would overhang, and scroll
        st.caption(words)
