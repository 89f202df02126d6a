"""Logs whose future is known, made without any of zicore's models."""

from unittest.mock import patch

import numpy as np
import pandas as pd

from zicore import Network
from zicore.analyses.forecast import forecasts


def planted_rows(nodes=120, visits=6_000, spread=1.5, burst=1, stay=None, seed=0):
    """Nodes on a ring, where near ones meet more often and far ones never.

    A pair's rate is log-normal with `spread`; at 0 all pairs in reach are alike. A visit brings
    `burst` edges on average, in quick succession. With `stay`, each node is there for that share of
    the time only.
    """
    random = np.random.default_rng(seed)
    source, target = np.triu_indices(nodes, 1)
    distance = np.minimum(target - source, nodes - target + source) / nodes
    rate = (distance < 0.2) * np.exp(spread * (random.normal(0, 0.7, len(source)) - 12 * distance))
    pair, time = random.choice(len(rate), visits, p=rate / rate.sum()), random.random(visits)
    if stay is not None:
        arrival = random.uniform(-stay, 1, nodes)
        since = time - arrival[[source[pair], target[pair]]]
        there = ((since >= 0) & (since <= stay)).all(axis=0) | (random.random(visits) < 0.02)
        pair, time = pair[there], time[there]
    edges = random.geometric(1 / burst, len(pair))
    pair, time = np.repeat(pair, edges), np.repeat(time, edges)
    time = time + random.exponential(1e-3, len(time))
    return pd.DataFrame({"source": source[pair], "target": target[pair], "time": time})


def planted_log(**options):
    return Network.from_pandas(planted_rows(**options), time="time")


def totals_alone(network, **options):
    """The forecast without any fit, as a network past the latent model's limits gets it."""
    with patch.object(forecasts, "why_no_pairs", lambda _: "too large"):
        return forecasts.forecast(network, **options)
