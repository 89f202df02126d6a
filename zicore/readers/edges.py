"""The last step of every reader: settles counts and direction, and builds the network."""

import shlex
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import Any

import numpy as np
import pandas as pd

from zicore._types import Bools, Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.network import (
    PERIODS,
    Grouping,
    Network,
    RowLabels,
    build_network,
    mirror_of,
    two_mode_names,
)
from zicore.network.links import Links
from zicore.network.sides import PLAIN_TITLES, distinct_titles
from zicore.readers import limits
from zicore.readers.account import Account
from zicore.readers.options import FILE, ROWS, ReadOptions
from zicore.readers.pair_values import pair_frame
from zicore.readers.remarks import Doubt, Refusal, Remark, notes_in
from zicore.readers.wording import listed, quoted

_KINDS = {True: "directed", False: "undirected"}
_FEW_NODES = 4
"""So few nodes may form a star, or have nearly mirrored counts, by chance."""
_SAMPLED_ROWS = 200_000


@dataclass(frozen=True, eq=False)
class Edges:
    """Rows of a list, or the cells of a matrix, as the file gives them."""

    names: list[str]
    source: Ints
    target: Ints
    weight: Floats | None
    place: Callable[[int], str]
    """Where a row stands in the file, in words."""
    account: Account
    declared: bool | None = None
    """Whether the file says that it is directed."""
    declared_by: str = "The file says"
    two_way: Bools | None = None
    """The undirected edges of a file that also has directed ones."""
    times: Floats | None = None
    ahead: Floats | None = None
    """By how many seconds each row's clock is ahead of UTC."""
    scale: str = "numbers"
    """What the times are: "dates", "clock" or "numbers"."""
    timed: bool = False
    """Whether the rows are events, even if their times could not be read."""
    attributes: pd.DataFrame | None = None
    """A row for each of `names`."""
    second: Bools | None = None
    """Which nodes are on the second side of a two-mode network. The sides may share names."""
    side_titles: tuple[str, str] = PLAIN_TITLES
    unknown: Bools | None = None
    """The rows whose count is withheld or missing. Their weight is 0."""
    small: Bools | None = None
    """Those of them that are withheld for being small, as "<5" is."""
    pair_values: Callable[[], dict[str, Any]] | None = None
    """Reads a list's other columns, which is worth doing only if each pair has one row."""

    part: Ints | None = None
    """Each row's place among `part_titles`, where the option `by` divides the rows."""
    part_titles: tuple[str, ...] = ()
    by: str | None = None
    """The column that gave the parts. None if the files did."""
    groupings: tuple[Grouping, ...] = ()
    """The unused columns that could divide the rows."""

    def noted(self, *remarks: Remark) -> "Edges":
        return replace(self, account=self.account.noted(*remarks))

    def with_account(self, **facts: Any) -> "Edges":
        """With these fields of its account changed."""
        return replace(self, account=replace(self.account, **facts))

    @property
    def links(self) -> Links:
        weight: Any = np.ones(len(self.source)) if self.weight is None else self.weight
        return Links(self.source, self.target, weight)

    def take(self, rows: Ints | Bools) -> "Edges":
        arrays = {field: getattr(self, field) for field in _BY_ROW}
        taken: dict[str, Any] = {f: a[rows] for f, a in arrays.items() if a is not None}
        place, count = self.place, len(self.source)
        return replace(
            self,
            place=lambda row: place(int(np.arange(count)[rows][row])),
            pair_values=None,
            **taken,
        )


_BY_ROW = dict.fromkeys(
    ["source", "target", "two_way", "times", "ahead", "unknown", "small", "part"], False
) | {"weight": 1.0}
"""The fields of `Edges` that have an entry for each row, and what each is where it is None."""


def concatenated(parts: list[Edges]) -> Edges:
    """The rows of all parts, with all else as in the first."""
    rows: dict[str, Any] = {}
    for field, otherwise in _BY_ROW.items():
        arrays = [getattr(edges, field) for edges in parts]
        if any(array is not None for array in arrays):
            pairs = zip(parts, arrays, strict=True)
            rows[field] = np.concatenate(
                [np.full(len(e.source), otherwise) if a is None else a for e, a in pairs]
            )
    return replace(parts[0], pair_values=None, **rows)


