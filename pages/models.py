"""Models: which one the network needs, whether that one is good enough, and what it says."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TypeAlias

import pandas as pd
import streamlit as st

from zicore._types import Floats
from zicore._words import listing
from zicore.analyses.caveats import on_pooling
from zicore.analyses.compare.verdicts import CRITERION_TIE
from zicore.analyses.fit.positions import position_map
from zicore.analyses.rank.ranking import FOLDS, Ranking
from zicore.analyses.rank.tables import MODEL_NAMES, ranking_table
from zicore.analyses.scorecard.card import Scorecard
from zicore.analyses.scorecard.figures import scorecard_grid
from zicore.analyses.test.inflation import InflationTest
from zicore.dashboard import navigation, pointing, settings, studies, widgets
from zicore.dashboard.jobs import model_tasks
from zicore.dashboard.jobs.model_tasks import LatentFit
from zicore.dashboard.jobs.process import Job
from zicore.dashboard.settings import Setting, one_of
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.up_close import up_close
from zicore.dashboard.view import View
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import attribute_choices
from zicore.models.blocks.partition import Blocks
from zicore.models.blocks.search.infer import MOST_NODES
from zicore.models.covariates.exposure import TOGETHER
from zicore.models.family import name_to_type, title
from zicore.models.result import Fit
from zicore.network.measures.measuring import meanings

SCORECARD = "scorecard"
ANSWERS = {SCORECARD: "Scorecard", "bic": "BIC", "aic": "AIC", "held-out": "Held-out pairs"}
CRITERION = Setting("criterion", SCORECARD, one_of(ANSWERS), "models")
MODEL = Setting("model", "", lambda text: text and name_to_type(text), "models")
COLOUR = Setting("colour", "", str, "models", per_network=True)

Ranked: TypeAlias = Callable[[Mapping[str, Fit]], None]
"""Takes the fits, best first, once their order is final."""


def models(view: View) -> None:
    pointing.listen(view)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title("Which model, and is it good?", anchor=False)
        st.segmented_control(
            "Judge by",
            list(ANSWERS),
            format_func=ANSWERS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **CRITERION.bind(),
        )
    answer, inflation, where, closer, blocks, code = (st.container() for _ in range(6))

    def ranked(fits: Mapping[str, Fit]) -> None:
        model = MODEL.get() or next(iter(fits))
        if not MODEL.get():
            with closer:
                up_close(view, model, fits[model])
        with code.expander("Show the code"):
            script = view.study.code()
            st.code(script, wrap_lines=True)

    with inflation:
        tests(view)
    with closer:
        choose_model(view)
    with answer:
        latent = best_models(view, ranked)
    with where:
        positions(view, latent)
    with blocks:
        partitions(view)


def best_models(view: View, ranked: Ranked) -> Job | None:
    """The page's answer. Returns the job of the latent fit, if that is asked for."""
    criterion, shared = CRITERION.get(), view.study.shared

    def rank_by(chosen: str) -> Job:
        return view.start(model_tasks.ranked, view.network, view.blocks, chosen, **shared)

    # Every job starts before the first wait, the longest chains first, so that no core idles.
    job, latent, scores = rank_by("bic" if criterion == SCORECARD else criterion), None, None
    if view.asked("Fit the latent model, and score the best", None, unasked=True, light=True):
        if criterion == SCORECARD and not view.refusal("latent"):
            scores = view.start(model_tasks.latent_scores, view.network, view.seed)
        latent = view.start(model_tasks.latent_fit, view.network, **shared)
    try:
        ranking: Ranking = view.work.wait(job, "Fitting each model")
    except ZicoreError as error:
        st.warning(plain(error))
        ranking = view.work.wait(rank_by("bic"), "Fitting each model")
    if latent is not None and criterion == SCORECARD:
        scorecard(view, ranking, latent, scores, ranked)
    else:
        fits = {ranking.names_to_type[key]: fit for key, fit in ranking.fits.items()}
        show_ranking(ranking)
        to_compare(next(iter(fits)))
        ranked(fits)
    return latent


