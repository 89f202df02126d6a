"""Each measure against the number of blocks."""

import plotly.graph_objects as go

from zicore.analyses.compare.captured import WIDEST
from zicore.analyses.compare.comparison import look_of
from zicore.analyses.sweep.sweeping import Sweep
from zicore.network.measures.measuring import title_of
from zicore.output.panels import Panels
from zicore.output.theme import TEAL, Chart, band, escaped, guide, log_axis, styles


def sweep_chart(result: Sweep, narrow: bool = False) -> Chart:
    table, in_use = result.to_pandas(), look_of(result.in_use).blocks.count
    keys = [*table.loc[:, "links":"lone_links"]][:-1]  # the links, and then any measures
    panels = Panels([(escaped(title_of(key)), None) for key in keys], 170, narrow)
    reach = table[keys].fillna(100).to_numpy().clip(*WIDEST)
    heights = [min(0, reach.min()), 1.05 * max(reach.max(), 110)]
    ends = [1, max(*table["blocks"], in_use)]
    traces = []
    for panel, key in enumerate(keys):
        mark = guide([in_use] * 2, heights).update(
            line_color=TEAL, line_dash="dot", name="Blocks in use", showlegend=not panel
        )
        own = [guide(ends, [100, 100]), mark]
        for name, look in styles(result.in_use.fits).items():
            steps = table[table["model"] == name].groupby("resolution")
            first = steps.head(1)
            points = go.Scatter(
                x=first["blocks"],
                y=first[key],
                mode="lines+markers",
                showlegend=not panel,
                meta={"partitions": True},
                customdata=first[["resolution", "seed"]].to_numpy().tolist(),
                hovertemplate="%{y:,.0f}% with %{x:,} blocks, at resolution %{customdata[0]}",
                **look.line,
            )
            own += [band(first["blocks"], steps[key].min(), steps[key].max(), look), points]
        traces += [trace.update(panels.axes(panel)) for trace in own]
    x = log_axis(*ends) | {"title_text": "Blocks", "tickangle": 0}
    y = {"range": heights, "ticksuffix": "%", "title_text": "Of the data's", "showgrid": True}
    how = (
        "A model matches the data at the 100% line. Each point is the first seed's partition at "
        "one resolution, and the band spans all seeds. Values past "
        f"{WIDEST[1]:g}% lie outside the figure."
    )
    drawn = panels.plots(traces, x, y)
    return Chart(drawn, how, "Each model's links and measures against the number of blocks.", table)
