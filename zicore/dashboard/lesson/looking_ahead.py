"""The last step: guess what the later days bring, and see what each model made of them."""

import streamlit as st

from zicore._words import percent
from zicore.analyses.forecast.backtest import Backtest
from zicore.analyses.forecast.figures import backtest_chart
from zicore.analyses.lesson import later
from zicore.analyses.outbreak.choices import ROUND_NUMBERS
from zicore.dashboard import widgets
from zicore.dashboard.lesson import quiz, state
from zicore.dashboard.text import plain
from zicore.dashboard.view import View

GUESS = state.slider_setting("new", 0, 0, 10**12)
LATER = state.Answer("later", GUESS)


def look_ahead(view: View) -> None:
    intro, left, right = state.columns()
    with intro:
        case = state.subject(view, later.SCHOOL, needs_times=True)
        until = None if case is view else later.SECOND_DAY
        job = case.start(later.first_part, case.study.network, until, view.seed)
        test: Backtest = case.work.wait(job, "Fitting the first days")
        first, rest = "In the school's first two days", "Five more days bring"
        if case is view:
            first, rest = f"In the first {percent(1 / test.effort)} of this log", "The rest brings"
        st.markdown(
            f"{first}, **{test.links:,} pairs** met and {test.totals.empty:,} did not. {rest} "
            f"the contacts to {test.effort:.1f} times as many."
        )
    with left:
        revealed = LATER.is_shown(case.study.network)
        # Twice what the pace so far would bring, with room for the truth but no hint of it.
        least = max(2 * test.links * (test.effort - 1), test.actual, 10)
        top = next(int(number) for number in ROUND_NUMBERS if number >= least)
        yours = st.slider(
            "How many new pairs will meet?",
            0,
            top,
            step=max(top // 100, 1),
            format="%,d",
            disabled=revealed,
            **GUESS.bind(min(GUESS.get(), top)),
        )
        LATER.button("Reveal", case.study.network)
        if revealed:
            lines = "".join(f"\n- {plain(line)}" for line in later.on_forecasts(test))
            st.markdown(f"You guessed {yours:,}, and **{test.actual:,} new pairs** met.{lines}")
    with right:
        widgets.draw("later-days", backtest_chart, test, yours, revealed)
        if revealed:
            st.markdown(f"**{plain(later.on_the_coin(test))}**")
    state.formula(
        "This is zi-DCSBM's chance that an empty pair meets by k times the contacts, where s is "
        "its chance that the coin fell tails. DCSBM has s = 0. Both use Leiden's blocks, and know "
        "only the nodes seen so far. zicore's forecast works otherwise: the more links were seen "
        "only briefly, the more new ones it expects.",
        r"(1 - s)\,\bigl(1 - e^{-\lambda (k - 1)}\bigr)",
    )


def conclusion() -> None:
    """It would give away both the guess and the question, and so waits for them."""
    if LATER.shown.get() and quiz.ANSWERS["forecast"].get():
        st.header("What we now know", anchor=False)
        st.markdown(
            "- A network can be busy and sparse at once, when contacts keep returning to the same "
            "pairs.\n"
            "- **Zero-inflation describes what was seen:** that in the days that were watched, "
            "more pairs were empty than the counts explain.\n"
            "- **“Never” needs a test against later data.** Pairs that stayed empty often meet "
            "later. The Forecast page runs that test on your own log."
        )
