"""How long a newly started server takes to show its first figure, in a new Chromium profile.

python -m benchmarks.first_figure [OTHER_CHECKOUT]

Another checkout takes turns with this one. Each time is the median of three starts.
"""

import os
import sys
import time

import numpy as np

from tests.browser import ROOT, chromium, new_visitor, serve

STARTS = 3
DRAWN = "document.querySelector('.js-plotly-plot .bars .point')"


def one_start(browser, checkout):
    page, start = new_visitor(browser), time.perf_counter()
    with serve(folder=checkout, environment=os.environ | {"PYTHONPATH": str(checkout)}) as server:
        listening = time.perf_counter()
        page.goto(server.url, wait_until="commit")
        page.wait_for_function(DRAWN, polling=20)
        end = time.perf_counter()
        page.context.close()
    return end - start, end - listening


def main():
    checkouts = [ROOT, *sys.argv[1:2]]
    with chromium() as browser:
        times = [[one_start(browser, one) for one in checkouts] for _ in range(STARTS)]
    print("| checkout | from the command | from the first request |\n|---|--:|--:|")
    for checkout, (command, request) in zip(checkouts, np.median(times, axis=0), strict=True):
        print(f"| {checkout} | {command:.1f} s | {request:.1f} s |")


if __name__ == "__main__":
    main()
