"""Whether the errors of `Fit.effects` can be trusted, and how long they take.

python -m benchmarks.effects size [CODE ...] [--runs N]    random labels on real networks
python -m benchmarks.effects planted [--runs N]            coverage and power
python -m benchmarks.effects speed FOLDER                  the folder of the *_pairs.csv files
"""

import argparse
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import special

import zicore
from benchmarks.common import Inline, share_with_error, timed

MODELS = "clcm,hurdle-clcm,zi-clcm,zinb-clcm"
COVARIATES = ["same(label)", "difference(number)"]


def labelled(links, names, random):
    """The network, with two or three labels and a normal number dealt to its nodes at random."""
    labels = random.integers(random.integers(2, 4), size=len(names))
    table = pd.DataFrame({"label": labels, "number": random.normal(size=len(names))}, names)
    return zicore.Network.from_pandas(links, attributes=table), table


def size(given):
    """How often an effect of a random attribute is called significant at the 5% level."""
    rows = []
    for code in given.more or ["HO", "WP", "HT09", "KH"]:
        source = zicore.load_dataset(code)
        for run in range(given.runs or 100):
            network, _ = labelled(source.to_pandas(), source.names, np.random.default_rng(run))
            for model in given.models.split(","):
                table = zicore.fit(network, model, covariates=COVARIATES).effects(executor=Inline())
                rows.append(table.assign(model=model, code=code))
    table = pd.concat(rows)
    table["rejected"] = (table["p_value"] <= 0.05).astype("Float64").astype(float)
    print("| model | part | covariate | runs with a p-value | rejected | in the worst set |")
    print("|---|---|---|--:|--:|--:|")
    for key, own in table.groupby(["model", "part", "covariate"], sort=False):
        told = own["rejected"].dropna()
        worst = own.fillna({"rejected": 0}).groupby("code")["rejected"].mean().max()
        print(
            "|",
            *(f"{word} |" for word in (*key, len(told), share_with_error(told))),
            f"{worst:.1%} |",
        )


def planted(given):
    """60 nodes from zinb-clcm. The first effect is 0.4 on the rate and 0.8 on the logit of q."""
    source, target = np.triu_indices(60, 1)
    truth, rows = np.array([0.4, -0.2, 0.8, -0.4]), []
    for run in range(given.runs or 200):
        random = np.random.default_rng(run)
        nodes = pd.DataFrame(
            {"label": random.integers(3, size=60), "number": random.normal(size=60)}
        )
        label, number, theta = *nodes.to_numpy().T, random.normal(0, 0.5, 60)
        x = np.column_stack([label[source] == label[target], abs(number[source] - number[target])])
        rate = random.gamma(1.0, 8 * np.exp(theta[source] + theta[target] + x @ truth[:2]))
        count = random.poisson(rate) * (random.random(len(x)) < special.expit(0.3 + x @ truth[2:]))
        links = pd.DataFrame({"source": source, "target": target, "count": count})
        network = zicore.Network.from_pandas(links, attributes=nodes)
        table = zicore.fit(network, "zinb-clcm", covariates=COVARIATES).effects(executor=Inline())
        covered = (table["low"] <= truth) & (truth <= table["high"])
        rows.append(table.assign(truth=truth, covered=covered, found=table["p_value"] <= 0.05))
    print("| part | covariate | planted | mean estimate | 95% intervals that cover | power |")
    print("|---|---|--:|--:|--:|--:|")
    for key, own in pd.concat(rows).groupby(["part", "covariate", "truth"], sort=False):
        shares = (share_with_error(own[title].fillna(False)) for title in ("covered", "found"))
        print("|", *(f"{word} |" for word in (*key, f"{own['estimate'].mean():.2f}", *shares)))


def speed(given):
    def read(name, **options):
        table = pd.read_csv(Path(given.more[0]) / f"{name}_pairs.csv")
        return zicore.Network.from_pandas(table, **options).with_pair_table(table), table

    swiss, table = read("swiss_cosponsorship", directed=True)
    school, pairs = read("hs13")
    # The file's other covariates are known for a sixth of the pairs at most, so a third is drawn.
    noise = np.random.default_rng(0).normal(size=len(pairs))
    jobs = {
        "Swiss, clcm": partial(zicore.fit, swiss, "clcm", covariates=["same_canton"]),
        "HS13, zinb-clcm": partial(
            zicore.fit,
            school.with_pair_table(pairs.assign(noise=noise)),
            "zinb-clcm",
            covariates=["same_class", "same_gender", "noise"],
        ),
    }
    for name, work in jobs.items():
        work()
        seconds, fit = timed(work, 5)
        errors, found = timed(fit.effects)
        print(f"{name}: fit {seconds:.3f} s, errors {errors:.1f} s, {found['estimate'][0]:.5f}")
    try:
        import pyfixest
    except ImportError:
        print("Install pyfixest to time it too.")
        return
    work = partial(pyfixest.fepois, "count ~ same_canton | source + target", table)
    work()
    seconds, theirs = timed(work, 5)
    print(f"Swiss, pyfixest: fit {seconds:.3f} s, {theirs.coef().iloc[0]:.5f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("what", choices=["size", "planted", "speed"])
    parser.add_argument("more", nargs="*")
    parser.add_argument("--runs", type=int)
    parser.add_argument("--models", default=MODELS)
    arguments = parser.parse_args()
    {"size": size, "planted": planted, "speed": speed}[arguments.what](arguments)
