"""One model up close, on the Models page: its fit by count and by node, and its surprises."""

import pandas as pd
import streamlit as st

from zicore.analyses.compare import count_figures as counts
from zicore.analyses.compare import verdicts
from zicore.analyses.fit import parameters, surprises
from zicore.dashboard import choosers, pointing, widgets
from zicore.dashboard.jobs import model_tasks
from zicore.dashboard.jobs.model_tasks import Details
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models.capabilities import capabilities
from zicore.models.result import Fit
from zicore.output.theme import Chart


def up_close(view: View, model: str, known: Fit | None) -> None:
    """`known` is the model's fit, where the page has it already."""

    def show(found: Details, whole: bool) -> None:
        for note in verdicts.unconverged({model: found.fit}):
            st.warning(plain(note))
        for note in found.fit.notes:
            if note not in found.fit.design_notes:  # the page has said those already
                st.warning(plain(note))
        charts = widgets.once(found, "charts", lambda: _charts(found, model))
        for place, (name, chart) in enumerate(charts.items()):
            if place % 2 == 0:
                columns = st.columns(2)
            with columns[place % 2]:
                widgets.chart(chart, name)
        missing, excessive = st.columns(2)
        with missing:
            _missing_pairs(found)
        with excessive:
            _excessive_pairs(found)

    arguments = view.network, model, view.blocks, known
    job = view.start(model_tasks.details, *arguments, **view.study.shared)
    view.work.later(job, "Fitting", show)
    if lacking := capabilities(model).lacks.get("intervals"):
        st.caption(lacking)
    else:
        _intervals(view, model)


def _charts(found: Details, model: str) -> dict[str, Chart]:
    fit = found.fit
    charts = {
        "rootogram": counts.rootogram(found.shares, fit.network.pairs, model),
        "neighbours": parameters.neighbours(fit, found.nodes),
    }
    if found.cells is not None:
        if fit.capabilities.zeros != "plain":
            charts["q"] = parameters.block_heatmap(fit, "q", found.cells)
        charts["rate"] = parameters.block_heatmap(fit, "rate", found.cells)
    return charts


def _missing_pairs(found: Details) -> None:
    network, table = found.fit.network, found.missing
    st.subheader("Empty pairs that the model expects to be linked", anchor=False)
    if table.empty:
        st.markdown("None: the model expects more than one edge of no empty pair.")
        return
    words = choosers.end_titles(network) | {"expected": "Expected", "link": "Link"}
    caption = (
        "The empty pairs of which the model expects the most edges, and their chance of a link."
    )
    if found.fit.capabilities.offers("structural"):
        words["structural"] = "Extra zero"
        caption += (
            " Extra zero is the chance that the model puts this empty pair down to "
            "zero-inflation, and not to a low count. It says nothing of later meetings."
        )
    if (table["alike"] > 1).any():
        words["alike"] = "Pairs alike"
        caption += " A row stands for all the pairs that the model cannot tell apart."
    if network.nodes > surprises.ALL_NODES_UP_TO:
        caption += f" They are sought among the {surprises.ALL_NODES_UP_TO:,} most active nodes."
    table = table[list(words)].rename(columns=words)
    pointing.node_table(table, "The likeliest empty pairs", "missing", 2, len(table))
    st.caption(caption)


def _excessive_pairs(found: Details) -> None:
    st.subheader("Pairs that met most surprisingly often", anchor=False)
    if found.excessive.empty:
        st.markdown("None: no pair has more edges than the model expects.")
        return
    words = choosers.end_titles(found.fit.network) | {"count": "Edges", "expected": "Expected"}
    words["p_value"] = "Chance"
    table = found.excessive[list(words)].rename(columns=words)
    pointing.node_table(table, "Links with the least likely counts", "excessive", 2, len(table))
    caption = (
        "Chance is the probability of so many edges or more. Among many pairs, some are low by "
        "luck; the backbone on Explore allows for that."
    )
    if (table["Chance"] == 0).any():
        caption += " 0 stands for below 1e-300."
    st.caption(caption)


def _intervals(view: View, model: str) -> None:
    def show(table: pd.DataFrame, whole: bool) -> None:
        flat = table.reset_index().astype({"from_block": str, "to_block": str})
        titled = flat.rename(columns=lambda name: name.replace("_", " ").capitalize())
        widgets.table(titled, "95% intervals for the parameters", rows=8)
        widgets.footer(
            "From 199 networks drawn from the fit. r is the negative binomial's shape: the "
            "smaller, the more counts vary. At edge marks q = 1 and r = ∞.",
            f"intervals-{model}",
            lambda: flat,
        )

    st.subheader("95% intervals", anchor=False)
    if view.asked("Compute intervals", model):
        arguments = view.network, model, view.blocks
        job = view.start(model_tasks.intervals, *arguments, **view.study.shared)
        view.work.later(job, "Fitting simulated networks", show)
