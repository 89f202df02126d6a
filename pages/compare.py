"""Compare: the models and the data, side by side."""

from dataclasses import replace
from functools import partial

import streamlit as st

from zicore._words import cell, counted
from zicore.analyses.compare import answer, verdicts
from zicore.analyses.compare.comparison import Comparison, Look, with_realisations
from zicore.analyses.compare.drawings import drawings
from zicore.analyses.compare.matrices import matrices
from zicore.analyses.compare.pictures import Pictures, pictures_of
from zicore.dashboard import head_start, navigation, page, pointing, settings, widgets
from zicore.dashboard.compare_views import across_networks, across_partitions
from zicore.dashboard.jobs.lanes import LONG, STEADY
from zicore.dashboard.settings import Setting, one_of, switch, within
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models.capabilities import capabilities
from zicore.models.family import title
from zicore.models.latent.limits import NO_ANONYMITY
from zicore.network.measures.measuring import ALL_TITLES, MEASURES, chosen_measures, title_of
from zicore.output import networks as network_files
from zicore.study.asking import Answered
from zicore.study.report import make_report
from zicore.study.words import credit

LOG = switch("log", "compare")
MOST_IN_A_LOG = 2_000_000  # edges, each of which is a row of the download
MEASURED = Setting(
    "measures", MEASURES, lambda text: tuple(map(one_of(ALL_TITLES), text.split(","))), "compare"
)
DRAW: Setting[int] = Setting("draw", 0, within(0, 10**6), "compare")


def compare(view: View) -> None:
    pointing.listen(view, settings.MODELS.get())
    st.title(
        "Many networks" if pointing.COMPARING.get() == "many" else plain(view.title), anchor=False
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        shown = st.segmented_control(
            "Compare on",
            pointing.COMPARISONS,
            format_func=pointing.COMPARISONS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **pointing.COMPARING.bind(),
        )
        st.space("stretch")
        choose_models()
        choose_measures(view)
    views = {"one": this_network, "sweep": across_partitions, "many": across_networks}
    views[shown](view, MEASURED.get())


def this_network(view: View, measures: tuple[str, ...]) -> None:
    result = view.compared(settings.MODELS.get())

    page.show(answer.verdict, result)
    on_reading(view)
    edge_counts(result)
    head_start.let_the_browser_draw()
    misfit(view, result)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header(answer.PICTURES, anchor=False)
        st.button(
            "Draw new realisations",
            icon=":material/casino:",
            on_click=DRAW.set,
            args=[DRAW.get() + 1],
        )
    drawing = view.start(pictures_of, result, view.blocks, DRAW.get())
    view.work.later(drawing, "Drawing the networks", show_pictures)

    st.header(answer.STRUCTURE, anchor=False)
    asked, seconds = view.affordable(settings.REALISATIONS.get()), settings.BUDGET.get()
    lane = LONG if seconds > settings.BUDGET.default else STEADY
    measuring = view.start(with_realisations, result, asked, seconds, measures=measures, lane=lane)
    view.work.later(
        measuring,
        "Measuring realisations",
        lambda so_far, whole: page.show(answer.structure, so_far, whole, whole=whole),
    )

    st.header("Take it away", anchor=False)
    tables_and_realisations(view, result)
    view.work.later(measuring, "The report follows", partial(report_and_code, view))
    st.caption(f"{plain(credit(view.study.settings, view.study.whole))} {verdicts.METHOD_CREDIT}")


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
            "to capture less of the clustering. The latent model has no blocks: nodes have "
            "positions, and near pairs meet more."
        )
        words = "A realisation is one random network drawn from a fitted model."
        st.number_input(
            "Realisations", 10, 100_000, step=500, help=words, **settings.REALISATIONS.bind()
        )
        words = "On a large network, fewer realisations are drawn to stay within it."
        st.number_input(
            "Time budget (seconds)", 1, 3_600, step=10, help=words, **settings.BUDGET.bind()
        )


def choose_measures(view: View) -> None:
    offered = dict.fromkeys([*chosen_measures(view.network, "all"), *MEASURED.get()])
    with st.popover("Measures", icon=":material/straighten:"):
        st.multiselect("Measures of structure", offered, format_func=title_of, **MEASURED.bind())