def sided(edges: Edges, titles: tuple[str, str] = PLAIN_TITLES) -> Edges:
    """With the sources as one side and the targets as the other, even where names are shared."""
    nodes, ends = [], []
    for end in (edges.source, edges.target):
        used = np.bincount(end, minlength=len(edges.names)) > 0
        ends.append((np.cumsum(used) - 1)[end])
        nodes.append(np.flatnonzero(used))
    return replace(
        edges,
        names=[edges.names[node] for node in np.concatenate(nodes).tolist()],
        source=ends[0],
        target=ends[1] + len(nodes[0]),
        second=np.repeat([False, True], [len(side) for side in nodes]),
        side_titles=titles,
        attributes=None,
    )


def cell_edges(cells: Edges, options: ReadOptions) -> Edges:
    """The edges of a matrix in any format. A weight of `cells` is NaN where it is unknown."""
    chosen = options.target or (options.source and cells.second is None)
    if chosen or options.where or options.count not in (None, ROWS):
        raise ReadError(
            "This is a matrix, so there are no columns to choose or filter by. "
            "Leave source, target, count and where unset."
        )
    assert cells.weight is not None
    unknown, weight = np.isnan(cells.weight), np.nan_to_num(cells.weight)
    if options.count == ROWS:
        cells, weight = cells.noted("Each cell that is not 0 counts 1."), 1.0 * (weight != 0)
    return replace(cells, weight=weight, unknown=unknown).with_account(layout="matrix")


def is_symmetric(edges: Edges) -> bool:
    mirror = mirror_of(edges.names, edges.links)
    return mirror.found and not mirror.doubt


def assemble(edges: Edges, name: str, options: ReadOptions) -> tuple[Network, Account]:
    limits.check_limit(len(edges.names), limits.MAX_NODES, "nodes")
    edges = _with_modes(_with_whole_counts(edges, options.unit), options)
    directed = bool(options.directed)
    if edges.second is None:
        directed, why = _direction(edges, options.directed)
        edges = edges.noted(_look_alikes(edges.names), why)
    unknown, pairs = _unknown(edges, directed), _pair_table(edges)
    if pairs is not None:
        kept = listed(pairs.columns, 6)
        edges = edges.noted(f"Kept {kept} as values of the pairs, which can serve as covariates.")
    if unknown is not None:
        edges = edges.noted(
            "Pairs whose count is withheld or missing are unobserved, and not zeros. "
            "Turn unobserved off to read them as no interaction."
            if options.unobserved
            else "Pairs whose count is withheld or missing are read as no interaction."
        )
    small = edges.take(edges.small) if edges.small is not None and edges.small.any() else None
    if edges.second is None and not directed:
        edges = _unmirrored(edges, options.mirrored)
    elif edges.second is None and edges.two_way is not None:
        edges = _both_ways(edges, edges.two_way)
    network = build_network(
        edges.names,
        edges.source,
        edges.target,
        edges.weight,
        directed=directed,
        loops=options.loops,
        attributes=edges.attributes,
        times=edges.times,
        dated=edges.scale == "dates",
        clock=edges.scale == "clock",
        ahead=edges.ahead,
        zone=options.zone,
        notes=notes_in(edges.account.remarks),
        name=name,
        second=edges.second,
        side_titles=edges.side_titles,
        unit=options.unit,
        unobserved=unknown if options.unobserved else None,
        withheld=small.links[:2] if small else None,
        by=_parts(edges, name, options.by),
        groupings=edges.groupings,
    )
    account = edges.account
    if star := _star(network):
        if options.layout or (options.source and options.target):
            network = replace(network, notes=(*network.notes, star))
        else:
            account = account.noted(Doubt("layout", star, (), {"layout": account.layout or "list"}))
    if divisor := network.unit_in_doubt:
        account = account.noted(
            Doubt("count", network.doubts[-1], ({"unit": divisor},), {"unit": 1})
        )
    account = replace(account, remarks=tuple(_unless_settled(r, options) for r in account.remarks))
    doubts = dict.fromkeys(_with_flags(guess) for guess in account.guesses() if guess.text)
    network = replace(network, doubts=tuple(doubts))
    return network if pairs is None else network.with_pair_table(pairs), account


