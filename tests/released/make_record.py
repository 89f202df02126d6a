"""Record a release: its numbers, and files that it exported.

    PYTHONPATH=<a checkout of the release> python tests/released/make_record.py <its commit>

The exports go to a folder named after the commit, and stay. `numbers/` is
replaced, and so holds the newest release's. The exports are made by that release's own modules.
"""

import json
import sys
from pathlib import Path

import numpy as np
import observe
import pandas as pd

import zicore
from zicore.output import networks
from zicore.output.tables import csv_bytes

HERE = Path(__file__).parent
DRAWS = 300
ODD = ["=1+1", "<b>x</b>", "Åre 東京", "007", "7", "NA", "-1", "#1", 'say "hi", twice', "a;b"]


def exported_networks():
    counts = np.random.default_rng(1).poisson(1.5, (len(ODD), len(ODD)))
    counts[-2] = counts[:, -2] = 0
    yield "karate", zicore.load_dataset("karate")
    yield "odd-names", zicore.Network.from_matrix(counts, ODD, directed=False)
    yield "odd-names-directed", zicore.Network.from_matrix(counts, ODD, directed=True)
    # No source is a target in these two, and they are one-mode all the same.
    one_way = np.zeros((12, 12), int)
    one_way[:5, 5:] = np.random.default_rng(2).poisson(3, (5, 7))
    names = [f"plant {n}" for n in range(5)] + [f"wasp {n}" for n in range(7)]
    yield "one-way", zicore.Network.from_matrix(one_way, names, directed=True)
    yield "two-camps", zicore.Network.from_matrix(one_way + one_way.T, names, directed=False)
    # Each side has a node without edges, and one name stands on both sides.
    visits = pd.DataFrame(one_way[:6, 4:], [*ODD[:5], "bare"], ["idle", *ODD[4:], "wasp"])
    visits = visits.rename_axis(index="plant", columns="visitor")
    yield "two-mode", zicore.Network.from_matrix(visits, two_mode=True)
    yield "loops", zicore.Network.from_matrix(counts, ODD, directed=True, loops=True)


def exports(folder):
    folder.mkdir(parents=True, exist_ok=True)
    held = {}
    for name, network in exported_networks():
        fit = zicore.fit(network)
        files = {
            f"{name}.csv": networks.edge_list(network),
            f"{name}.graphml": networks.graphml(network, fit.blocks),
            f"{name}-blocks.csv": csv_bytes(fit.blocks.to_pandas()),
            f"{name}-nodes.csv": csv_bytes(fit.node_table().reset_index()),
        }
        for file, data in files.items():
            (folder / file).write_bytes(data)
        blocks = {node: str(block) for node, block in fit.blocks.items()}
        held[name] = {"network": observe.content(network), "blocks": blocks}
        if network.with_loops:
            held[name]["options"] = {"loops": True}
    return held


def spread(values):
    """The size, mean, standard deviation and kurtosis of a sample."""
    values = np.array(values, float)
    kurtosis = ((values - values.mean()) ** 4).mean() / values.var() ** 2 if values.std() else 3
    return [len(values), *(float(f"{x:.8g}") for x in (values.mean(), values.std(), kurtosis))]


def numbers(name):
    network = observe.load(name)
    blocks = zicore.leiden_blocks(network)
    comparison = zicore.compare(network, blocks=blocks, realisations=DRAWS, seed=1)
    drawn = observe.draws(network, blocks, DRAWS, 1_000) | observe.ensembles(comparison)
    found = {
        "networks": observe.digest(network),
        "blocks": {"modularity": blocks.modularity, "labels": list(blocks.values())},
        "likelihoods": observe.likelihoods(network, blocks),
        "comparison": observe.computed(comparison),
        "draws": {key: spread(values) for key, values in drawn.items()},
    }
    if network.nodes < 40:
        found["search"] = sorted(observe.found_by_likelihood(network, seed) for seed in range(20))
    return found


def write(folder, name, record):
    """One entry a line, so that a change shows in a diff."""
    lines = [f" {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items()]
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    (HERE / folder / f"{name}.json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    release = sys.argv[1]
    write(release, "exports", exports(HERE / release / "files"))
    records = {name: numbers(name) for name in observe.NETWORKS}
    for kind in records["karate"]:
        write("numbers", kind, {name: one[kind] for name, one in records.items() if kind in one})
