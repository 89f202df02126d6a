"""What a program can see of zicore through its public interface, as plain data.

`make_record.py` stores these observations for a release, and the tests make them again.
"""

import contextlib
import dataclasses
import hashlib
import inspect
import io
import json
import re
import tempfile

import zicore
from zicore.cli import main

BUNDLED = ["karate", "lesmis", "HO", "HS12", "LyonSchool"]
COMMANDS = {
    "app": None,
    "datasets": "",
    "summary": "karate",
    "blocks": "karate",
    "fit": "karate --model nb-gnp --intervals",
    "compare": "karate --realisations 5",
    "rank": "karate --models sbm,zi-sbm --criterion held-out",
    "test": "karate --blocks club --replicates 19",
    "report": None,
    "reproduce": "--datasets HO --realisations 5 --out {folder}",
}
STRUCTURES = ["gnp", "sbm", "clcm", "dcsbm"]
FAMILY = [
    *(law + part for law in ("", "zi-", "nb-", "zinb-", "hurdle-") for part in STRUCTURES),
    *(f"zi-{part}:mle" for part in STRUCTURES),
    "zi-clcm-node",
    "zi-dcsbm-node",
]
# Each is a dataset, and how its pairs count.
NETWORKS = {code: (code, {}) for code in BUNDLED} | {
    "HO directed with loops": ("HO", {"directed": True, "loops": True})
}


def signatures():
    """Each public name, with its parameters as [name, kind, default] if it takes any."""
    found = {}
    for name in zicore.__all__:
        thing = getattr(zicore, name)
        found[name] = _parameters(thing) if inspect.isfunction(thing) else None
        if inspect.isclass(thing) and not issubclass(thing, Exception):
            for member, value in inspect.getmembers(thing, inspect.isroutine):
                if callable(value) and not member.startswith("_"):
                    found[f"{name}.{member}"] = _parameters(value)
    return found


def _parameters(function):
    return [
        [one.name, one.kind.name, _default(one)]
        for one in inspect.signature(function).parameters.values()
    ]


def _default(parameter):
    if parameter.default is parameter.empty:
        return None
    return "a function" if callable(parameter.default) else repr(parameter.default)


def members():
    """The attributes of each kind of result, and the columns of its tables."""
    network = zicore.load_dataset("karate")
    fit = zicore.fit(network, "zi-dcsbm", blocks="club", held_out=[("0", "1"), ("0", "9")])
    comparison = zicore.compare(network, blocks="club", realisations=3)
    ranking = zicore.rank(network, ["gnp", "zi-gnp"], blocks="club")
    test = zicore.zero_inflation_test(network, blocks="club", replicates=19)
    results = network, fit.blocks, fit, comparison, ranking, test, test.poisson
    found = {type(result).__name__: _attributes(result) for result in results[:-1]}
    found["InflationTest.poisson"] = _attributes(test.poisson)
    tables = {
        "Network.to_pandas": network.to_pandas(),
        "Blocks.to_pandas": fit.blocks.to_pandas(),
        "Fit.block_table": fit.block_table(),
        "Fit.node_table": fit.node_table(),
        "Fit.count_distribution": fit.count_distribution(),
        "Fit.score_held_out": fit.score_held_out(),
        "Fit.intervals": zicore.fit(network, "zi-gnp").intervals(replicates=19),
        "Comparison.to_pandas": comparison.to_pandas(),
        "Comparison.captured": comparison.captured(),
        "Comparison.ensemble": comparison.ensemble("dcsbm"),
        "Comparison.count_distribution": comparison.count_distribution(),
        "Ranking.to_pandas": ranking.to_pandas(),
    }
    return found | {name: list(table.reset_index().columns) for name, table in tables.items()}


def _attributes(result):
    fields = dataclasses.fields(result) if dataclasses.is_dataclass(result) else ()
    names = {*dir(result), *(field.name for field in fields)}
    return sorted(name for name in names if not name.startswith("_"))


def run(*arguments):
    """What the command prints."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
        assert main(arguments) == 0
    return printed.getvalue()


def flags(command):
    """The command's flags, and the choices that its help lists."""
    words = run(command, "--help")
    choices = re.findall(r"(--[a-z-]+) \{(.*?)\}", words)
    return sorted(
        {*re.findall(r"(?<![\w-])--?[a-z][a-z-]*", words)}
        | {f"{flag} {choice}" for flag, listed in choices for choice in listed.split(",")}
    )


def json_keys(command):
    with tempfile.TemporaryDirectory() as folder:
        arguments = [word.format(folder=folder) for word in COMMANDS[command].split()]
        return sorted(set(_paths(json.loads(run(command, *arguments, "--json")))))


def _paths(value, above=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{above}/{key}"
            yield from _paths(inner, f"{above}/{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _paths(inner, above)


def load(name):
    code, pairs = NETWORKS[name]
    return zicore.load_dataset(code, **pairs)


def digest(table):
    return hashlib.sha256(json.dumps(table.to_numpy().tolist()).encode()).hexdigest()[:16]


def seeded(name):
    """What must be the same to the last digit: the network, its blocks, and samples."""
    network = load(name)
    blocks = zicore.leiden_blocks(network, seed=3)
    found = {"network": digest(network.to_pandas()), "leiden": digest(blocks.to_pandas())}
    for model in ("dcsbm", "zi-dcsbm", "zi-sbm", "clcm"):
        found[model] = digest(zicore.fit(network, model, blocks=blocks).sample(seed=5).to_pandas())
    if network.nodes < 40:
        found["likelihood"] = digest(zicore.infer_blocks(network, seed=3).to_pandas())
        for model in ("nb-sbm", "zinb-sbm", "hurdle-dcsbm"):
            fit = zicore.fit(network, model, blocks=blocks)
            found[model] = digest(fit.sample(seed=5).to_pandas())
    return found


def likelihoods(name):
    network = load(name)
    blocks = zicore.leiden_blocks(network)
    fits = {model: zicore.fit(network, model, blocks=blocks) for model in FAMILY}
    return {
        model: [fit.log_likelihood, fit.parameters, fit.expected_links]
        for model, fit in fits.items()
    }


def comparison(name):
    found = zicore.compare(load(name), realisations=20, seed=2).to_dict()
    numbers = {f"observed {measure}": value for measure, value in found["observed"].items()}
    for model, row in found["models"].items():
        for key in ("aic", "bic", "chi_squared", "cumulative_error"):
            numbers[f"{model} {key}"] = row[key]
        for key in ("mean", "sd", "captured"):
            numbers |= {f"{model} {key} {measure}": row[key][measure] for measure in row[key]}
    return numbers


def content(network):
    """A network, whatever the order of its nodes and links."""
    links = [
        [*((source, target) if network.directed else sorted((source, target))), count]
        for source, target, count in network.to_pandas().to_numpy().tolist()
    ]
    return {"directed": network.directed, "names": sorted(network.names), "links": sorted(links)}
