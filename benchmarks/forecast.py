"""The forecast against its targets, as Markdown. Nothing after a cut reaches the forecast.

python -m benchmarks.forecast logs        nine contact logs, cut after a quarter and after half
python -m benchmarks.forecast cuts        the same logs at 108 other cuts, half of them backwards
python -m benchmarks.forecast counts      the same logs without their times, for the lower bound
python -m benchmarks.forecast files A B   the logs in these files, cut like the nine
python -m benchmarks.forecast thinned A   the networks in these files, thinned at random
python -m benchmarks.forecast simulated   planted logs, with and without bursts and newcomers
python -m benchmarks.forecast speed       HS12 with its backtest, and the totals of large logs
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse, stats

import zicore
from benchmarks.captured import print_table
from tests.forecasting.planted import planted_log, totals_alone
from zicore.analyses.forecast.forecasts import forecast
from zicore.analyses.forecast.periods import log_of
from zicore.analyses.forecast.rivals import rivals_of
from zicore.analyses.forecast.split import split_at_random, split_in_time

LOGS = ("HS13", "SFHH", "HS12", "WP", "WP15", "HS11", "LyonSchool", "HT09", "HO")
SHARES = (0.25, 0.5)
# The share of a log that is seen, and the share at which the forecast ends.
OTHER_CUTS = ((0.18, 1), (0.33, 1), (0.6, 1), (0.15, 0.6), (0.3, 0.6))
METHODS = ("forecast", "Chao2", "Chao1", "dcsbm", "zi-dcsbm")


def time_at(network, share):
    log = log_of(network)
    return log.time[np.searchsorted(np.cumsum(log.edges), int(share * network.edges))]


def cut(network, share):
    return split_in_time(network, time_at(network, share))


def chao(seen, units, effort):
    """The extrapolation of Chao et al. (2014), from how often each link was seen."""
    once, twice = (seen == 1).sum(), (seen == 2).sum()
    unseen = (units - 1) / units * (once**2 / (2 * twice) if twice else once * (once - 1) / 2)
    if not unseen:
        return 0.0
    return unseen * (1 - (1 - once / (once + units * unseen)) ** (units * (effort - 1)))


def totals(split, result=None):
    """Each method's new links as a percentage of those that followed, and the interval's fate."""
    earlier, effort = split.earlier, split.effort
    result = result or totals_alone(earlier, effort=effort, independent=True)
    actual = split.whole.links - earlier.links
    said = {
        "forecast": result.new_links,
        "Chao1": chao(earlier.linked.count, earlier.edges, effort),
    }
    if log := log_of(earlier):
        seen = np.bincount(np.unique(4 * log.link + log.periods(4)) // 4)
        said["Chao2"] = chao(seen, 4, effort)
    low, high = result.totals.coverage_interval
    return (
        {"followed": actual}
        | {name: 100 * max(links, 0.5) / max(actual, 0.5) for name, links in said.items()}
        | {"held": round(result.low) <= actual <= result.high + 0.5}
        | {"high ÷ low": result.high / max(result.low, 0.5)}
        | {"coverage": result.coverage, "coverage that followed": split.coverage}
        | {"coverage held": low <= split.coverage <= high}
    )


def auc(score, met):
    return stats.mannwhitneyu(score[met], score[~met]).statistic / (met.sum() * (~met).sum())


def everything(split):
    """Also the paper's models, and the single pairs against two simple rivals."""
    earlier = split.earlier
    result = forecast(earlier, effort=split.effort)
    row, pairs = totals(split, result), result.pairs()
    rivals = rivals_of(split, np.array([split.effort]), 0).new_links
    row |= {name: 100 * links[0] / max(row["followed"], 0.5) for name, links in rivals.items()}
    source, target = (pd.Index(earlier.names).get_indexer(pairs[end]) for end in pairs.columns[:2])
    met, chance = split.met(source, target), pairs["chance"].to_numpy()
    if met.all() or not met.any():
        return row
    linked = ((earlier.to_matrix() + earlier.to_matrix().T) > 0).astype(float)
    allocation = (linked @ sparse.diags_array(1 / linked.sum(axis=1)) @ linked).toarray()
    # The one rate is the true one, which no forecast could have known.
    scores = [np.log(np.where(met, p, 1 - p)).sum() for p in (chance, met.mean())]
    return row | {
        "AUC": auc(chance, met),
        "AUC of resource allocation": auc(allocation[source, target], met),
        "log score gain (%)": 100 * (1 - scores[0] / scores[1]),
    }


