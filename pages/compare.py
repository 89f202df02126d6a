"""Compare: the models and the data, side by side."""

from dataclasses import replace
from functools import partial

import streamlit as st

from zicore._words import counted
from zicore.dashboard import navigation, settings, widgets
from zicore.dashboard.settings import Setting, one_of, within
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.diagnostics import verdicts
from zicore.diagnostics.comparison import Comparison
from zicore.diagnostics.ensembles import Ensembles
from zicore.diagnostics.measures import MEANINGS, TITLES
from zicore.exports import networks as network_files
from zicore.exports.report import key_numbers, report_html
from zicore.figures import captured, counts, networks
from zicore.figures.pictures import Pictures, pictures_of
from zicore.jobs import tasks
from zicore.models.family import title

LOG: Setting[bool | None] = Setting("log", None, one_of((False, True)), "compare")
DRAW: Setting[int] = Setting("draw", 0, within(0, 10**6), "compare")


def compare(view: View) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(plain(view.title), anchor=False)
        choose_models()
    result = view.compared(settings.MODELS.get())
    drawing = view.start(pictures_of, result, view.blocks, DRAW.get())
    asked, budget = settings.REALISATIONS.get(), settings.BUDGET.get()
    measuring = view.start(tasks.ensembles, result, asked, budget)

    verdict(view, result)
    edge_counts(result)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header("The data, and a network drawn from each model", anchor=False)
        st.button(
            "Draw new realisations",
            icon=":material/casino:",
            on_click=DRAW.set,
            args=[DRAW.get() + 1],
        )
    view.work.later(drawing, "Drawing the networks", show_pictures)

    st.header("How much of the structure is captured", anchor=False)
    view.work.later(measuring, "Measuring realisations", show_structure)
    st.caption(MEANINGS)

    st.header("Take it away", anchor=False)

    def show_exports(drawn: Ensembles, whole: bool) -> None:
        if whole:
            pictures = view.work.wait(drawing, "Drawing the networks")
            report_and_code(view, replace(result, drawn=drawn), pictures)

    tables_and_realisations(view, result)
    view.work.later(measuring, "The report follows", show_exports)
    st.caption(f"{plain(view.recipe.credit)} {verdicts.METHOD_CREDIT}")


def choose_models() -> None:
    with st.popover("Models", icon=":material/tune:"):
        st.multiselect(
            "Models to compare",
            settings.MODEL_CHOICES,
            format_func=title,
            max_selections=settings.MOST_MODELS,
            **settings.MODELS.bind(),
        )
        st.caption(
            "zi- adds zero-inflation, nb- lets counts vary more than Poisson counts do, and -node "
            "gives each node a q of its own. The paper's estimator keeps each node's expected "
            "degree. MLE reaches a higher likelihood and comes closer on links, but keeps no "
            "degrees and tends to capture less of the clustering."
        )
        words = "A realisation is one random network drawn from a fitted model."
        st.number_input(
            "Realisations", 10, 100_000, step=500, help=words, **settings.REALISATIONS.bind()
        )
        words = "On a large network, fewer realisations are drawn to stay within it."
        st.number_input(
            "Time budget (seconds)", 1, 3_600, step=10, help=words, **settings.BUDGET.bind()
        )


