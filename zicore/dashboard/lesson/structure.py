"""The middle steps: groups and popularity, why the links matter, and friends of friends."""

import streamlit as st

from zicore._words import number, percent
from zicore.analyses.lesson import figures
from zicore.analyses.lesson.friends import friends
from zicore.analyses.outbreak.figures import over_time
from zicore.analyses.outbreak.result import Outbreak, outbreak
from zicore.dashboard import widgets
from zicore.dashboard.jobs.lanes import STEADY
from zicore.dashboard.lesson import state
from zicore.dashboard.lesson.addresses import CHANCES, DISTANCES
from zicore.dashboard.settings import Setting, one_of, switch
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models import fitting
from zicore.models.family import STRUCTURES, title
from zicore.output.theme import DATA_STYLE

KNOWN, INFLATED = Setting("rung", "gnp", one_of(STRUCTURES), "learn"), switch("zi", "learn")
CHANCE = Setting("chance", 0.03, one_of(CHANCES), "learn")
SPREADER = Setting("spread", "dcsbm", one_of(STRUCTURES), "learn")
DISTANCE = Setting("distance", 0, one_of(DISTANCES), "learn")

_KNOWLEDGE = {
    "gnp": "Nothing: all pairs alike",
    "sbm": "Groups (blocks)",
    "clcm": "Popularity (degrees)",
    "dcsbm": "Groups and popularity",
}


def groups(view: View) -> None:
    intro, left, right = state.columns()
    with intro:
        case = state.subject(view, "HS12")
        st.markdown(
            "Perhaps people keep to their groups, or some are just popular. Tell the model more, "
            "one thing at a time."
        )
    with left:
        known = st.radio(
            "What does the model know?",
            STRUCTURES,
            format_func=lambda name: f"{_KNOWLEDGE[name]}: {title(name)}",
            **KNOWN.bind(),
        )
        inflated = st.toggle("Add the coin (zero-inflation)", **INFLATED.bind())
        result = state.fitted(case, (*STRUCTURES, *(f"zi-{name}" for name in STRUCTURES)))
        fit, links = result.fits[f"zi-{known}" if inflated else known], case.network.links
        st.markdown(
            f"**{plain(title(fit.model))}** expects **{number(fit.expected_links)}** links, which "
            f"is {percent(fit.expected_links / links)} of the real {links:,}."
        )
    with right:
        widgets.draw("expected-links", figures.expected_links, result, known, inflated)
    state.formula(
        "λ is a pair's rate, θ a node's popularity, and ω the rate between blocks b and d. The "
        "coin has a q for each pair of blocks. Without θ it matches the links exactly, unless q "
        "reaches 1; the right number of links does not yet put them on the right pairs.",
        r"\text{G(N,p):}\quad \lambda_{ij} = \omega",
        r"\text{SBM:}\quad \lambda_{ij} = \omega_{bd}",
        r"\text{CLCM:}\quad \lambda_{ij} = \theta_i\,\theta_j",
        r"\text{DCSBM:}\quad \lambda_{ij} = \theta_i\,\theta_j\,\omega_{bd}",
    )


def spread(view: View) -> None:
    intro, left, right = state.columns()
    with intro:
        case = state.subject(view, "HS12")
        st.markdown(
            "One person has a cold, and each contact may pass it on until they recover. We try it "
            "on the real contacts, and on networks drawn from the models."
        )
    with left:
        chance = st.select_slider(
            "Chance for each contact", CHANCES, format_func=percent, **CHANCE.bind()
        )
        model = st.segmented_control(
            "Model: plain, zi- (a coin), zinb- (and a wilder die)",
            STRUCTURES,
            format_func=title,
            required=True,
            **SPREADER.bind(),
        )
    with right:
        fits = dict(state.fitted(case, (model, f"zi-{model}", f"zinb-{model}")).fits)
        network, blocks = case.study.network, case.blocks
        job = case.start(outbreak, network, fits, chance=chance, blocks=blocks, seed=case.seed)
        result: Outbreak = case.work.wait(job, "Spreading")
        widgets.draw("outbreak", over_time, result)
    left.markdown(f"**{plain(result.verdict)}**")
    state.formula(
        "P is the chance that a link passes it on, p the chance for each contact, and A the "
        f"link's contacts while the cold lasts. {plain(' '.join(result.notes[:2]))}",
        r"P = 1 - (1-p)^{A}",
    )


def circles(view: View) -> None:
    intro, left, right = state.columns()
    with intro:
        case = state.subject(view, "HS12")
        st.markdown(
            "Real friends share friends, and no model so far knows that. The *latent model* puts "
            "everyone on a map, where near people meet more. Two who are near me are near each "
            "other, so triangles close. Let distance matter, and watch the dashed line fall."
        )
    with left:
        weight = st.select_slider(
            "How much distance matters (100% is as fitted)",
            DISTANCES,
            format_func="{}%".format,
            **DISTANCE.bind(),
        )
    with right:
        if why := fitting.refusal("latent", case.network):
            st.info(plain(why))
            return
        job = case.start(fitting.fit, case.network, "latent", lane=STEADY, seed=case.seed)
        latent = case.work.wait(job, "Finding the map")
        job = case.start(friends, case.study.network, latent, weight / 100, CHANCE.get(), case.seed)
        result: Outbreak = case.work.wait(job, "Spreading")
        looks = {"observed": DATA_STYLE, "latent": figures.YOURS}
        widgets.draw("friends", lambda own: over_time(own, looks), result)
    left.markdown(f"**{plain(result.verdict)}**")
    state.formula(
        "These are the odds of a link, where x is a position and a is sociability. The slider "
        "scales s, while everyone keeps about as many links and contacts as before. The share of "
        "friends who are friends is called clustering. The chance for each contact is the last "
        f"step's, {percent(CHANCE.get())}.",
        r"\text{odds} \propto \frac{e^{a_i + a_j}}{(1 + |x_i - x_j|^2)^{s}}",
    )