def show(rows, each=True):
    table = pd.DataFrame.from_dict(rows, orient="index")
    if each:
        print_table(table.round(2).astype(str))
    off = np.log(table[[name for name in METHODS if name in table]].clip(lower=0.01) / 100).abs()
    print(f"\n{len(table)} cases. The median factor off:", np.exp(off.median()).round(3).to_dict())
    print(f"The median forecast is {table['forecast'].median():.0f}% of what followed.")
    for rival in off.columns[1:]:
        print(f"Closer than {rival} in {(off['forecast'] < off[rival]).sum()}.")
    print(f"The interval held in {table['held'].sum()}, at {table['high ÷ low'].median():.2f}.")
    missed = (table["coverage"] - table["coverage that followed"]).abs().mean()
    print(
        f"The coverage is off by {missed:.3f}; its interval held in {table['coverage held'].sum()}."
    )
    if "AUC" in table:
        print("The median AUC:", table.filter(like="AUC").median().round(3).to_dict())
        gain = table["log score gain (%)"].dropna()
        print(f"A better log score in {(gain > 0).sum()} of {len(gain)}, by {gain.median():.1f}%.")


def both_cuts(networks, measure):
    splits = ((one.name, share, cut(one, share)) for one in networks for share in SHARES)
    show({f"{name}, {share:.0%}": measure(split) for name, share, split in splits if split})


def logs(given):
    both_cuts(map(zicore.load_dataset, LOGS), totals if given.totals else everything)


def files(given):
    both_cuts(read(given), totals if given.totals else everything)


def read(given):
    return (zicore.read_network(path, directed=given.directed or None) for path in given.files)


def cuts(given):
    rows = {}
    for code in LOGS:
        forwards = zicore.load_dataset(code)
        backwards = replace(forwards, events=replace(forwards.events, time=-forwards.events.time))
        plans = [(forwards, *one) for one in OTHER_CUTS]
        plans += [(backwards, *one) for one in (*OTHER_CUTS, *((share, 1) for share in SHARES))]
        for network, share, end in plans:
            whole = network.between(None, time_at(network, end))
            rows[len(rows)] = totals(split_in_time(whole, time_at(network, share)))
    show(rows, each=False)


def counts(given):
    rows = {}
    for network in map(zicore.load_dataset, LOGS):
        for share in SHARES:
            split = cut(network, share)
            earlier, effort = split.earlier.untimed, split.effort
            result = totals_alone(earlier, effort=effort, independent=True)
            followed = split.whole.links - earlier.links
            rows[f"{network.name}, {share:.0%}"] = {
                "at least": result.low,
                "followed": followed,
                "the bound held": result.low <= followed,
                "an upper end would have held": followed <= result.high,
            }
    print_table(pd.DataFrame.from_dict(rows, orient="index").round().astype(str))


def thinned(given):
    random, rows = np.random.default_rng(0), {}
    for network in read(given):
        for share in SHARES:
            for draw in range(given.draws):
                split = split_at_random(network, random, share)
                rows[f"{network.name}, {share:.0%}, {draw}"] = totals(split)
    show(rows, each=given.draws == 1)


def simulated(given):
    kinds = {
        "independent edges, equal rates": {"spread": 0},
        "independent edges, unequal rates": {},
        "bursts": {"burst": 8},
        "bursts, and nodes that come and go": {"burst": 8, "stay": 0.4},
    }
    for title, options in kinds.items():
        print(f"\n### {title}")
        made = [planted_log(seed=seed, **options) for seed in range(given.draws)]
        show(dict(enumerate(totals(cut(one, share)) for one in made for share in SHARES)), False)


def speed(given):
    def seconds(network):
        start = time.process_time()
        forecast(network)
        return f"{time.process_time() - start:.2f} s of processor time"

    school = zicore.load_dataset("HS12")
    print("HS12, with loading the compiled code:", seconds(school))
    print("HS12 again:", seconds(school))
    random = np.random.default_rng(0)
    for rows in (500_000, 5_000_000):
        source = random.integers(rows // 10, size=rows)
        log = {"source": source, "target": source + random.zipf(1.5, rows) % 1000}
        frame = pd.DataFrame(log | {"time": random.random(rows)})
        print(f"{rows:,} rows:", seconds(zicore.Network.from_pandas(frame, time="time")))


if __name__ == "__main__":
    parts = {one.__name__: one for one in (logs, cuts, counts, files, thinned, simulated, speed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--directed", action="store_true", help="read the files as directed")
    parser.add_argument("--totals", action="store_true", help="skip the fits and single pairs")
    parser.add_argument("--draws", type=int, default=10)
    arguments = parser.parse_args()
    parts[arguments.part](arguments)
