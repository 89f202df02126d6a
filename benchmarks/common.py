"""What the benchmarks share: a timer, and planted networks made without zicore's own sampler."""

import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import TypeVar

import numpy as np
import pandas as pd

Result = TypeVar("Result")


def timed(work: Callable[[], Result], repeats: int = 1) -> tuple[float, Result]:
    """The median time in seconds, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return float(np.median(times)), result


class Inline(Executor):
    """Runs each task at once, so that a benchmark takes one core."""

    def submit(self, work, /, *arguments):
        future = Future()
        future.set_result(work(*arguments))
        return future


def share_with_error(outcomes) -> str:
    """The share of true outcomes, with its standard error."""
    if not len(outcomes):
        return "none"
    share = float(np.mean(np.asarray(outcomes, float)))
    return f"{share:.1%} ± {np.sqrt(share * (1 - share) / len(outcomes)):.1%}"


def planted_links(nodes: int, links: int, blocks: int, seed: int = 0) -> pd.DataFrame:
    """An edge list with unequal degrees, 80% of links inside blocks, and heavy-tailed counts."""
    random = np.random.default_rng(seed)
    size = nodes // blocks
    activity = random.lognormal(0, 0.6, size)
    draws = int(links * 1.5)
    first, second = random.choice(size, (2, draws), p=activity / activity.sum())
    block = random.integers(blocks, size=draws)
    other = np.where(random.random(draws) < 0.8, block, random.integers(blocks, size=draws))
    source, target = np.sort([block * size + first, other * size + second], axis=0)
    mean = np.sqrt(activity[first] * activity[second]) * np.where(block == other, 6, 2)
    count = 1 + random.poisson(random.gamma(1.0, mean))
    frame = pd.DataFrame({"source": source, "target": target, "count": count})
    return frame[source != target].drop_duplicates(["source", "target"]).head(links)
