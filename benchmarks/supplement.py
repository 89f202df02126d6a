"""The timing experiments of the paper's supplement, plotted.

python -m benchmarks.supplement [FILE.png]

As there: directed networks with loops, 10 N² edges, a density uniform below 0.5, random blocks,
and 100 networks for each setting.
"""

import sys
from functools import partial

import numpy as np
from plotly.subplots import make_subplots

import zicore
from benchmarks.common import timed
from tests.browser import chromium
from zicore.output.theme import BLUE

NETWORKS = 100
NODES = (10, 25, 50, 100, 150, 200)
EXPERIMENTS = {
    "zi-DCSBM, 5 blocks": ("zi-dcsbm", "Nodes N", {n: (n, 5) for n in NODES}),
    "zi-DCSBM, 100 nodes": ("zi-dcsbm", "Blocks B", {b: (100, b) for b in (2, 5, 10, 15, 20)}),
    "Node-level zi-CLCM": ("zi-clcm-node", "Nodes N", {n: (n, 1) for n in NODES}),
}


def milliseconds(model, nodes, blocks, random):
    links = random.choice(nodes**2, max(2, round(random.uniform(0, 0.5) * nodes**2)), replace=False)
    counts = np.bincount(random.choice(links, 10 * nodes**2), minlength=nodes**2)
    network = zicore.Network.from_matrix(counts.reshape(nodes, nodes), directed=True, loops=True)
    block = random.permutation(np.arange(nodes) % blocks)
    return 1000 * timed(partial(zicore.fit, network, model, blocks=block))[0]


def main(picture):
    random = np.random.default_rng(0)
    milliseconds("zi-dcsbm", 50, 2, random)
    figure = make_subplots(1, len(EXPERIMENTS), subplot_titles=list(EXPERIMENTS))
    for column, (title, (model, axis, sizes)) in enumerate(EXPERIMENTS.items(), 1):
        times = np.array(
            [
                [milliseconds(model, *size, random) for _ in range(NETWORKS)]
                for size in sizes.values()
            ]
        )
        x, (low, first, third, high) = (
            list(sizes),
            np.quantile(times, [0.025, 0.25, 0.75, 0.975], axis=1),
        )
        print(
            f"{title}, by {axis}:",
            ", ".join(f"{n}: {t:.1f} ms" for n, t in zip(x, times.mean(1), strict=True)),
        )
        add = partial(figure.add_scatter, row=1, col=column, mode="lines", showlegend=column == 1)
        band = {"fill": "toself", "fillcolor": "rgba(53,128,216,0.2)", "line_width": 0}
        add(x=[*x, *x[::-1]], y=[*third, *first[::-1]], name="Interquartile range", **band)
        add(
            x=[*x, None, *x],
            y=[*low, None, *high],
            name="Central 95%",
            line={"color": BLUE, "dash": "dot", "width": 1},
        )
        add(x=x, y=times.mean(axis=1), name="Mean", line_color=BLUE)
        figure.update_xaxes(title_text=axis, col=column)
    figure.update_yaxes(rangemode="tozero").update_yaxes(title_text="Time to fit (ms)", col=1)
    figure.update_layout(template="simple_white", width=1100, height=360, margin={"t": 40, "b": 40})
    with chromium() as browser:
        page = browser.new_page()
        page.set_content(figure.to_html())
        page.locator(".js-plotly-plot").screenshot(path=picture)


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "docs/images/supplement-timing.png")
