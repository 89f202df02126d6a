"""Learn: a lesson on sparsity in steps, each with one idea, one experiment and one question."""

from collections.abc import Callable

import streamlit as st

from zicore import _patches
from zicore.analyses.lesson.questions import QUESTIONS
from zicore.dashboard import pointing
from zicore.dashboard.lesson import instructors, looking_ahead, planting, quiz, sparsity, structure
from zicore.dashboard.lesson.state import OWN, STEP, TEACHING
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.errors import ZicoreError

# Each step's label, title and body, by its key in the address, which stays when steps are added.
STEPS: dict[str, tuple[str, str, Callable[[View], None]]] = {
    "1": ("1 Guess", "How many pairs met?", sparsity.guess),
    "2": ("2 Time", "Play time forward", sparsity.play),
    "3": ("3 Coin and die", "A coin and a die", sparsity.coin),
    "4": ("4 Groups", "Can groups and popularity explain it?", structure.groups),
    "5": ("5 Spreading", "Why it matters", structure.spread),
    "friends": ("6 Friends", "Friends of friends", structure.circles),
    "6": ("7 Sandbox", "Sandbox", planting.plant),
    "forecast": ("8 Later", "Never, or not yet?", looking_ahead.look_ahead),
    TEACHING: ("For instructors", "Teaching with zicore", instructors.instructors),
}


def learn(view: View) -> None:
    pointing.listen(view)  # for the window's width
    step = STEP.get()
    _, title, show = STEPS[step]
    with st.container(key="steps"):
        st.segmented_control(
            "Step",
            list(STEPS),
            format_func=lambda key: STEPS[key][0],
            required=True,
            label_visibility="collapsed",
            **STEP.bind(),
        )
    with st.container(gap="xxsmall"):
        st.title(title, anchor=False)
        st.html(_patches.step_script(step), unsafe_allow_javascript=True)
    # In a place of its own, the experiment can grow or fail and the question stays as it is.
    with st.container():
        try:
            show(view)
        except ZicoreError as error:
            st.warning(plain(error))
    if step != TEACHING:
        quiz.question(step)
        if step == "forecast":
            looking_ahead.conclusion()
        back_and_next(step)


def back_and_next(step: str) -> None:
    steps = list(QUESTIONS)
    place = steps.index(step)
    with st.container(horizontal=True, horizontal_alignment="right"):
        if place > 0:
            st.button("Back", on_click=STEP.set, args=[steps[place - 1]])
        if place + 1 < len(steps):
            st.button("Next step", type="primary", on_click=STEP.set, args=[steps[place + 1]])


def shows_own_network() -> bool:
    return OWN.get() and STEP.get() not in ("6", TEACHING)


def unused() -> list[str]:
    return ["covariates", "exposure", *([] if STEP.get() in ("4", "5") else ["blocks"])]


def is_over() -> bool:
    return STEP.get() in (list(QUESTIONS)[-1], TEACHING)


run_page("learn", learn, controls=shows_own_network, unused=unused, leads_on=is_over)
