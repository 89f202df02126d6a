"""Models: which one the network needs, and what that one says about it."""

import pandas as pd
import streamlit as st

from zicore._words import counted
from zicore.blocks.partition import Blocks
from zicore.blocks.search.infer import MOST_NODES
from zicore.dashboard import navigation, settings, widgets
from zicore.dashboard.settings import Setting, one_of
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.diagnostics import verdicts
from zicore.errors import ZicoreError
from zicore.figures import counts, parameters
from zicore.inference import surprises
from zicore.inference.inflation import InflationTest
from zicore.inference.ranking import CRITERIA, Ranking
from zicore.jobs import model_tasks
from zicore.models.family import name_to_type, title
from zicore.models.result import Fit

CRITERION = Setting("criterion", "bic", one_of(CRITERIA), "models")
MODEL = Setting("model", "", name_to_type, "models")


def models(view: View) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title("Which model does it need?", anchor=False)
        st.segmented_control(
            "Rank by",
            list(CRITERIA),
            format_func=lambda name: name.upper() if name != "held-out" else "Held-out pairs",
            required=True,
            help="BIC and AIC charge for each parameter, BIC more so. Held-out pairs asks each "
            "model to predict pairs that it has not seen, and takes five times as long.",
            **CRITERION.bind(),
        )
    st.caption(f"{plain(view.title)}, with {counted(view.blocks.count, 'block')}.")
    fits = ranking(view)
    tests(view)
    model = one_model(view, fits)
    partitions(view)
    with st.expander("Show the code"):
        st.code(view.recipe.ranking_code(CRITERION.get(), model), wrap_lines=True)


def ranking(view: View) -> dict[str, Fit]:
    """Shows it, and returns its fits, best first."""

    def ranked(criterion: str) -> Ranking:
        arguments = view.network, view.blocks, criterion, settings.SEED.get()
        job = view.start(model_tasks.ranked, *arguments)
        found: Ranking = view.work.wait(job, "Fitting each model by maximum likelihood")
        return found

    try:
        result = ranked(CRITERION.get())
    except ZicoreError as error:
        st.warning(plain(error))
        result = ranked("bic")
    widgets.lead(result.recommendation)
    words = {
        "behind": "Behind the best",
        "held_out": "Held-out",
        "bic": "BIC",
        "aic": "AIC",
        "log_likelihood": "Log-likelihood",
        "parameters": "Parameters",
        "expected_links": f"Links (data: {view.network.links:,})",
    }
    table = result.to_pandas().filter(list(words)).rename(columns=words, index=title)
    widgets.table(table.reset_index(names="Model"), "The models, best first", rows=6)
    fits = {name_to_type(f"{fit.model}:mle"): fit for fit in result.fits.values()}
    widgets.footer(
        "All are fitted by maximum likelihood. G(N,p) has one rate, SBM adds blocks, CLCM each "
        "node's activity, and DCSBM both. zi- and hurdle- let only a share q of pairs meet; "
        "nb- (negative binomial) lets counts vary more than Poisson counts do.",
        "ranking",
        lambda: result.to_pandas().reset_index(),
    )
    if st.button("See the best beside the paper's pair", icon=navigation.PAGES["compare"]):
        settings.MODELS.set(tuple(dict.fromkeys([*settings.MODELS.default, next(iter(fits))])))
        st.switch_page(navigation.page("compare"))
    return fits


def tests(view: View) -> None:
    def show(result: InflationTest, whole: bool) -> None:
        for column, (question, answer) in zip(
            st.columns(2, border=True), result.answers.items(), strict=True
        ):
            column.markdown(f"**{question}**\n\n{plain(answer)}")
        st.caption(
            f"A likelihood-ratio test with {result.replicates} simulated networks. {result.note}"
        )

    st.header("Is it zero-inflated?", anchor=False)
    seed = settings.SEED.get()
    if view.asked("Run the two tests", (view.block_choice, seed), unasked=True):
        job = view.start(model_tasks.tested, view.network, view.blocks, seed)
        view.work.later(job, "Simulating networks without zero-inflation", show)


