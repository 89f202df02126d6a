"""How long a newly started server takes to show its first figure, in a new Chromium profile.

python -m benchmarks.first_figure [OTHER_CHECKOUT]

Another checkout takes turns with this one. Each time is the median of three starts. Processor
time is that of the server, its workers and the browser, and suffers less from a busy machine.
"""

import os
import sys
import time
from contextlib import suppress

import numpy as np
import psutil

from tests.browser import ROOT, chromium, new_visitor, serve

STARTS = 3
DRAWN = "document.querySelector('.js-plotly-plot .bars .point')"


def processor_time():
    """Of each living process that this one started."""
    times = {}
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            times[process.pid] = sum(process.cpu_times()[:2])
    return times


def one_start(browser, checkout):
    page, before, start = new_visitor(browser), processor_time(), time.perf_counter()
    with serve(folder=checkout, environment=os.environ | {"PYTHONPATH": str(checkout)}) as server:
        listening = time.perf_counter()
        page.goto(server.url, wait_until="commit")
        page.wait_for_function(DRAWN, polling=20)
        end = time.perf_counter()
        used = sum(now - before.get(pid, 0) for pid, now in processor_time().items())
        page.context.close()
    return end - start, end - listening, used


def main():
    checkouts = [ROOT, *sys.argv[1:2]]
    with chromium() as browser:
        times = [[one_start(browser, one) for one in checkouts] for _ in range(STARTS)]
    print("| checkout | from the command | from the first request | processor time |")
    print("|---|--:|--:|--:|")
    for checkout, medians in zip(checkouts, np.median(times, axis=0), strict=True):
        print(f"| {checkout} |", *(f"{seconds:.1f} s |" for seconds in medians))


if __name__ == "__main__":
    main()