def verdict(view: View, result: Comparison) -> None:
    widgets.lead(widgets.once(result, "verdict", lambda: result.verdict))
    network, numbers = view.network, widgets.once(result, "numbers", lambda: key_numbers(result))
    cards = st.columns(min(3, 1 + len(numbers)))
    with cards[0].container(border=True, height="stretch"):
        st.metric("Links in the data", f"{network.links:,}")
        facts = {"node": network.nodes, "edge": network.edges, "block": view.blocks.count}
        st.caption(" · ".join(counted(count, noun) for noun, count in facts.items()))
    for place, row in enumerate(numbers.map(verdicts.cell).to_dict("records"), 1):
        with cards[place % len(cards)].container(border=True, height="stretch"):
            st.metric(
                f"Links expected by {row['Model']}",
                row["Expected links"],
                help=(
                    "Chi-squared is the misfit of the edge counts: lower is better. "
                    "Log-likelihood is how probable the model makes the data: higher is better."
                ),
            )
            st.caption(f"chi-squared {row['Chi-squared']} · log-likelihood {row['Log-likelihood']}")
    st.caption(verdicts.TERMS)
    for note in result.notes:
        st.warning(plain(note))
    if network.notes and (view.source.file or view.source.window or network.loops):
        with st.expander(f"{counted(len(network.notes), 'note')} on how the network was read"):
            st.markdown("\n".join(f"- {plain(note)}" for note in network.notes))
            st.page_link(navigation.page("data"), label="Check or change it on the Data page")


def edge_counts(result: Comparison) -> None:
    shares = result.count_distribution()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header("How often pairs interact", anchor=False)
        unset = counts.needs_log(shares) if LOG.get() is None else None
        log = st.toggle("Log scale", **LOG.bind(unset))
    above = widgets.once(result, log, lambda: counts.count_distribution(shares, log, 290))
    widgets.chart(above, "edge-counts")
    below = widgets.once(result, "error", lambda: counts.cumulative_error(shares))
    widgets.chart(below, "cumulative-error")


def show_pictures(pictures: Pictures, whole: bool) -> None:
    widgets.panels(
        widgets.once(pictures, "matrices", lambda: networks.matrices(pictures)), "matrix"
    )
    widgets.panels(
        widgets.once(pictures, "drawings", lambda: networks.drawings(pictures)), "network"
    )


def show_structure(drawn: Ensembles, whole: bool) -> None:
    table = widgets.once(drawn, "table", drawn.captured)
    bars = widgets.once(drawn, "bars", lambda: captured.captured_bars(table, TITLES))
    over = counted(drawn.realisations, "realisation")
    if not whole:
        st.markdown(f"So far, {over} of each model.")
        widgets.figure(bars, "captured", drawn.realisations)
        return
    words = widgets.once(drawn, "words", lambda: verdicts.on_structure(table, drawn.realisations))
    st.markdown(f"{plain(words)} Measured on {over} of each model.")
    widgets.chart(bars, "captured")
    for note in drawn.notes():
        st.info(plain(note))


def tables_and_realisations(view: View, result: Comparison) -> None:
    blocks, first = view.blocks, result.seed + DRAW.get()
    with st.container(horizontal=True):
        widgets.download_csv("Key numbers", "key-numbers", lambda: key_numbers(result))
        widgets.download_csv("Blocks", "blocks", blocks.to_pandas)
        with st.popover("Parameters and realisations", icon=":material/download:"):
            fit = result.fits[st.selectbox("Model", list(result.fits), format_func=title)]
            with st.container(horizontal=True):
                widgets.download_csv(
                    "By block pair",
                    f"{fit.model}-block-pairs",
                    lambda: fit.block_table().reset_index(),
                )
                widgets.download_csv(
                    "By node", f"{fit.model}-nodes", lambda: fit.node_table().reset_index()
                )
            most = network_files.most_realisations(fit)
            seeds = range(
                first, first + st.number_input("Realisations to save", 1, most, min(10, most))
            )
            with st.container(horizontal=True):
                for kind, words in network_files.FORMATS.items():
                    archive = partial(network_files.realisations_zip, fit, seeds, kind)
                    widgets.download(words, f"{fit.model}-{kind}.zip", archive)


def report_and_code(view: View, result: Comparison, pictures: Pictures) -> None:
    recipe, draw = view.recipe, DRAW.get()
    report = partial(report_html, result, pictures, recipe, draw)
    widgets.download(
        "Report (one HTML file)", "zicore-report.html", report, type="primary", mime="text/html"
    )
    with st.expander("Show the code"):
        st.code(
            recipe.comparison_code(tuple(result.fits), result.realisations, draw), wrap_lines=True
        )


run_page("compare", compare)
