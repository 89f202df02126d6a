"""Networks made of some of another's rows, a time window or a part, and what could make parts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Generic

import numpy as np

from zicore._arrays import distinct, positions
from zicore.errors import ReadError, ZicoreError
from zicore.network.building import built, with_parts
from zicore.network.links import Events, Links
from zicore.network.parts import FEWEST_EDGES, RowLabels, some
from zicore.network.periods import PERIODS, period_labels
from zicore.network.stored import Kind, StoredNetwork
from zicore.network.times import has_dates, shown_time

_MOST_PARTS_OFFERED = 31
_QUOTED = re.compile(r"""(?<!\w)(['"])((?:\\.|[^\\])*?)\1""")


def of_rows(network: Kind, rows: Links | Events) -> Kind:
    """These rows and their nodes, with all that `network` knows of those nodes and their pairs."""
    kept = distinct(np.concatenate([rows.source, rows.target]))
    if len(kept) == 1:  # only loops, and a network needs two nodes
        kept = np.union1d(kept, [int(kept[0] == 0)])
    source, target = positions(kept, rows.source), positions(kept, rows.target)
    names, space = [network.names[node] for node in kept.tolist()], network.space.among(kept)
    new = built(
        type(network),
        names,
        source,
        target,
        rows.count,
        directed=space.directed,
        loops=space.loops,
        sort=False,
    )
    return replace(
        network,
        names=new.names,
        space=space,
        linked=new.linked,
        loops=new.loops,
        notes=new.notes,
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
        window = with_parts(window, RowLabels(division.by, division.titles, rows.part))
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


class Parts(Mapping[str, Kind], Generic[Kind]):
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
