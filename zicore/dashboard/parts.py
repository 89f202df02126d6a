"""Sites and days on the pages: choosing and listing the parts, and their contrast."""

import streamlit as st

from zicore._words import counted
from zicore.analyses.contrast.figures import PartPictures, curves, part_matrices
from zicore.analyses.contrast.measures import MEANINGS, TITLES
from zicore.analyses.contrast.result import Contrast
from zicore.dashboard import pointing, studies, widgets
from zicore.dashboard.jobs import contrast_tasks as tasks
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models.covariates.design import MOST_PAIRS
from zicore.models.covariates.exposure import TOGETHER, counts_parts
from zicore.network import PERIODS
from zicore.network.subsets import ways_to_divide
from zicore.network.times import HOUR

_POOLED = ""
_MOST_OFFERED = 3


def parts_section(view: View) -> None:
    """For the Data page. It shows nothing where nothing could divide the network."""
    if not _choices(view):
        return
    st.header("Sites, days and other parts", anchor=False)
    _chooser(view)
    network = view.network
    if (division := network.division) is None:
        return
    sizes = widgets.once(network, "sizes", lambda: division.sizes(network.nodes).reset_index())
    st.markdown(
        f"The network pools {counted(len(sizes), 'part')}. Every page still analyses the whole, "
        "and the Forecast page compares the parts at equal effort."
    )
    widgets.table(sizes.rename(columns=str.capitalize), "The size of each part", rows=9, width=520)
    if len(sizes) > 1 and network.space.possible <= MOST_PAIRS and counts_parts(network, TOGETHER):
        _who_was_there(view)


def contrast_section(view: View) -> None:
    """For the Forecast page. It shows nothing where nothing could divide the network."""
    if not _choices(view):
        return
    st.header("Do the parts differ, at equal effort?", anchor=False)
    _chooser(view)
    if view.network.division is None:
        return
    job = view.start(tasks.contrasted, view.study.network, view.seed)
    view.work.later(job, "Comparing at equal effort", lambda result, _: _contrast(view, result))


def _likely(view: View) -> list[str]:
    whole, reading = view.study.whole, studies.shown().reading
    found = widgets.once(whole, "ways to divide", lambda: ways_to_divide(whole))
    return list(dict.fromkeys([*found, *(reading.by_columns if reading else ())]))


def _choices(view: View) -> list[str]:
    whole, by = view.study.whole, view.study.settings.reading.by
    columns = [column.title for column in whole.groupings]
    periods: tuple[str, ...] = ()
    if whole.events is not None and whole.events.dated:
        periods = PERIODS
    elif (span := widgets.once(whole, "span", lambda: whole.time_span)) and span[1] >= HOUR:
        periods = ("hour", "day", "week")  # of plain numbers, which are taken as seconds
    return list(dict.fromkeys([*_likely(view), *columns, *periods, *filter(None, [by])]))


def _chooser(view: View) -> None:
    by = view.study.settings.reading.by
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Divide by",
            [_POOLED, *_choices(view)],
            format_func=lambda choice: choice or "Nothing: one network",
            help="A column of sites, seasons or years, or for a log a period. Days start at "
            "midnight UTC, and weeks on Monday.",
            width=260,
            **studies.bind("by", by or _POOLED, lambda choice: {"by": choice or None}),
        )
        for place, choice in enumerate([] if by else _likely(view)[:_MOST_OFFERED]):
            ask = {"on_click": studies.ask, "args": ["by"], "kwargs": {"by": choice}}
            st.button(f"By {plain(choice)}", key=f"divide {place}", **ask)  # type: ignore[arg-type]
    studies.refusal("by")
    if by is not None:
        if view.network.division is None:  # a projection can lose them
            st.info("The network that is analysed has no parts. The Data page's notes say why.")
        return
    if column := view.study.whole.pooled_by:
        st.markdown(
            f"The column **{plain(column)}** splits the nodes into groups that hardly overlap. "
            "Pooling them leaves many pairs empty, which can look like zero-inflation."
        )
    else:
        st.caption(
            "Data often pool several sites or days. Once these are told apart, zicore can allow "
            "for who was there, and compare them at equal effort."
        )


def _who_was_there(view: View) -> None:
    exposure = view.study.settings.exposure
    instead = f", in place of the exposure {plain(exposure)}" if exposure else ""
    st.toggle(
        f"Allow for who was there{'' if exposure == TOGETHER else instead}",
        help="Sets the exposure to `together`: every model then scales a pair's rate by the number "
        "of parts that held both nodes, and leaves out the pairs that were never together.",
        **studies.bind(
            TOGETHER, exposure == TOGETHER, lambda on: {"exposure": TOGETHER if on else None}
        ),
    )
    studies.refusal(TOGETHER)

    def say(words: str, _: bool) -> None:
        st.caption(plain(words if exposure == TOGETHER else f"With this on: {words}"))

    view.work.later(view.start(tasks.on_never_together, view.network), "Counting the pairs", say)


def _contrast(view: View, result: Contrast) -> None:
    answer, *reasons = result.findings
    widgets.lead(answer)
    st.markdown("\n".join(f"- {plain(reason)}" for reason in reasons))
    narrow = pointing.narrow()
    widgets.chart(widgets.once(result, narrow, lambda: curves(result, narrow)), "contrast")

    worded = widgets.once(result, "table", lambda: result.in_words().reset_index(names="Part"))
    widgets.table(worded, "Each part at equal effort")
    how = f"Each measure at {counted(result.edges, 'edge')}, with its 95% interval. {MEANINGS}"
    widgets.footer(how, "parts", lambda: result.to_pandas().reset_index())
    st.caption(plain(" ".join(result.notes)))
    with st.expander("Every difference, and the code"):
        tests = result.differences().sort_values("p_value", kind="stable")
        shown = tests.assign(measure=tests["measure"].map(TITLES))
        widgets.table(shown.rename(columns=_COLUMNS), "The differences between the parts")
        how = (
            "The first part less the second. The interval and p are for that row alone, and the "
            "adjusted p allows for all rows."
        )
        widgets.footer(how, "differences", result.differences)
        st.code(view.study.code(), wrap_lines=True)

    def draw(pictures: PartPictures, _: bool) -> None:
        chart = widgets.once(pictures, narrow, lambda: part_matrices(pictures, narrow))
        widgets.chart(chart, "part-matrices")

    view.work.later(view.start(tasks.pictured, result), "Finding the parts' shared blocks", draw)


_COLUMNS = {
    "first": "First",
    "second": "Second",
    "measure": "Measure",
    "difference": "Difference",
    "low": "Low",
    "high": "High",
    "p_value": "p",
    "adjusted_p": "Adjusted p",
    "real": "Real",
}
