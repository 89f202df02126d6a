"""Forecast: what watching longer would show, and whether that can be trusted here."""

from functools import partial

import streamlit as st

from zicore.analyses.forecast.backtest import Backtest
from zicore.analyses.forecast.chances import why_no_pairs
from zicore.analyses.forecast.figures import backtest_chart, growth_chart
from zicore.analyses.forecast.forecasts import why_no_forecast
from zicore.analyses.forecast.result import Forecast
from zicore.analyses.forecast.words import effort_in_words
from zicore.dashboard import choosers, page, pointing, widgets
from zicore.dashboard.jobs import forecast_tasks as tasks
from zicore.dashboard.parts import contrast_section
from zicore.dashboard.settings import Setting, tie, within
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.study.asking import Answered

EFFORTS, GOALS = (1.0, 1000.0), (1.0, 99.9)
EFFORT: Setting[float] = Setting("effort", 2.0, within(*EFFORTS), "forecast")
GOAL: Setting[float] = Setting("coverage", 0.0, within(*GOALS), "forecast", per_network=True)
NODE = Setting("pairs_of", "", str, "forecast", per_network=True)

ROWS_SHOWN = 1_000


def forecast(view: View) -> None:
    pointing.listen(view)  # for the window's width
    st.title(f"Forecast {plain(view.title)}", anchor=False)
    if reason := why_no_forecast(view.network):
        st.info(plain(reason))
    else:
        results(view)
    contrast_section(view)


def results(view: View) -> None:
    job = view.start(tasks.totals, view.study.network, view.seed)
    result = at_effort(view.work.wait(job, "Forecasting"))
    outlook(result)
    if result.backtest is not None:
        trust(result.backtest)
    st.header("Which empty pairs will meet?", anchor=False)
    ranking = None
    if reason := why_no_pairs(view.network):
        st.info(plain(reason))
    elif view.asked("Rank the empty pairs, which may take minutes", None, light=True):
        ranking = view.start(tasks.with_pairs, view.study.network, view.seed)
        view.work.later(ranking, "Ranking the empty pairs", partial(likely_pairs, view))

    page.take_away(view, "forecast", {"forecast": Answered(result, {"effort": EFFORT.get()})})


def at_effort(result: Forecast) -> Forecast:
    return widgets.once(result, EFFORT.get(), partial(result.at, EFFORT.get()))


def outlook(result: Forecast) -> None:
    for warning in result.warnings:
        st.warning(plain(warning))
    widgets.lead(result.answer)
    curve, controls = st.columns([2, 1], gap="medium")
    with controls:
        st.number_input(
            "Effort in all (2 = watch as long again)",
            *EFFORTS,
            step=0.5,
            format="%g",
            **EFFORT.bind(),
        )
        st.caption(
            "An *edge* is one interaction, and a *link* is a pair that has met. *Effort* is the "
            f"edges watched, as a multiple of today's {result.network.edges:,}."
        )
        st.markdown(f"**How complete is it?** {plain(result.completeness)}")
        usual = next(
            (goal for goal in (90.0, 95.0, 99.0) if goal > 100 * result.coverage + 2), 99.9
        )
        goal = GOAL.get() or usual
        st.number_input("Coverage to reach (%)", *GOALS, step=1.0, format="%g", **GOAL.bind(goal))
        st.markdown(plain(result.way_to(goal / 100)))
    with curve:
        widgets.chart(widgets.once(result, "growth", partial(growth_chart, result)), "growth")
    points(result.assumptions)
    with st.expander("The numbers"):
        numbers = widgets.once(result, "outlook", lambda: result.outlook().reset_index())
        widgets.table(numbers, "The new links at several efforts")


def trust(backtest: Backtest) -> None:
    st.header("Can this be trusted here?", anchor=False)
    st.markdown(f"**{plain(backtest.outcome)}** {plain(backtest.verdict)}")
    curve, words = st.columns([2, 1], gap="medium")
    with words:
        st.caption(
            "A *backtest* hides a part of your own data and forecasts it from the rest. DCSBM and "
            "zi-DCSBM are the paper's two models, without and with extra zeros, here on blocks "
            "found in the part that was not hidden."
        )
        points(backtest.notes)
    with curve:
        widgets.chart(
            widgets.once(backtest, "chart", partial(backtest_chart, backtest)), "backtest"
        )


def likely_pairs(view: View, ranked: Forecast, _: bool) -> None:
    result, network = at_effort(ranked), view.network
    assert result.chances is not None
    said = f"Each pair's chance of meeting within {effort_in_words(result.effort, result.pace)}."
    checked = result.backtest.on_pairs if result.backtest else ""
    st.markdown(plain(f"{said} {checked} {result.on_list}"))
    node = NODE.get() if NODE.get() in network.names else None
    st.selectbox(
        "Search by node",
        network.names,
        index=None,
        placeholder="All nodes",
        width=320,
        **tie(NODE.name, node, lambda chosen: NODE.set(chosen or "")),
    )
    rows = range(result.chances.listed) if node is None else result.rows_of(node)
    if not len(rows):
        st.info(f"No empty pair of {plain(node)} is on the list.")
        return
    chance = st.column_config.ProgressColumn("Chance", format="%.1f%%", min_value=0, max_value=100)
    columns = {**choosers.end_titles(network), "chance": chance}
    shown = result.listed(rows[:ROWS_SHOWN])
    shown["chance"] *= 100
    widgets.table(shown, "The empty pairs, likeliest first", 10, column_config=columns)
    with st.container(horizontal=True, vertical_alignment="center"):
        label = f"Download {'all ' if node is None else 'these '}{len(rows):,} pairs"
        widgets.download_csv(label, "likely-pairs", partial(result.listed, rows))
        if len(shown) < len(rows):
            st.caption(f"The table shows the {len(shown):,} likeliest.")


def points(notes: tuple[str, ...]) -> None:
    st.markdown("\n".join(f"- {plain(note)}" for note in notes))


run_page("forecast", forecast, unused=lambda: ["blocks", "covariates", "exposure"])
