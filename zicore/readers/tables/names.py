"""Undoes what programs do to names on their way into a table, so that a node stays one node."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from zicore._types import Ints
from zicore.readers.spreadsheet_text import restore
from zicore.readers.table import Table
from zicore.readers.wording import quoted

# Of at most 15 digits, which floating point holds exactly.
_AS_FLOAT = re.compile(r"\d{1,15}\.0+|\d\.\d+e\+(?:0\d|1[0-4])", re.ASCII)
_ACCOUNT = re.compile(r"[^<>@]*<([^<>\s]+)>|@(\w+)")
_AS_POWER = re.compile(r"\d(?:\.\d+)?e\+(?:0\d|1[0-4])", re.ASCII)


def tidied(names: list[str], codes: Ints, table: Table) -> tuple[list[str], Ints, list[str]]:
    """With notes. `codes` has the place in `names` of every source, and then of every target."""
    steps = [] if table.exact else [_without_decimals, _without_roles, _as_accounts, _composed]
    plain, notes = names, []
    for step in steps + [_without_apostrophes] * bool(table.separator):
        changed, why = step(plain, np.split(codes, 2))
        if changed != plain:
            old, new = next(pair for pair in zip(plain, changed, strict=True) if pair[0] != pair[1])
            notes.append(f"Read names such as {quoted(old)} as {quoted(new)}: {why}.")
        plain = changed
    if not notes:
        return names, codes, []
    places: dict[str, int] = {}
    merged = np.array([places.setdefault(name, len(places)) for name in plain])
    return list(places), merged[codes], notes


def _role_of(names: Sequence[str]) -> str:
    """The words after a comma with which every name ends, as in "North, place of origin"."""
    _, comma, words = names[0].rpartition(", ")
    role = comma + words if comma and words.count(" ") > 1 else ""
    return role if all(name.endswith(role) for name in names) else ""


def _without_roles(names: list[str], ends: list[Ints]) -> tuple[list[str], str]:
    if all(len(end) and _role_of([names[end[0]]]) for end in ends):
        first, second = (_role_of([names[code] for code in np.unique(end)]) for end in ends)
        if first and second and first != second:
            names = [name.removesuffix(first).removesuffix(second) for name in names]
    return names, "the rest only says which end they are"


def _account_of(name: str) -> str:
    """
    >>> _account_of("Ash <a@x.test>"), _account_of("@ash"), _account_of("a@x.test")
    ('a@x.test', 'ash', 'a@x.test')
    """
    found = _ACCOUNT.fullmatch(name) if "@" in name else None
    return found[1] or found[2] if found else name


def _as_accounts(names: list[str], ends: list[Ints]) -> tuple[list[str], str]:
    """Only where one account is written in several ways."""
    if "@" in "".join(names) and len(set(plain := list(map(_account_of, names)))) < len(set(names)):
        names = plain
    return names, "they are the same accounts"


def _without_apostrophes(names: list[str], ends: list[Ints]) -> tuple[list[str], str]:
    plain = list(map(restore, names)) if "'" in "".join(names) else names
    return plain, "the apostrophe only guards them in spreadsheets"


def _composed(names: list[str], ends: list[Ints]) -> tuple[list[str], str]:
    if not all(map(str.isascii, names)):
        names = [unicodedata.normalize("NFC", name) for name in names]
    return names, "an accent is the same whether it is stored in its letter or after it"


def _without_decimals(names: list[str], ends: list[Ints]) -> tuple[list[str], str]:
    """pandas writes 7 as 7.0 throughout a column that has a gap, and R writes 100000 as 1e+05."""
    floats = {name for name in names if "e+" in name and _AS_POWER.fullmatch(name)}
    if not any(map(str.isdecimal, names)):
        floats.clear()
    for end in ends:
        if len(end) and _AS_FLOAT.fullmatch(names[end[0]]):
            own = {names[code] for code in np.unique(end)}
            if all(_AS_FLOAT.fullmatch(name) and float(name).is_integer() for name in own):
                floats |= own
    whole = {name: f"{float(name):.0f}" for name in floats if float(name).is_integer()}
    return [whole.get(name, name) for name in names] if whole else names, "they are whole numbers"
