"""What a reading has learned so far, which stays of use when it fails later on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from zicore.errors import ReadError
from zicore.readers.options import ReadOptions

if TYPE_CHECKING:
    from zicore.readers.text.table import Table


@dataclass
class Findings:
    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    format: str = "unknown"
    table: Table | None = None
    layout: str | None = None
    header: bool | None = None
    source: str | None = None
    target: str | None = None
    count: str | None = None
    time: str | None = None
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    dataset: str | None = None

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def quoted(value: str) -> str:
    """A value from a file, short enough for a message."""
    return repr(value if len(value) <= 60 else value[:57] + "...")


def listed(values: Iterable[str], most: int = 12) -> str:
    shown: Sequence[str] = list(values)
    more = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(map(quoted, shown[:most])) + more


def position_of(wanted: str, names: Sequence[str], what: str) -> int:
    """Where `wanted` stands among `names`: as typed, in another case, or as a number from 1."""
    if wanted in names:
        return names.index(wanted)
    key = wanted.strip().casefold()
    folded = [name.strip().casefold() for name in names]
    if key in folded:
        return folded.index(key)
    if key.isdecimal() and len(key) < 9 and 1 <= int(key) <= len(names):
        return int(key) - 1
    raise ReadError(
        f"There is no {what} {quoted(wanted)}. Choose among {listed(names, 30)}, "
        "or give a position from 1."
    )
