"""Outbreak: a disease on the data and on each model, and what would slow it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from zicore.analyses.outbreak import answer, choices, words
from zicore.analyses.outbreak.result import Outbreak, outbreak
from zicore.dashboard import page, widgets
from zicore.dashboard.settings import Setting, select, within
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.errors import ZicoreError
from zicore.study.asking import Answered

# 0 leaves the disease to be chosen for the network.
CHANCE: Setting[float] = Setting("catching", 0.0, within(0.0, 1.0), "outbreak", per_network=True)
LASTS: Setting[float] = Setting("lasts", 0.0, within(0.0, 1e18), "outbreak", per_network=True)
BETWEEN: Setting[float] = Setting("between", 1.0, within(0.0, 1.0), "outbreak", per_network=True)
WITHOUT = Setting("without", "", str, "outbreak", per_network=True)

_RANGE = 30  # how far a slider goes to either side of the usual disease, as a factor
_MOST_VALUES = 40  # an attribute with more names single nodes, and no groups


def spreading(view: View) -> None:
    st.title("Would the models mislead about an outbreak?", anchor=False)
    try:
        first: Outbreak = view.work.wait(view.run("outbreak"), "Fitting the models")
    except ZicoreError as error:
        st.info(plain(error))
        return
    verdict = st.container()
    left, figures = st.columns((1, 2.3), gap="medium")
    with left:
        options = disease(first) | what_if(view)
    network, blocks = view.study.network, view.blocks
    job = view.start(outbreak, network, first.fits, blocks=blocks, seed=view.seed, **options)
    with verdict:
        result: Outbreak = view.work.wait(job, "Spreading", at_top=True)
        widgets.lead(result.verdict)
    with figures:
        page.show(answer.headline, result)
    page.show(answer.detail, result)
    page.take_away(view, "outbreak", {"outbreak": Answered(result, options)})


def disease(first: Outbreak) -> dict[str, Any]:
    label = "How catching: the chance for each contact"
    chance = slider(label, CHANCE, first.chance, choices.CHANCES, words.chance_in_words)
    label, lengths = "How long it lasts, on average", choices.durations(first.unit)
    lasts = slider(label, LASTS, first.infectious, lengths, partial(words.duration, first.unit))
    return {"chance": chance, "infectious": lasts}


def slider(
    label: str,
    setting: Setting[float],
    usual: float,
    steps: list[float],
    shown: Callable[[float], str],
) -> float:
    value = setting.get() or usual
    near = sorted({value, *(step for step in steps if 1 / _RANGE <= step / usual <= _RANGE)})
    st.select_slider(label, near, format_func=shown, **setting.bind(value))
    return value


def what_if(view: View) -> dict[str, Any]:
    groups = {
        f"{title}={value}": f"{title} {value}"
        for title, values in choices.groups(view.network, view.blocks).items()
        if len(distinct := sorted({*values} - {""})) <= _MOST_VALUES
        for value in distinct
    }
    if "block" not in view.network.node_columns:  # else the word means that attribute
        titles = zip(view.blocks.labels, view.block_titles, strict=True)
        groups |= {f"block={label}": f"block {title}" for label, title in titles}
    without, between = WITHOUT.get(), BETWEEN.get()
    st.markdown("**What if** we…")
    st.select_slider(
        "…keep only some contacts between blocks?",
        sorted({between, *(step / 20 for step in range(21))}),
        format_func=words.chance_in_words,
        help="As cohorts would. Choose the blocks, such as classes, in the sidebar.",
        **BETWEEN.bind(),
    )
    select("…take out a group?", WITHOUT.name, {"": "Nobody"} | groups, without, WITHOUT.set)
    return {"between": between if between < 1 else None, "without": without or None}


run_page("outbreak", spreading, unused=lambda: ["covariates", "exposure"])
