"""How soon the Models page answers in Chromium, on a running server that has not seen HS12.

python -m benchmarks.models_page

Times run from the opening of the address.
"""

import time

import psutil

from tests.browser import chromium, new_visitor, serve, settle

MARKS = {
    "ranking by BIC": "in BIC|by BIC",
    "first scorecard": "predicts unseen pairs",
    "first test": "A likelihood-ratio test",
}


def processor_seconds(server):
    """Of the server and its workers, those that have ended included."""
    own = psutil.Process(server.process.pid)
    return sum(sum(process.cpu_times()[:4]) for process in (own, *own.children(recursive=True)))


def main():
    with serve() as server, chromium() as browser:
        page = new_visitor(browser)
        page.goto(f"{server.url}/models?dataset=karate")  # starts the workers
        settle(page)
        start, worked, seen = time.perf_counter(), processor_seconds(server), {}
        page.goto(f"{server.url}/models?dataset=HS12")
        while "complete" not in seen:
            page.wait_for_timeout(200)
            done = page.locator("[data-test-script-state=notRunning] h1").count()
            text, now = page.inner_text("body"), time.perf_counter() - start
            for name, words in MARKS.items():
                if any(option in text for option in words.split("|")):
                    seen.setdefault(name, now)
            if done and "first test" in seen:
                seen["complete"] = now
        seen["processor time"] = processor_seconds(server) - worked
    print("| Models page on HS12 | seconds |\n|---|--:|")
    for name, seconds in seen.items():
        print(f"| {name} | {seconds:.1f} |")


if __name__ == "__main__":
    main()
