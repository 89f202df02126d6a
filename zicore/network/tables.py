"""A network as a manifest and plain CSV tables, which give back the very same network.

This is a stored format. Each table is UTF-8 with a header, and the manifest gives its number of
rows. A node is its row in `nodes.csv`, and a part its place in the manifest, counted from 0.

| table | columns |
|---|---|
| `nodes.csv` | `name`, then `attribute 0`, `attribute 1`, …, whose titles are in the manifest |
| `edges.csv` | `source`, `target`, `count`, and any of `time`, `part` and `ahead` |
| `unobserved.csv`, `withheld.csv` | `source`, `target` |
| `pairs-0.csv`, … | `source`, `target`, `value`, for each column of the table of pairs |

Version 1 of a study has no `ahead` (a time's offset from UTC in seconds) and no `withheld.csv`,
and its manifest no `zone` and no `unit_in_doubt`.
"""

import csv
import io
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow
import pyarrow.csv as arrow

from zicore._types import Ints
from zicore.errors import ReadError
from zicore.network.core import Network, build_network
from zicore.network.links import Events, Links
from zicore.network.pair_table import PairColumn
from zicore.network.parts import Grouping, RowLabels
from zicore.network.subsets import with_parts
from zicore.network.times import DAY

_TYPES = dict.fromkeys(["source", "target", "count", "part", "ahead"], "int64")
_TYPES |= {"time": "double", "value": "double"}


def network_tables(network: Network) -> tuple[dict[str, Any], dict[str, bytes]]:
    """A manifest that is ready for JSON, and the tables by file name."""
    space, events, division = network.space, network.events, network.division
    rows = events or (division or network).linked

    def ends(keys: Ints) -> dict[str, Any]:
        return dict(zip(("source", "target"), space.from_keys(keys), strict=True))

    edges = {
        "source": rows.source,
        "target": rows.target,
        "count": rows.count,
        "time": events and events.time,
        "part": division and (events or division).part,
        "ahead": events and events.ahead,
    }
    numbers = {
        "edges.csv": {title: column for title, column in edges.items() if column is not None},
        "unobserved.csv": ends(space.unobserved),
        "withheld.csv": ends(space.withheld),
    }
    for place, column in enumerate(network.pair_columns.values()):
        numbers[f"pairs-{place}.csv"] = ends(column.keys) | {"value": column.values}
    sizes = {file: len(columns["source"]) for file, columns in numbers.items()}
    manifest = {
        "name": network.name,
        "directed": space.directed,
        "with_loops": space.loops,
        "loops": network.loops,
        "first_side": space.first_side,
        "side_titles": network.side_titles,
        "notes": network.notes,
        "doubts": network.doubts,
        "unit_in_doubt": network.unit_in_doubt,
        "attributes": list(network.node_columns),
        "times": events and ("dates" if events.dated else "clock" if events.clock else "numbers"),
        "zone": events.zone if events else "",
        "by": division and division.by,
        "parts": list(network.parts),
        "groupings": [grouping._asdict() for grouping in network.groupings],
        "pair_columns": [
            {"title": title, "levels": column.levels, "fault": column.fault}
            for title, column in network.pair_columns.items()
        ],
        "rows": {"nodes.csv": network.nodes, **sizes},
    }
    tables = {file: _numbers_csv(columns) for file, columns in numbers.items()}
    return manifest, {"nodes.csv": _nodes_csv(network), **tables}


def _node_header(attributes: int) -> list[str]:
    return ["name", *(f"attribute {place}" for place in range(attributes))]


def _nodes_csv(network: Network) -> bytes:
    text = io.StringIO()
    text.write(",".join(_node_header(len(network.node_columns))) + "\n")
    rows = zip(network.names, *network.node_columns.values(), strict=True)
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(rows)
    return text.getvalue().encode(errors="surrogatepass")


def _numbers_csv(columns: dict[str, Any]) -> bytes:
    """Arrow writes the shortest digits that read back exactly, and far faster than pandas."""
    file = io.BytesIO()
    file.write((",".join(columns) + "\n").encode())
    arrow.write_csv(pyarrow.table(columns), file, arrow.WriteOptions(include_header=False))
    return file.getvalue()


