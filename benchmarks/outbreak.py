"""Outbreaks: how close each model comes to real logs, and how fast the simulation is.

python -m benchmarks.outbreak accuracy [LOG ...]   by default, the nine SocioPatterns logs
python -m benchmarks.outbreak speed
"""

import statistics
import sys
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import EoN
import numba
import numpy as np
import pandas as pd

import zicore
from tests.plain_outbreak import scan
from zicore.analyses.outbreak.simulation import scenario_of, simulate

LOGS = ["HO", "WP", "HT09", "HS11", "HS12", "LyonSchool", "WP15", "HS13", "SFHH"]
DAY = 86_400
DISEASES = [(1, 3), (1, 6), (5, 3)]  # days of being infectious, and passing contacts in that time


def accuracy(*sources):
    factors = []
    for source in sources or LOGS:
        network = zicore.Study(source).network
        contacts, blocks = scenario_of(network), zicore.leiden_blocks(network)
        fits = {name: zicore.fit(network, name, blocks=blocks) for name in ("latent", "zi-dcsbm")}
        each_day = 2 * network.edges / network.nodes * DAY / contacts.repeat
        ratios = []
        for days, passing in DISEASES:
            chance = min(passing / (each_day * days), 1)
            disease = {"chance": chance, "infectious": days * DAY, "runs": 4_000}
            table = zicore.outbreak(network, fits, blocks=blocks, **disease).to_pandas()
            ratios.append(
                f"{table['size'].iloc[0]:.2f}: "
                + "/".join(f"{100 * x:.0f}" for x in table["ratio"][1:])
            )
            factors.append(np.exp(abs(np.log(table["ratio"]["latent"]))))
        print(f"{source:<12} real size: latent/zi-DCSBM in %   {'   '.join(ratios)}", flush=True)
    print(f"latent: median factor {statistics.median(factors):.3f}, worst {max(factors):.3f}")


def seconds(work):
    """Processor time, the least of three."""
    times = []
    for _ in range(3):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def on_the_data(network, chance, infectious, runs):
    scenario = scenario_of(network)._replace(chance=chance, infectious=float(infectious))
    with ThreadPoolExecutor(1) as one_core:
        return simulate([scenario], None, runs, 0, one_core)


def speed():
    network, runs = zicore.load_dataset("HS12"), 4_000
    chance = 3 / (2 * network.edges / network.nodes)
    graph = network.to_networkx()
    theirs = seconds(
        lambda: [EoN.fast_SIR(graph, chance, 1, transmission_weight="weight") for _ in range(50)]
    )
    ours = seconds(lambda: on_the_data(network.untimed, chance, 1, runs))
    print(f"without times: {theirs / 50 / (ours / runs):.0f} times as fast as EoN")

    repeat, rows = scenario_of(network).repeat, network.events
    chance, order = chance * repeat / DAY, np.argsort(rows.time)
    log = rows.time[order] - rows.time.min(), rows.source[order], rows.target[order]
    compiled, random = numba.njit(scan), np.random.default_rng(0)
    arguments = *log, network.nodes, False, repeat, chance, DAY, runs, random
    theirs = seconds(lambda: compiled(*arguments))
    ours = seconds(lambda: on_the_data(network, chance, DAY, runs))
    print(f"with times: {theirs / ours:.1f} times as fast as a compiled scan")

    first = zicore.outbreak(network)
    moved = {"chance": 0.05, "infectious": DAY, "between": 0.1, "blocks": first.blocks}
    again = seconds(lambda: zicore.outbreak(network, first.fits, **moved))
    print(f"a moved control with a what-if: {again:.2f} s of processor time")

    frame, cost = (
        pd.DataFrame({"time": rows.time, "source": rows.source, "target": rows.target}),
        [],
    )
    for copies in (1, 10):
        longer = pd.concat(
            frame.assign(time=frame["time"] + copy * repeat) for copy in range(copies)
        )
        net = zicore.Network.from_pandas(longer, time="time")

        def work(net=net):
            zicore.outbreak(net, ["dcsbm", "zi-dcsbm"], chance=chance, infectious=DAY)

        spent = seconds(work)
        tracemalloc.start()
        work()
        cost.append(np.array([spent, tracemalloc.get_traced_memory()[1]]))
        tracemalloc.stop()
    print(
        "ten times the log: {:.1f} times the time, {:.1f} times the memory".format(
            *cost[1] / cost[0]
        )
    )


if __name__ == "__main__":
    {"accuracy": accuracy, "speed": speed}[sys.argv[1]](*sys.argv[2:])
