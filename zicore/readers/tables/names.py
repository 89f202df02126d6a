"""Undoes what programs do to names on their way into a table, so that a node stays one node."""

import re
import unicodedata
from functools import partial

import numpy as np

from zicore._types import Ints
from zicore.readers.spreadsheet_text import restore
from zicore.readers.table import Table
from zicore.readers.wording import quoted

# Of at most 15 digits, which floating point holds exactly.
_AS_FLOAT = re.compile(r"\d{1,15}\.0+|\d(\.\d+)?e\+(0\d|1[0-4])", re.ASCII)
_ACCOUNT = re.compile(r"^(?:[^<>@]*<([^<>\s]+)>|@(\w+))$")


def tidied(names: list[str], codes: Ints, table: Table) -> tuple[list[str], Ints, list[str]]:
    """With notes. `codes` has the place in `names` of every source, and then of every target."""
    plain, notes, text = names, [], "".join(names)

    def respell(changed: list[str], why: str) -> None:
        nonlocal plain
        if changed != plain:
            old, new = next(pair for pair in zip(plain, changed, strict=True) if pair[0] != pair[1])
            notes.append(f"Read names such as {quoted(old)} as {quoted(new)}: {why}.")
        plain = changed

    if not table.exact:
        if ".0" in text or "e+" in text:
            respell(_without_decimals(names, codes), "they are whole numbers")
        accounts = [_ACCOUNT.sub(r"\1\2", name) for name in plain] if "@" in text else plain
        if len(set(accounts)) < len(set(plain)):
            respell(accounts, "they are the same accounts")
        if not text.isascii():
            composed = list(map(partial(unicodedata.normalize, "NFC"), plain))
            respell(
                composed, "an accent is the same whether it is stored in its letter or after it"
            )
    if table.separator and "'" in text:
        respell(list(map(restore, plain)), "the apostrophe only guards them in spreadsheets")
    if not notes:
        return names, codes, []
    places: dict[str, int] = {}
    merged = np.array([places.setdefault(name, len(places)) for name in plain])
    return list(places), merged[codes], notes


def _without_decimals(names: list[str], codes: Ints) -> list[str]:
    """pandas writes 7 as 7.0 throughout a column that has a gap, and R writes 100000 as 1e+05."""
    whole = {
        n: f"{float(n):.0f}" for n in names if _AS_FLOAT.fullmatch(n) and float(n).is_integer()
    }
    floats = {name for name in whole if "e+" in name and any(map(str.isdecimal, names))}
    for end in np.split(codes, 2):
        if (own := {names[code] for code in np.flatnonzero(np.bincount(end))}) <= whole.keys():
            floats |= own
    return [whole[name] if name in floats else name for name in names]
