"""Explain: what goes with meeting more often, and where the empty pairs come from."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from zicore.dashboard import navigation, pair_upload, widgets
from zicore.dashboard.settings import Setting, one_of, switch
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.errors import ZicoreError
from zicore.exports.explanation import effects_table, explanation_code, explanation_html
from zicore.exports.recipe import Recipe
from zicore.figures import effects as figures
from zicore.inference.explanation import Explanation
from zicore.inference.ratios import NO_CAUSE, sentences
from zicore.jobs import explain_tasks as tasks
from zicore.models.covariates.offers import Offers, example_attributes, example_pairs, offers
from zicore.network import Network

LAWS = {
    "zinb-clcm": "Varying counts, and pairs that cannot meet (zinb)",
    "hurdle-clcm": "Whether a pair met, then how often (hurdle)",
    "nb-clcm": "Varying counts (nb)",
    "zi-clcm": "Pairs that cannot meet (zi)",
    "clcm": "Poisson counts (the gravity model)",
}
NONE = ""
COVARIATES: Setting[str | None] = Setting("covariates", None, str, "explain")
EXPOSURE = Setting("exposure", NONE, str, "explain")
LAW = Setting("law", "zinb-clcm", one_of(LAWS), "explain")
WITH_BLOCKS = switch("with_blocks", "explain")


def explain(view: View) -> None:
    st.title(f"Explain {plain(view.title)}", anchor=False)
    network, recipe = pair_upload.with_pairs(view)
    offered = widgets.once(network, "offers", partial(offers, network))
    if not offered.covariates:
        widgets.lead("To ask why pairs meet, zicore needs to know something about them.")
        st.markdown(
            "A *covariate* is anything known of a pair besides its count, such as a shared class "
            "or a distance. This network has none yet. Add them in one of two ways, or choose "
            "HS12 in the sidebar to see an example."
        )
        more_data(view)
        return

    covariates, exposure = controls(offered)
    if covariates:
        try:
            results(view, network, replace(recipe, covariates=covariates, exposure=exposure))
        except ZicoreError as error:
            st.warning(plain(error))
    else:
        st.info("Choose a covariate above.")
    st.header("Bring more covariates", anchor=False)
    more_data(view)


def controls(offered: Offers) -> tuple[tuple[str, ...], str | None]:
    covariates = offered.chosen(COVARIATES.get())
    exposure = EXPOSURE.get() if EXPOSURE.get() in offered.exposures else NONE
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            "Covariates: what is known of each pair",
            offered.covariates,
            placeholder="Choose a covariate",
            **COVARIATES.bind(covariates),
        )
        with st.popover("Model", icon=":material/tune:"):
            st.radio(
                "Besides each node's activity, allow for", LAWS, format_func=LAWS.get, **LAW.bind()
            )
            st.selectbox(
                "Exposure",
                [NONE, *offered.exposures],
                format_func=lambda name: name or "The same for all pairs",
                help="A column of the table of pairs that scales each rate, such as the hours for "
                "which a pair was watched. A pair without any is unobserved, and no zero.",
                **EXPOSURE.bind(exposure),
            )
            st.toggle(
                "Allow for the sidebar's blocks too",
                help="Blocks that were found from the counts absorb part of the effects.",
                **WITH_BLOCKS.bind(),
            )
    return covariates, exposure or None


def results(view: View, network: Network, recipe: Recipe) -> None:
    blocks = view.blocks if WITH_BLOCKS.get() else None
    if blocks is not None:
        own = ("covariates", "exposure", "pair_table_file")
        recipe = replace(view.recipe, **{name: getattr(recipe, name) for name in own})
    start = partial(view.work.start, private=pair_upload.is_private(view))
    question = LAW.get(), recipe.covariates, recipe.exposure, blocks
    job = start(tasks.explained, network, *question)
    result: Explanation = view.work.wait(job, "Fitting the model")
    fit, job = result.fit, start(tasks.effects, result.fit)

    def effects(table: pd.DataFrame, whole: bool) -> None:
        first, *others = widgets.once(table, "words", partial(sentences, fit, table))
        widgets.lead(first)
        widgets.chart(widgets.once(table, "forest", partial(figures.forest, fit, table)), "effects")
        st.markdown("\n".join(f"- {plain(sentence)}" for sentence in others))
        st.caption(NO_CAUSE)
        with st.container(horizontal=True):
            report = partial(explanation_html, result, table, recipe)
            widgets.download("The report", "zicore-explanation.html", report, mime="text/html")
            with st.popover("The numbers", icon=":material/table:"):
                numbers = widgets.once(table, "numbers", partial(effects_table, fit, table))
                widgets.table(numbers, "The effects", missing="cannot be told")
            with st.popover("Show the code", icon=":material/code:"):
                st.code(explanation_code(fit, recipe), wrap_lines=True)

    for warning in result.warnings:
        st.warning(plain(warning))
    view.work.later(job, "Leaving out each node in turn, for errors that can be trusted", effects)
    if notes := [*network.notes[len(view.network.notes) :], *fit.notes]:
        st.info(plain(" ".join(notes)))

    st.header("Where the zeros come from", anchor=False)
    st.markdown(plain(result.on_zeros))
    widgets.chart(widgets.once(result, "zeros", partial(figures.zeros, result.zeros)), "zeros")

    st.header("Does the model have the right shape?", anchor=False)
    for place, (name, bins) in enumerate(result.shapes.items()):
        for column, measure in zip(st.columns(2), ("count", "links"), strict=True):
            make = partial(figures.shape, fit, name, bins, measure)
            chart = widgets.once(result, (name, measure), make)
            with column:
                widgets.figure(chart, f"shape-{place + 1}-{measure}")
    shapes = partial(pd.concat, result.shapes, names=["covariate"])
    widgets.footer(chart.how_to_read, "shapes", lambda: shapes().reset_index(level=0))


def more_data(view: View) -> None:
    network = view.network
    pairs, nodes = st.columns(2, border=True)
    with pairs:
        st.markdown(
            "**A table of pairs** gives distances, kinship or hours watched. It should hold the "
            "pairs that never met too."
        )
        pair_upload.pair_table_box(view)
        widgets.download_csv(
            "An example, with these nodes", "pairs", partial(example_pairs, network)
        )
    with nodes:
        st.markdown(
            "**A table of nodes** has a row for each node: its name, and then attributes such as "
            "class, age, or lat and lon. Upload it beside your network on the Data page."
        )
        navigation.link("data", "Go to the Data page")
        example = partial(example_attributes, network)
        widgets.download_csv("An example, with these nodes", "nodes", example)


run_page("explain", explain)
