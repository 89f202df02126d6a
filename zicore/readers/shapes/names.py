"""Undoes what programs do to names on their way into a table, so that a node stays one node."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from zicore._types import Ints
from zicore.readers.findings import Findings
from zicore.readers.spreadsheet_text import restore
from zicore.readers.table import Table
from zicore.readers.wording import quoted

# Of at most 15 digits, which floating point holds exactly.
_AS_FLOAT = re.compile(r"\d{1,15}\.0+|\d\.\d+e\+(?:0\d|1[0-4])", re.ASCII)
_AS_POWER = re.compile(r"\d(?:\.\d+)?e\+(?:0\d|1[0-4])", re.ASCII)


def tidied(names: list[str], codes: Ints, table: Table, found: Findings) -> tuple[list[str], Ints]:
    """`codes` holds the position in `names` of every source, and then of every target."""
    plain = names
    if not table.exact:
        plain = _without_roles(_without_decimals(names, codes, found), codes, found)
        plain = _composed(plain, found)
    if table.separator:
        plain = _unguarded(plain, found)
    if plain == names:
        return names, codes
    places: dict[str, int] = {}
    merged = np.array([places.setdefault(name, len(places)) for name in plain])
    return list(places), merged[codes]


def role_of(cells: Sequence[str]) -> str:
    """The words after a comma with which every name ends, as in "North, place of origin"."""
    _, comma, words = next(filter(None, cells), "").rpartition(", ")
    role = comma + words if comma and words.count(" ") > 1 else ""
    return role if role and all(cell.endswith(role) for cell in cells if cell) else ""


def _without_roles(names: list[str], codes: Ints, found: Findings) -> list[str]:
    ends = np.split(codes, 2)
    if not all(len(end) and role_of([names[end[0]]]) for end in ends):
        return names
    first, second = (role_of([names[code] for code in np.unique(end)]) for end in ends)
    if not first or not second or first == second:
        return names
    found.note(f"Removed {quoted(first)} and {quoted(second)} from the names.")
    return [name.removesuffix(first).removesuffix(second) for name in names]


def _unguarded(names: list[str], found: Findings) -> list[str]:
    """Without the apostrophes that keep spreadsheets from running names as formulas."""
    if "'" not in "".join(names):
        return names
    plain = [restore(name) if name.startswith("'") else name for name in names]
    if plain != names:
        example = next(name for name in names if restore(name) != name)
        found.note(
            f"Removed the apostrophe that guards names such as {quoted(example)} in spreadsheets."
        )
    return plain


def _composed(names: list[str], found: Findings) -> list[str]:
    """An accent may be part of its letter or follow it, and the two look the same."""
    if all(map(str.isascii, names)):
        return names
    plain = [name if name.isascii() else unicodedata.normalize("NFC", name) for name in names]
    if plain != names and len(set(plain)) < len(names):
        example = next(new for old, new in zip(names, plain, strict=True) if old != new)
        found.note(f"Names such as {quoted(example)} are stored in two ways, and are one node.")
    return plain


def _without_decimals(names: list[str], codes: Ints, found: Findings) -> list[str]:
    """pandas writes 7 as 7.0 throughout a column that has a gap, and R writes 100000 as 1e+05."""
    floats = {name for name in names if "e+" in name and _AS_POWER.fullmatch(name)}
    if not any(map(str.isdecimal, names)):
        floats.clear()
    for end in np.split(codes, 2):
        if len(end) and _AS_FLOAT.fullmatch(names[end[0]]):
            own = {names[code] for code in np.unique(end)}
            if all(_AS_FLOAT.fullmatch(name) and float(name).is_integer() for name in own):
                floats |= own
    floats = {name for name in floats if float(name).is_integer()}
    if not floats:
        return names
    found.note(f"Read ids such as {quoted(min(floats))} as whole numbers.")
    return [f"{float(name):.0f}" if name in floats else name for name in names]
