"""The choices that override the readers' guesses."""

import math
from dataclasses import dataclass

from zicore.errors import ReadError

ROWS = "rows"
"""The `count` that counts each row once."""
NONE = "none"
"""The `time` of a file without times, and the `comment` of one without comments."""

CHOICES = {
    "layout": ("list", "matrix"),
    "mirrored": ("once", "sum"),
    "names": ("id", "label"),
    "decimal": (".", ","),
}
"""The options that take one of a few words."""


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file; see `read_network`. Whatever is None is guessed."""

    directed: bool | None = None
    loops: bool = False
    source: str | None = None
    target: str | None = None
    count: str | None = None
    time: str | None = None
    header: bool | None = None
    layout: str | None = None
    sheet: str | None = None
    unit: float | None = None
    where: tuple[tuple[str, tuple[str, ...]], ...] = ()
    mirrored: str | None = None
    names: str | None = None
    skip: int | None = None
    comment: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    day_first: bool | None = None


def check_options(options: ReadOptions) -> None:
    for option, allowed in CHOICES.items():
        value = getattr(options, option)
        if value is not None and value not in allowed:
            raise ReadError(f"Set {option} to {allowed[0]!r} or {allowed[1]!r}, not {value!r}.")
    unit, skip = options.unit, options.skip
    if unit is not None and (isinstance(unit, str) or not 0 < unit < math.inf):
        raise ReadError(f"Set unit to a number above 0, not {unit!r}.")
    if skip is not None and (not isinstance(skip, int) or skip < 0):
        raise ReadError(f"Set skip to a number of rows, 0 or more, not {skip!r}.")
