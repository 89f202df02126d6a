"""Networks as edge lists and GraphML, for use as null models elsewhere."""

import io
import re
import zipfile
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import pandas as pd

from zicore.blocks.partition import Blocks
from zicore.exports.tables import csv_bytes
from zicore.models.result import Fit
from zicore.network import Network

FORMATS = {"csv": "Edge list (CSV)", "graphml": "GraphML"}

_MOST_LINKS_IN_AN_ARCHIVE = 2_000_000
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def edge_list(network: Network) -> bytes:
    """Gephi's columns. An isolated node is a loop of weight 0, so that it is not lost."""
    alone = np.array(network.names, object)[network.degree == 0]
    rows = pd.concat(
        [network.to_pandas(), pd.DataFrame({"source": alone, "target": alone, "count": 0})]
    )
    kind = "Directed" if network.directed else "Undirected"
    return csv_bytes(rows.rename(columns={"count": "weight"}).assign(type=kind))


def graphml(network: Network, blocks: Blocks) -> bytes:
    ids = [quoteattr(_NOT_IN_XML.sub("\ufffd", name)) for name in network.names]
    block = [escape(_NOT_IN_XML.sub("\ufffd", str(label))) for label in blocks.values()]
    links = zip(
        network.linked.source.tolist(),
        network.linked.target.tolist(),
        network.linked.count.tolist(),
        strict=True,
    )
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '<key id="b" for="node" attr.name="block" attr.type="string"/>',
        '<key id="w" for="edge" attr.name="weight" attr.type="long"/>',
        f'<graph edgedefault="{"directed" if network.directed else "undirected"}">',
        *(f'<node id={n}><data key="b">{b}</data></node>' for n, b in zip(ids, block, strict=True)),
        *(
            f'<edge source={ids[u]} target={ids[v]}><data key="w">{w}</data></edge>'
            for u, v, w in links
        ),
        "</graph></graphml>\n",
    ]
    return "\n".join(lines).encode()


def most_realisations(fit: Fit) -> int:
    """How many go into one archive."""
    return int(
        np.clip(_MOST_LINKS_IN_AN_ARCHIVE // (fit.expected_links + fit.network.nodes), 1, 100)
    )


def realisations_zip(fit: Fit, seeds: range, file_format: str) -> bytes:
    """`fit.sample(seed)` for each seed, a file each."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for seed in seeds:
            drawn = fit.sample(seed)
            data = edge_list(drawn) if file_format == "csv" else graphml(drawn, fit.blocks)
            archive.writestr(f"{fit.model}-seed-{seed}.{file_format}", data)
    return buffer.getvalue()
