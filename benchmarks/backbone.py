"""How often the backbone finds any pair in a network that was drawn from the model itself.

    python -m benchmarks.backbone [--runs N] [--models A,B] [CODE ...]

Each run draws from the model's fit to a dataset, fits the model again on the same blocks, and asks
for the significant pairs at the 5% level.
"""

import argparse

import zicore
from benchmarks.common import share_with_error

MODELS = "dcsbm,zi-dcsbm,hurdle-dcsbm,nb-dcsbm,zinb-dcsbm,latent"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("codes", nargs="*", default=["HO", "HS12"])
    parser.add_argument("--runs", type=int, default=100)
    parser.add_argument("--models", default=MODELS)
    given = parser.parse_args()
    print("| network | model | pairs found in the data | runs that find any |\n|---|---|--:|--:|")
    for code in given.codes:
        network = zicore.load_dataset(code)
        blocks = zicore.leiden_blocks(network)
        for model in given.models.split(","):
            fit = zicore.fit(network, model, blocks=blocks)
            refits = (
                zicore.fit(fit.sample(run), model, blocks=blocks) for run in range(given.runs)
            )
            share = share_with_error([len(refit.significant_pairs()) > 0 for refit in refits])
            print(f"| {code} | {model} | {len(fit.significant_pairs())} | {share} |", flush=True)


if __name__ == "__main__":
    main()
