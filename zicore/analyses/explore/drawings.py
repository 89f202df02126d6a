"""Some of a network's links, drawn as Compare draws them all: the backbone, or one node's."""

from dataclasses import replace

import numpy as np
import pandas as pd

from zicore.analyses.compare.drawings import drawings
from zicore.analyses.compare.pictures import Pictures, arrange
from zicore.models.blocks.partition import Blocks
from zicore.network import Network, with_links
from zicore.output.theme import Chart, escaped

MOST_PARTNERS = 50

_RADIUS = 0.34  # of the circle of partners in the unit square, which leaves room for their names
_LONGEST_NAME = 11


def pictures_of_links(
    title: str, links: pd.DataFrame, network: Network, blocks: Blocks, titles: list[str], seed: int
) -> Pictures:
    """`links` has the names of each `source` and `target`, and their `count`."""
    places = pd.Index(network.names).get_indexer
    source, target = places(pd.Index(links["source"])), places(pd.Index(links["target"]))
    kept = with_links(network, source, target, links["count"].to_numpy(int))
    return arrange({title: kept}, blocks, titles, seed, loose=False)


def among_partners(pictures: Pictures, node: int) -> Chart:
    """The node in the middle, and its partners on a circle, block by block."""
    partner = pictures.drawn != node
    angles = np.pi / 2 - 2 * np.pi * (np.cumsum(partner) - 0.5) / max(partner.sum(), 1)
    directions = np.column_stack([np.cos(angles), np.sin(angles)]) * partner[:, None]
    chart = drawings(replace(pictures, positions=0.5 + _RADIUS * directions), True, 330)
    names = []
    for place in np.flatnonzero(partner):
        # A name lies along its spoke, so that names cannot run into each other.
        name = pictures.data.names[pictures.drawn[place]]
        reach = _RADIUS + 0.01 + 0.008 * min(len(name), _LONGEST_NAME)
        x, y = 0.5 + reach * directions[place]
        names.append(
            {
                "text": escaped(name, _LONGEST_NAME),
                "x": x,
                "y": y,
                "xref": "x domain",
                "yref": "y domain",
                "xanchor": "center",
                "yanchor": "middle",
                "textangle": (90 - np.degrees(angles[place])) % 180 - 90,
                "font_size": 11,
                "showarrow": False,
            }
        )
    chart.figure.layout.annotations += tuple(names)
    return chart