def scorecard(
    view: View, ranking: Ranking, latent: Job, scores: Job | None, ranked: Ranked
) -> None:
    """`scores` are the latent model's. The ranking by BIC holds the place until a fold is in."""

    def score(found: LatentFit, whole: bool) -> None:
        arguments = view.network, ranking, found.fit, view.blocks
        job = view.start(model_tasks.scored, *arguments, **view.study.shared)
        words = "Scoring the best few on unseen pairs and drawn networks"
        view.work.later(job, words, show if scores is None else partial(join, scores))

    def join(scores: Job, card: Scorecard, whole: bool) -> None:
        def show_with(own: Mapping[str, Floats], whole: bool) -> None:
            groups = sum(map(len, own.values()))
            show(widgets.once(card, groups, partial(card.with_scores, own)), whole)

        if whole:
            view.work.later(scores, "Scoring the latent model on unseen pairs", show_with)
        elif scores.value is not None:
            show_with(scores.value, False)

    def show(card: Scorecard, whole: bool) -> None:
        shown.append(card)
        meanwhile.empty()
        show_scorecard(card, whole, len(shown))
        if whole:
            to_compare(card.best)
            ranked(card.fits)

    shown: list[Scorecard] = []
    top, meanwhile = st.container(), st.empty()
    with top:
        view.work.later(latent, "Fitting the latent model", score)
    if not shown:
        with meanwhile.container():
            show_ranking(ranking)


def show_scorecard(card: Scorecard, whole: bool, showing: int) -> None:
    narrow = pointing.narrow()
    grid = widgets.once(card, ("grid", narrow), lambda: scorecard_grid(card, narrow))
    widgets.lead(card.answer if whole else f"So far: {card.answer}")
    st.markdown(plain(card.reasons))
    if not whole:
        widgets.figure(grid, "scorecard", showing)
        return
    widgets.chart(grid, "scorecard")
    show_notes(card.notes)
    with st.expander("What the rows and the models mean"):
        st.markdown(
            f"**Unseen pairs.** Each model is fitted {FOLDS} times, each time without a share of "
            "the pairs, and is scored by the log-likelihood of those. The grid shows the best few "
            "block models and the latent one, each with how far it falls behind the best."
        )
        names = (*card.table.index.unique("measure"), "shared_links")
        st.markdown(f"**Measures.** {meanings(card.fits[card.best].network, names)}")
        st.markdown(f"**Models.** {MODEL_NAMES}")


def show_ranking(ranking: Ranking) -> None:
    widgets.lead(ranking.verdict)
    st.markdown(
        "The best of a list may still be poor. The scorecard holds the best few to the data."
    )
    widgets.table(
        ranking_table(ranking), "The models, best first", rows=7, missing="does not apply"
    )
    widgets.footer(
        "BIC and AIC charge for each parameter, BIC more so, and blocks that were found on these "
        "data pay on top. Held-out is how well a model predicts pairs that it has not seen. Block "
        f"models are fitted by maximum likelihood. {MODEL_NAMES}",
        "ranking",
        lambda: ranking.to_pandas().reset_index(),
    )
    show_notes(ranking.notes)


def show_notes(notes: Sequence[str]) -> None:
    if notes:
        st.info("\n\n".join(map(plain, notes)))


def to_compare(best: str) -> None:
    if st.button("See the best beside the paper's pair", icon=navigation.PAGES["compare"]):
        settings.MODELS.set(tuple(dict.fromkeys([*settings.MODELS.default, best])))
        st.switch_page(navigation.page("compare"))


