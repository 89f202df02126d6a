"""The choices that override the readers' guesses."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from zicore.errors import ReadError
from zicore.network import as_name

ROWS = "rows"
"""The `count` that counts each row once, and the `source` that makes each row a group."""
COLUMNS = "columns"
"""The `source` that makes each column a group, unless a column has this title."""
NONE = "none"
"""Turns off the guess of `time`, `comment`, `split`, `count_back` or `blank`."""
ALL = "all"
"""The `sheet` that joins all parts of one layout."""
FILE = "file"
"""The `by` that makes a part of each file or sheet."""
SIDE_COLUMNS = ("source_side", "target_side")
"""In our own edge lists, these hold the titles of a two-mode network's sides."""
REALISATION = "realisation"
"""In our own lists of several networks, this last column numbers them from 1."""

_BY_NAME_OR_POSITION = ("source", "target", "count", "time", "sheet", "project", "count_back", "by")
_CHOICES = {
    "layout": ("list", "matrix"),
    "mirrored": ("once", "sum"),
    "names": ("id", "label"),
    "decimal": (".", ","),
}
_OPPOSITES = {"directed": "--undirected", "two_mode": "--one-mode"}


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
    two_mode: bool | None = None
    project: str | None = None
    split: str | None = None
    count_back: str | None = None
    blank: str | None = None
    unobserved: bool = True
    by: str | None = None
    zone: str | None = None

    def given(self) -> dict[str, Any]:
        """The options that are set, as keywords of `read_network`."""
        given = {
            option.name: value
            for option in fields(self)
            if (value := getattr(self, option.name)) != option.default
        }
        if self.where:
            given["where"] = {column: list(values) for column, values in self.where}
        return given

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "ReadOptions":
        """The inverse of `given`. It also takes positions as numbers, and single values."""
        given = dict(keywords)
        if unknown := given.keys() - {option.name for option in fields(cls)}:
            raise TypeError(f"There is no option {min(unknown)!r}. See read_network for them.")
        for name in _BY_NAME_OR_POSITION:
            if given.get(name) is not None:
                given[name] = str(given[name])
        where = dict(given.get("where") or {})
        given["where"] = tuple((str(column), _values(kept)) for column, kept in where.items())
        return cls(**given)

    def flags(self) -> list[str]:
        """The same options as arguments of a command.

        >>> ReadOptions(count="rows", two_mode=True, header=False).flags()
        ['--count', 'rows', '--no-header', '--two-mode']
        """
        flags = []
        for name, value in self.given().items():
            flag = "--" + name.replace("_", "-")
            if isinstance(value, bool):
                flags.append(flag if value else _OPPOSITES.get(name, f"--no-{flag[2:]}"))
                continue
            filters = [f"{column}={','.join(kept)}" for column, kept in self.where]
            for text in filters if name == "where" else [str(value)]:
                flags += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
        return flags


def _values(kept: Any) -> tuple[str, ...]:
    several = isinstance(kept, Iterable) and not isinstance(kept, str)
    return tuple(map(as_name, kept if several else [kept]))


def check_options(options: ReadOptions) -> None:
    for option, allowed in _CHOICES.items():
        value = getattr(options, option)
        if value is not None and value not in allowed:
            raise ReadError(f"Set {option} to {allowed[0]!r} or {allowed[1]!r}, not {value!r}.")
    if options.two_mode not in (None, True, False):
        raise ReadError(f"Set two_mode to True or False, not {options.two_mode!r}.")
    if options.two_mode is False and options.project is not None:
        raise ReadError("Only a two-mode network can be projected. Leave one of the two unset.")
    if options.split is not None and not (isinstance(options.split, str) and options.split):
        raise ReadError("Set split to the mark between names, such as ';', or to 'none'.")
    unit, skip = options.unit, options.skip
    if unit is not None and (isinstance(unit, str) or not 0 < unit < math.inf):
        raise ReadError(f"Set unit to a number above 0, not {unit!r}.")
    if skip is not None and (not isinstance(skip, int) or skip < 0):
        raise ReadError(f"Set skip to a number of rows, 0 or more, not {skip!r}.")