def on_reading(view: View) -> None:
    network, own = view.network, view.study.settings
    if network.notes and (own.files or own.window or network.loops):
        with st.expander(f"{counted(len(network.notes), 'note')} on how the network was read"):
            st.markdown("\n".join(f"- {plain(note)}" for note in network.notes))
            navigation.link("data", "Check or change it on the Data page")


def edge_counts(result: Comparison) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header(answer.COUNTS, anchor=False)
        log = st.toggle("Log scale", **LOG.bind())
    page.show(answer.edge_counts, result, log)
    with st.container(horizontal=True, gap="xsmall"):
        navigation.link("learn", "New to this? Take the lesson")
        navigation.link("data", "Bring your own network")
        navigation.link("models", "Find the best model")
    st.caption(plain(verdicts.terms(result.network, result.fits)))


def misfit(view: View, result: Comparison) -> None:
    st.header(answer.MISFIT, anchor=False)
    network = result.network
    numbers = widgets.once(
        result, "numbers", lambda: answer.key_numbers(result).map(cell).to_dict("records")
    )
    cards = st.container(horizontal=True)
    with cards.container(border=True, height="stretch"):
        st.metric("Data: links", f"{network.links:,}")
        st.caption(
            f"{counted(network.edges, 'edge')}  \n"
            f"{counted(network.nodes, 'node')}  \n{counted(view.blocks.count, 'block')}"
        )
    for row in numbers:
        with cards.container(border=True, height="stretch"):
            st.metric(f"{row['Model']}: links expected", row["Expected links"])
            st.caption(
                f"{row['Expected edges']} edges expected  \n"
                f"chi-squared {row['Chi-squared']}  \nlog-likelihood {row['Log-likelihood']}"
            )
    page.show(answer.misfit, result)


def show_pictures(pictures: Pictures, whole: bool) -> None:
    narrow = pointing.narrow()
    hint = "Click a cell to explore its block pair."
    widgets.draw("matrices", matrices, pictures, narrow, hint=hint)
    widgets.draw("networks", drawings, pictures, narrow, hint="Click a node to explore it.")


def tables_and_realisations(view: View, result: Comparison) -> None:
    blocks, first = view.blocks, result.seed + DRAW.get()
    with st.container(horizontal=True):
        widgets.download_csv("Key numbers", "key-numbers", lambda: answer.key_numbers(result))
        widgets.download_csv("Blocks", "blocks", blocks.to_pandas)
        with st.popover("Parameters and realisations", icon=":material/download:"):
            fit = result.fits[st.selectbox("Model", list(result.fits), format_func=title)]
            with st.container(horizontal=True):
                if lacking := capabilities(fit.model).lacks.get("block_table"):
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
                if (events := view.study.network.events) and fit.expected_edges <= MOST_IN_A_LOG:
                    timed = replace(fit, network=replace(fit.network, events=events))
                    log = partial(network_files.realisations_csv, timed, seeds[:1], times=True)
                    widgets.download("One log, with times", f"{fit.model}-log.csv", log)
            st.caption(NO_ANONYMITY)


def report_and_code(view: View, result: Comparison, whole: bool) -> None:
    if not whole:
        return
    options = {"models": tuple(result.fits), "realisations": result.realisations}
    options |= {"measures": result.measures, "draw": DRAW.get(), "log": LOG.get()}
    shown = replace(result, _look=Look(view.blocks, DRAW.get(), LOG.get()))
    page.take_away(view, "report", {"compare": Answered(shown, options)})

    def offer(html: str, whole: bool) -> None:
        words = "Download the full report"
        widgets.download(words, "full-report.html", lambda: html, type="primary", mime="text/html")

    with st.container(horizontal=True):
        if view.asked("Make the full report", str(options)):
            job = view.start(make_report, view.study, True, dict(view.choices), lane=LONG)
            view.work.later(job, "Running every analysis", offer)
    st.caption(
        "Each is one HTML file that opens offline. The full report holds every analysis, a "
        "methods paragraph and references."
    )


run_page("compare", compare)
