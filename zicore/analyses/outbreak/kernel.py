"""SIR, event by event: each link's first passing contact is drawn directly (Holme, 2021)."""

import heapq
import math

import numpy as np

from zicore._jit import compiled
from zicore._types import Floats, Ints


@compiled
def arrivals(
    first_arc: Ints,
    target: Ints,
    count: Ints,
    hazard: Floats,
    lender: Ints,
    phase: Floats,
    first_row: Ints,
    time: Floats,
    edges_before: Ints,
    repeat: float,
    infectious: float,
    starts: Ints,
    random: np.random.Generator,
) -> Floats:
    """By run and node, how long after the start it was infected; infinite if it was not.

    The arcs of node i are `first_arc[i]` to `first_arc[i + 1]`. The next five arrays are by arc,
    and the three after them are those of a `Log`, with times from 0 to `repeat`. With no times,
    the contacts of an arc are a Poisson process with `count` of them in each unit of time.

    Exp(1) / `hazard` is how many contacts fail before one passes it on. With times its floor is
    geometric, so the hazard is −log(1 − chance); without them it is the chance itself.
    """
    timed = len(time) > 0
    reached = np.full((len(starts), len(first_arc) - 1), np.inf)
    for run, start in enumerate(starts):
        infected, began = reached[run], random.random() * repeat
        infected[start] = began
        queue = [(began, start)]
        while queue:
            now, node = heapq.heappop(queue)
            if now > infected[node]:  # it was reached sooner by another way
                continue
            recovery = now + infectious * random.standard_exponential()
            rounds = now // repeat
            moment = now - rounds * repeat
            rounds_left = math.ceil((recovery - now) / repeat)
            for arc in range(first_arc[node], first_arc[node + 1]):
                latest = min(recovery, infected[target[arc]])
                if latest <= now:
                    continue
                failures = random.standard_exponential() / hazard[arc]
                if not timed:
                    passed = now + failures / count[arc]
                elif failures >= count[arc] * rounds_left:
                    continue
                else:
                    low, high = first_row[lender[arc]], first_row[lender[arc] + 1]
                    lent, own = edges_before[high] - edges_before[low], count[arc]
                    row = low + np.searchsorted(time[low:high], moment, "right")
                    past = math.ceil(
                        (edges_before[row] - edges_before[low]) / lent * own - phase[arc]
                    )
                    later_rounds, contact = divmod(past + int(failures), own)
                    edge = edges_before[low] + int((contact + phase[arc]) / own * lent)
                    if lent == high - low:  # each row is one edge, as in most logs
                        row = low + edge - edges_before[low]
                    else:
                        row = low + np.searchsorted(edges_before[low:high], edge, "right") - 1
                    passed = (rounds + later_rounds) * repeat + time[row]
                if now < passed < latest:
                    infected[target[arc]] = passed
                    heapq.heappush(queue, (passed, target[arc]))
        infected -= began
    return reached