def network_from_tables(manifest: Any, tables: Mapping[str, bytes]) -> Network:
    """The inverse of `network_tables`, which trusts nothing.

    Contents that do not fit together raise a `ReadError`. An entry that is missing or of another
    type raises Python's own error, which the reader of a study turns into its message.
    """

    def table(file: str, types: dict[str, str]) -> Any:
        data = tables[file]
        found = arrow.read_csv(
            io.BytesIO(data),
            arrow.ReadOptions(use_threads=False, block_size=len(data) + 1),
            arrow.ParseOptions(newlines_in_values=True),
            arrow.ConvertOptions(column_types=types, null_values=[]),
        )
        whole = len(found) == manifest["rows"][file] and data.endswith(b"\n")
        _require(whole, f"{file} has {len(found):,} rows, and is not whole")
        return found

    def pairs(file: str) -> dict[str, Any]:
        found = table(file, _TYPES)
        columns = {title: found[title].to_numpy() for title in found.column_names}
        known = np.isin([columns["source"], columns["target"]], np.arange(len(names)))
        _require(known, f"{file} names an unknown node")
        return columns

    def keys(listed: dict[str, Any]) -> Ints:
        ends = listed["source"], listed["target"]
        _require(space.allows(*ends), "it lists an impossible pair")
        _require(np.diff(space.key(*ends)) > 0, "it lists pairs twice or out of order")
        return space.key(*ends)

    titles = _texts(manifest["attributes"])
    header = _node_header(len(titles))
    nodes = table("nodes.csv", dict.fromkeys(header, "binary"))
    names, *attributes = (
        tuple(text.decode(errors="surrogatepass") for text in nodes[title].to_pylist())
        for title in header
    )
    edges, first_side = pairs("edges.csv"), manifest["first_side"]
    rows = Links(edges["source"], edges["target"], edges["count"])
    network = build_network(
        names,
        *rows,
        directed=manifest["directed"],
        loops=manifest["with_loops"],
        name=str(manifest["name"]),
        sort=False,
        second=np.arange(len(names)) >= first_side if first_side else None,
        side_titles=manifest["side_titles"],
    )
    space, events = network.space, None
    space = replace(space, unobserved=keys(pairs("unobserved.csv")))
    _require(space.observes(*network.linked[:2]), "a link is listed as unobserved")
    if "withheld.csv" in manifest["rows"]:
        space = replace(space, withheld=keys(pairs("withheld.csv")))
    if scale := manifest["times"]:
        _require(np.isfinite(edges["time"]), "a time is no number")
        _require(abs(edges.get("ahead", 0)) < DAY, "a time zone is a day off")
        ahead, zone = edges.get("ahead"), str(manifest.get("zone", ""))
        events = Events(edges["time"], *rows, scale == "dates", scale == "clock", None, ahead, zone)
    columns = {}
    for place, entry in enumerate(manifest["pair_columns"]):
        found, levels = pairs(f"pairs-{place}.csv"), _texts(entry["levels"])
        values = found["value"]
        known = np.isin(values, range(len(levels))) if levels else ~np.isnan(values)
        _require(known, "a value of a pair is neither a number nor a category")
        columns[str(entry["title"])] = PairColumn(keys(found), values, levels, str(entry["fault"]))
    network = replace(
        network,
        space=space,
        events=events,
        loops=int(manifest["loops"]),
        notes=_texts(manifest["notes"]),
        doubts=_texts(manifest["doubts"]),
        unit_in_doubt=int(manifest.get("unit_in_doubt", 0)),
        node_columns=dict(zip(titles, attributes, strict=True)),
        pair_columns=columns,
        groupings=tuple(
            Grouping(
                str(one["title"]), int(one["values"]), float(one["apart"]), float(one["by_chance"])
            )
            for one in manifest["groupings"]
        ),
    )
    parts = _texts(manifest["parts"])
    if manifest["by"] is not None:
        part = edges["part"]
        _require(np.isin(part[space.with_edges(rows)], range(len(parts))), "an edge has no part")
        network = with_parts(network, RowLabels(str(manifest["by"]), parts, part), rows)
    _require(len(network.parts) == len(parts), "a part has no edge")
    return network


def _texts(entry: Any) -> tuple[str, ...]:
    return tuple(map(str, entry))


def _require(sound: Any, otherwise: str) -> None:
    if not np.all(sound):
        raise ReadError(f"In its network, {otherwise}.")
