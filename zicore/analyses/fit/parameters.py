"""A fit's parameters by block pair."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from zicore._words import number
from zicore.models.blocks.contents import block_titles
from zicore.models.capabilities import capabilities
from zicore.models.result import Fit
from zicore.output.theme import FAINT, RAMP, Chart, escaped, figure, labels, log_axis

_MOST_BLOCKS = 40  # more cannot be told apart in a figure
_MOST_LABELLED = 11  # blocks; past this a cell is too narrow for its number
_TOO_FEW = 2  # links, or edges beyond a link's first
_WORDS = {
    "q": "q is the share of a block pair's pairs that draw a count; the others stay empty.",
    "rate": "The rate is the mean count of a pair that draws one, on a log scale.",
}


def block_heatmap(fit: Fit, column: str) -> Chart:
    """The column "q" or "rate" of the fit's block table, for the largest blocks."""
    network, table = fit.network, fit.block_table()
    numbers = table[["links", column]].reset_index()
    # Only repeated edges tell a low q from a low rate. Without them, q drifts to 1.
    thin = np.minimum(table["links"], table["edges"] - table["links"]) <= _TOO_FEW
    table["untold"] = thin & (column == "q" and capabilities(fit.model).zeros == "inflated")
    # In a two-mode network, the rows are the first side's blocks and the columns the second's.
    second = network.space.second
    rows, columns = (
        [
            fit.blocks.labels[block]
            for block in np.unique(fit.blocks.membership[side])[:_MOST_BLOCKS]
        ]
        for side in (~second, second if network.two_mode else ~second)
    )

    def square(name: str) -> Any:
        grid = table[name].astype(float).unstack().reindex(index=rows, columns=columns)
        return (grid if network.space.ordered else grid.fillna(grid.T)).to_numpy(float)

    untold, low, high = square("untold") == 1, table[column].min(), table[column].max()
    values = np.where(untold, np.nan, square(column))
    text = [[f"{value:.2f}" if value < 10 else number(value) for value in row] for row in values]
    described = block_titles(network, fit.blocks)
    cells = {
        "x": labels(columns, 12),
        "y": labels(rows, 12),
        "text": np.select([untold, np.isnan(values), values < 0.005], ["?", "", "~0"], text),
        "hovertext": [
            [
                f"{escaped(described[row], 60)}<br>{escaped(described[other], 60)}"
                for other in columns
            ]
            for row in rows
        ],
        "hovertemplate": f"%{{hovertext}}<br>{column} = %{{text}}<extra></extra>",
        "hoverongaps": False,
        "xgap": 1,
        "ygap": 1,
    }
    bar = {"title": {"text": column}, "thickness": 10, "outlinewidth": 0}
    scale = {"z": values, "zmin": 0, "zmax": 1}
    if column != "q":
        ticks, scale = log_axis(low, high), {"z": np.log10(values)}
        bar |= {"tickvals": np.log10(ticks["tickvals"]), "ticktext": ticks["ticktext"]}
    written = "%{text}" if max(len(rows), len(columns)) <= _MOST_LABELLED else None
    traces = [go.Heatmap(colorscale=RAMP, colorbar=bar, texttemplate=written, **scale, **cells)]
    how = _WORDS[column] + " A blank block pair has no edge."
    if untold.any():
        grey = np.where(untold, 0, np.nan)
        traces.append(go.Heatmap(z=grey, colorscale=[FAINT, FAINT], showscale=False, **cells))
        how += " A grey one has too few links, or too few repeated edges, to tell its q."
    if fit.blocks.count > _MOST_BLOCKS:
        how += f" These are the {_MOST_BLOCKS} largest of {fit.blocks.count:,} blocks."
    down, across = ("From block", "To block") if network.directed else ("Block", "Block")
    if network.two_mode:
        down, across = (f"Block of the {escaped(side)}" for side in network.side_titles)
    axis = {"type": "category", "showgrid": False}
    result = figure(traces, across, down, 360, xaxis=axis, yaxis=axis | {"autorange": "reversed"})
    alt = f"{column} by block pair, from {number(low)} to {number(high)}."
    return Chart(result, how, alt, numbers)
