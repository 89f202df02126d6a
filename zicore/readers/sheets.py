"""Chooses among the sheets, members or matrices of a file that holds several, or joins them."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from enum import Enum, IntEnum, auto
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from zicore.errors import LimitError, ReadError
from zicore.readers import limits, vocabulary
from zicore.readers.account import Account, Unread, accounting, unread
from zicore.readers.edges import Edges
from zicore.readers.joining import joined, layout_of, series_of
from zicore.readers.options import ALL, FILE, ROWS, ReadOptions
from zicore.readers.remarks import Choice, Doubt, notes_in
from zicore.readers.wording import listed, position_of, quoted

Part: TypeAlias = Callable[[ReadOptions], Edges]
T = TypeVar("T")

_ABOUT_EDGES = re.compile(r"edge|link|\bties\b", re.IGNORECASE)
_ABOUT_OTHER = re.compile(r"(read.?me|licen[cs]e|legend|meta|gprops|attrib)[^/]*$", re.IGNORECASE)
_ABOUT_NODES = re.compile(r"(?<![a-z])(?:nodes?(?:.?list)?|vertices)(?:\.\w+)*$", re.IGNORECASE)
_REALISATION = re.compile(r".+-seed-\d+\.(?:csv|graphml)")
_FEWEST_TRIED, _MOST_TRIED = 4, 12
"""Parts are read until one is plainly the network, and at least so many, to find its rivals."""


class Origin(Enum):
    """How the parts came together, which says whether they are pieces of one network."""

    IN_A_FORMAT = auto()
    """Its relations or matrices are different networks."""
    IN_A_CONTAINER = auto()
    """The members of an archive, and the sheets of a workbook, may be either."""
    BY_THE_USER = auto()


class _Merit(IntEnum):
    UNREADABLE, OF_NODES, NOT_COUNTS, DOUBTFUL, BINARY, COUNTS, STATED = range(7)


class _Attempt(NamedTuple):
    name: str
    account: Account
    outcome: Edges | Unread | LimitError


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


def pick(
    parts: Mapping[str, Part],
    options: ReadOptions,
    origin: Origin = Origin.IN_A_FORMAT,
    hidden: Iterable[str] = (),
) -> Edges:
    """The part that the option `sheet` names; else the likeliest one, and those like it."""
    names, by_file = list(parts), str(options.by).lower() == FILE
    wanted = options.sheet or (ALL if by_file and ALL not in names else None)
    if not names:
        raise ReadError("The file holds no network. Check that it is the right one.")
    if len(names) == 1 and not f"{wanted}/".startswith(f"{names[0]}/"):
        return parts[names[0]](options)

    def attempt(name: str, choice: Choice) -> _Attempt:
        return _attempt(name, parts[name], replace(replace(options, sheet=None), **choice))

    if wanted is not None and (wanted != ALL or ALL in names):
        # A sheet of a workbook in an archive is called "member/sheet".
        outer = [name for name in names if wanted.startswith(name + "/") and wanted not in names]
        with accounting(Account(sheets=tuple(names))):
            name = outer[0] if outer else names[position_of(wanted, names, "sheet")]
        return _taken(attempt(name, {"sheet": wanted[len(name) + 1 :]} if outer else {}), names)

    shown = [name for name in names if name not in hidden] or names
    likely = [n for n in shown if not lists_nodes(n) and not _ABOUT_OTHER.search(n)] or shown
    tried: list[tuple[_Merit, _Attempt]] = []
    for name in likely[:_MOST_TRIED]:
        tried.append((_merit(one := attempt(name, {}), options), one))
        if len(tried) >= _FEWEST_TRIED and max(merit for merit, _ in tried) >= _Merit.COUNTS:
            break
    merit, lead = max(tried, key=lambda pair: pair[0])
    others = [name for name in likely if name != lead.name]
    guess = Doubt("sheet", rivals=_singly(others))
    apart = origin is Origin.IN_A_FORMAT or all(map(_REALISATION.fullmatch, likely))
    asked = wanted == ALL or origin is Origin.BY_THE_USER
    if isinstance(lead.outcome, Edges) and (asked or not apart):
        # Titles prove a common layout. Matrices and bare lists all look alike, so their names must.
        series, titled = series_of(lead.name), lead.account.layout == "list" and lead.account.header
        alike = [
            n for n in others if asked or titled or (series is not None and series_of(n) == series)
        ]
        choice = lead.account.settled() | {"sheet": None} | ({"header": True} if titled else {})
        read = (attempt(name, choice) for name in alike)
        if like := [one for one in read if layout_of(one.account) == layout_of(lead.account)]:
            return _joined([lead, *like], names, asked, by_file)
        rivals = [one.name for own, one in tried if own >= _Merit.DOUBTFUL and one is not lead]
        if rivals and not asked and merit >= _Merit.DOUBTFUL:
            text = (
                f"{quoted(lead.name)} is read, but {listed(rivals)} could be the network as well."
            )
            guess = Doubt(
                "sheet", text, _singly([rivals[0], ALL, *rivals[1:]]), {"sheet": lead.name}
            )
    return _taken(lead._replace(account=lead.account.noted(guess)), names)


def _singly(names: Iterable[str]) -> tuple[Choice, ...]:
    return tuple({"sheet": name} for name in list(names)[:_FEWEST_TRIED])


def _attempt(name: str, part: Part, options: ReadOptions) -> _Attempt:
    try:
        edges = part(options)
    except ReadError as error:
        refusal = unread(error, Account())
        return _Attempt(name, refusal.account, refusal)
    except LimitError as error:
        return _Attempt(name, Account(), error)
    return _Attempt(name, edges.account, edges)


def _merit(attempt: _Attempt, options: ReadOptions) -> _Merit:
    _, account, outcome = attempt
    titled = account.table and vocabulary.names_ends(account.table.titles)
    stated = titled or (account.layout == "matrix" and not account.settled().get("two_mode"))
    if not isinstance(outcome, Edges):
        # A fault in a real network is reported, since another part would hide it.
        return _Merit.COUNTS if stated or isinstance(outcome, LimitError) else _Merit.UNREADABLE
    source, target, weight = outcome.links
    if options.unit is None and (weight % 1 != 0).sum() > len(weight) / 4:
        return _Merit.NOT_COUNTS
    if not stated and any(g.text and g.role in ("layout", "mode") for g in account.guesses()):
        # A table of nodes also reads as a list, but one that has each of its nodes once.
        once = len(np.unique(source)) == len(source) or len(np.unique(target)) == len(target)
        return _Merit.OF_NODES if once else _Merit.DOUBTFUL
    pairs = source.astype(np.int64) * len(outcome.names) + target
    if (weight > 1).any() or (weight < 0).any() or len(np.unique(pairs)) < len(pairs):
        return _Merit.STATED if stated else _Merit.COUNTS
    return _Merit.BINARY if weight.any() else _Merit.UNREADABLE


def _taken(attempt: _Attempt, names: list[str]) -> Edges:
    """The edges of one part or its refusal, with its own sheets named as the whole file's."""
    name, own, outcome = attempt

    def renamed(choice: Choice) -> Choice:
        is_inner = choice.get("sheet", ALL) not in (*names, ALL)
        return choice | {"sheet": f"{name}/{choice['sheet']}"} if is_inner else choice

    inner = [f"{name}/{sheet}" for sheet in own.sheets] or [name]
    sheet, others = f"{name}/{own.sheet}" if own.sheet else name, [n for n in names if n != name]
    remarks = (
        replace(r, rivals=tuple(map(renamed, r.rivals)), settled=renamed(r.settled))
        if isinstance(r, Doubt)
        else r
        for r in own.remarks
    )
    note = f"Read {quoted(name)}. Set sheet to read another: {listed(others)}." if others else ""
    account = replace(
        own,
        remarks=(note, *remarks, Doubt("sheet", settled={"sheet": sheet})),
        sheets=tuple(each for other in names for each in (inner if other == name else [other])),
        sheet=sheet,
        used=(name,),
    )
    if isinstance(outcome, Edges):
        place, within = outcome.place, f" of {quoted(name)}" if others else ""
        return replace(outcome, place=lambda row: place(row) + within, account=account)
    text = (
        f"{outcome} This concerns {quoted(name)}; set sheet to read another."
        if others
        else str(outcome)
    )
    if isinstance(outcome, Unread):
        raise Unread(text, account, *outcome.remedies, *_singly(others))
    raise LimitError(text)