def _unless_settled(remark: Remark, options: ReadOptions) -> Remark:
    """A guess is in no doubt once the options state it."""
    if not isinstance(remark, Doubt) or "where" in remark.settled:
        return remark
    stated = remark.settled and all(getattr(options, name) is not None for name in remark.settled)
    return replace(remark, text="") if stated else remark


def _with_flags(doubt: Doubt) -> str:
    """With the flags that confirm the guess, and those of its likeliest rival."""
    if "unit" in doubt.settled:
        return doubt.text  # It names its option, and the network knows it by these words.
    leads = " To confirm: ", "; or else: " if doubt.settled else " Or else: "
    ways = zip(leads, (doubt.settled, *doubt.rivals), strict=False)
    return doubt.text + "".join(
        way + shlex.join(ReadOptions(**own).flags()) for way, own in ways if own
    )


def _parts(edges: Edges, name: str, by: str | None) -> RowLabels | None:
    if edges.part is not None:
        return RowLabels(edges.by or FILE, edges.part_titles, edges.part, in_order=not edges.by)
    if by is None or by.lower() in PERIODS:
        return None
    if by.lower() != FILE:
        raise ReadError(f"A matrix has no column {quoted(by)}. Set by to {FILE!r}, or unset it.")
    return RowLabels(FILE, [name], np.zeros(len(edges.source), int))


def _star(network: Network) -> str:
    """What to say if one node has all the links."""
    dense = network.links > 3 * network.nodes  # This spares a large network the degrees.
    if network.two_mode or dense or np.count_nonzero(network.degree) <= _FEW_NODES:
        return ""
    centre = int(network.degree.argmax())
    if not ((network.linked.source == centre) | (network.linked.target == centre)).all():
        return ""
    return (
        f"Every link has {quoted(network.names[centre])} at one end, as in one person's own "
        "messages. If the others' pairs could not be observed, their zeros mean nothing."
    )


def _pair_table(edges: Edges) -> pd.DataFrame | None:
    if edges.pair_values is None:
        return None
    for rows in (_SAMPLED_ROWS, None):  # In a log, the first rows already repeat a pair.
        keys = edges.source[:rows].astype(np.int64) * len(edges.names) + edges.target[:rows]
        if not np.diff(np.sort(keys)).all():
            return None
    if not (values := edges.pair_values()):
        return None
    frame = pair_frame(edges.names, edges.source, edges.target, values)
    return frame.set_index(["source", "target"])  # Titles that are nodes must not make it a matrix.


def _with_modes(edges: Edges, options: ReadOptions) -> Edges:
    """With names that differ between the sides, and without sides if the user wants none."""
    if edges.second is None:
        return edges
    names = two_mode_names(edges.names, edges.second, edges.side_titles)
    attributes = None if edges.attributes is None else edges.attributes.set_axis(names)
    if options.two_mode is False:
        return replace(edges, names=names, attributes=attributes, second=None)
    first, second = distinct_titles(edges.side_titles)
    edges = edges.with_account(sides=(first, second)).noted(
        f"The network is two-mode: its pairs run from {quoted(first)} to {quoted(second)}, and "
        "none lies within a side. Set project to either, to link its nodes by what they share.",
        f"The sides share names, so each takes its side's title, as {quoted(names[0])}."
        if names != edges.names
        else "",
    )
    return replace(edges, names=names, attributes=attributes)


