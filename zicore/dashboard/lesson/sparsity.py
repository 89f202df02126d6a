"""The first steps: few pairs meet, contacts keep returning to them, and a coin describes that."""

import math

import streamlit as st

from zicore._words import number, percent
from zicore.analyses.compare.verdicts import nodes_in_words
from zicore.analyses.lesson import figures
from zicore.analyses.lesson.coin import CoinGame, coin_game
from zicore.analyses.lesson.filling import Filling, filling
from zicore.dashboard import pointing, widgets
from zicore.dashboard.lesson import state
from zicore.dashboard.lesson.film import film
from zicore.dashboard.settings import switch
from zicore.dashboard.text import plain
from zicore.dashboard.view import View

GUESS = state.slider_setting("guess", 50, 0, 100)
DENSITY = state.Answer.named("revealed", GUESS)
COIN = state.slider_setting("coin", 0.5, 1e-12, 1)
DIE = state.slider_setting("die", 1.0, 1e-12, 1e16)
BEST_FIT = state.Answer.named("solved", COIN, DIE)
LOG = switch("coinlog", "learn")

_GOOD_SCORE = 95


def guess(view: View) -> None:
    left, right = state.columns()
    with left:
        case = state.subject(view, "HS12")
        network = case.network
        who, what = f"{network.nodes:,} pupils", "face-to-face contacts"
        if case is view:
            who, what = plain(nodes_in_words(network)), "interactions"
        st.markdown(
            f"**{who}** made **{network.edges:,} {what}**. That is "
            f"{number(network.edges_per_pair)} for each of the {network.pairs:,} possible pairs."
        )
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
        met, narrow = _filling(case), pointing.narrow()
        chart = widgets.once(met, ("end", narrow), lambda: figures.met_pairs(met, narrow))
        widgets.chart(chart, "pairs-that-met")
    left.markdown(
        f"**{percent(met.density)}** met; you guessed {yours}%. Had each contact picked its pair "
        f"at random, it would be **{percent(min(met.random_density, 0.999))}**. That random "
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
    left, right = state.columns()
    with left:
        case = state.subject(view, "karate")
        game: CoinGame = case.work.wait(case.start(coin_game, case.network), "Counting")
        whose = "your network" if case is view else f"a karate club of {case.network.nodes} members"
        st.markdown(
            "Each pair tosses a coin. On tails it stays empty while we watch. On heads it rolls a "
            f"die for how often it meets. Match the counts of {whose}, and score {_GOOD_SCORE} or "
            "more."
        )
        solved = BEST_FIT.is_shown(case.network)
        q, rate = _coin_sliders(game, solved)
        BEST_FIT.button("Reveal the best fit", case.network)
    with right:
        score = math.floor(game.score(q, rate))
        praise = " · Well done!" if score >= _GOOD_SCORE else ""
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**Score: {score}** of 100{praise}", width="stretch")
            log = st.toggle("Log scale", **LOG.bind())
        how = q, rate, solved, log
        chart = widgets.once(game, how, lambda: figures.coin_and_die(game, *how))
        widgets.chart(chart, "coin-and-die")
    if solved:
        left.markdown(
            f"The best fit has **q = {number(game.best_q)}** and **λ = {number(game.best_rate)}**. "
            f"A die alone scores {math.floor(game.score(1, game.mean))} at best. Adding the coin "
            "is called *zero-inflation*."
        )
    state.formula(
        "P is the chance of k edges, and the die is the Poisson law. The score is the likelihood "
        "for each link, as a percentage of the highest.",
        r"P(0) = 1 - q + q\,e^{-\lambda}",
        r"P(k) = q\,\frac{\lambda^k e^{-\lambda}}{k!}, \quad k > 0",
    )


def _filling(case: View) -> Filling:
    job = case.start(filling, case.study.network, case.seed)
    met: Filling = case.work.wait(job, "Counting")
    return met


def _coin_sliders(game: CoinGame, locked: bool) -> tuple[float, float]:
    """Their ranges and steps suit the network, without giving the answer away."""
    values = []
    highest_q = 1.0 if game.best_q > 0.05 else state.round_up(4 * game.best_q)
    ranges = (
        (COIN, "Coin q: the chance of heads", highest_q),
        (DIE, "Die λ: the mean count after heads", state.round_up(2 * game.best_rate)),
    )
    for setting, label, top in ranges:
        step = top / 100
        bound = setting.bind(min(max(round(setting.get() / step), 1) * step, top))
        values.append(
            st.slider(label, step, top, step=step, format="%.3g", disabled=locked, **bound)
        )
    return values[0], values[1]
