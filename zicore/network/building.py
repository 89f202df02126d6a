"""Making a network from rows, or from another one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from zicore._types import Bools, Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.network.groupings import Grouping
from zicore.network.links import Events, Links, add_up
from zicore.network.mirrors import mirror_of
from zicore.network.names import attribute_columns, check_names, name_order
from zicore.network.parts import RowLabels, division_of, some, tidy_labels
from zicore.network.sides import PLAIN_TITLES, distinct_titles, two_mode_names
from zicore.network.space import NodePairs, PairSpace
from zicore.network.stored import Kind
from zicore.network.units import shared_divisor, unit_doubt, whole_counts
from zicore.network.zones import in_zone

ALL_ONES = (
    "Every count is 1, so there is little for zero-inflation to show. "
    "It needs pairs that interact many times."
)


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
    return with_parts(rest, RowLabels(division.by, division.titles, division.part), rows)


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


def built(
    kind: type[Kind],
    names: Sequence[str],
    source: Ints,
    target: Ints,
    count: Ints | Floats | None = None,
    *,
    directed: bool,
    loops: bool,
    attributes: pd.DataFrame | None = None,
    times: Floats | None = None,
    dated: bool = False,
    clock: bool = False,
    ahead: Ints | Floats | None = None,
    zone: str | None = None,
    unit: float | None = None,
    mirrored: str | None = "sum",
    by: RowLabels | None = None,
    groupings: Iterable[Grouping] = (),
    notes: Iterable[str] = (),
    doubts: Iterable[str] = (),
    name: str = "network",
    sort: bool = True,
    second: Bools | None = None,
    side_titles: Sequence[str] = PLAIN_TITLES,
    unobserved: NodePairs | None = None,
    withheld: NodePairs | None = None,
) -> Kind:
    """Check rows of (source, target, count) and add them up. All readers and converters end here.

    `source`, `target`, `unobserved` and `withheld` are positions in `names`, and `attributes` is
    indexed by name. `sort` puts the nodes in order of name, so that the order of the rows changes
    nothing. `second` makes the network two-mode, and marks the nodes of the second side, which
    come last. `by` names each row's part, and `ahead` is its time's offset from UTC in seconds.
    Without a `unit`, counts that share a divisor raise a doubt.
    """
    names, said, doubts = list(names), list(notes), list(doubts)
    source, target = np.asarray(source, np.int32), np.asarray(target, np.int32)
    if second is not None:
        second = np.asarray(second, bool)
        names = two_mode_names(names, second, side_titles)
    check_names(names)
    counts, on_unit = whole_counts(count, unit, names, source, target)
    said += on_unit
    if second is None and not directed:
        mirror = mirror_of(names, Links(source, target, counts), mirrored, times)
        counts = counts if mirror.once is None else counts * mirror.once
        said.append(mirror.note)
        doubts.append(mirror.doubt)
    space = PairSpace(len(names), bool(directed), bool(loops))
    order = name_order(names) if sort else np.arange(len(names))
    if second is not None:
        if len(inside := np.flatnonzero((second[source] == second[target]) & (counts > 0))):
            raise ReadError(
                f"{names[source[inside[0]]]!r} and {names[target[inside[0]]]!r} are linked, yet "
                "stand on the same side of a two-mode network. Correct their sides, or read it as "
                "one-mode."
            )
        space = PairSpace(len(names), first_side=int((~second).sum()))
        order = order[np.argsort(second[order], kind="stable")]
        if directed:
            said.append("The pairs of a two-mode network have no direction, so none is kept.")
    place = np.argsort(order).astype(np.int32)
    names, source, target = [names[i] for i in order], place[source], place[target]
    rows, events = Links(source, target, counts), None
    if times is not None:
        events = Events(np.array(times, float), *rows, bool(dated), bool(clock and not dated))

    own = source == target
    loop_edges = int(counts[own].sum())
    if loop_edges and not space.loops:
        counts = np.where(own, 0, counts)
        said.append(
            f"Left out {counted(loop_edges, 'loop')} (edges from a node to itself). "
            "Turn loops on to keep them."
        )
    links = add_up(source, target, counts, len(names), space.directed)
    if not len(links.count):
        raise ReadError(
            "Every edge is a loop, and loops are left out. Turn loops on, or check the two ends."
            if loop_edges
            else "The network has no edge. At least one pair needs a count above 0."
        )
    if links.count.max() == 1:
        said.append(ALL_ONES)
    divisor = 0
    if unit is None and shared_divisor(links.count):
        # Adding a pair's two ways may have doubled the counts, so each way is looked at alone.
        divisor = shared_divisor(add_up(source, target, counts, len(names), True).count)
        doubts += [unit_doubt(divisor)] if divisor else []

    def without_edges(pairs: NodePairs | None) -> Ints:
        """Where direction is dropped, a pair with edges one way was observed."""
        if pairs is None:
            return np.zeros(0, np.int64)
        ends = place[pairs[0]], place[pairs[1]]
        return np.setdiff1d(space.key(*ends)[space.allows(*ends)], space.key(*links[:2]))

    space = replace(space, unobserved=without_edges(unobserved), withheld=without_edges(withheld))
    network = kind(
        tuple(names),
        space,
        links,
        loop_edges,
        name,
        tuple(filter(None, said)),
        tuple(filter(None, doubts)),
        distinct_titles(side_titles),
        attribute_columns(attributes, names),
        events,
        groupings=tuple(groupings),
        unit_in_doubt=divisor,
    )
    network = in_zone(network, zone, ahead)
    return network if by is None else newly_divided(network, *tidy_labels(by), rows)