def _unknown(edges: Edges, directed: bool) -> tuple[Ints, Ints] | None:
    """The pairs that have a withheld or missing count, and no other above 0."""
    if edges.unknown is None or not edges.unknown.any():
        return None
    (source, target, weight), size = edges.links, len(edges.names)
    unknown = (source != target) & edges.unknown
    if not directed and edges.second is None:
        # An undirected matrix may leave one of its triangles out.
        for triangle in (source < target, source > target):
            if (unknown & triangle).sum() == size * (size - 1) // 2:
                unknown &= ~triangle
        source, target = np.minimum(source, target), np.maximum(source, target)
    keys = source.astype(np.int64) * size + target
    unknown &= ~np.isin(keys, keys[weight > 0])
    return (source[unknown], target[unknown]) if unknown.any() else None


def _look_alikes(names: list[str]) -> str:
    seen: dict[str, str] = {}
    for name in filterfalse(str.isdecimal, names):
        other = seen.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
        if other != name:
            return (
                f"Names such as {quoted(other)} and {quoted(name)} look alike but are typed "
                "differently, so they are different nodes. Respell one if they are the same."
            )
    return ""


def _with_whole_counts(edges: Edges, unit: float | None) -> Edges:
    """Refuses negative counts, and fractions that no unit turns into counts."""
    if (weight := edges.weight) is None:
        return edges
    if (negative := weight < 0).any():
        row = int(negative.argmax())
        raise Refusal(
            f"The count {weight[row]:.15g} in {edges.place(row)} is negative. A count says how "
            "often a pair interacted. Correct it, choose another count, or set count to 'rows'.",
            {"count": ROWS},
        )
    if np.array_equal(whole := np.rint(weight), weight) or unit is not None:
        return edges
    # Spreadsheet formulas leave errors in the last digits of whole numbers.
    if (broken := np.abs(weight - whole) > 1e-13 * weight).any():
        row = int(broken.argmax())
        raise Refusal(
            f"The weight {weight[row]:.15g} in {edges.place(row)} is not a whole number, and the "
            "models describe counts of interactions. Set unit to the weight of one interaction, "
            "to divide by it and round; or set count to 'rows', to count each entry once.",
            {"unit": float(f"{weight[weight > 0].min():.6g}")},
            {"count": ROWS},
        )
    return replace(edges, weight=whole)


def _direction(edges: Edges, chosen: bool | None) -> tuple[bool, str]:
    """Whether the network is directed, and a note on why."""
    directed, reason = False, "The list does not say whether it is directed"
    if edges.declared is not None:
        directed, reason = (
            edges.declared,
            f"{edges.declared_by} that it is {_KINDS[edges.declared]}",
        )
        if chosen not in (None, directed):
            return not directed, f"{reason}, and is read as {_KINDS[not directed]}."
    if chosen is not None:
        return chosen, ""
    if edges.declared is None and edges.account.layout == "matrix":
        source, target, weight = edges.links
        triangular = len({*np.unique(np.sign(target - source)[weight > 0])} - {0}) < 2
        directed = not triangular and not mirror_of(edges.names, edges.links).found
        shape = "triangular" if triangular else "asymmetric" if directed else "symmetric"
        reason = f"The matrix is {shape}"
    kind, other = _KINDS[directed], _KINDS[not directed]
    return directed, f"{reason}, so it is read as {kind}. Choose {other} to change that."


def _unmirrored(edges: Edges, chosen: str | None) -> Edges:
    """Without the second mention of each pair, where the file gives every pair both ways."""
    if edges.timed and edges.times is None and chosen is None:
        return edges
    mirror = mirror_of(edges.names, edges.links, chosen, edges.times)
    ways = ({"mirrored": "sum"}, {"mirrored": "once"})
    settled, rival = ways if mirror.once is None else ways[::-1]
    nearly = mirror.once is None and len(edges.names) > _FEW_NODES
    if doubt := mirror.doubt or (mirror.note if nearly else ""):
        edges = edges.noted(Doubt("count", doubt, (rival, {"directed": True}), settled))
    else:
        edges = edges.noted(mirror.note)
    return edges if mirror.once is None else edges.take(mirror.once)


def _both_ways(edges: Edges, two_way: Bools) -> Edges:
    back = edges.take(two_way & (edges.source != edges.target))
    note = f"Counted {counted(len(back.source), 'undirected link')} in both directions."
    return concatenated([edges.noted(note), replace(back, source=back.target, target=back.source)])