def _joined(attempts: list[_Attempt], names: list[str], asked: bool, by_file: bool) -> Edges:
    lead = attempts[0].account
    # Taking a part that was refused raises its refusal.
    read = {
        a.name: a.outcome if isinstance(a.outcome, Edges) else _taken(a, names) for a in attempts
    }
    used = tuple(name for name in names if name in read)
    note = f"Joined {len(used):,} parts of one layout: {listed(used, 4)}. Set sheet to read one."
    if rest := [name for name in names if name not in read]:
        note += f" The others are {listed(rest, 4)}."
    losses = [
        f"In {quoted(other.name)}: {text}"
        for other in attempts[1:]
        for text in notes_in(other.account.remarks)
        if text.startswith(("Left out", "In "))
    ]
    series = set(map(series_of, used))
    sure = asked or (len(series) == 1 and None not in series)
    doubt = f"{listed(used, 4)} have one layout and are joined, but may be different networks."
    guess = Doubt("sheet", "" if sure else doubt, _singly(used[:2]), {"sheet": ALL})
    remarks = (note, *lead.remarks, *losses[:3], guess)
    account = replace(lead, remarks=remarks, sheets=(ALL, *names), sheet=ALL, used=used)
    edges = joined({name: read[name] for name in used}, lead.roles.get("source") == ROWS, by_file)
    return replace(edges, account=account)
