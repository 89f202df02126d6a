"""Paper: Casiraghi and Andres (2025), computed again on the datasets at hand."""

import streamlit as st

from zicore._words import listing
from zicore.analyses.compare import count_figures as counts
from zicore.analyses.compare.verdicts import METHOD_CREDIT, TERMS
from zicore.analyses.paper import claims, figures
from zicore.analyses.paper.printed import CODES
from zicore.analyses.paper.reproduction import reproduction
from zicore.analyses.paper.results import PaperResults, PaperSettings, growth_of
from zicore.dashboard import sidebar, widgets
from zicore.dashboard.jobs import tasks
from zicore.dashboard.settings import Setting, one_of, switch
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.datasets import CATALOGUE, at_hand
from zicore.network.measures.measuring import MEANINGS

SIZES = (100, 1_000, 10_000, 100_000)
RUN = switch("run", "paper")
DRAWS = Setting("draws", 1_000, one_of(SIZES[:3]), "paper")
KURTOSIS = Setting("kurtosis", 1_000, one_of(SIZES), "paper")


def paper(view: View) -> None:
    st.title("The paper, reproduced", anchor=False)
    widgets.name_downloads("paper")
    here = tuple(code for code in CODES if at_hand(code))
    missing = [code for code in CODES if code not in here]
    st.markdown(
        "Casiraghi and Andres (2025) argue that real networks are sparse, and that zero-inflation "
        f"captures it. {len(here)} of their {len(CODES)} datasets are at hand: {listing(here)}."
    )
    with st.container():
        if missing:
            on_missing(view, missing)
    with st.container(horizontal=True):
        if not RUN.get():
            st.button(
                "Reproduce the paper",
                type="primary",
                icon=":material/play_arrow:",
                on_click=RUN.set,
                args=[True],
            )
        with st.popover("Settings", icon=":material/tune:"):
            st.select_slider(
                "Realisations for structure (the paper: 1,000)",
                SIZES[:3],
                format_func="{:,}".format,
                **DRAWS.bind(),
            )
            st.select_slider(
                "Realisations for kurtosis (the paper: 100,000)",
                SIZES,
                format_func="{:,}".format,
                **KURTOSIS.bind(),
            )
            st.caption("100,000 take a minute or two for each dataset.")
            sidebar.seed(view)
            sidebar.resolution(view)
    if not RUN.get():
        growth = view.work.wait(view.work.start(growth_of, here, private=False), "Loading")
        widgets.lead(claims.on_growth(growth))
        widgets.panels(widgets.once(growth, "1b", lambda: figures.figure_1b(growth)), "figure-1b")
        st.header("The claims that will be checked", anchor=False)
        st.markdown("\n".join(f"- {plain(claim)}" for claim in claims.CLAIMS))
        st.caption(f"{TERMS} {MEANINGS}")
        return
    wanted = PaperSettings(DRAWS.get(), KURTOSIS.get(), view.seed, view.study.settings.resolution)
    job = view.work.start(tasks.reproduced, here, wanted, private=False)
    show_results(
        view.work.wait(job, "Fitting both models to each dataset, and drawing realisations")
    )


def on_missing(view: View, codes: list[str]) -> None:
    st.markdown(
        f"**Missing: {listing(codes)}.** Fetch them here. Without internet, copy their files "
        "unchanged into a folder, and start zicore with `ZICORE_DATA` set to that folder."
    )
    label = f"Fetch the {len(codes)} missing from sociopatterns.org"
    sidebar.download_button(view.work, codes, label)
    with st.expander("The files, and where to get them"):
        entries = (CATALOGUE[code] for code in codes)
        st.markdown("\n".join(f"- {one.code}: [{plain(one.file)}]({one.url})" for one in entries))
        st.code("ZICORE_DATA=/path/to/folder zicore app", None, wrap_lines=True)


def show_results(results: PaperResults) -> None:
    widgets.lead(claims.verdict(results))
    used = results.settings
    st.caption(
        f"From {used.realisations:,} realisations of each model, and "
        f"{used.kurtosis_realisations:,} for kurtosis, with seed {used.seed} "
        f"and Leiden's blocks at resolution {used.resolution:g}."
    )
    st.table(claims.claims(results).map(plain), hide_index=True)  # its cells wrap on a phone
    st.caption(f"{TERMS} {MEANINGS}")

    st.header("Where the paper and the data disagree", anchor=False)
    st.markdown("\n".join(f"- {plain(line)}" for line in claims.disagreements(results)))

    st.header("The datasets, ours beside the printed values", anchor=False)
    widgets.table(results.table_as_printed(), "The table of datasets")
    st.caption(
        "N nodes, M links, m edges; d is the share of pairs that are links, and ρ the edges per "
        "pair."
    )

    st.header("Figure 1B: edges pile up on the same pairs", anchor=False)
    growth = widgets.once(results, "1b", lambda: figures.figure_1b(results.growth()))
    widgets.panels(growth, "figure-1b")

    st.header("Figure 2: edge counts", anchor=False)
    by_code = {one.code: one for one in results.datasets}
    code = st.segmented_control(
        "Dataset", list(by_code), default=next(iter(by_code)), required=True
    )
    widgets.chart(counts.count_distribution(by_code[code].shares, log=True), f"figure-2-{code}")
    widgets.chart(counts.cumulative_error(by_code[code].shares), f"figure-2-{code}-error")

    st.header("Figure 4: structure captured", anchor=False)
    widgets.panels(widgets.once(results, "4", lambda: figures.figure_4(results)), "figure-4")

    st.header("Supplement: kurtosis, and t-tests on the spectral gap", anchor=False)
    widgets.chart(figures.across_datasets(results, "excess_kurtosis"), "kurtosis")
    widgets.table(results.gap_tests(), "t-tests on the spectral gap")
    st.caption(claims.ON_GAP_TESTS)

    widgets.download(
        "All of this as one HTML file",
        "reproduced.html",
        lambda: reproduction(results)[0],
        mime="text/html",
    )
    st.caption(
        f"{METHOD_CREDIT} Data: SocioPatterns; the Data page has each set's credit and licence."
    )


run_page("paper", paper, controls=lambda: False)
