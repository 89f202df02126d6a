"""Explain: what goes with meeting more often, and where the empty pairs come from."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from zicore._words import listing
from zicore.analyses.explain.answer import present
from zicore.analyses.explain.explanation import DEFAULT_MODEL, Explanation
from zicore.dashboard import page, side_tables, studies, widgets
from zicore.dashboard.settings import Setting, one_of, switch, tie
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models.covariates.offers import Offers, offers
from zicore.study.asking import Answered

LAWS = {
    "zinb-clcm": "Varying counts and extra zeros (zinb)",
    "hurdle-clcm": "Whether a pair met, then how often (hurdle)",
    "nb-clcm": "Varying counts (nb)",
    "zi-clcm": "Extra zeros (zi)",
    "clcm": "Poisson counts (the gravity model)",
}
LAW = Setting("law", DEFAULT_MODEL, one_of(LAWS), "explain")
WITH_BLOCKS = switch("with_blocks", "explain")


def explain(view: View) -> None:
    def show(result: Explanation, whole: bool) -> None:
        page.show(present, result, whole=whole)
        if whole:
            page.take_away(view, "explanation", {"explain": Answered(result, options)})

    st.title(f"Explain {plain(view.title)}", anchor=False)
    offered = widgets.once(view.network, "offers", partial(offers, view.network))
    controls(view, offered)
    options: dict[str, Any] = {"model": LAW.get(), "with_blocks": WITH_BLOCKS.get()}
    view.work.later(view.run("explain", **options), "Fitting the models", show)
    st.header("Bring your own covariates", anchor=False)
    st.markdown(
        "A *covariate* is anything known of a pair besides its count, such as a shared class or a "
        "distance. With some, this page also says what goes with meeting more often."
    )
    side_tables.show(view)


def controls(view: View, offered: Offers) -> None:
    def take(chosen: Sequence[str]) -> None:
        studies.ask("covariates", covariates=chosen)

    covariates, exposure = view.study.settings.covariates, view.study.settings.exposure or ""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            "Covariates: what is known of each pair",
            list(dict.fromkeys([*offered.covariates, *covariates])),
            placeholder="Choose a covariate, or add some below",
            **tie("covariates", covariates, take),
        )
        if exposure or offered.exposures:
            st.selectbox(
                "Exposure",
                list(dict.fromkeys(["", *offered.exposures, exposure])),
                format_func=lambda name: name or "The default",
                width=200,
                help="What scales each pair's rate, such as the hours for which it was watched. "
                "A pair without any is unobserved, and no zero. By default all pairs have the "
                "same, but the test allows for who was there in a network in parts; `none` "
                "turns that off.",
                **studies.bind("exposure", exposure),
            )
        if covariates:
            st.selectbox("Counts", LAWS, format_func=LAWS.__getitem__, width=290, **LAW.bind())
        words = "Allow for the sidebar's blocks too. Blocks that were found from the counts absorb "
        st.toggle("With blocks", help=words + "part of the effects.", **WITH_BLOCKS.bind())
    studies.refusal("covariates")
    studies.refusal("exposure")
    if offered.first and not covariates:
        label = f"Try {plain(listing(offered.first))}"
        st.button(label, icon=":material/add:", on_click=take, args=[offered.first])
    if offered.efforts and not exposure:
        st.info(
            f"**{plain(offered.efforts[0])}** looks like how long each pair was watched. If it is, "
            "choose it as the exposure: otherwise the effects also hold who was watched longer."
        )


run_page("explain", explain, unused=lambda: () if WITH_BLOCKS.get() else ["blocks"])
