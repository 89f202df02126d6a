"""A hundred visitors at once, on a server that is started on loopback; see `waits.py`.

A class walks through the lesson and the pages that the checkout has, pausing 1 to 5 s between
clicks. One student in five uploads a broken file and a good one. One more visitor keeps a heavy
job running.
"""

import asyncio
import os
import random
import sys
import time
from contextlib import suppress

import numpy as np
import psutil

from benchmarks.common import planted_links
from benchmarks.visitor import Visitor
from tests.browser import serve
from zicore.dashboard.preparing import READY

STUDENTS = 100
DISTANCE = "How much distance matters (100% is as fitted)"
HEAVY = "dataset=LyonSchool&realisations=100000&budget=3600"


def clicks(visitor, choose, pages):
    """What a student does, one interaction at a time."""

    def slide(start, value):
        label = next(label for label in reversed(visitor.widgets) if label.startswith(start))
        if steps := visitor.options[label]:  # a slider with steps is sent the text of one
            return visitor.set(label, string_array_value={"data": [choose.choice(steps)]})
        return visitor.set(label, double_array_value={"data": [value]})

    yield visitor.open("learn")
    yield slide("What share of pairs", choose.randrange(100))
    yield visitor.click("Reveal")
    yield visitor.click("Next step")
    yield visitor.click("Next step")
    for _ in range(3):
        yield slide("Coin q", choose.randrange(1, 100) / 100)
    yield visitor.click("Reveal the best fit")
    yield visitor.click("Next step")
    yield visitor.set("What does the model know?", string_value="Groups and popularity: DCSBM")
    yield visitor.set("Add the coin (zero-inflation)", bool_value=True)
    yield visitor.click("Next step")
    yield visitor.set(
        "Chance for each contact",
        string_array_value={"data": [choose.choice(["1%", "10%", "30%"])]},
    )
    yield visitor.click("Next step")
    yield visitor.set(DISTANCE, string_array_value={"data": [choose.choice(["0%", "50%"])]})
    yield visitor.click("Next step")
    yield slide("Coin q", choose.randrange(1, 21) / 20)
    yield visitor.click("Draw again")
    if "forecast" in pages:
        yield visitor.click("Next step")
        yield slide("How many new pairs", 50 * choose.randrange(20))
        yield visitor.click("Reveal")
        yield visitor.open("forecast")
    yield visitor.open("models")
    yield visitor.open("explore")
    yield visitor.open("explore", f"from={choose.randrange(5)}&to={choose.randrange(5)}")
    yield visitor.open("explore", f"show=node&node={choose.randrange(60, 69)}")
    yield visitor.open("explore", "show=backbone")
    yield visitor.open("explain")
    yield visitor.open("")
    yield visitor.set("Log scale", bool_value=True)
    yield visitor.click("Draw new realisations")
    yield visitor.set(
        "Network", string_value=choose.choice(["HO: Hospital ward", "karate: Karate club"])
    )


async def student(url, number, times, pages):
    choose = random.Random(number)
    await asyncio.sleep(choose.uniform(0, 5))
    async with Visitor(url) as visitor:
        for click in clicks(visitor, choose, pages):
            times["bundled"].append(await click)
            await asyncio.sleep(choose.uniform(1, 5))
        assert "log=1" in visitor.query, visitor.query
        if number % 5 == 0:
            await visitor.upload("broken.gz", b"\x1f\x8b" + choose.randbytes(5000))
            assert visitor.refusals
            rows = planted_links(200, 2_000, 4, seed=number).to_csv(index=False)
            times["upload"].append(await visitor.upload("mine.csv", rows.encode()))
            assert "dataset=upload" in visitor.query
    return visitor.faults


def family(server):
    root = psutil.Process(server.process.pid)
    return [root, *root.children(recursive=True)]


def total(server, measure):
    values = []
    for process in family(server):
        with suppress(psutil.Error):
            values.append(measure(process))
    return sum(values)


async def one_class(server, turn, pages):
    times, peak = {"bundled": [], "upload": []}, 0
    before = sum(family(server)[0].cpu_times()[:2])
    async with Visitor(server.url) as hog:
        heavy = asyncio.ensure_future(hog.open("", f"{HEAVY}&seed={turn + 1}"))
        everyone = asyncio.gather(
            *(student(server.url, turn * STUDENTS + n, times, pages) for n in range(STUDENTS))
        )
        while not everyone.done():
            peak = max(peak, total(server, lambda process: process.memory_info().rss))
            await asyncio.sleep(0.5)
        assert not heavy.done(), "the heavy job should outlast the class"
        heavy.cancel()
    faults = [fault for own in everyone.result() for fault in own]
    each = (sum(family(server)[0].cpu_times()[:2]) - before) / len(times["bundled"])
    middle, high, worst = np.quantile(times["bundled"], [0.5, 0.95, 1])
    print(
        f"| {turn + 1} | {len(times['bundled'])} | {middle:.2f} s | {high:.2f} s | {worst:.1f} s | "
        f"{max(times['upload']):.1f} s | {len(faults)} | {peak / 1e9:.2f} GB | "
        f"{1000 * each:.0f} ms |",
        flush=True,
    )
    return high, faults


def classes(checkout, count, prepared=False):
    """For each class in turn, the time within which 95% of its clicks are answered."""
    pages = [page.stem for page in (checkout / "pages").glob("*.py")]
    print(f"\n{checkout}\n")
    print(
        "| class | interactions | median | 95% | slowest | slowest upload | errors | peak memory "
        "| server time a click |"
    )
    print("|---" * 9 + "|")
    flags, environment = ["--prepare"] * prepared, os.environ | {"PYTHONPATH": str(checkout)}
    with serve(*flags, folder=checkout, environment=environment) as server:
        while prepared and READY not in (log := server.log.read_text()):
            assert "could not be prepared" not in log, log
            time.sleep(1)
        results = [asyncio.run(one_class(server, turn, pages)) for turn in range(count)]
        faults = [fault for _, own in results for fault in own]
        time.sleep(3)
        before = total(server, lambda process: sum(process.cpu_times()[:2]))
        time.sleep(2)
        busy = (total(server, lambda process: sum(process.cpu_times()[:2])) - before) / 2
        print(
            f"\nThree seconds after the last visitor left, {max(busy, 0):.0%} of a core is in use."
        )
        log = server.log.read_text()
        if faults or "Traceback" in log or server.process.poll() is not None:
            sys.exit("\n".join([*faults, log]))
        print(*(line for line in log.splitlines() if READY in line))
    return [high for high, _ in results]
