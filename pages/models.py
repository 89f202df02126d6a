"""Models: which one the network needs, whether that one is good enough, and what it says."""

from collections.abc import Collection
from functools import partial
from typing import Any

import streamlit as st

from zicore.analyses import load
from zicore.analyses.caveats import on_pooling
from zicore.analyses.rank.words import untold
from zicore.analyses.scorecard import answer as scorecard
from zicore.analyses.scorecard.card import QUESTION
from zicore.dashboard import navigation, page, pointing, settings, studies
from zicore.dashboard.jobs.lanes import LONG, STEADY
from zicore.dashboard.settings import Setting, one_of
from zicore.dashboard.shell import run_page
from zicore.dashboard.view import View
from zicore.models.blocks.choice import attribute_choices
from zicore.models.capabilities import capabilities
from zicore.models.covariates.exposure import TOGETHER
from zicore.models.family import name_to_type, title
from zicore.study.asking import Answered

SCORECARD = "scorecard"
ANSWERS = {SCORECARD: "Scorecard", "bic": "BIC", "aic": "AIC", "held-out": "Held-out pairs"}
CRITERION = Setting("criterion", SCORECARD, one_of(ANSWERS), "models")
MODEL = Setting("model", "", lambda text: text and name_to_type(text), "models")
COLOUR = Setting("colour", "", str, "models", per_network=True)

answered: dict[str, Answered] = {}
"""What this run of the page has shown, for its report."""


def models(view: View) -> None:
    pointing.listen(view)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title("Which model, and is it good?", anchor=False)
        criterion = st.segmented_control(
            "Judge by",
            list(ANSWERS),
            format_func=ANSWERS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **CRITERION.bind(),
        )
    if criterion == SCORECARD and view.asked("Score the models", None, light=True):
        show(view, SCORECARD, "Scoring the models on unseen pairs")
    else:
        by = "bic" if criterion == SCORECARD else criterion
        show(view, "rank", "Fitting each model", criterion=by)
    below = st.container()

    # A section does its work only once it is opened.
    zeros = st.expander("Is it zero-inflated?", key="Is it zero-inflated?", on_change="rerun")
    asked = bool(MODEL.get() or COLOUR.get())
    closer = st.expander("One model, up close", asked, key="One model, up close", on_change="rerun")
    if zeros.open:
        with zeros:
            show(view, "test", "Simulating networks without zero-inflation", lane=LONG)
    view.work.finish()

    if SCORECARD in answered:
        with below.expander("What the rows and the models mean"):
            page.show(scorecard.terms, answered[SCORECARD].result)
    best = first_model()
    if (
        best
        and not untold(view.network, QUESTION)
        and below.button(f"See {title(best)} beside the paper's pair")
    ):
        settings.MODELS.set(tuple(dict.fromkeys([*settings.MODELS.default, best])))
        st.switch_page(navigation.page("compare"))
    if "test" in answered:
        with zeros:
            offer_to_allow_for_sites(view, answered["test"].result.notes)
    if closer.open:
        with closer:
            up_close(view, best or settings.MODELS.default[-1])
    page.take_away(view, "models", answered)


def show(view: View, name: str, doing: str, lane: str = STEADY, **options: Any) -> None:
    """Run an analysis as its command does, and draw its result here as it grows."""

    def draw(result: object, whole: bool) -> None:
        present = scorecard.findings if name == SCORECARD else load(name).answer.present
        page.show(present, result, whole=whole)
        if whole:
            answered[name] = Answered(result, options)

    view.work.later(view.run(name, lane, **options), doing, draw)


def offer_to_allow_for_sites(view: View, notes: Collection[str]) -> None:
    if any(note in notes for note in on_pooling(view.network, None)):
        allow = partial(studies.ask, "sites", by=view.network.pooled_by, exposure=TOGETHER)
        st.button("Allow for who was there", on_click=allow)
        studies.refusal("sites")


def first_model() -> str:
    """The name of the scorecard's choice, or of the first in the ranking, if either is shown."""
    if "rank" in answered:
        fit = answered["rank"].result.best
        return name_to_type(fit.model, fit.method)
    return answered[SCORECARD].result.best if SCORECARD in answered else ""


def up_close(view: View, best: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        model = (
            st.selectbox(
                "Model",
                ["", *settings.MODEL_CHOICES],
                format_func=lambda name: title(name) if name else "The first above",
                width=260,
                **MODEL.bind(),
            )
            or best
        )
        kind, colour = capabilities(model), ""
        if kind.offers("positions"):
            choices = {"": "Blocks"} | attribute_choices(view.network)
            bound = COLOUR.bind(COLOUR.get() if COLOUR.get() in choices else "")
            colour = st.selectbox(
                "Colour the map by",
                list(choices),
                format_func=choices.__getitem__,
                width=200,
                **bound,
            )
        intervals = kind.offers("intervals") and view.asked("Add 95% intervals", model)
    options = {"model": model, "details": True, "colour": colour, "intervals": intervals}
    show(view, "fit", "Fitting", lane=LONG if intervals else STEADY, **options)
    view.work.finish()


run_page("models", models)
