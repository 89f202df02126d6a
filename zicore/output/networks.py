"""Networks as edge lists and GraphML, for use as null models elsewhere."""

import io
import re
import zipfile
from datetime import datetime, timedelta, timezone
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import pandas as pd

from zicore._types import Progress, no_progress
from zicore.errors import LimitError
from zicore.models.blocks.partition import Blocks
from zicore.models.result import Fit
from zicore.network import Network
from zicore.network.times import events_of, has_dates
from zicore.output.tables import csv_bytes, csv_text
from zicore.readers.options import REALISATION, SIDE_COLUMNS

FORMATS = {"csv": "Edge list (CSV)", "graphml": "GraphML"}

_MOST_LINKS_IN_AN_ARCHIVE = 2_000_000
_MOST_ROWS_IN_A_LOG = 20_000_000
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ENTITIES = {"\r": "&#13;", "\n": "&#10;", "\t": "&#9;", '"': "&quot;"}


def _rows(fit: Fit, seed: int, times: bool) -> pd.DataFrame:
    return (_log_table if times else _edge_table)(fit.sample(seed, times=times))


def edge_list(network: Network) -> bytes:
    return csv_bytes(_edge_table(network))


def _edge_table(network: Network) -> pd.DataFrame:
    """Gephi's columns, and the titles of the sides if there are two.

    An isolated node gets a row of weight 0, so that it is not lost: a loop, or in a two-mode
    network a pair with the first node of the other side.
    """
    names, source = np.array(network.names, object), np.flatnonzero(network.degree == 0)
    target, sides = source, {}
    if network.two_mode:
        first_side = network.space.first_side
        second = source >= first_side
        source, target = np.where(second, 0, source), np.where(second, source, first_side)
        sides = dict(zip(SIDE_COLUMNS, network.side_titles, strict=True))
    alone = pd.DataFrame({"source": names[source], "target": names[target], "count": 0})
    rows = pd.concat([network.to_pandas(), alone]).rename(columns={"count": "weight"})
    return rows.assign(type="Directed" if network.directed else "Undirected", **sides)


def _log_table(network: Network) -> pd.DataFrame:
    """A row for each edge. Further columns say only what a reader could not assume."""
    events = events_of(network)
    times: Any = np.char.mod("%.15g", events.time).astype(object)
    if has_dates(events):
        ahead = events.local(events.time) - events.time
        zones = {offset: timezone(timedelta(seconds=offset)) for offset in {*ahead.tolist()}}
        moments = map(datetime.fromtimestamp, events.time.tolist(), map(zones.get, ahead.tolist()))
        times = np.array([str(moment) for moment in moments], object)
    names, rows = np.array(network.names, object), np.repeat(np.arange(len(times)), events.count)
    log = {
        "time": times[rows],
        "source": names[events.source[rows]],
        "target": names[events.target[rows]],
    }
    further = dict(zip(SIDE_COLUMNS, network.side_titles, strict=True)) if network.two_mode else {}
    return pd.DataFrame(log | ({"type": "Directed"} if network.directed else further))


def graphml(network: Network, blocks: Blocks) -> bytes:
    """igraph reads a node's `name` and `type`, and NetworkX its id and `bipartite`.

    The nodes' own attributes follow, as text. An empty value is left out.
    """
    names = [_NOT_IN_XML.sub("\ufffd", name) for name in network.names]
    columns, kinds = {"block": list(map(str, blocks.values())), "name": names}, {}
    if network.two_mode:
        sides = network.space.second.astype(int).tolist()
        columns["bipartite"] = list(map(str, sides))
        columns["type"] = [("false", "true")[side] for side in sides]
        columns["side"] = [network.side_titles[side] for side in sides]
        kinds = {"bipartite": "int", "type": "boolean"}
    columns = _with_attributes(columns, network)
    ids = list(map(quoteattr, names))
    nodes = (
        "".join(f'<data key="n{key}">{_text(text)}</data>' for key, text in enumerate(row) if text)
        for row in zip(*columns.values(), strict=True)
    )
    links = zip(*(column.tolist() for column in network.linked), strict=True)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'<key id="n{key}" for="node" attr.name="{_text(title)}" '
            f'attr.type="{kinds.get(title, "string")}"/>'
            for key, title in enumerate(columns)
        ),
        '<key id="w" for="edge" attr.name="weight" attr.type="long"/>',
        f'<graph edgedefault="{"directed" if network.directed else "undirected"}">',
        *(f"<node id={node}>{data}</node>" for node, data in zip(ids, nodes, strict=True)),
        *(
            f'<edge source={ids[u]} target={ids[v]}><data key="w">{w}</data></edge>'
            for u, v, w in links
        ),
        "</graph></graphml>\n",
    ]
    return "\n".join(lines).encode()


def _text(value: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", value), _ENTITIES)


def _with_attributes(own: dict[str, list[str]], network: Network) -> dict[str, list[str]]:
    """An attribute is retitled if a column has its title, or it would pass for names."""
    columns = dict(own)
    for title, values in network.node_columns.items():
        while title in columns or title.lower() in ("name", "label"):
            title += " (attribute)"
        columns[title] = list(values)
    return columns


def how_many_fit(fit: Fit, rows: int, times: bool = False) -> int:
    """The realisations whose nodes and links, or edges if timed, take so many rows."""
    if times and fit.expected_edges > _MOST_ROWS_IN_A_LOG:
        raise LimitError(
            f"A log has a row for each edge, and at most {_MOST_ROWS_IN_A_LOG:,}. If the counts "
            "are durations, set a larger unit."
        )
    each = fit.expected_edges if times else fit.expected_links + fit.network.nodes
    return max(1, int(rows // each))


def most_realisations(fit: Fit) -> int:
    """How many go into one archive on a page."""
    return min(how_many_fit(fit, _MOST_LINKS_IN_AN_ARCHIVE), 100)


def realisations_csv(
    fit: Fit, seeds: range, progress: Progress = no_progress, times: bool = False
) -> str:
    """`fit.sample(seed)` for each seed in one edge list, whose last column counts them from 1."""
    parts = []
    for number, seed in enumerate(seeds, 1):
        rows = _rows(fit, seed, times)
        text = csv_text(rows if times and len(seeds) == 1 else rows.assign(**{REALISATION: number}))
        parts.append(text if number == 1 else text.partition("\n")[2])
        progress(number / len(seeds))
    return "".join(parts)


def realisations_zip(
    fit: Fit, seeds: range, file_format: str, progress: Progress = no_progress, times: bool = False
) -> bytes:
    """`fit.sample(seed)` for each seed, a file each.

    An edge list has no place for the nodes' attributes, so any of those follow in `nodes.csv`.
    """
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = b"Networks drawn from a fitted model. They do not anonymise the data."
        for done, seed in enumerate(seeds, 1):
            if file_format == "csv":
                data = csv_bytes(_rows(fit, seed, times))
            else:
                data = graphml(fit.sample(seed), fit.blocks)
            archive.writestr(f"{fit.model}-seed-{seed}.{file_format}", data)
            progress(done / len(seeds))
        if file_format == "csv" and fit.network.node_columns:
            nodes = _with_attributes({"id": list(fit.network.names)}, fit.network)
            archive.writestr("nodes.csv", csv_bytes(pd.DataFrame(nodes)))
    return buffer.getvalue()
