"""A draft as it would be read: its first rows, each guess with its control, and what comes out."""

from functools import partial
from typing import Any
from zoneinfo import available_timezones

import streamlit as st

from zicore.dashboard import roles, settings, studies, uploads, widgets
from zicore.dashboard.text import plain
from zicore.dashboard.visits import Draft
from zicore.network import Network
from zicore.readers import Inspection, ReadOptions
from zicore.readers.options import ALL, COLUMNS, NONE, ROWS

_WIDTH = 170
_OF_THE_COLUMNS = ("source", "target", "count", "time")
_OF_THE_TABLE = ("layout", "header", "skip", "separator", "comment", "encoding")

# The rarer options, each with its label and the words for its values.
_CHOSEN: dict[str, tuple[str, dict[Any, str]]] = {
    "skip": ("Rows to skip at the top", dict.fromkeys(range(100), "")),
    "loops": ("Edges from a node to itself", {False: "Left out", True: "Kept"}),
    "unobserved": ("Withheld and NA counts", {True: "Are unobserved", False: "Are zeros"}),
    "mirrored": ("Pairs given both ways", {"once": "Count once", "sum": "Add up"}),
    "names": ("Names", {"id": "The nodes' ids", "label": "The nodes' labels"}),
    "decimal": ("Decimal mark", {".": "Point", ",": "Comma"}),
    "day_first": ("Dates such as 01/02", {True: "Day first", False: "Month first"}),
}
# These also take whatever is typed.
_TYPED = {
    "separator": ("Separator", [",", ";", "tab", "space"]),
    "split": ("Between names in a cell", [NONE, ";", ",", "space", "newline", "and", "list"]),
    "blank": ("A missing name", ["NA", NONE]),
    "comment": ("Comment mark", [NONE]),
    "encoding": ("Encoding", ["cp1252"]),
    "source": ("Source", [ROWS, COLUMNS]),
    "target": ("Target", []),
    "count": ("Count", [ROWS]),
    "time": ("Time", [NONE]),
}


def show(draft: Draft) -> None:
    reading, options = draft.reading, draft.settings.reading
    if not reading:  # another tab has just changed it
        st.rerun()
    network = reading.network
    st.title(f"Is {plain(draft.settings.inputs().name)} read right?", anchor=False)
    # On the right, the second half of a double click would meet the Data page's button to close.
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Use this reading", type="primary", disabled=not network, on_click=uploads.accept)
        st.button("Discard", on_click=uploads.discard)
        if network:
            widgets.lead(f"{network.nodes:,} nodes, {_sized(network.links, network.edges)}")
    studies.refusal("reading")
    (st.error if reading.error else st.markdown)(plain(reading.error or reading.description))
    if reading.columns and reading.layout != "matrix":
        roles.show(reading, options)
    elif reading.columns:
        widgets.table(reading.preview, "The file's first rows", rows=5)
    with st.container(horizontal=True):
        _common(reading, options)
        _filters(reading, options)
    with st.container():  # In a place of their own, they leave the fold below them open.
        if network:
            remarks(network)
        _other_readings(reading)
    with st.expander("More on reading"), st.container(horizontal=True, vertical_alignment="bottom"):
        _rare(reading, options)


def remarks(network: Network) -> None:
    if network.doubts:
        # Each ends in the flags that settle it for a command.
        doubts = (plain(doubt.partition(" To confirm: ")[0]) for doubt in network.doubts)
        st.warning("  \n".join(doubts))
    if network.notes:
        with st.expander("What was guessed or left out", expanded=not network.doubts):
            st.markdown("\n".join(f"- {plain(note)}" for note in network.notes))


