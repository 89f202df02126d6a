"""SIR by a plain scan of all contacts in their order, to check the simulation against."""

import numpy as np


def scan(time, source, target, nodes, directed, repeat, chance, infectious, runs, random):
    """The share that each run reaches. The rows are single contacts, in order of time."""
    sizes = np.zeros(runs)
    for run in range(runs):
        since, until = np.full(nodes, np.inf), np.full(nodes, np.inf)
        first, began = random.integers(0, nodes), random.random() * repeat
        since[first], until[first] = began, began + random.exponential(infectious)
        last, row, offset = until[first], np.searchsorted(time, began), 0.0
        while True:
            if row == len(time):
                row, offset = 0, offset + repeat
            now, giver, taker = time[row] + offset, source[row], target[row]
            if now >= last:
                break
            if not directed and since[giver] == np.inf:
                giver, taker = taker, giver
            if since[giver] < now < until[giver] and since[taker] == np.inf:  # noqa: SIM102
                if random.random() < chance:
                    since[taker], until[taker] = now, now + random.exponential(infectious)
                    last = max(last, until[taker])
            row += 1
        sizes[run] = np.isfinite(since).mean()
    return sizes
