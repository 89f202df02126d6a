"""How much of each measure the main models capture on the paper's datasets, as Markdown.

python -m benchmarks.captured
"""

import pandas as pd

import zicore
from zicore.analyses.paper.printed import CODES
from zicore.network.measures.measuring import ALL_TITLES

MODELS = [
    "dcsbm",
    "zi-dcsbm",
    "zi-dcsbm:mle",
    "zi-dcsbm-node",
    "hurdle-dcsbm",
    "nb-dcsbm",
    "zinb-dcsbm",
    "zinb-dcsbm-node",
]


def percentages(code):
    network = zicore.load_dataset(code)
    result = zicore.compare(network, MODELS)
    table = result.captured()["captured"].astype(float).unstack("measure", sort=False)
    links = 100 * result.to_pandas()["expected_links"] / network.links
    return pd.concat([links.rename("Links"), table.rename(columns=ALL_TITLES)], axis=1)


def print_table(table):
    print("\n| | " + " | ".join(table.columns) + " |\n" + "|---" * (1 + len(table.columns)) + "|")
    for name, row in table.iterrows():
        print(f"| {name} | " + " | ".join(row) + " |")


def main():
    found = pd.concat({code: percentages(code) for code in CODES})
    by_model = found.groupby(level=1, sort=False)
    print_table(by_model.agg(lambda x: f"{x.median():,.0f} ({x.min():,.0f}–{x.max():,.0f})"))
    for measure in found.columns:
        print(f"\n### {measure}")
        print_table(found[measure].unstack(0).loc[MODELS, list(CODES)].map("{:,.0f}".format))


if __name__ == "__main__":
    main()