def _common(reading: Inspection, options: ReadOptions) -> None:
    if reading.sheets[1:]:
        sheets = dict.fromkeys(reading.sheets) | {ALL: "All of one layout, joined"}
        _select("Sheet", "sheet", sheets, options.sheet or reading.sheet)
    if not reading.top.empty:
        _select(
            "Layout", "layout", {"list": "A list", "matrix": "A matrix"}, reading.layout, "Guess"
        )
        rows = {
            row: f"Row {row}: {', '.join(map(str, cells)):.60}"
            for row, *cells in reading.top.itertuples()
        }
        settings.select(
            "Header row",
            "reading header",
            {0: "None"} | rows,
            reading.header_row or 0,
            lambda row: _change(header=True, skip=row - 1) if row else _change(header=False),
            width=_WIDTH,
        )
    if not reading.sides:
        ways = {False: "Undirected", True: "Directed"}
        for way, size in reading.directions.items():
            ways[way] += f": {_sized(*size)}"
        directed = bool((reading.network or options).directed)
        tied = settings.tie("reading directed", directed, lambda way: _change(directed=way))
        words = "Without direction, a to b and b to a are one pair."
        st.radio("Direction", ways, format_func=ways.__getitem__, help=words, **tied)
    words = "In a two-mode network, such as plants and visitors, pairs run only between two kinds."
    _select(
        "Kinds of node",
        "two_mode",
        {False: "One", True: "Two"},
        bool(reading.sides or options.two_mode),
        help=words,
    )
    if reading.sides or options.project:
        words = "Keeps one side, and links two of its nodes by how many of the other they share."
        sides = dict.fromkeys(reading.sides)
        _select("Project on", "project", sides, options.project, "Neither side", help=words)
    st.number_input(
        "Unit",
        0.0,
        value=None,
        format="%g",
        width=_WIDTH,
        help="What one interaction weighs, such as 20 where the counts are seconds and a contact "
        "lasts 20. Each count is divided by it, and rounded. With 1 you confirm the counts.",
        **settings.tie("reading unit", options.unit, lambda unit: _change(unit=unit or None)),
    )
    if reading.time or options.zone:
        zones = dict.fromkeys(sorted(available_timezones()))
        _select("Time zone", "zone", zones, options.zone, "As the file says")


def _filters(reading: Inspection, options: ReadOptions) -> None:
    where = dict(options.where)

    def keep(column: str, values: Any) -> None:
        _change(where={title: kept for title, kept in (where | {column: values}).items() if kept})

    columns = reading.layout != "matrix" and reading.columns
    if columns and (further := st.selectbox("Filter rows by", columns, None, width=_WIDTH)):
        where.setdefault(further, ())
    for column, held in where.items():
        st.multiselect(
            f"Keep only where {plain(column)} is",
            dict.fromkeys([*reading.choices.get(column, ()), *held]),
            placeholder="All values",
            accept_new_options=True,
            **settings.tie(f"reading where {column}", held, partial(keep, column)),
        )


def _other_readings(reading: Inspection) -> None:
    offered = [*reading.readings, *(one for asked in reading.questions for one in asked.readings)]
    others = {one.description: one.options for one in offered}
    others.pop(reading.description, None)
    for description, options in others.items():
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.button("Try this", description, on_click=_start_again, kwargs=options, width=90)
            st.markdown(plain(description), width="stretch")


def _rare(reading: Inspection, options: ReadOptions) -> None:
    for name, (label, words) in _CHOSEN.items():
        unset = "Guess" if getattr(ReadOptions, name) is None else None
        _select(label, name, words, getattr(options, name), unset)
    for name, (label, values) in _TYPED.items():
        menu = dict.fromkeys([*values, *(reading.columns if name in _OF_THE_COLUMNS else ())])
        _select(label, name, menu, getattr(options, name), "Guess", accept_new_options=True)
    st.button("Guess everything again", on_click=_start_again)
    st.caption(
        "The menus from Separator on also take what you type. Write several columns as “To,Cc” or "
        "“Bird1..Bird9”, and one name in parts as “Genus+Species”. The source “rows” makes each "
        "row a group of the nodes in it, and “columns” each column. The count “rows” counts each "
        "row or cell once."
    )


def _select(
    label: str, name: str, words: dict[Any, Any], value: Any, unset: str | None = None, **look: Any
) -> None:
    """The menu of the option `name`. With words for `unset`, it can be cleared."""
    settings.select(
        label,
        f"reading {name}",
        words,
        value,
        lambda chosen: _change(**{name: chosen}),
        index=None if unset else 0,
        placeholder=unset,
        width=_WIDTH,
        **look,
    )


def _change(**changes: Any) -> None:
    """What was chosen among the columns of one table does not hold for those of another."""
    stale: list[str] = []
    if "sheet" in changes:
        stale += _OF_THE_TABLE
    if changes.keys() & {"sheet", *_OF_THE_TABLE}:
        stale += _OF_THE_COLUMNS + roles.OF_THE_ENDS
    if changes.get("source") in (ROWS, COLUMNS):
        stale += "target", *roles.OF_THE_ENDS
    uploads.revise(**dict.fromkeys(stale) | changes)


def _start_again(**options: Any) -> None:
    uploads.revise(**vars(ReadOptions()) | options)


def _sized(links: int, edges: int) -> str:
    return f"{links:,} links and {edges:,} edges"
