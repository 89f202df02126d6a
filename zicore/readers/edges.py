"""The last step of every reader: settles counts and direction, and builds the network."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from zicore._types import Bools, Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.network import PERIODS, Grouping, Network, RowLabels, build_network, two_mode_names
from zicore.network.sides import PLAIN_TITLES, distinct_titles
from zicore.readers import limits
from zicore.readers.account import Account
from zicore.readers.options import FILE, ROWS, ReadOptions
from zicore.readers.pair_values import pair_frame
from zicore.readers.remarks import Doubt, Refusal, Remark, doubts_in, notes_in
from zicore.readers.wording import listed, quoted

_KINDS = {True: "directed", False: "undirected"}
_NEARLY_MIRRORED = 0.8
_FEWEST_IN_A_STAR = 5
# Above this many rows, a share of the pairs is checked for mirroring before all of them are.
_SAMPLED_ROWS = 200_000
_GIVEN_TWICE = Doubt(
    "count",
    "Every row is also given the other way at the same time, and the two are added. "
    "Set mirrored to 'once' if they are one event, or else to 'sum'.",
    ({"mirrored": "once"},),
    {"mirrored": "sum"},
)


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
    is_matrix: bool = False
    declared: bool | None = None
    """Whether the file says that it is directed."""
    two_way: Bools | None = None
    """The undirected edges of a file that also has directed ones."""
    times: Floats | None = None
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

    def take(self, rows: Ints | Bools) -> "Edges":
        arrays = {field: getattr(self, field) for field in BY_ROW}
        taken: dict[str, Any] = {f: a[rows] for f, a in arrays.items() if a is not None}
        place, count = self.place, len(self.source)
        return replace(
            self,
            place=lambda row: place(int(np.arange(count)[rows][row])),
            pair_values=None,
            **taken,
        )


BY_ROW = ("source", "target", "weight", "two_way", "times", "unknown", "part")
"""The fields of `Edges` that have an entry for each row."""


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
    return replace(cells, weight=weight, is_matrix=True, unknown=unknown).with_account(
        layout="matrix"
    )


def is_symmetric(edges: Edges) -> bool:
    return _mirroring(edges)[1]


def assemble(edges: Edges, name: str, options: ReadOptions) -> tuple[Network, Account]:
    limits.check_limit(len(edges.names), limits.MAX_NODES, "nodes")
    edges = _with_modes(_with_counts(edges, options.unit), options)
    directed = bool(options.directed)
    if edges.second is None:
        directed, why = _direction(edges, options.directed)
        edges = edges.noted(_look_alikes(edges.names), why)
    unobserved, pairs = _unobserved(edges, directed), _pair_table(edges)
    if pairs is not None:
        kept = listed(pairs.columns, 6)
        edges = edges.noted(f"Kept {kept} as values of the pairs, which can serve as covariates.")
    if options.unobserved and unobserved:
        edges = edges.noted(
            "Pairs whose count is withheld or missing are unobserved, and not zeros."
        )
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
        notes=notes_in(edges.account.remarks),
        name=name,
        second=edges.second,
        side_titles=edges.side_titles,
        unobserved=unobserved if options.unobserved else None,
        by=_parts(edges, name, options.by),
        groupings=edges.groupings,
    )
    account = edges.account
    if star := _star(network):
        if options.layout or (options.source and options.target):
            network = replace(network, notes=(*network.notes, star))
        else:
            text = f"{star} Set layout to accept that."
            account = account.noted(Doubt("layout", text, (), {"layout": account.layout}))
    network = replace(network, doubts=tuple(doubts_in(account.remarks)))
    return network if pairs is None else network.with_pair_table(pairs), account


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
    if network.two_mode or dense or np.count_nonzero(network.degree) < _FEWEST_IN_A_STAR:
        return ""
    source, target, _ = network.linked
    centres = (n for n in (source[0], target[0]) if ((source == n) | (target == n)).all())
    if (centre := next(centres, None)) is None:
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


def _unobserved(edges: Edges, directed: bool) -> tuple[Ints, Ints] | None:
    if edges.unknown is None:
        return None
    source, target = edges.source, edges.target
    unknown = (source != target) & edges.unknown
    if not directed and edges.second is None:
        # An undirected matrix may leave one of its triangles out.
        for triangle in (source < target, source > target):
            if (unknown & triangle).sum() == len(edges.names) * (len(edges.names) - 1) // 2:
                unknown &= ~triangle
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


def _with_counts(edges: Edges, unit: float | None) -> Edges:
    if (weight := edges.weight) is None:
        return edges.noted("The unit is not used, since each row counts once." if unit else "")
    if (negative := weight < 0).any():
        row = int(negative.argmax())
        raise Refusal(
            f"The count {weight[row]:.15g} in {edges.place(row)} is negative. A count says how "
            "often a pair interacted. Correct it, choose another count, or set count to 'rows'.",
            {"count": ROWS},
        )
    if unit is not None:
        with np.errstate(over="ignore"):
            # The nudge rounds 0.15 / 0.1, which is just below 1.5 in floating point, as on paper.
            whole = np.floor(np.minimum(weight / unit, 1e300) + 0.5 + 1e-9)
        lost = int(((whole == 0) & (weight > 0)).sum())
        return replace(edges, weight=whole).noted(
            f"Divided the weights by the unit {unit:g} and rounded them."
            + (f" That turned {counted(lost, 'weight')} into 0." if lost else "")
        )
    if np.array_equal(whole := np.rint(weight), weight):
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
    if (declared := edges.declared) is not None:
        directed, reason = declared, f"The file says that it is {_KINDS[declared]}"
        if chosen not in (None, declared):
            return not declared, f"{reason}, and is read as {_KINDS[not declared]}."
    if chosen is not None:
        return chosen, ""
    if declared is None and not edges.is_matrix:
        directed, reason = False, "The list does not say whether it is directed"
    elif declared is None:
        used = slice(None) if edges.weight is None else edges.weight > 0
        steps = (edges.target - edges.source)[used]
        triangular = not ((steps > 0).any() and (steps < 0).any())
        directed = not triangular and not is_symmetric(edges)
        shape = "triangular" if triangular else "asymmetric" if directed else "symmetric"
        reason = f"The matrix is {shape}"
    kind, other = _KINDS[directed], _KINDS[not directed]
    return directed, f"{reason}, so it is read as {kind}. Choose {other} to change that."


def _mirroring(edges: Edges) -> tuple[float, bool]:
    """The share of ordered pairs whose reverse has the same count, and whether that is all."""
    between = edges.source != edges.target
    weight = np.ones(len(between)) if edges.weight is None else edges.weight
    ends = edges.source[between], edges.target[between]
    cells = sparse.csr_array((weight[between], ends), shape=(len(edges.names),) * 2)
    cells.eliminate_zeros()
    unequal = cells.multiply(cells != cells.T).count_nonzero()
    return (1 - unequal / cells.nnz, not unequal) if cells.nnz else (0.0, False)


def _unmirrored(edges: Edges, chosen: str | None) -> Edges:
    """Without the second mention of each pair, where the file gives every pair both ways."""
    if chosen == "sum" or (chosen is None and edges.timed):
        return edges if chosen or not _is_given_twice(edges) else edges.noted(_GIVEN_TWICE)
    if chosen is None and len(edges.source) > _SAMPLED_ROWS:
        # A pair and its reverse have the same sum of ends, so they are sampled together.
        sample = edges.take(np.flatnonzero((edges.source + edges.target) & 63 == 1))
        if len(sample.source) > 1000 and _mirroring(sample)[0] < _NEARLY_MIRRORED / 2:
            return edges
    share, mirrored = _mirroring(edges)
    if mirrored:
        return edges.take(edges.source <= edges.target).noted(
            "Every pair is given both ways with the same count, and is counted once. "
            "To add the two, set mirrored to 'sum'."
        )
    if chosen == "once":
        note = "Where a pair is given both ways, only the way with the larger count is kept."
        return _larger_way(edges).noted(note)
    if share >= _NEARLY_MIRRORED:
        return edges.noted(
            f"Warning: the {'matrix' if edges.is_matrix else 'list'} is nearly mirrored. "
            f"{min(share, 0.99):.0%} of its pairs are also given the other way with the same "
            "count. The two ways are added, which may count interactions twice. "
            "To keep only the larger, set mirrored to 'once'.",
            Doubt("count", rivals=({"mirrored": "once"}, {"directed": True})),
        )
    added = edges.is_matrix and share
    return edges.noted("The counts above and below the diagonal are added." if added else "")


def _is_given_twice(edges: Edges) -> bool:
    """As in a table of matches that has a row for each team."""
    if edges.times is None or len(edges.source) < 10 or edges.source.sum() != edges.target.sum():
        return False
    ways = (edges.source, edges.target, edges.times), (edges.target, edges.source, edges.times)
    there, back = (np.array(way)[:, np.lexsort(way)] for way in ways)
    return np.array_equal(there, back)


def _larger_way(edges: Edges) -> Edges:
    low, high = np.minimum(edges.source, edges.target), np.maximum(edges.source, edges.target)
    _, pair = np.unique(low.astype(np.int64) * len(edges.names) + high, return_inverse=True)
    forward = edges.source <= edges.target
    weight = 1.0 if edges.weight is None else edges.weight
    lead = np.bincount(pair, np.where(forward, weight, -weight))
    return edges.take(forward == (lead[pair] >= 0))


def _both_ways(edges: Edges, two_way: Bools) -> Edges:
    again = np.flatnonzero(two_way & (edges.source != edges.target))
    if len(again):
        edges = edges.noted(f"Counted {counted(len(again), 'undirected link')} in both directions.")
    return replace(
        edges.take(np.concatenate([np.arange(len(two_way)), again])),
        source=np.concatenate([edges.source, edges.target[again]]),
        target=np.concatenate([edges.target, edges.source[again]]),
    )
