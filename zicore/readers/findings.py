"""What a reading has learned so far, which stays of use when it fails later on."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from zicore._words import counted
from zicore.errors import ReadError
from zicore.readers.options import ReadOptions
from zicore.readers.table import Table
from zicore.readers.wording import quoted

Choice: TypeAlias = dict[str, Any]
"""Some options by name, which together decide for one way to read a file."""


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
    used: tuple[str, ...] = ()
    """The sheets or members that gave edges."""
    sides: tuple[str, ...] = ()
    dataset: str | None = None
    doubts: list[str] = field(default_factory=list)
    settled: Choice = field(default_factory=dict)
    """The options that state what was guessed, and so give this reading without a doubt."""
    rivals: list[Choice] = field(default_factory=list)
    """The readings that the doubts, or a refusal, point to."""
    offers: list[Choice] = field(default_factory=list)
    """Further readings that may be of use."""

    def trial(self, options: ReadOptions) -> Findings:
        """A copy to try a reading on, which leaves no trace unless it is adopted."""
        trial = copy(self)
        vars(trial).update({name: copy(value) for name, value in vars(self).items()})
        trial.options, trial.table = options, self.table
        return trial

    def adopt(self, trial: Findings) -> None:
        vars(self).update(vars(trial), options=self.options)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def doubt(self, text: str, *rivals: Choice) -> None:
        """Say that the network may be the wrong one, and which options would give another."""
        if text not in self.doubts:
            self.doubts.append(text)
        self.rivals += rivals

    def refusal(self, text: str, *mends: Choice) -> ReadError:
        """The error to raise where each of `mends` might open the file."""
        self.rivals[:0] = mends
        return ReadError(text)


def note_title(table: Table, rows: int, found: Findings) -> None:
    if rows:
        first = " ".join(filter(None, table.head(1)[0]))
        found.note(
            f"Skipped {counted(rows, 'row')} above the table, starting with {quoted(first)}. "
            "Set skip to the number of rows to leave out."
        )
