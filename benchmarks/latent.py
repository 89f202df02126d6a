"""The latent model against its targets, as Markdown. A miss is marked with ✗.

python -m benchmarks.latent fidelity   the ten sparse sets, and any files that are named
python -m benchmarks.latent geometry   networks with no geometry, and with a planted one
python -m benchmarks.latent speed      HS12, HS13, and 10,000 nodes with 100,000 links
"""

import argparse
import resource
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial.distance import pdist

import zicore
from benchmarks.captured import print_table
from benchmarks.common import planted_links
from tests.latent.planted import planted
from zicore.analyses.scorecard.judging import TOLERANCES
from zicore.network.measures.measuring import ALL_TITLES

CHOSEN_ON = ("HS12", "WP", "HO", "HS11", "HT09")
KEPT_APART = ("HS13", "SFHH", "WP15", "LyonSchool", "KH")
RIVAL = "zinb-dcsbm"

# On how many of the ten sets each measure should lie within its tolerance.
TARGETS = {
    "links": 10,
    "clustering": 10,
    "path_length": 10,
    "excess_kurtosis": 8,
    "spreading": 9,
    "spectral_gap": 8,
}


def scores(network, realisations):
    """The percentages captured, and the gain over the rival on five folds of held-out pairs."""
    result = zicore.compare(network, ["latent"], realisations=realisations, measures="all")
    captured = result.captured()["captured"].astype(float).droplevel("model")
    held_out = zicore.rank(network, ["latent", RIVAL], criterion="held-out").to_pandas()["held_out"]
    gain = 100 * (1 - held_out["latent"] / held_out[RIVAL])
    return pd.concat([captured[[*TARGETS, "shared_links"]], pd.Series({"gain": gain})])


def within(table):
    return (table[list(TARGETS)] - 100).abs() <= [100 * TOLERANCES[name] for name in TARGETS]


def show(title, table):
    holds = within(table).assign(shared_links=True, gain=table["gain"] > 0)
    text = table.map("{:,.0f}".format).assign(gain=table["gain"].map("{:.1f}".format))
    print(f"\n### {title}")
    marked = text.where(holds, text + " ✗")
    print_table(marked.rename(columns=ALL_TITLES | {"gain": "Held-out gain (%)"}))


def fidelity(given):
    def measured(networks):
        return pd.DataFrame({name: scores(one, given.realisations) for name, one in networks}).T

    groups = {"The design was chosen on these": CHOSEN_ON, "Kept apart": KEPT_APART}
    tables = []
    for title, codes in {} if given.only_files else groups.items():
        tables.append(measured((code, zicore.load_dataset(code)) for code in codes))
        show(title, tables[-1])
    if tables:
        ten = pd.concat(tables)
        met = {
            f"{ALL_TITLES[name]} within {TOLERANCES[name]:.0%}": (count, TARGETS[name])
            for name, count in within(ten).sum().items()
        }
        met[f"Held-out better than {RIVAL}"] = (ten["gain"] > 0).sum(), 10
        met["Held-out better by 5%"] = (ten["gain"] >= 5).sum(), 8
        print()
        for words, (count, target) in met.items():
            print(f"- {words}: {count} of 10, target {target}{' ✗' if count < target else ''}")

    files = [(path, False) for path in given.undirected] + [(path, True) for path in given.directed]
    if files:
        read = ((Path(path).stem, zicore.read_network(path, directed=way)) for path, way in files)
        show("Other networks", measured(read))


def geometry(given):
    rows = {}
    for code in CHOSEN_ON:
        null = zicore.fit(zicore.load_dataset(code), "zinb-clcm").sample(seed=1)
        result = zicore.compare(null, ["latent"], realisations=100)
        clustering = result.captured()["captured"]["clustering", "latent"]
        placed = result.fits["latent"].node_table()["x1"].any()
        rows[f"zinb-clcm of {code}"] = {
            "Clustering": f"{clustering:.0f}{'' if abs(clustering - 100) <= 10 else ' ✗'}",
            "Geometry": "found ✗" if placed else "none",
        }
    print_table(pd.DataFrame(rows).T)

    rows = {}
    for kind in ("undirected", "directed", "two-mode"):
        network, position = planted(kind, 200, decay=6.0)
        found = zicore.fit(network, "latent").node_table().filter(regex=r"^x\d").to_numpy()
        rows[kind] = {}
        for words, nodes in (("All nodes", slice(None)), ("With a link", network.degree > 0)):
            correlation = np.corrcoef(pdist(found[nodes]), pdist(position[nodes]))[0, 1]
            rows[kind][words] = f"{correlation:.3f}{'' if correlation >= 0.9 else ' ✗'}"
    print("\nThe correlation of fitted with planted distances:")
    print_table(pd.DataFrame(rows).T)


def speed(given):
    zicore.fit(zicore.load_dataset("karate"), "latent")  # compiles the kernels
    cases = {
        "HS12": (zicore.load_dataset("HS12"), 2),
        "HS13": (zicore.load_dataset("HS13"), 5),
        "10,000 nodes": (zicore.Network.from_pandas(planted_links(10_000, 100_000, 50)), 120),
    }
    rows = {}
    for name, (network, target) in cases.items():
        began, began_working = time.perf_counter(), time.process_time()
        fit = zicore.fit(network, "latent")
        took, worked = time.perf_counter() - began, time.process_time() - began_working
        rows[name] = {
            "Seconds": f"{took:.1f}{' ✗' if took > target else ''}",
            "Processor seconds": f"{worked:.1f}",
            "Target": str(target),
            "Peak MB on Linux": f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:,.0f}",
            "Converged": "yes" if fit.converged else "no ✗",
        }
    print_table(pd.DataFrame(rows).T)


def main():
    parts = {part.__name__: part for part in (fidelity, geometry, speed)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("part", choices=parts)
    parser.add_argument("--realisations", type=int, default=1_000)
    parser.add_argument("--undirected", nargs="*", default=[], metavar="FILE")
    parser.add_argument("--directed", nargs="*", default=[], metavar="FILE")
    parser.add_argument("--only-files", action="store_true", help="leave out the ten sets")
    given = parser.parse_args()
    parts[given.part](given)


if __name__ == "__main__":
    main()
