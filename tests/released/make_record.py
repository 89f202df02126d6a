"""Record a release: its interface, its numbers, and files that it exported.

    PYTHONPATH=<a checkout of the release> python tests/released/make_record.py

The record here is that of 765c3d0. The exports are made by that release's own modules.
"""

import json
from pathlib import Path

import numpy as np
import observe

import zicore
from zicore.exports import networks
from zicore.exports.tables import csv_bytes

HERE = Path(__file__).parent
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


def exports():
    (HERE / "files").mkdir(exist_ok=True)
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
            (HERE / "files" / file).write_bytes(data)
        blocks = {node: str(block) for node, block in fit.blocks.items()}
        held[name] = {"network": observe.content(network), "blocks": blocks}
    return held


def write(name, record):
    """One entry a line, so that a change shows in a diff."""
    lines = [f" {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items()]
    (HERE / "record" / f"{name}.json").write_text(
        "{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8"
    )


if __name__ == "__main__":
    commands = observe.COMMANDS
    write("signatures", observe.signatures())
    write("members", observe.members())
    write("flags", {command: observe.flags(command) for command in commands})
    printing = [command for command, arguments in commands.items() if arguments is not None]
    write("json_keys", {command: observe.json_keys(command) for command in printing})
    write("exports", exports())
    for numbers in (observe.seeded, observe.likelihoods, observe.comparison):
        write(numbers.__name__, {name: numbers(name) for name in observe.NETWORKS})
