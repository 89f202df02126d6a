"""The parts of a contrast: their curves of links against effort, and their matrices."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from zicore._types import Bools
from zicore._words import counted
from zicore.analyses.compare.matrices import matrices
from zicore.analyses.compare.pictures import Pictures, arrange
from zicore.analyses.contrast.result import Contrast
from zicore.analyses.contrast.shared_blocks import multiplex_blocks, on_shared_nodes
from zicore.models.blocks.contents import block_titles
from zicore.output import theme
from zicore.output.theme import DATA_STYLE, Chart, Style

MOST_MATRICES = 9

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_WIDE = 6  # times the common effort, past which the axis of edges is logarithmic


def curves(result: Contrast) -> Chart:
    """Each part's links against its edges, and where all of them are compared."""
    traces = []
    for place, title in enumerate(result.networks):
        colour = theme.block_marker(place)["color"]
        style = Style(theme.escaped(title), colour, _DASHES[place % len(_DASHES)])
        own = result.curves[result.curves["part"] == title]
        hover = "%{y:,.0f} links in %{x:,} edges<extra>%{fullData.name}</extra>"
        traces.append(
            go.Scatter(
                x=own["edges"], y=own["links"], mode="lines", hovertemplate=hover, **style.line
            )
        )
    most = result.curves["edges"].max()
    axis = theme.log_axis(1, most) if most > _WIDE * result.edges else {}
    figure = theme.figure(
        traces,
        "Effort, in edges" + (" (log scale)" if axis else ""),
        "Links",
        420,
        xaxis=axis,
        yaxis={"rangemode": "tozero"},
    ).add_vline(result.edges, line_color=theme.GREY, line_dash="dot")
    how = (
        "Each curve is the number of links that a part shows, on average, in so many of its edges, "
        "and ends at the whole part. A part that only runs further had more effort; one that runs "
        f"higher has more links. They are compared at the upright line, at {result.edges:,} edges."
    )
    alt = f"Links against effort for {len(traces)} parts. {result.verdict}"
    return Chart(figure, how, alt, result.curves)


class PartPictures(Pictures):
    """`panels` holds the parts, and `data` pools them."""

    @property
    def headings(self) -> list[tuple[str, Style]]:
        return [
            (f"{theme.escaped(title, 24)}: {counted(one.links, 'link')}", DATA_STYLE)
            for title, one in self.panels.items()
        ]

    def unobserved(self, panel: str) -> Bools:
        """The rows and columns of the nodes that were not in a part."""
        counts = self.panels[panel].matrix
        if not self.data.two_mode:
            counts = counts + counts.T
        return ~np.outer(counts.any(axis=1), counts.any(axis=0))

    @property
    def on_grey(self) -> str:
        return "Grey rows and columns are nodes without an edge in that part."


def part_pictures(result: Contrast) -> PartPictures:
    """The largest parts, in one node order and with blocks that all parts share. Runs igraph."""
    pooled, layers = on_shared_nodes(result.networks)
    blocks = multiplex_blocks(pooled, layers, result.seed)
    largest = sorted(layers, key=lambda title: -layers[title].edges)[:MOST_MATRICES]
    shown = {title: layer for title, layer in layers.items() if title in largest}
    titles = list(block_titles(pooled, blocks).values())
    # The first network orders the nodes, and no part has the empty title.
    whole = arrange({"": pooled} | shown, blocks, titles, result.seed)
    del whole.panels[""]
    return PartPictures(**vars(whole))


def part_matrices(pictures: PartPictures, narrow: bool = False) -> Chart:
    chart = matrices(pictures, narrow)
    chart.figure.update_traces(meta=None)  # a click must not open Explore, whose blocks differ
    how = (
        f"{chart.how_to_read} Each part is shown whole, and all share the node order and the "
        f"{counted(pictures.blocks.count, 'block')}, which were found on the parts as layers."
    )
    if len(pictures.panels) == MOST_MATRICES:
        how += f" No more than the {MOST_MATRICES} largest parts are drawn."
    return replace(chart, how_to_read=how)
