"""The first steps: few pairs meet, contacts keep returning to them, and a coin describes that."""

import numpy as np
import streamlit as st

from zicore._types import Floats
from zicore._words import number, percent
from zicore.analyses.compare.verdicts import nodes_in_words
from zicore.analyses.lesson import figures
from zicore.analyses.lesson.coin import CoinGame, coin_game
from zicore.analyses.lesson.filling import Filling, filling
from zicore.dashboard import pointing, widgets
from zicore.dashboard.lesson import state
from zicore.dashboard.lesson.film import film
from zicore.dashboard.settings import Setting, switch
from zicore.dashboard.text import plain
from zicore.dashboard.view import View

GUESS = state.slider_setting("guess", 50, 0, 100)
DENSITY = state.Answer("revealed", GUESS)
COIN = state.slider_setting("coin", 0.5, 1e-12, 1)
DIE = state.slider_setting("die", 1.0, 1e-12, 1e16)
BEST_FIT = state.Answer("solved", COIN, DIE)
LOG = switch("coinlog", "learn")

_GOOD_SCORE = 70  # below this, the line visibly misses some bars
_NEAR_THE_BEST = 0.92


def guess(view: View) -> None:
    intro, left, right = state.columns()
    with intro:
        case = state.subject(view, "HS12")
        network = case.network
        who, what = f"{network.nodes:,} pupils", "face-to-face contacts"
        if case is view:
            who, what = plain(nodes_in_words(network)), "interactions"
        st.markdown(
            f"**{who}** made **{network.edges:,} {what}**. That is "
            f"{number(network.edges_per_pair)} for each of the {network.pairs:,} possible pairs."
        )
    with left:
        revealed = DENSITY.is_shown(network)
        yours = st.slider(
            "What share of pairs met?", 0, 100, format="%d%%", disabled=revealed, **GUESS.bind()
        )
        DENSITY.button("Reveal", network)
    with right:
        if not revealed:
            picture = widgets.once(figures, yours, lambda: figures.guessed_pairs(yours / 100))
            widgets.figure(picture, "guess")
            st.caption(picture.how_to_read, text_alignment="center")
            return
        met = _filling(case)
        widgets.draw("pairs-that-met", figures.met_pairs, met, pointing.narrow())
    left.markdown(
        f"**{percent(met.density)}** met; you guessed {yours}%. Had each contact picked its pair "
        f"at random, it would be **{percent(met.random_density)}**. That random "
        "network is called G(N,p). A pair that met is a *link*, and a network with few links is "
        "*sparse*."
    )
    state.formula(
        "d is the share of pairs that meet in G(N,p), and ρ the number of contacts for each pair.",
        r"d = 1 - e^{-\rho}",
    )


def play(view: View) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "Both networks get the same number of contacts, called *edges*, at every moment. On "
            "the left they go where they really went; on the right, each picks a pair at random."
        )
        case = state.subject(view, "HS12", needs_times=True)
    met, narrow = _filling(case), pointing.narrow()
    chart = widgets.once(met, ("film", narrow), lambda: figures.filling_film(met, narrow))
    film(chart, "filling-up", figures.FIRST_FRAME, met.verdict)
    state.formula(
        "The curve is the density d against ρ.",
        r"d = \frac{\text{links}}{\text{pairs}}, \qquad \rho = \frac{\text{edges}}{\text{pairs}}",
    )


def coin(view: View) -> None:
    intro, left, right = state.columns()
    with intro:
        case = state.subject(view, "karate")
        game: CoinGame = case.work.wait(case.start(coin_game, case.network), "Counting")
        whose = (
            plain(view.title) if case is view else f"a karate club of {case.network.nodes} members"
        )
        st.markdown(
            "Each pair tosses a coin. On tails it stays empty while we watch. On heads it rolls a "
            f"die for how often it meets. Bring the line close to the counts of {whose}."
        )
    with left:
        solved = BEST_FIT.is_shown(case.network)
        q = _ladder(COIN, "Coin q: the chance of heads", game.coins, solved)
        rate = _ladder(DIE, "Die λ: the mean count after heads", game.dice, solved)
        BEST_FIT.button("Reveal the best fit", case.network)
    best, die_alone = widgets.once(game, "best", lambda: (game.best(), game.best(False)))
    with right:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(_on_score(game.score(q, rate), game.score(*best)), width="stretch")
            log = st.toggle("Log scale", **LOG.bind())
        widgets.draw("coin-and-die", figures.coin_and_die, game, q, rate, solved, log)
    if solved:
        left.markdown(
            f"The best fit has **q = {best[0]:g}** and **λ = {best[1]:,.12g}**, and scores "
            f"{game.score(*best):.0f}. A die alone scores {game.score(*die_alone):.0f} at best. "
            "Adding the coin is called *zero-inflation*."
        )
    state.formula(
        "P is the chance of k edges, and the die is the Poisson law. The score is the area under "
        "both the bars and the line, as a percentage of the area under either.",
        r"P(0) = 1 - q + q\,e^{-\lambda}",
        r"P(k) = q\,\frac{\lambda^k e^{-\lambda}}{k!}, \quad k > 0",
    )


def _on_score(score: float, best: float) -> str:
    said, near = f"**Score: {score:.0f}** of 100", score >= _NEAR_THE_BEST * best
    if best >= _GOOD_SCORE:
        return f"{said} · Well done!" if near else f"{said} · Aim for {_NEAR_THE_BEST * best:.0f}"
    reached = "You are about there." if near else ""
    return f"{said} · No coin and die can follow these bars: the best scores {best:.0f}. {reached}"


def _filling(case: View) -> Filling:
    job = case.start(filling, case.study.network, case.seed)
    met: Filling = case.work.wait(job, "Counting")
    return met


def _ladder(setting: Setting[float], label: str, steps: Floats, locked: bool) -> float:
    nearest = float(steps[np.abs(np.log(steps / setting.get())).argmin()])
    shown: float = st.select_slider(
        label,
        steps.tolist(),
        format_func="{:,.12g}".format,
        disabled=locked,
        **setting.bind(nearest),
    )
    return shown