def one_model(view: View, ranked: dict[str, Fit]) -> str:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header("One model, up close", anchor=False)
        bound = MODEL.bind(MODEL.get() or next(iter(ranked)))
        model: str = st.selectbox(
            "Model", settings.MODEL_CHOICES, format_func=title, width=260, **bound
        )

    def show(found: model_tasks.Details, whole: bool) -> None:
        fit = found.fit
        for note in verdicts.unconverged({model: fit}):
            st.warning(plain(note))
        charts = widgets.once(
            found,
            "charts",
            lambda: {
                "rootogram": counts.rootogram(found.shares, fit.network.pairs, model),
                "neighbours": parameters.neighbours(found.nodes, model),
                "q": parameters.block_heatmap(found.cells, "q", fit.blocks, fit.network.directed),
                "rate": parameters.block_heatmap(
                    found.cells, "rate", fit.blocks, fit.network.directed
                ),
            },
        )
        for column, (name, chart) in zip(
            [*st.columns(2), *st.columns(2)], charts.items(), strict=True
        ):
            with column:
                widgets.chart(chart, name)
        surprising_pairs(found)

    arguments = view.network, model, view.blocks, ranked.get(model)
    view.work.later(view.start(model_tasks.details, *arguments), "Fitting", show)
    intervals(view, model)
    return model


def surprising_pairs(found: model_tasks.Details) -> None:
    missing, excessive = st.columns(2)
    words = {"source": "Node", "target": "Other node", "count": "Edges", "expected": "Expected"}
    with missing:
        st.subheader("Pairs that should have met", anchor=False)
        if found.missing.empty:
            st.markdown("None: no empty pair should have had more than one edge.")
        else:
            table = found.missing[["source", "target", "expected", "structural"]].rename(
                columns=words | {"structural": "Structural"}
            )
            widgets.table(table, "Empty pairs that should have had the most edges")
            part = found.fit.network.nodes > surprises.ALL_NODES_UP_TO
            st.caption(
                "Empty pairs that should have had the most edges. Structural is the probability "
                "that the pair "
                "could never have met, and did not just miss."
                + f" Sought among the {surprises.ALL_NODES_UP_TO:,} most active nodes."
                * part
            )
    with excessive:
        st.subheader("Pairs that met far too often", anchor=False)
        if found.excessive.empty:
            st.markdown("None: no pair has more edges than the model expects.")
        else:
            table = found.excessive[[*words, "p_value"]].rename(
                columns=words | {"p_value": "Chance"}
            )
            widgets.table(table, "Links with the least likely counts")
            st.caption(
                "Chance is the probability of so many edges or more; 0 stands for below 1e-300."
            )


def intervals(view: View, model: str) -> None:
    def show(table: pd.DataFrame, whole: bool) -> None:
        flat = table.reset_index().astype({"from_block": str, "to_block": str})
        titled = flat.rename(columns=lambda name: name.replace("_", " ").capitalize())
        widgets.table(titled, "95% intervals for the parameters", rows=8)
        widgets.footer(
            "From 199 networks drawn from the fit. r is the negative binomial's shape: the "
            "smaller, the more counts vary. At edge marks q = 1 and r = ∞.",
            "intervals",
            lambda: flat,
        )

    st.subheader("95% intervals", anchor=False)
    if view.asked("Compute intervals", (model, view.block_choice)):
        job = view.start(
            model_tasks.intervals, view.network, model, view.blocks, settings.SEED.get()
        )
        view.work.later(job, "Fitting simulated networks", show)


def partitions(view: View) -> None:
    def show(table: pd.DataFrame, whole: bool) -> None:
        best = table.set_index("Blocks from")["BIC"].idxmin()
        st.markdown(f"Under zinb-DCSBM, the blocks from **{plain(best)}** have the lowest BIC.")
        widgets.table(table, "Ways to find blocks, compared")
        st.caption(
            "Modularity is how many edges stay inside blocks. NMI is how far two partitions "
            "agree, from 0 to 1. BIC does not charge for finding the blocks."
        )

    def compare_with(found: Blocks, whole: bool) -> None:
        leiden = view.work.wait(view.find_blocks("leiden"), "Finding blocks")
        job = view.start(
            model_tasks.partitions_compared, view.network, [leiden, found, view.blocks]
        )
        view.work.later(job, "Fitting each partition", show)

    st.header("Which blocks?", anchor=False)
    fits = view.network.nodes <= MOST_NODES
    if not fits:
        st.caption(f"Blocks by likelihood take at most {MOST_NODES:,} nodes, and are left out.")
    if view.asked("Compare the ways to find blocks", settings.SEED.get(), unasked=True):
        view.work.later(
            view.find_blocks("likelihood" if fits else "leiden"), "Finding blocks", compare_with
        )


run_page("models", models)
