"""Compare: the models and the data, side by side."""

from dataclasses import replace
from functools import partial

import streamlit as st

from zicore._words import cell, counted
from zicore.analyses.compare import captured, verdicts
from zicore.analyses.compare import count_figures as counts
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.compare.drawings import drawings
from zicore.analyses.compare.ensembles import Ensembles
from zicore.analyses.compare.matrices import matrices
from zicore.analyses.compare.pictures import Pictures, pictures_of
from zicore.analyses.compare.tables import key_numbers, terms
from zicore.dashboard import head_start, navigation, page, pointing, settings, widgets
from zicore.dashboard.jobs import study_tasks, tasks
from zicore.dashboard.settings import Setting, switch, within
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models.family import LATENT, title
from zicore.models.latent.limits import NO_ANONYMITY
from zicore.network.measures.measuring import TITLES, meanings
from zicore.output import networks as network_files
from zicore.study.asking import Answered
from zicore.study.words import credit

LOG = switch("log", "compare")
DRAW: Setting[int] = Setting("draw", 0, within(0, 10**6), "compare")


def compare(view: View) -> None:
    pointing.listen(view, settings.MODELS.get())
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(plain(view.title), anchor=False)
        latent_switch()
        choose_models()
    result = view.compared(settings.MODELS.get())

    verdict(view, result)
    edge_counts(view, result)
    head_start.let_the_browser_draw()
    misfit(view, result)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header("The data, and a network drawn from each model", anchor=False)
        st.button(
            "Draw new realisations",
            icon=":material/casino:",
            on_click=DRAW.set,
            args=[DRAW.get() + 1],
        )
    drawing = view.start(pictures_of, result, view.blocks, DRAW.get())
    view.work.later(drawing, "Drawing the networks", show_pictures)

    st.header("How much of the structure is captured", anchor=False)
    asked = view.affordable(settings.REALISATIONS.get())
    measuring = view.start(tasks.ensembles, result, asked, settings.BUDGET.get())
    view.work.later(measuring, "Measuring realisations", show_structure)
    st.caption(meanings(view.network))

    st.header("Take it away", anchor=False)

    def show_exports(drawn: Ensembles, whole: bool) -> None:
        if whole:
            pictures = view.work.wait(drawing, "Drawing the networks")
            report_and_code(view, replace(result, drawn=drawn), pictures)

    tables_and_realisations(view, result)
    view.work.later(measuring, "The report follows", show_exports)
    st.caption(f"{plain(credit(view.study.settings, view.study.whole))} {verdicts.METHOD_CREDIT}")


def latent_switch() -> None:
    models = settings.MODELS.get()
    others = tuple(name for name in models if name != LATENT.name)
    if others != models:
        st.button(
            "Remove latent",
            icon=":material/remove:",
            on_click=settings.MODELS.set,
            args=[others or settings.MODELS.default],
        )
    elif len(models) < settings.MOST_MODELS:
        st.button(
            "Add the latent model",
            icon=":material/add:",
            help="It has no blocks: nodes have positions, and near pairs meet more.",
            on_click=settings.MODELS.set,
            args=[(*models, LATENT.name)],
        )


def choose_models() -> None:
    with st.popover("Models", icon=":material/tune:"):
        st.multiselect(
            "Models to compare",
            settings.MODEL_CHOICES,
            format_func=settings.MODEL_TITLES.__getitem__,
            max_selections=settings.MOST_MODELS,
            **settings.MODELS.bind(),
        )
        st.caption(
            "zi- adds zero-inflation, nb- lets counts vary more than Poisson counts do, and -node "
            "gives each node a q of its own. The paper's estimator matches each node's number of "
            "edges. Maximum likelihood (MLE) gives that up: it comes closer on links, but tends "
            "to capture less of the clustering."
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
    for note in verdicts.unconverged(result.fits):
        st.warning(plain(note))
    network, own = view.network, view.study.settings
    if network.notes and (own.files or own.window or network.loops):
        with st.expander(f"{counted(len(network.notes), 'note')} on how the network was read"):
            st.markdown("\n".join(f"- {plain(note)}" for note in network.notes))
            navigation.link("data", "Check or change it on the Data page")


def edge_counts(view: View, result: Comparison) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header("How often pairs interact", anchor=False)
        log = st.toggle("Log scale", **LOG.bind())
    shares = result.count_distribution
    shown = widgets.once(result, log, lambda: counts.count_distribution(shares(), log, 280))
    widgets.chart(shown, "edge-counts")
    with st.container(horizontal=True, gap="xsmall"):
        navigation.link("learn", "New to this? Take the lesson")
        navigation.link("data", "Bring your own network")
        navigation.link("models", "Find the best model")
    st.caption(plain(terms(result)))


def misfit(view: View, result: Comparison) -> None:
    st.header("How far off each model is", anchor=False)
    network = view.network
    numbers = widgets.once(
        result, "numbers", lambda: key_numbers(result).map(cell).to_dict("records")
    )
    cards = st.columns(4 if len(numbers) == 3 else min(3, 1 + len(numbers)))
    with cards[0].container(border=True, height="stretch"):
        st.metric("Links in the data", f"{network.links:,}")
        sizes = {"node": network.nodes, "edge": network.edges, "block": view.blocks.count}
        st.caption(" · ".join(counted(count, noun) for noun, count in sizes.items()))
    for place, row in enumerate(numbers, 1):
        with cards[place % len(cards)].container(border=True, height="stretch"):
            st.metric(
                f"Links expected by {row['Model']}",
                row["Expected links"],
                help=(
                    "Chi-squared is the misfit of the edge counts: lower is better. "
                    "Log-likelihood is how probable the model makes the data: higher is better."
                ),
            )
            facts = [f"{name.lower()} {row[name]}" for name in ("Chi-squared", "Log-likelihood")]
            st.caption("  \n".join(facts))
    for note in widgets.once(result, "notes", lambda: result.notes):
        if note not in verdicts.unconverged(result.fits):
            st.caption(plain(note))
    error = widgets.once(
        result, "error", lambda: counts.cumulative_error(result.count_distribution())
    )
    widgets.chart(error, "cumulative-error")


def show_pictures(pictures: Pictures, whole: bool) -> None:
    narrow = pointing.narrow()
    shown = widgets.once(pictures, ("matrices", narrow), lambda: matrices(pictures, narrow))
    widgets.chart(shown, "matrices", "Click a cell to explore its block pair.")
    shown = widgets.once(pictures, ("drawings", narrow), lambda: drawings(pictures, narrow))
    widgets.chart(shown, "networks", "Click a node to explore it.")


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
                if lacking := fit.capabilities.lacks.get("block_table"):
                    st.caption(lacking)
                else:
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
            st.caption(NO_ANONYMITY)


def report_and_code(view: View, result: Comparison, pictures: Pictures) -> None:
    options = {"models": tuple(result.fits), "realisations": result.realisations}
    page.take_away(view, "report", {"compare": Answered(result, options)})

    def offer(html: str, whole: bool) -> None:
        words = "Download the full report"
        widgets.download(words, "full-report.html", lambda: html, type="primary", mime="text/html")

    with st.container(horizontal=True):
        if view.asked("Make the full report", str(options)):
            job = view.start(study_tasks.full_report, view.study, dict(view.choices))
            view.work.later(job, "Running every analysis", offer)
    st.caption(
        "Each is one HTML file that opens offline. The full report holds every analysis, a "
        "methods paragraph and references."
    )


run_page("compare", compare)