def tests(view: View) -> None:
    def show(result: InflationTest, whole: bool) -> None:
        st.markdown(plain(result.verdict if whole else f"So far: {result.verdict}"))
        if result.verdict in result.answers.values():  # the data cannot answer either question
            return
        for column, (question, answer) in zip(
            st.columns(2, border=True), result.answers.items(), strict=True
        ):
            column.markdown(f"**{question}**\n\n{plain(answer)}")
        so_far = "" if whole else " so far"
        st.caption(
            f"A likelihood-ratio test with {result.replicates} simulated networks{so_far}. "
            f"{result.note}"
        )
        show_notes([note for note in result.notes if note != result.note])
        pooling = on_pooling(view.network, view.study.settings.exposure)
        if whole and pooling and pooling[0] in result.notes:
            changes = {"by": view.network.pooled_by, "exposure": TOGETHER}
            st.button("Allow for who was there", on_click=partial(studies.ask, "sites", **changes))
            studies.refusal("sites")

    st.header("Is it zero-inflated?", anchor=False)
    if view.asked("Run the two tests", None, unasked=True):
        job = view.start(model_tasks.tested, view.network, view.blocks, **view.study.shared)
        view.work.later(job, "Simulating networks without zero-inflation", show)


def positions(view: View, latent: Job | None) -> None:
    def show(found: LatentFit, whole: bool) -> None:
        if (fit := found.fit) is None:
            st.info(plain(found.refusal))
            return
        colour = view.blocks
        if chosen:
            colour = view.work.wait(view.other_blocks(chosen), "Reading the attribute")
        narrow = pointing.narrow()
        name = "map", colour.method, colour.membership.tobytes(), colour.labels, narrow
        widgets.chart(widgets.once(found, name, lambda: position_map(fit, colour, narrow)), "map")

    if latent is None:
        return
    choices = {"": "Blocks"} | attribute_choices(view.network)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header("Where the latent model puts the nodes", anchor=False)
        bound = COLOUR.bind(COLOUR.get() if COLOUR.get() in choices else "")
        chosen = st.selectbox(
            "Colour by", list(choices), format_func=choices.__getitem__, width=200, **bound
        )
    view.work.later(latent, "Fitting the latent model", show)


def choose_model(view: View) -> None:
    """The best is drawn by `models`, once it is known."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header("One model, up close", anchor=False)
        st.selectbox(
            "Model",
            ["", *settings.MODEL_CHOICES],
            format_func=lambda name: title(name) if name else "The best",
            width=260,
            **MODEL.bind(),
        )
    if model := MODEL.get():
        up_close(view, model, None)


def partitions(view: View) -> None:
    def show(table: pd.DataFrame, whole: bool) -> None:
        totals = table.set_index("Blocks from")[["BIC", "Charge for blocks"]].sum(axis=1)
        best = [
            f"**{plain(name)}**" for name in totals.index[totals < totals.min() + CRITERION_TIE]
        ]
        does = "tie for" if len(best) > 1 else "have"
        st.markdown(
            f"Under zinb-DCSBM, the blocks from {listing(best)} {does} the lowest BIC, with the "
            "charge for blocks added."
        )
        widgets.table(table, "Ways to find blocks, compared")
        st.caption(
            "Modularity is how many edges stay inside blocks. NMI is how far two partitions agree, "
            "from 0 to 1. A search finds blocks even in noise, so its blocks pay a charge."
        )

    def compare_with(found: Blocks, whole: bool) -> None:
        leiden = view.work.wait(view.other_blocks("leiden"), "Finding blocks")
        arguments = view.network, [leiden, found, view.blocks]
        job = view.start(model_tasks.partitions_compared, *arguments, **view.study.shared)
        view.work.later(job, "Fitting each partition", show)

    st.header("Which blocks?", anchor=False)
    fits = view.network.nodes <= MOST_NODES
    if not fits:
        st.caption(f"Blocks by likelihood take at most {MOST_NODES:,} nodes, and are left out.")
    if view.asked("Compare the ways to find blocks", None, unasked=True):
        view.work.later(
            view.other_blocks("likelihood" if fits else "leiden"), "Finding blocks", compare_with
        )


run_page("models", models)
