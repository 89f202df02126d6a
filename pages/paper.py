"""Paper: Casiraghi and Andres (2025), computed again on the datasets at hand."""

import streamlit as st

from zicore._words import listing
from zicore.analyses.compare.verdicts import TERMS
from zicore.analyses.paper import reproduction
from zicore.analyses.paper.claims import CLAIMS
from zicore.analyses.paper.printed import CODES
from zicore.analyses.paper.results import PaperResults, PaperSettings, growth_of, paper_results
from zicore.dashboard import page, pointing, sidebar, widgets
from zicore.dashboard.jobs.lanes import LONG
from zicore.dashboard.settings import Setting, one_of, switch
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.datasets import CATALOGUE
from zicore.datasets.store import at_hand
from zicore.output.html import as_page
from zicore.output.outline import Outline

SIZES = (100, 1_000, 10_000, 100_000)
RUN = switch("run", "paper")
DRAWS = Setting("draws", 1_000, one_of(SIZES[:3]), "paper")
KURTOSIS = Setting("kurtosis", 1_000, one_of(SIZES), "paper")


def paper(view: View) -> None:
    pointing.listen(view, clicks=False)
    st.title(reproduction.TITLE, anchor=False)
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
            words = "Realisations for structure (the paper: 1,000)"
            st.select_slider(words, SIZES[:3], format_func="{:,}".format, **DRAWS.bind())
            words = "Realisations for kurtosis (the paper: 100,000)"
            st.select_slider(words, SIZES, format_func="{:,}".format, **KURTOSIS.bind())
            st.caption("100,000 take a minute or two for each dataset.")
            sidebar.seed(view)
            sidebar.resolution(view)
    if not RUN.get():
        growth = view.work.wait(view.work.start(growth_of, here, private=False), "Loading")
        page.show(reproduction.growth, growth)
        st.header("The claims that will be checked", anchor=False)
        st.markdown("\n".join(f"- {plain(claim)}" for claim in CLAIMS))
        st.caption(TERMS)
        return
    wanted = PaperSettings(DRAWS.get(), KURTOSIS.get(), view.seed, view.study.settings.resolution)
    job = view.work.start(paper_results, here, wanted, lane=LONG, private=False)
    words = "Fitting both models to each dataset, and drawing realisations"
    show_results(view.work.wait(job, words))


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
    page.show(reproduction.findings, results)
    codes = list(results.comparisons)
    code = st.segmented_control("Dataset", codes, default=codes[0], required=True)
    page.show(reproduction.one_dataset, results, code, pointing.narrow())
    page.show(reproduction.structure, results, pointing.narrow())
    widgets.download(
        "All of this as one HTML file",
        "reproduced.html",
        lambda: as_page(Outline.of(reproduction.present, results), reproduction.TITLE),
        mime="text/html",
    )


run_page("paper", paper, controls=lambda: False)
