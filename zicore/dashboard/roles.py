"""The first rows of a visitor's table, with a menu of roles over each column."""

import html
import re
from dataclasses import replace
from typing import Any

import streamlit as st

from zicore.dashboard import settings, uploads
from zicore.readers import Inspection, ReadOptions
from zicore.readers.options import NONE, ROWS

OF_THE_ENDS = ("two_mode", "split", "count_back", "blank", "mirrored")
"""The options that follow from the ends, and so are guessed anew for other ends."""

_ROWS, _WIDTH = 6, 150
_IN_SIGHT = 5
"""So many columns fit beside the sidebar. Of more, those with a role come first."""
_ENDS = ("source", "target")
# A mark after a role joins the column to the others of that role, as in "To,Cc" and "Date+Time".
_WORDS = {
    "unused": "No role",
    "source": "Source",
    "target": "Target",
    "count": "Count",
    "time": "Time",
    "by": "Parts",
    "within": "Numbered within",
    "source ,": "Further source",
    "target ,": "Further target",
    "count ,": "Further count",
    "source +": "Part of the source",
    "target +": "Part of the target",
    "time +": "Part of the time",
    "count_back": "Count back",
}
_AUTOMATIC = {"label": "Group's name", "attribute": "Attribute"}
_WITHOUT = {"count": ROWS, "time": NONE, "count_back": NONE}
_STYLE = """<style>
.cells { border-radius: .4rem; font-size: .9rem; background: rgba(128, 128, 128, .16) }
.cells:is(.source, .target) { background: rgba(11, 160, 150, .16) }
.cells.count { background: rgba(230, 159, 0, .16) }
.cells.time { background: rgba(150, 90, 220, .16) }
.cells:is(.unused, .attribute) { background: none }
.cells div { padding: .15rem .6rem; height: 1.7rem; white-space: pre; overflow: hidden;
  text-overflow: ellipsis; border-bottom: 1px solid rgba(128, 128, 128, .2) }
.cells div:first-child { font-weight: 650 }
</style>"""


def show(reading: Inspection, options: ReadOptions) -> None:
    # A refusal may come before any role is known. The visitor's own ends must still show.
    roles: Any = reading.roles or {options.source: "source", options.target: "target"}
    reading = replace(reading, roles=roles)
    shown = [column for column in reading.columns if column in reading.preview or column in roles]
    if len(shown) > _IN_SIGHT:
        shown.sort(key=lambda column: roles.get(column) in (None, "attribute"))
    st.html(_STYLE)

    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        for title in shown:
            with st.container(width=_WIDTH, gap="xsmall"):
                _column(reading, title)


def _column(reading: Inspection, title: str) -> None:
    role = reading.roles.get(title, "unused")
    others = {held for other, held in reading.roles.items() if other != title}
    words = {key: one for key, one in _WORDS.items() if " " not in key or key[:-2] in others}
    if role in _AUTOMATIC or (role in _ENDS and role not in others):
        del words["unused"]  # An end cannot be left empty, only given to another column.
    settings.select(
        "Role of " + re.sub(r"[\W_]+", " ", title),  # Only a screen reader shows it.
        f"role of {title}",
        words,
        _AUTOMATIC.get(role, role),
        lambda chosen: uploads.revise(**with_role(reading, title, chosen)),
        label_visibility="collapsed",
        filter_mode=None,  # A phone would otherwise raise its keyboard.
    )
    texts = [html.escape(cell[:200]) for cell in [title, *reading.preview.get(title, [])]]
    cells = "".join(f'<div title="{text}">{text}</div>' for text in texts[:_ROWS])
    st.html(f'<div class="cells {role}">{cells}</div>')


def with_role(reading: Inspection, column: str, chosen: str) -> dict[str, Any]:
    """The changes that give `column` the chosen role, which without a mark its holders lose."""
    roles = reading.roles
    old, (new, _, mark) = roles.get(column, "unused"), chosen.partition(" ")
    others = [title for title in reading.columns if title != column]
    held = {role: [title for title in others if roles.get(title) == role] for role in _WORDS}
    if not mark and {old, new} == set(_ENDS):
        held[old] = held[old] or held[new]  # The two ends change places.
    if old == "time":
        held[old] = []  # A date would take its clock along again.
    held[new] = [*held[new], column] if mark else [column]

    def spelt(role: str) -> str | None:
        before = getattr(reading, role, None) or ""
        columns = held[role] and [*(held["within"] if role in _ENDS else []), *held[role]]
        if not columns:  # It may be no column at all, as where each row is a group.
            return _WITHOUT.get(role) if role == old else before or None
        if columns[1:] and any(sign in title for title in columns for sign in (",", "+", "..")):
            columns = [str(reading.columns.index(title) + 1) for title in columns]
        joined = role in _ENDS and ("+" in before or bool(held["within"]))
        return ((role == new and mark) or ("+" if joined else ",")).join(columns)

    changed, changes = {old, new} - {"unused", "within", *_AUTOMATIC}, {}
    if {old, new} & {*_ENDS, "within"}:
        changed, changes = {*changed, *_ENDS}, dict.fromkeys(OF_THE_ENDS)
    return changes | {role: spelt(role) for role in changed}
