"""A fit's parameters by block pair, and its neighbours by node."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore.blocks.partition import Blocks
from zicore.diagnostics.verdicts import number
from zicore.figures.theme import GREY, RAMP, Chart, figure, labels, log_axis, styles

_MOST_BLOCKS = 40
_MOST_NODES = 2_000
_WORDS = {
    "q": "q is the share of a block pair's pairs that can meet at all; 1 means no zero-inflation.",
    "rate": "The rate is the mean count of a pair that can meet, on a log scale.",
}


def block_heatmap(table: pd.DataFrame, column: str, blocks: Blocks, directed: bool) -> Chart:
    """The column "q" or "rate" of `Fit.block_table`, for the largest blocks."""
    kept = list(blocks.labels[:_MOST_BLOCKS])
    square = table[column].unstack().reindex(index=kept, columns=kept)
    values = (square if directed else square.fillna(square.T)).to_numpy(float)
    text = np.array([[f"{v:.2f}" if v < 10 else number(v) for v in row] for row in values])
    text = np.where(np.isnan(values), "", np.where(values < 0.005, "~0", text))
    low, high = table[column].min(), table[column].max()
    bar = {"title": {"text": column}, "thickness": 10, "outlinewidth": 0}
    scale = {"z": values, "zmin": 0, "zmax": 1}
    if column == "rate":
        axis = log_axis(low, high)
        bar |= {"tickvals": np.log10(axis["tickvals"]), "ticktext": axis["ticktext"]}
        scale = {"z": np.log10(values)}
    names = labels(kept, 12)
    heatmap = go.Heatmap(
        x=names,
        y=names,
        text=text,
        texttemplate="%{text}" if len(kept) <= 11 else None,
        colorscale=list(RAMP),
        colorbar=bar,
        xgap=1,
        ygap=1,
        hoverongaps=False,
        hovertemplate=f"blocks %{{y}} and %{{x}}<br>{column} = %{{text}}<extra></extra>",
        **scale,
    )
    titles = ("To block", "From block") if directed else ("Block", "Block")
    result = figure([heatmap], *titles, height=400, showlegend=False)
    result.update_xaxes(type="category", showgrid=False)
    result.update_yaxes(type="category", showgrid=False, autorange="reversed")
    how = _WORDS[column] + " A blank block pair has no edge."
    if blocks.count > len(kept):
        how += f" These are the {len(kept)} largest of {blocks.count:,} blocks."
    alt = f"{column} by block pair, from {number(low)} to {number(high)}."
    return Chart(result, how, alt, table[[column]].reset_index())


def neighbours(nodes: pd.DataFrame, model: str) -> Chart:
    """Observed against expected neighbours, from `Fit.node_table`."""
    suffix = "" if "neighbours" in nodes else "_out"
    table = nodes[["neighbours" + suffix, "expected_neighbours" + suffix]]
    stride = -(-len(table) // _MOST_NODES)
    shown, look = table.iloc[::stride], styles([model])[model]
    observed, expected = shown.to_numpy().T
    top = 1.05 * max(1.0, observed.max(), expected.max())
    points = go.Scatter(
        x=expected,
        y=observed,
        text=labels(shown.index),
        name=f"A node under {look.title}",
        mode="markers",
        marker={"color": look.colour, "symbol": look.symbol, "size": 7, "opacity": 0.65},
        hovertemplate="%{text}<br>%{y:,} neighbours, %{x:,.1f} expected<extra></extra>",
    )
    line = go.Scatter(
        x=[0, top], y=[0, top], mode="lines", line={"color": GREY}, name="Equal", hoverinfo="skip"
    )
    word = "out-neighbours" if suffix else "neighbours"
    result = figure([line, points], f"Expected {word}", f"Observed {word}", 360)
    how = "A node below the line has met fewer others than the model expects."
    if stride > 1:
        how += f" One node in {stride:,} is shown."
    mean_observed, mean_expected = table.mean()
    alt = (
        f"On average a node has {mean_observed:,.1f} {word}, and {mean_expected:,.1f} are expected."
    )
    return Chart(result, how, alt, table.reset_index())
