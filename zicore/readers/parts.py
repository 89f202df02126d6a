"""Chooses among the sheets, members or matrices of a file that holds several."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias, TypeVar

import numpy as np

from zicore.errors import LimitError, ReadError
from zicore.readers import limits, vocabulary
from zicore.readers.edges import Edges
from zicore.readers.findings import Findings, listed, position_of, quoted

Part: TypeAlias = Callable[[Findings], Edges]
T = TypeVar("T")

_ABOUT_EDGES = re.compile(r"edge|link|\bties\b", re.IGNORECASE)
_ABOUT_OTHER = re.compile(r"read.?me|licen[cs]e|legend|meta|gprops|attrib", re.IGNORECASE)
_ABOUT_NODES = re.compile(r"(?<![a-z])(?:nodes?(?:.?list)?|vertices)(?:\.\w+)*$", re.IGNORECASE)


def by_name(parts: Iterable[tuple[str, T]], noun: str) -> dict[str, T]:
    """The parts under names that are neither empty nor repeated."""
    named: dict[str, T] = {}
    for place, (name, part) in enumerate(parts, 1):
        limits.check_limit(place, limits.MAX_MEMBERS, "networks in a file")
        name = name or f"{noun} {place}"
        while name in named:
            name = f"{name} ({place})"
        named[name] = part
    return named


def lists_nodes(name: str) -> bool:
    return bool(_ABOUT_NODES.search(name)) and not _ABOUT_EDGES.search(name.rpartition("/")[2])


def pick(parts: Mapping[str, Part], found: Findings) -> Edges:
    """The part that the option `sheet` names, or else the first with counts above 1."""
    names, wanted = list(parts), found.options.sheet
    if not names:
        raise ReadError("The file holds no network. Check that it is the right one.")
    if len(names) == 1 and not f"{wanted}/".startswith(f"{names[0]}/"):
        return parts[names[0]](found)
    found.sheets = tuple(names)
    if wanted is None:
        name, trial, outcome = _best(parts, found)
    else:
        # A sheet of a workbook in an archive is called "member/sheet".
        outer = [name for name in names if wanted.startswith(name + "/") and wanted not in names]
        name = outer[0] if outer else names[position_of(wanted, names, "sheet")]
        trial = _trial(found, wanted[len(name) + 1 :] if outer else None)
        outcome = _attempt(parts[name], trial)

    inner = [f"{name}/{sheet}" for sheet in trial.sheets] or [name]
    trial.sheets = tuple(each for other in names for each in (inner if other == name else [other]))
    trial.sheet = f"{name}/{trial.sheet}" if trial.sheet else name
    vars(found).update(vars(trial), options=found.options)
    if isinstance(outcome, Edges):
        if len(names) > 1:
            others = listed(other for other in names if other != name)
            found.notes.insert(0, f"Read {quoted(name)}. Set sheet to read another: {others}.")
            place = outcome.place
            return replace(outcome, place=lambda row: f"{place(row)} of {quoted(name)}")
        return outcome
    if len(names) == 1:
        raise outcome
    raise type(outcome)(f"{outcome} This concerns {quoted(name)}; set sheet to read another.")


def _trial(found: Findings, sheet: str | None) -> Findings:
    return Findings(replace(found.options, sheet=sheet), list(found.notes), found.format)


def _attempt(part: Part, found: Findings) -> Edges | ReadError | LimitError:
    try:
        return part(found)
    except (ReadError, LimitError) as error:
        return error


def _best(
    parts: Mapping[str, Part], found: Findings
) -> tuple[str, Findings, Edges | ReadError | LimitError]:
    def is_aside(name: str) -> bool:
        return lists_nodes(name) or bool(_ABOUT_OTHER.search(name.rpartition("/")[2]))

    best: tuple[int, str, Findings, Edges | ReadError | LimitError] | None = None
    for name in [name for name in parts if not is_aside(name)] or parts:
        trial = _trial(found, None)
        outcome = _attempt(parts[name], trial)
        merit = _merit(outcome, trial) if not isinstance(outcome, LimitError) else _FAULTY
        if best is None or merit > best[0]:
            best = merit, name, trial, outcome
        # A fault in a real network is reported, since another part would hide it.
        if merit >= _FAULTY:
            break
    assert best is not None
    return best[1:]


_UNREADABLE, _DOUBTFUL, _NOT_COUNTS, _BINARY, _FAULTY, _COUNTS = range(6)


def _merit(outcome: Edges | ReadError, found: Findings) -> int:
    titled = found.table is not None and vocabulary.names_ends(found.table.titles)
    sure = titled or found.layout == "matrix"
    if isinstance(outcome, ReadError):
        return _FAULTY if sure and found.table is not None and len(found.table) else _UNREADABLE
    # A table of nodes also reads as a list, but one whose two ends have nothing in common.
    if not sure and not np.isin(outcome.source, outcome.target).any():
        return _DOUBTFUL
    weight = np.ones(len(outcome.source)) if outcome.weight is None else outcome.weight
    if found.options.unit is None and (weight % 1 != 0).sum() > len(weight) / 4:
        return _NOT_COUNTS
    pairs = outcome.source.astype(np.int64) * len(outcome.names) + outcome.target
    if ((weight > 1) | (weight < 0)).any() or len(np.unique(pairs)) < len(pairs):
        return _COUNTS
    return _BINARY if weight.any() else _DOUBTFUL
