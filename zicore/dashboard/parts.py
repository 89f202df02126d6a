"""Sites and days on the pages: choosing and listing the parts, and their contrast."""

import streamlit as st

from zicore._words import counted
from zicore.analyses.contrast.answer import findings
from zicore.analyses.contrast.figures import PartPictures, part_matrices, part_pictures
from zicore.dashboard import page, pointing, studies, widgets
from zicore.dashboard.jobs.lanes import STEADY
from zicore.dashboard.settings import tie
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models.covariates.design import MOST_PAIRS
from zicore.models.covariates.exposure import TOGETHER, counts_parts, in_force
from zicore.network import PERIODS
from zicore.network.subsets import ways_to_divide
from zicore.network.times import HOUR
from zicore.study.asking import Answered

_POOLED = ""


def parts_section(view: View) -> None:
    """For the Data page. It shows nothing where nothing could divide the network."""
    network = view.network
    if not _divided(view, "Sites, days and other parts") or (division := network.division) is None:
        return
    sizes = widgets.once(network, "sizes", lambda: division.sizes(network.nodes).reset_index())
    st.markdown(
        f"The network pools {counted(len(sizes), 'part')}. Every page still analyses the whole, "
        "and the Forecast page compares the parts at equal effort."
    )
    widgets.table(sizes.rename(columns=str.capitalize), "The size of each part", rows=9, width=520)


def contrast_section(view: View, answered: dict[str, Answered]) -> None:
    """For the Forecast page. What it shows is added to `answered`, for the page's report."""
    if not _divided(view, "Do the parts differ, at equal effort?"):
        return
    parts = view.network.parts
    # The network may have been divided anew since these were chosen.
    chosen = [
        title for title in view.choices.get("contrast", {}).get("parts", ()) if title in parts
    ]
    tied = tie("parts", chosen, lambda titles: view.choices.update(contrast={"parts": titles}))
    st.multiselect("Parts to compare", [*parts], placeholder="All parts", **tied)
    result = view.work.wait(view.run("contrast", parts=chosen), "Comparing at equal effort")
    page.show(findings, result)
    answered["contrast"], narrow = Answered(result, {"parts": chosen}), pointing.narrow()

    def draw(pictures: PartPictures, _: bool) -> None:
        widgets.draw("part-matrices", part_matrices, pictures, narrow)

    job = view.start(part_pictures, result, lane=STEADY)
    view.work.later(job, "Finding the parts' shared blocks", draw)


def _choices(view: View) -> list[str]:
    """What could divide the network, with the likeliest first."""
    whole, by, reading = view.study.whole, view.study.settings.reading.by, studies.shown().reading
    likely = widgets.once(whole, "ways to divide", lambda: ways_to_divide(whole))
    columns = [*(reading.by_columns if reading else ()), *(one.title for one in whole.groupings)]
    periods: tuple[str, ...] = ()
    if whole.events is not None and whole.events.dated:
        periods = PERIODS
    elif (span := widgets.once(whole, "span", lambda: whole.time_span)) and span[1] >= HOUR:
        periods = ("hour", "day", "week")  # of plain numbers, which are taken as seconds
    return list(dict.fromkeys([*likely, *columns, *periods, *filter(None, [by])]))


def _divided(view: View, heading: str) -> bool:
    """Offer the ways to divide the network, if it has any, and say whether it now has parts."""
    if not (choices := _choices(view)):
        return False
    by = view.study.settings.reading.by
    st.header(heading, anchor=False)
    st.selectbox(
        "Divide by",
        [_POOLED, *choices],
        format_func=lambda choice: choice or "Nothing: one network",
        help="A column of sites, seasons or years, or for a log a period. Days start at midnight "
        "in the log's own time zone, and weeks on Monday.",
        width=260,
        **studies.bind("by", by or _POOLED, lambda choice: {"by": choice or None}),
    )
    studies.refusal("by")
    if view.network.parts:
        _who_was_there(view)
        return True
    if by is not None:  # a projection can lose them
        st.info("The network that is analysed has no parts. The Data page's notes say why.")
    elif column := view.study.whole.pooled_by:
        st.markdown(
            f"The column **{plain(column)}** splits the nodes into groups that hardly overlap. "
            "Pooling them leaves many pairs empty, which can look like zero-inflation. Divide by "
            "it to allow for who was there."
        )
    else:
        st.caption(
            "Data often pool several sites or days. Once these are told apart, zicore can allow "
            "for who was there, and compare them at equal effort."
        )
    return False


def _who_was_there(view: View) -> None:
    network, exposure = view.network, in_force(view.network, view.study.settings.exposure)
    too_large = network.space.possible > MOST_PAIRS
    if len(network.parts) < 2 or too_large or not counts_parts(network, TOGETHER):
        return
    instead = f", in place of the exposure {plain(exposure)}" if exposure else ""
    st.toggle(
        f"Allow for who was there{'' if exposure == TOGETHER else instead}",
        help="Sets the exposure to `together`: every model then scales a pair's rate by the number "
        "of parts that held both nodes, and they and the forecast leave out the pairs that were "
        "never together. The test does so anyway, unless the exposure is `none`.",
        **studies.bind(
            TOGETHER, exposure == TOGETHER, lambda on: {"exposure": TOGETHER if on else None}
        ),
    )
    studies.refusal(TOGETHER)
