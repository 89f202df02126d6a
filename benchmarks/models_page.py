"""How soon the Models page answers in Chromium, on a running server that has not seen HS12.

python -m benchmarks.models_page [ANOTHER_CHECKOUT …]

Times run from the opening of the address. In brackets is the processor time that the server and
its workers have used by then, which a busy machine hardly changes.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import psutil

from benchmarks.captured import print_table
from tests.browser import ROOT, chromium, new_visitor, serve, settle

MARKS = {"first scorecard": "stand in for this network"}


def processor_seconds(server):
    """Workers that have ended are included."""
    own = psutil.Process(server.process.pid)
    return sum(sum(process.cpu_times()[:4]) for process in (own, *own.children(recursive=True)))


def times(browser, folder):
    own = {"PYTHONPATH": str(folder)}
    with (
        tempfile.TemporaryDirectory() as empty,  # so that no result is on disk yet
        serve(folder=folder, environment=os.environ | own | {"ZICORE_RESULTS": empty}) as server,
    ):
        page = new_visitor(browser)
        page.goto(f"{server.url}/models?dataset=karate")  # starts the workers
        settle(page)
        start, worked, seen = time.perf_counter(), processor_seconds(server), {}
        page.goto(f"{server.url}/models?dataset=HS12")
        while "complete" not in seen:
            page.wait_for_timeout(200)
            text = page.inner_text("body")
            reached = [name for name, words in MARKS.items() if words in text]
            if reached and page.locator("[data-test-script-state=notRunning]").count():
                reached.append("complete")
            for name in set(reached) - seen.keys():
                took, used = time.perf_counter() - start, processor_seconds(server) - worked
                seen[name] = f"{took:.1f} s ({used:.1f} s)"
        page.context.close()
    return seen


def main():
    folders = [ROOT, *(Path(folder).resolve() for folder in sys.argv[1:])]
    with chromium() as browser:
        found = {folder.name: times(browser, folder) for folder in folders}
    print_table(pd.DataFrame(found).fillna("never"))


if __name__ == "__main__":
    main()
