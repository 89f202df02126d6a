"""Networks made from another: with other links, with parts, or of a time window or a part."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from zicore._arrays import distinct, positions
from zicore._types import Ints
from zicore._words import counted
from zicore.errors import ReadError, ZicoreError
from zicore.network.links import Events, Links, add_up
from zicore.network.parts import FEWEST_EDGES, RowLabels, division_of, some
from zicore.network.periods import PERIODS, period_labels
from zicore.network.space import PairSpace
from zicore.network.stored import Kind, StoredNetwork
from zicore.network.times import has_dates, shown_time

ALL_ONES = (
    "Every count is 1, so there is little for zero-inflation to show. "
    "It needs pairs that interact many times."
)
_MOST_PARTS_OFFERED = 31
_QUOTED = re.compile(r"""(?<!\w)(['"])((?:\\.|[^\\])*?)\1""")


def links_in(space: PairSpace, rows: Links) -> tuple[Links, int, list[str]]:
    """The links that these rows add up to, their edges that are loops, and notes on the two."""
    source, target, count = rows
    loops, notes = int(count[source == target].sum()), []
    if loops and not space.loops:
        count = count * (source != target)
        notes.append(
            f"Left out {counted(loops, 'loop')} (edges from a node to itself). "
            "Turn loops on to keep them."
        )
    links = add_up(source, target, count, space.nodes, space.directed)
    if not len(links.count):
        raise ReadError(
            "Every edge is a loop, and loops are left out. Turn loops on, or check the two ends."
            if loops
            else "The network has no edge. At least one pair needs a count above 0."
        )
    if links.count.max() == 1:
        notes.append(ALL_ONES)
    return links, loops, notes


def with_links(network: Kind, source: Ints, target: Ints, count: Ints) -> Kind:
    """The nodes and pairs of `network` with other links, which may be none."""
    links = add_up(source, target, count, network.nodes, network.directed)
    loops = int(links.count[links.source == links.target].sum())
    space = replace(network.space, withheld=network.space.withheld[:0])
    drawn = replace(network, space=space, linked=links, loops=loops, unit_in_doubt=0)
    return replace(drawn, events=None, division=None, groupings=(), notes=(), doubts=())


def leaving_out(network: Kind, source: Ints, target: Ints) -> Kind:
    """`network` with these pairs unobserved, and without any edges that they had."""
    space = network.space.without(source, target)
    kept = space.observes(*network.linked[:2])
    rest = replace(network, space=space, linked=network.linked.take(kept), events=None)
    if (division := network.division) is None or kept.all():
        return rest
    source, target, count = division.linked
    rows = Links(source, target, count * space.observes(source, target))
    return with_parts(rest, division.labels, rows)


def with_parts(network: Kind, labels: RowLabels, rows: Links | None = None) -> Kind:
    """`network` with a part for each label. The rows are its events, if it has any."""
    events = network.events
    division, part = division_of(labels, events or rows or network.linked, network.space)
    return replace(network, division=division, events=events and replace(events, part=part))


def newly_divided(
    network: Kind, labels: RowLabels, notes: Iterable[str], rows: Links | None = None
) -> Kind:
    """The same, with notes on a single part, and on labels that make none."""
    network, notes = with_parts(network, labels, rows), [*network.notes, *notes]
    assert network.division is not None
    held = set(network.division.titles)
    if empty := [title for title in labels.values if title not in held]:
        notes.append(
            f"Dividing by {labels.by!r} makes no part of {some(empty)}, whose rows hold only "
            "zeros, or loops that are left out."
        )
    if len(held) == 1:
        notes.append(f"Dividing by {labels.by!r} makes just one part, {min(held)!r}.")
    return replace(network, notes=tuple(notes))


def of_rows(network: Kind, rows: Links | Events) -> Kind:
    """These rows and their nodes, with all that `network` knows of those nodes and their pairs."""
    kept = distinct(np.concatenate([rows.source, rows.target]))
    if len(kept) == 1:  # only loops, and a network needs two nodes
        kept = np.union1d(kept, [int(kept[0] == 0)])
    source, target = positions(kept, rows.source), positions(kept, rows.target)
    names, space = [network.names[node] for node in kept.tolist()], network.space.among(kept)
    links, loops, notes = links_in(space, Links(source, target, rows.count))
    return replace(
        network,
        names=tuple(names),
        space=space,
        linked=links,
        loops=loops,
        notes=tuple(notes),
        events=replace(rows, source=source, target=target, part=None)
        if isinstance(rows, Events)
        else None,
        division=None,
        groupings=(),
        node_columns={
            title: tuple(column[node] for node in kept.tolist())
            for title, column in network.node_columns.items()
        },
        pair_columns={
            title: column.among(kept, network.space, space, {*network.names} - {*names})
            for title, column in network.pair_columns.items()
        },
    )


def window_of(network: Kind, events: Events, start: float, end: float) -> Kind:
    if start > end:
        raise ZicoreError("This time window ends before it starts. Swap its two ends.")
    rows = events.take((events.time >= start) & (events.time <= end))
    if not len(rows.time):
        first, last = (shown_time(network, at) for at in (events.time.min(), events.time.max()))
        raise ZicoreError(
            "No interaction falls in this time window. Widen the window: the times run from "
            f"{first} to {last}."
        )
    window = of_rows(network, rows)
    kept = (
        f"The time window keeps {len(rows.time):,} of {len(events.time):,} rows, "
        f"and the {window.nodes:,} of {network.nodes:,} nodes that take part in them."
    )
    notes = [*network.notes, kept]
    if (division := network.division) is not None and rows.part is not None:
        window = with_parts(window, division.labels._replace(codes=rows.part))
    gone = {*network.names, *Parts(network)} - {*window.names, *Parts(window)}
    return replace(
        window,
        notes=_without(gone, notes),
        doubts=_without(gone, network.doubts),
        groupings=network.groupings,
    )


def _without(names: set[str], texts: Sequence[str]) -> tuple[str, ...]:
    """The texts with "…" wherever they quote one of `names`, so that a window gives none away."""
    # Messages cut long names short, but never to fewer letters than this.
    starts = {repr(name)[1:-1][:40] for name in names}
    return tuple(
        _QUOTED.sub(lambda found: "'…'" if found[2][:40] in starts else found[0], text)
        for text in texts
    )


def ways_to_divide(network: StoredNetwork) -> list[str]:
    """Likely values of `by`: columns that split the nodes, other likely ones, then periods."""
    columns = sorted(network.groupings, key=lambda one: (not one.splits, one.values))
    found = [column.title for column in columns if column.likely]
    if (events := network.events) is not None and (has_dates(events) or events.clock):
        for period in PERIODS:
            with suppress(ReadError):
                parts = len(period_labels(events, period, _MOST_PARTS_OFFERED)[0].values)
                if 2 <= parts <= events.count.sum() / FEWEST_EDGES:
                    found.append(period)
    return list(dict.fromkeys(found))


class Parts(Mapping[str, Kind]):
    """A network's parts by title. Each is made when it is asked for."""

    def __init__(self, network: Kind) -> None:
        self.pooled = network
        titles = () if network.division is None else network.division.titles
        self._numbers = {title: number for number, title in enumerate(titles)}

    def __getitem__(self, title: str) -> Kind:
        number, events, division = self._numbers[title], self.pooled.events, self.pooled.division
        assert division is not None
        rows: Links | Events = division.links_of(number)
        if events is not None:
            # Only rows with an edge show that a node was there.
            rows = events.take((events.part == number) & self.pooled.space.with_edges(events))
        return replace(of_rows(self.pooled, rows), name=f"{self.pooled.name}, {title}")

    def __contains__(self, title: object) -> bool:
        return title in self._numbers

    def __iter__(self) -> Iterator[str]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def __repr__(self) -> str:
        return f"Parts({some([*self], 12)})"
