"""Forecast: what watching longer would show, and whether that can be trusted here."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from zicore.analyses.forecast import RANKED_UP_TO, answer, words
from zicore.analyses.forecast.chances import why_no_pairs
from zicore.analyses.forecast.result import Forecast
from zicore.dashboard import page, parts, pointing, widgets
from zicore.dashboard.settings import Setting, switch, tie, within
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.errors import ZicoreError
from zicore.study.asking import Answered

EFFORTS, GOALS = (1.0, 1000.0), (1.0, 99.9)
EFFORT: Setting[float] = Setting("effort", 2.0, within(*EFFORTS), "forecast")
GOAL: Setting[float] = Setting("coverage", words.GOAL, within(*GOALS), "forecast", per_network=True)
INDEPENDENT = switch("independent", "forecast", per_network=True)
NODE = Setting("pairs_of", "", str, "forecast", per_network=True)

ROWS_SHOWN = 1_000


def forecast(view: View) -> None:
    pointing.listen(view)  # for the window's width
    st.title(f"Forecast {plain(view.title)}", anchor=False)
    answered: dict[str, Answered] = {}
    for section in (forecast_section, parts.contrast_section):
        try:
            section(view, answered)
        except ZicoreError as error:  # the other section may still apply
            st.info(plain(error))
    view.work.finish()  # so that the report holds all that the page shows
    if answered:
        page.take_away(view, "forecast", answered)


def forecast_section(view: View, answered: dict[str, Answered]) -> None:
    """The effort is no option of the jobs, since one result serves every effort."""
    options: dict[str, Any] = {"independent": INDEPENDENT.get(), "rank_pairs": False}
    job = view.run("forecast", **options)
    result = at_effort(view.work.wait(job, "Forecasting"))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        label = "Effort in all (2 = watch as long again)"
        st.number_input(label, *EFFORTS, step=0.5, format="%g", width=260, **EFFORT.bind())
        if result.pace is None or INDEPENDENT.get():
            st.toggle(
                "Each edge is an independent sighting",
                help="Turn this on only if repeated edges of a pair were separate events, and not "
                "parts of one visit, conversation or duration.",
                **INDEPENDENT.bind(),
            )
    page.show(answer.outlook, result)
    if not words.untold(result):
        st.header("How complete is it?", anchor=False)
        label = "Coverage to reach (%)"
        st.number_input(label, *GOALS, step=1.0, format="%g", width=260, **GOAL.bind())
        page.show(answer.completeness, result, GOAL.get())
    page.show(answer.trust, result)

    answered["forecast"] = Answered(result, options | {"effort": result.effort})

    def show_ranked(ranked: Forecast, whole: bool) -> None:
        if whole:
            likely_pairs(ranked := at_effort(ranked))
            answered["forecast"] = Answered(ranked, options | {"effort": ranked.effort})

    st.header("Which empty pairs will meet?", anchor=False)
    if reason := why_no_pairs(result.network):
        st.info(reason)
    elif view.network.nodes <= RANKED_UP_TO or view.asked(
        "Rank them, which may take minutes", None
    ):
        options["rank_pairs"] = True
        view.work.later(view.run("forecast", **options), "Ranking the empty pairs", show_ranked)


def at_effort(result: Forecast) -> Forecast:
    return widgets.once(result, EFFORT.get(), partial(replace, result, effort=EFFORT.get()))


def likely_pairs(result: Forecast) -> None:
    names = result.network.names
    node = NODE.get() if NODE.get() in names else None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        tied = tie(NODE.name, node, lambda chosen: NODE.set(chosen or ""))
        st.selectbox("Search by node", names, None, placeholder="All nodes", width=260, **tied)
        widgets.download_csv("Download the whole list", "empty-pairs", partial(result.pairs, node))
    page.show(answer.likely_pairs, result, node, ROWS_SHOWN)


run_page("forecast", forecast, unused=lambda: ["blocks", "covariates"])
