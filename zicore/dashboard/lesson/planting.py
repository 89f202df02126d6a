"""The sandbox: the student plants a network, and the models try to tell how."""

from typing import Any

import streamlit as st

from zicore.analyses.compare.count_figures import count_distribution
from zicore.analyses.lesson.sandbox import BETWEEN, LIMITS, Experiment, Plan, experiment
from zicore.dashboard import navigation, pointing, studies, widgets
from zicore.dashboard.lesson import state
from zicore.dashboard.lesson.addresses import PRESETS
from zicore.dashboard.text import plain
from zicore.dashboard.view import View

# By field of `Plan`: the name in the address, the default, the step and the label.
_SLIDERS = {
    "nodes": ("n", 80, 10, "Nodes N"),
    "blocks": ("b", 3, 1, "Blocks"),
    "q": ("q", 0.3, 0.05, "Coin q: the chance of heads"),
    "rate": ("rate", 8.0, 0.2, "Rate λ inside a block"),
    "dispersion": ("dispersion", 0.0, 0.5, "Dispersion: how wild the die is"),
}
_SETTINGS = {
    field: state.slider_setting(name, default, *LIMITS[field])
    for field, (name, default, _, _) in _SLIDERS.items()
}
DRAW = state.slider_setting("try", 0, *LIMITS["draw"])


def plant(view: View) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Plant a network. Can the models tell how you made it?", width="content")
        for words, preset in PRESETS.items():
            st.button(words, on_click=_use_preset, args=[preset])
    _, left, right = state.columns()
    with left, st.container(gap=None):
        plan = _plan_sliders(view.seed)
    buttons = left.container(horizontal=True)
    following = (DRAW.get() + 1) % LIMITS["draw"][1]
    buttons.button("Draw again", icon=":material/casino:", on_click=DRAW.set, args=[following])
    with right:
        job = view.work.start(experiment, plan, private=False)
        result: Experiment = view.work.wait(job, "Drawing and fitting")
        if buttons.button("Send to Compare"):
            studies.choose(plan.code)
            navigation.go_to("compare")
        st.markdown(f"**{plain(result.verdict)}**")
        widgets.draw("sandbox", count_distribution, result.shares, True, 280)
    with left if pointing.narrow() else right:
        widgets.table(result.table, "The planted values, and each model's estimates", missing="")
        st.caption(
            "BIC rewards a close fit and charges for each parameter. nb- models have a wilder "
            "die, zi- models a coin."
        )
    state.formula(
        "This is the die's variance under the negative binomial law. Between blocks the rate is "
        f"{BETWEEN:.0%} of λ.",
        r"\lambda + \text{dispersion} \times \lambda^2",
    )


def _plan_sliders(seed: int) -> Plan:
    values: dict[str, Any] = {
        field: round(st.slider(label, *LIMITS[field], step=step, **_SETTINGS[field].bind()), 6)
        for field, (_, _, step, label) in _SLIDERS.items()
    }
    return Plan(**values, seed=seed % 2**32, draw=DRAW.get())


def _use_preset(values: dict[str, float]) -> None:
    for field, value in values.items():
        _SETTINGS[field].set(value)
