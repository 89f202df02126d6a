"""The parts of a contrast: their curves of links against effort, and their matrices."""

from dataclasses import dataclass, replace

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
from zicore.output.theme import Chart, Style

MOST_MATRICES = 9

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_WIDE = 6  # times the common effort, past which the axis of edges is logarithmic


def part_styles(result: Contrast) -> dict[str, Style]:
    """A colour, a dash and a symbol for each part."""
    names = theme.labels(result.networks, 24)
    return {
        title: Style(name, marker["color"], _DASHES[place % len(_DASHES)], marker["symbol"])
        for place, (title, name) in enumerate(zip(result.networks, names, strict=True))
        for marker in [theme.block_marker(place)]
    }


def curves(result: Contrast) -> Chart:
    """Each part's links against its edges, and where all of them are compared."""
    traces = []
    for title, style in part_styles(result).items():
        own = result.curves[result.curves["part"] == title]
        hover = "%{y:,.0f} links in %{x:,} edges<extra>%{fullData.name}</extra>"
        traces.append(
            go.Scatter(
                x=own["edges"], y=own["links"], mode="lines", hovertemplate=hover, **style.line
            )
        )
    most, axis = int(result.curves["edges"].max()), {}
    if most > _WIDE * result.edges:
        least = result.edges / 10
        axis = theme.log_axis(least, most) | {"range": np.log10([least, 1.05 * most]).tolist()}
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


@dataclass(frozen=True, eq=False)
class PartPictures(Pictures):
    """`panels` holds the parts, and `data` pools them."""

    styles: dict[str, Style]
    absent: dict[str, Bools]
    """For each part, the cells of its matrix in which most pairs were not together there."""
    hidden: int
    """The parts for which there is no room."""

    @property
    def headings(self) -> list[tuple[str, Style]]:
        return [
            (f"{self.styles[title].title}: {counted(one.links, 'link')}", self.styles[title])
            for title, one in self.panels.items()
        ]

    def unobserved(self, panel: str) -> Bools:
        return self.absent[panel]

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
    absent = {}
    for title, layer in shown.items():
        rows, columns = (
            np.bincount(axis.bin_of_place, layer.degree[axis.nodes] > 0) == 0
            for axis in (whole.rows, whole.columns)
        )
        absent[title] = np.logical_or.outer(rows, columns)
    return PartPictures(
        **vars(replace(whole, panels={title: whole.panels[title] for title in shown})),
        styles=part_styles(result),
        absent=absent,
        hidden=len(layers) - len(shown),
    )


def part_matrices(pictures: PartPictures, narrow: bool = False) -> Chart:
    chart = matrices(pictures, narrow)
    chart.figure.update_traces(meta=None)  # a click must not open Explore, whose blocks differ
    how = (
        f"{chart.how_to_read} Each part is shown whole, and all share the node order and the "
        f"{counted(pictures.blocks.count, 'block')}, which were found on the parts as layers."
    )
    if pictures.hidden:
        how += f" These are the largest {MOST_MATRICES} of {MOST_MATRICES + pictures.hidden} parts."
    return replace(chart, how_to_read=how)
