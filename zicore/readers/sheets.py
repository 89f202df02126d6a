"""Chooses among the sheets, members or matrices of a file that holds several, or joins them."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from typing import TypeAlias, TypeVar

import numpy as np

from zicore.errors import LimitError, ReadError
from zicore.readers import limits, vocabulary
from zicore.readers.account import Account, Unread, accounting, unread
from zicore.readers.edges import Edges
from zicore.readers.joining import joined, layout_of, series_of
from zicore.readers.options import ALL, FILE, ROWS, ReadOptions
from zicore.readers.remarks import Choice, Doubt, Remark, doubts_in, notes_in
from zicore.readers.wording import listed, position_of, quoted

Part: TypeAlias = Callable[[ReadOptions], Edges]
T = TypeVar("T")

_ABOUT_EDGES = re.compile(r"edge|link|\bties\b", re.IGNORECASE)
_ABOUT_OTHER = re.compile(r"read.?me|licen[cs]e|legend|meta|gprops|attrib", re.IGNORECASE)
_ABOUT_NODES = re.compile(r"(?<![a-z])(?:nodes?(?:.?list)?|vertices)(?:\.\w+)*$", re.IGNORECASE)
_REALISATION = re.compile(r".+-seed-\d+\.(?:csv|graphml)")
_RIVALS_TRIED = 4


class Origin(Enum):
    """How the parts came together, which says whether they are pieces of one network."""

    IN_A_FORMAT = auto()
    """Its relations or matrices are different networks."""
    IN_A_CONTAINER = auto()
    """The members of an archive, and the sheets of a workbook, may be either."""
    BY_THE_USER = auto()


class _Merit(IntEnum):
    UNREADABLE, DOUBTFUL, NOT_COUNTS, BINARY, FAULTY, COUNTS = range(6)


@dataclass(frozen=True)
class _Attempt:
    name: str
    account: Account
    outcome: Edges | Unread | LimitError

    def noted(self, *remarks: Remark) -> "_Attempt":
        return replace(self, account=self.account.noted(*remarks))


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
    """The part that the option `sheet` names; else the first with counts, and those like it."""
    names, by_file = list(parts), str(options.by).lower() == FILE
    wanted = options.sheet or (ALL if by_file and ALL not in names else None)
    if not names:
        raise ReadError("The file holds no network. Check that it is the right one.")
    if len(names) == 1 and not f"{wanted}/".startswith(f"{names[0]}/"):
        return parts[names[0]](options)
    options = replace(options, sheet=None)
    if wanted is not None and (wanted != ALL or ALL in names):
        with accounting(Account(sheets=tuple(names))):
            return _taken(_named(parts, wanted, options), names)

    shown = [name for name in names if name not in hidden] or names
    likely = [name for name in shown if not _holds_no_edges(name)] or shown
    lead = _best({name: parts[name] for name in likely}, options)
    others = {name: parts[name] for name in likely if name != lead.name}
    alone = origin is Origin.IN_A_FORMAT or all(map(_REALISATION.fullmatch, likely))
    if isinstance(lead.outcome, Edges) and (wanted == ALL or not alone):
        asked = wanted == ALL or origin is Origin.BY_THE_USER
        if like := _like(lead, others, options, asked):
            return _joined([lead, *like], names, asked, by_file)
        if not asked:
            lead = lead.noted(_doubt_the_choice(lead, others, options))
    return _taken(lead.noted(Doubt("sheet", rivals=_singly(others))), names)


def _singly(names: Iterable[str]) -> tuple[Choice, ...]:
    return tuple({"sheet": name} for name in list(names)[:_RIVALS_TRIED])


def _holds_no_edges(name: str) -> bool:
    return lists_nodes(name) or bool(_ABOUT_OTHER.search(name.rpartition("/")[2]))


def _named(parts: Mapping[str, Part], wanted: str, options: ReadOptions) -> _Attempt:
    """A sheet of a workbook in an archive is called "member/sheet"."""
    names = list(parts)
    outer = [name for name in names if wanted.startswith(name + "/") and wanted not in names]
    name = outer[0] if outer else names[position_of(wanted, names, "sheet")]
    inner = wanted[len(name) + 1 :] if outer else None
    return _attempt(name, parts[name], replace(options, sheet=inner))


def _attempt(name: str, part: Part, options: ReadOptions) -> _Attempt:
    try:
        edges = part(options)
    except ReadError as error:
        refusal = unread(error, Account())
        return _Attempt(name, refusal.account, refusal)
    except LimitError as error:
        return _Attempt(name, Account(), error)
    return _Attempt(name, edges.account, edges)


def _taken(attempt: _Attempt, names: list[str]) -> Edges:
    """The edges of one part or its refusal, with its own sheets named as the whole file's."""
    name, own, outcome = attempt.name, attempt.account, attempt.outcome

    def renamed(choice: Choice) -> Choice:
        is_inner = choice.get("sheet", ALL) not in (*names, ALL)
        return choice | {"sheet": f"{name}/{choice['sheet']}"} if is_inner else choice

    inner = [f"{name}/{sheet}" for sheet in own.sheets] or [name]
    sheet, others = f"{name}/{own.sheet}" if own.sheet else name, [n for n in names if n != name]
    remarks = (
        replace(r, rivals=tuple(map(renamed, r.rivals))) if isinstance(r, Doubt) else r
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
    text = str(outcome)
    text += f" This concerns {quoted(name)}; set sheet to read another." if others else ""
    raise (
        Unread(text, account, *outcome.remedies)
        if isinstance(outcome, Unread)
        else LimitError(text)
    )


def _best(parts: Mapping[str, Part], options: ReadOptions) -> _Attempt:
    attempts = []
    for name, part in parts.items():
        attempt = _attempt(name, part, options)
        attempts.append((_merit(attempt, options), attempt))
        # A fault in a real network is reported, since another part would hide it.
        if attempts[-1][0] >= _Merit.FAULTY:
            break
        attempts = [max(attempts, key=lambda pair: pair[0])]
    return attempts[-1][1]


def _merit(attempt: _Attempt, options: ReadOptions) -> _Merit:
    account, outcome = attempt.account, attempt.outcome
    titled = account.table is not None and vocabulary.names_ends(account.table.titles)
    sure = titled or (account.layout == "matrix" and not account.settled().get("two_mode"))
    if not isinstance(outcome, Edges):
        has_rows = sure and account.table is not None and len(account.table)
        return _Merit.FAULTY if has_rows or isinstance(outcome, LimitError) else _Merit.UNREADABLE
    # A table of nodes also reads as a list, but one whose two ends have nothing in common.
    apart = outcome.second is None and not np.isin(outcome.source, outcome.target).any()
    if not sure and (apart or doubts_in(account.remarks) or len(outcome.source) < 3):
        return _Merit.DOUBTFUL
    weight = np.ones(len(outcome.source)) if outcome.weight is None else outcome.weight
    if options.unit is None and (weight % 1 != 0).sum() > len(weight) / 4:
        return _Merit.NOT_COUNTS
    pairs = outcome.source.astype(np.int64) * len(outcome.names) + outcome.target
    if ((weight > 1) | (weight < 0)).any() or len(np.unique(pairs)) < len(pairs):
        return _Merit.COUNTS
    return _Merit.BINARY if weight.any() else _Merit.DOUBTFUL


def _like(
    lead: _Attempt, others: Mapping[str, Part], options: ReadOptions, asked: bool
) -> list[_Attempt]:
    """The parts that have the layout of `lead`, each read in the same way.

    Titles prove a common layout. Matrices and bare lists all look alike, so their names must.
    """
    series, titled = series_of(lead.name), lead.account.layout == "list" and lead.account.header
    choice: Choice = lead.account.settled() | {"sheet": None} | ({"header": True} if titled else {})
    like = []
    for name, part in others.items():
        if asked or titled or (series is not None and series_of(name) == series):
            other = _attempt(name, part, replace(options, **choice))
            counts = isinstance(other.outcome, Edges) or other.account.table
            if counts and layout_of(other.account) == layout_of(lead.account):
                like.append(other)
    return like


def _joined(attempts: list[_Attempt], names: list[str], asked: bool, by_file: bool) -> Edges:
    lead = attempts[0].account
    # Taking a part that was refused raises its refusal.
    read = {
        a.name: a.outcome if isinstance(a.outcome, Edges) else _taken(a, names) for a in attempts
    }
    if len({part.second is None for part in read.values()}) > 1:
        raise ReadError("Some parts are two-mode and some are not. Set sheet to read one of them.")
    used = tuple(name for name in names if name in read)
    note = f"Joined {len(used):,} parts of one layout: {listed(used, 4)}."
    if rest := [name for name in names if name not in read]:
        note += f" The others are {listed(rest, 4)}."
    losses = [
        f"In {quoted(other.name)}: {text}"
        for other in attempts[1:]
        for text in notes_in(other.account.remarks)
        if text.startswith(("Left out", "In "))
    ]
    series = {series_of(name) for name in used}
    doubt = (
        f"{listed(used, 4)} have one layout and are joined, but may be different networks. "
        f"Set sheet to one of them, or to {ALL!r}."
    )
    sure = asked or (len(series) == 1 and None not in series)
    guess = Doubt("sheet", "" if sure else doubt, _singly(used[:2]), {"sheet": ALL})
    remarks = (f"{note} Set sheet to read one.", *lead.remarks, *losses[:3], guess)
    account = replace(lead, remarks=remarks, sheets=(ALL, *names), sheet=ALL, used=used)
    edges = joined({name: read[name] for name in used}, lead.roles.get("source") == ROWS, by_file)
    return replace(edges, account=account)


def _doubt_the_choice(lead: _Attempt, others: Mapping[str, Part], options: ReadOptions) -> Remark:
    tried = (_attempt(name, others[name], options) for name in list(others)[:_RIVALS_TRIED])
    least = max(_merit(lead, options), _Merit.BINARY)
    as_good = [a for a in tried if isinstance(a.outcome, Edges) and _merit(a, options) >= least]
    if not as_good:
        return ""
    names = [attempt.name for attempt in as_good]
    together = [ALL] if layout_of(as_good[0].account) == layout_of(lead.account) else []
    text = f"{quoted(lead.name)} is read, but {listed(names)} could be the network as well."
    return Doubt(
        "sheet", f"{text} Set sheet to decide.", _singly([names[0], *together, *names[1:]])
    )
