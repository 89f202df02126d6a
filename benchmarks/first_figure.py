"""How long a newly started server takes to show its first figure, beside a bare Streamlit page.

python -m benchmarks.first_figure [STARTS]

The bare page has one Plotly chart. zicore starts once with no results on the disk, as after its
installation, and once with them. The three take turns, and each figure is a median.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.browser import ROOT, STREAMLIT, chromium, new_visitor, serve

DRAWN = "document.querySelector('.js-plotly-plot .bars .point')"
BARE = """
import plotly.graph_objects as go
import streamlit as st

st.plotly_chart(go.Figure(go.Bar(y=[1, 2, 3])))
"""
QUIET = "--server.address=127.0.0.1", "--browser.gatherUsageStats=false"


def until_drawn(browser, *arguments, **how):
    """From the command, in a new Chromium profile."""
    page, start = new_visitor(browser), time.perf_counter()
    with serve(*arguments, **how) as server:
        page.goto(server.url, wait_until="commit")
        page.wait_for_function(DRAWN, polling=20)
        took = time.perf_counter() - start
        page.context.close()
    return took


def seconds(browser, checkout, **variables):
    environment = os.environ | {"PYTHONPATH": str(checkout)} | variables
    return until_drawn(browser, folder=checkout, environment=environment)


def one_turn(browser):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bare.py").write_text(BARE)
        bare = until_drawn(browser, "bare.py", *QUIET, command=STREAMLIT, folder=folder)
        results = str(Path(folder, "results"))
        return [bare, *(seconds(browser, ROOT, ZICORE_RESULTS=results) for _ in range(2))]


def main(starts=5):
    with chromium() as browser:
        times = [one_turn(browser) for _ in range(int(starts))]
    print(np.round(times, 1).tolist(), file=sys.stderr)
    medians = np.median(times, axis=0)
    print("| start | first figure | times the bare page |\n|---|--:|--:|")
    for name, median in zip(("a bare page", "the first", "a later one"), medians, strict=True):
        print(f"| {name} | {median:.2f} s | {median / medians[0]:.2f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
