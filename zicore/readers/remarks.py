"""What a reading says about itself: notes, doubts, and the other readings that it offers.

Remarks are values. They travel with the table or the edges that they are about, so a reading that
loses takes its remarks with it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from zicore.errors import ReadError

Choice: TypeAlias = dict[str, Any]
"""Some options by name, which together decide for one way to read a file."""
Role: TypeAlias = Literal["sheet", "layout", "ends", "mode", "count", "time", "rows", "direction"]
"""What a guess is about. Settling one leaves the others open."""


@dataclass(frozen=True)
class Doubt:
    """A guess for one role. Without `text` it is sure enough, and its rivals are only offered."""

    role: Role
    text: str = ""
    rivals: tuple[Choice, ...] = ()
    settled: Choice = field(default_factory=dict)
    """The options that state the guess, and so give the same network without the doubt."""


Remark: TypeAlias = str | Doubt
"""Plain text is a note, which says what was done."""
Remarks: TypeAlias = tuple[Remark, ...]


def notes_in(remarks: Iterable[Remark]) -> list[str]:
    return list(dict.fromkeys(remark for remark in remarks if remark and isinstance(remark, str)))


def doubts_in(remarks: Iterable[Remark]) -> list[str]:
    return notes_in(remark.text for remark in remarks if isinstance(remark, Doubt))


class Refusal(ReadError):
    """A file cannot be read as it stands, but might be with one of `remedies`."""

    def __init__(self, text: str, *remedies: Choice) -> None:
        super().__init__(text)
        self.remedies = remedies
