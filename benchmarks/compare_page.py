"""How soon the Compare page answers in Chromium, on a running server.

python -m benchmarks.compare_page

Times run from the click until the figure is in the page.
"""

import time
from statistics import median

from tests.browser import choose, chromium, new_visitor, serve, settle
from zicore.datasets import CATALOGUE

FIRST_FIGURE = "document.querySelector('.js-plotly-plot')"
BARS = f"{FIRST_FIGURE}.data[0].y.bdata"


def seconds_until(page, start, condition):
    page.wait_for_function(condition, polling=20)
    return time.perf_counter() - start


def main():
    with serve() as server, chromium() as browser:
        page = new_visitor(browser)
        page.goto(server.url)
        settle(page)
        print(
            "| network, not yet cached | first figure | bars complete | log switch "
            "|\n|---|---|---|---|"
        )
        for code in ("HO", "LyonSchool", "SFHH", "HS13"):
            page.wait_for_timeout(3000)
            before = page.evaluate(BARS)
            choose(page, "Network", CATALOGUE[code].title)
            start = time.perf_counter()
            drawn = f"{FIRST_FIGURE}?.querySelector('.bars') && {BARS} != '{before}'"
            first = seconds_until(page, start, drawn)
            page.wait_for_selector("[data-test-script-state=notRunning]")
            assert page.get_by_text("Measured on 1,000 realisations").is_visible()
            bars = time.perf_counter() - start
            switches = []
            for scale in ("log", "linear") * 2:
                page.get_by_text("Log scale", exact=True).hover()
                page.wait_for_timeout(2000)
                page.mouse.down()
                start = time.perf_counter()
                page.mouse.up()
                switches.append(
                    seconds_until(
                        page, start, f"{FIRST_FIGURE}?._fullLayout?.yaxis.type == '{scale}'"
                    )
                )
            print(
                f"| {code} | {first:.2f} s | {bars:.1f} s | {median(switches):.2f} s |", flush=True
            )


if __name__ == "__main__":
    main()
