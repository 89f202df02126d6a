"""Explain: what goes with meeting more often, and where the empty pairs come from."""

from functools import partial

import pandas as pd
import streamlit as st

from zicore.analyses.explain import figures
from zicore.analyses.explain.explanation import Explanation
from zicore.analyses.explain.ratios import NO_CAUSE
from zicore.analyses.explain.tables import effects_table
from zicore.dashboard import page, side_tables, studies, widgets
from zicore.dashboard.jobs import explain_tasks as tasks
from zicore.dashboard.settings import Setting, one_of, switch, tie
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.errors import ZicoreError
from zicore.models.covariates.offers import Offers, offers
from zicore.study import Study
from zicore.study.asking import Answered

LAWS = {
    "zinb-clcm": "Varying counts and extra zeros (zinb)",
    "hurdle-clcm": "Whether a pair met, then how often (hurdle)",
    "nb-clcm": "Varying counts (nb)",
    "zi-clcm": "Extra zeros (zi)",
    "clcm": "Poisson counts (the gravity model)",
}
LAW = Setting("law", "zinb-clcm", one_of(LAWS), "explain")
WITH_BLOCKS = switch("with_blocks", "explain")
SUGGEST = Setting("suggest", True, one_of((False, True)), "explain", per_network=True)


def explain(view: View) -> None:
    st.title(f"Explain {plain(view.title)}", anchor=False)
    offered = widgets.once(view.network, "offers", partial(offers, view.network))
    own = view.study.settings
    suggested = offered.first if SUGGEST.get() and not own.covariates else ()
    controls(view, offered, own.covariates or suggested)
    try:
        results(view, with_suggested(view, suggested))
    except ZicoreError as error:
        st.warning(plain(error))
    st.header("Bring more covariates" if offered.covariates else "Bring covariates", anchor=False)
    st.markdown(
        "A *covariate* is anything known of a pair besides its count, such as a shared class or a "
        "distance. With some, this page also says what goes with meeting more often."
    )
    side_tables.show(view)


def controls(view: View, offered: Offers, covariates: tuple[str, ...]) -> None:
    def take(chosen: list[str]) -> None:
        SUGGEST.set(bool(chosen))
        studies.ask("covariates", covariates=chosen)

    exposure = view.study.settings.exposure or ""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            "Covariates: what is known of each pair",
            list(dict.fromkeys([*offered.covariates, *covariates])),
            placeholder="Choose a covariate" if offered.covariates else "None yet: add some below",
            **tie("covariates", covariates, take),
        )
        if exposure or offered.exposures:
            st.selectbox(
                "Exposure",
                list(dict.fromkeys(["", *offered.exposures, exposure])),
                format_func=lambda name: name or "The same for all pairs",
                width=200,
                help="What scales each pair's rate, such as the hours for which it was watched. "
                "A pair without any is unobserved, and no zero.",
                **studies.bind("exposure", exposure),
            )
        st.selectbox("Counts", LAWS, format_func=LAWS.__getitem__, width=290, **LAW.bind())
        words = "Allow for the sidebar's blocks too. Blocks that were found from the counts absorb "
        st.toggle("With blocks", help=words + "part of the effects.", **WITH_BLOCKS.bind())
    studies.refusal("covariates")
    studies.refusal("exposure")
    if offered.efforts and not exposure:
        st.info(
            f"**{plain(offered.efforts[0])}** looks like how long each pair was watched. If it is, "
            "choose it as the exposure: otherwise the effects also hold who was watched longer."
        )


def with_suggested(view: View, suggested: tuple[str, ...]) -> Study:
    """The study as this page opens on it. A suggestion changes no other page."""
    if not suggested:
        return view.study
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            "These covariates are a suggestion, and hold on this page only.", width="content"
        )
        keep = partial(studies.ask, "covariates", covariates=suggested)
        st.button("Use them on every page", type="tertiary", icon=":material/check:", on_click=keep)
    wanted = view.study.settings.changed(covariates=suggested)
    return view.study.revised(wanted, studies.runner(view.work, view.private))


def results(view: View, study: Study) -> None:
    def show(result: Explanation, whole: bool) -> None:
        for warning in result.warnings:
            st.warning(plain(warning))
        if whole and result.effects is not None:
            effects(result, result.effects)
            st.header("Where the zeros come from", anchor=False)
        if result.shapes:
            st.markdown(plain(result.on_zeros))
        else:
            widgets.lead(result.on_zeros)
        chart = widgets.once(result, "zeros", partial(figures.zeros, result.zeros))
        if not whole:
            widgets.figure(chart, "zeros", "so far")
            return
        widgets.chart(chart, "zeros")
        if notes := [note for note in result.notes if note not in (*result.warnings, NO_CAUSE)]:
            st.info(plain(" ".join(notes)))
        shapes(result)
        take_away(view, result)

    blocks = (
        study.find_blocks(studies.runner(view.work, view.private)) if WITH_BLOCKS.get() else None
    )
    job = view.work.start(
        tasks.explained, view.network, LAW.get(), blocks, private=view.private, **study.shared
    )
    words = "Fitting, and leaving out each node in turn for errors that can be trusted"
    view.work.later(job, words if study.settings.covariates else "Fitting the models", show)


def effects(result: Explanation, table: pd.DataFrame) -> None:
    first, *others = result.sentences
    widgets.lead(first)
    widgets.chart(
        widgets.once(result, "forest", partial(figures.forest, result.fit, table)), "effects"
    )
    if others:
        st.markdown("\n".join(f"- {plain(sentence)}" for sentence in others))
    st.caption(NO_CAUSE)
    with st.expander("The numbers"):
        numbers = widgets.once(result, "numbers", partial(effects_table, result.fit, table))
        widgets.table(numbers, "The effects", missing="cannot be told")


def shapes(result: Explanation) -> None:
    if not result.shapes:
        return
    st.header("Does the model have the right shape?", anchor=False)
    for place, (name, bins) in enumerate(result.shapes.items()):
        for column, measure in zip(st.columns(2), ("count", "links"), strict=True):
            make = partial(figures.shape, result.fit, name, bins, measure)
            chart = widgets.once(result, (name, measure), make)
            with column:
                widgets.figure(chart, f"shape-{place + 1}-{measure}")
    joined = partial(pd.concat, result.shapes, names=["covariate"])
    widgets.footer(chart.how_to_read, "shapes", lambda: joined().reset_index(level=0))


def take_away(view: View, result: Explanation) -> None:
    options = {"model": LAW.get(), "with_blocks": WITH_BLOCKS.get()}
    page.take_away(view, "explanation", {"explain": Answered(result, options)})


run_page("explain", explain, unused=lambda: () if WITH_BLOCKS.get() else ["blocks"])
