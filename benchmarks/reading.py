"""How often is a table read rightly with no option, and does a wrong reading carry a doubt?

    python -m benchmarks.reading                      every table in ../shared
    python -m benchmarks.reading FOLDER ...           folders that have an expected.json
    python -m benchmarks.reading --seeds 0:300        generated tables

It lists each file that is not plainly right, and ends with the counts. Only `read_network` and
`readings` are called, so any release can be measured. The fields of `expected.json` are `right`
(the acceptable nodes, links, edges and two_mode; none if only a refusal is right), `or_doubt` (the
file is ambiguous), and `directed`, `names`, `attributes` and
`time_span`, each checked where it is given. `reading_digests.json` has a checksum of the names
and counts of each file in ../shared that is read rightly.
"""

import argparse
import hashlib
import json
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from zicore import Network, ZicoreError, read_network, readings

SHARED = Path(__file__).resolve().parents[2] / "shared"
FOLDERS = ("corpus", "tables", "networks", "tables/small", "faults/tables")
DIGESTS = json.loads(Path(__file__).with_name("reading_digests.json").read_text(encoding="utf-8"))
OUTCOMES = ("right", "refused", "wrong with a doubt", "wrong with no doubt", "crashed")


@dataclass(frozen=True)
class Result:
    outcome: str
    detail: str
    doubted: bool = False
    offered: bool = False
    """Whether the right reading is among those that `inspect` lists."""


def figures(network: Network) -> dict:
    ends = np.sort(np.stack(network.linked[:2]), axis=0).astype(np.int64)
    links = len(np.unique(ends[0] * network.nodes + ends[1]))
    sizes = {"nodes": network.nodes, "links": links, "edges": network.edges}
    return sizes | {"two_mode": network.two_mode}


def digest(network: Network) -> str:
    """A checksum of the names, and of the count between each two of them."""
    counts = Counter()
    for source, target, count in network.to_pandas().itertuples(index=False):
        counts[min(source, target), max(source, target)] += count
    text = json.dumps([sorted(network.names), sorted(counts.items())])
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def fault(network: Network, case: dict) -> str:
    """What is wrong with the network, or nothing."""
    found = figures(network)
    if not any(found.items() <= right.items() for right in case["right"]):
        return f"{found}, and not {case['right'][0] if case['right'] else 'a refusal'}"
    if network.directed != case.get("directed", network.directed):
        return f"directed is {network.directed}"
    for key, have in (("names", network.names), ("attributes", network.attributes)):
        if lacking := set(case.get(key, ())) - set(have):
            return f"lacks the {key} {sorted(lacking)}"
    if case.get("digest", digest(network)) != digest(network):
        return "other names, or their counts are on other pairs"
    if "time_span" in case:
        span, wanted = network.time_span, case["time_span"]
        if span is None or not np.allclose(span, wanted, rtol=0, atol=0.51):
            return f"times {span}, and not {wanted}"
    return ""


def judge(file: Path | bytes, case: dict) -> Result:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            network = read_network(file)
    except ZicoreError as refusal:
        if not case["right"]:
            return Result("right", "", offered=True)
        return Result("refused", str(refusal), offered=_is_offered(file, case))
    except Exception as error:
        return Result("crashed", repr(error))
    if wrong := fault(network, case):
        outcome = "wrong with a doubt" if network.doubts else "wrong with no doubt"
        return Result(outcome, wrong, offered=_is_offered(file, case))
    return Result("right", "".join(network.doubts[:1]), bool(network.doubts), offered=True)


def _is_offered(file: Path | bytes, case: dict) -> bool:
    try:
        return any(not fault(reading.network, case) for reading in readings(file)[:3])
    except ZicoreError:
        return False


def cases_in(folder: Path) -> Iterator[tuple[Path, dict]]:
    for case in json.loads((folder / "expected.json").read_text(encoding="utf-8")):
        case = case if "right" in case else _from_outcome(case)
        known = DIGESTS.get(f"{folder.name}/{case['file']}")
        yield folder / case["file"], case | ({"digest": known} if known else {})


def _from_outcome(case: dict) -> dict:
    """The files of `networks` state their figures by direction, and fractions are refused."""
    sizes = case["undirected"]
    edges = {way["edges"] for way in (sizes, case["directed"]) if way}
    fixed = {"nodes": case["nodes"], "links": sizes["links"]}
    fixed["two_mode"] = case["outcome"] == "refuse"
    right = [fixed | {"edges": total} for total in edges if isinstance(total, int)]
    return {"file": case["file"], "right": right}


def measure(title: str, cases: Iterable[tuple[Path | bytes, dict]], only: str) -> Counter:
    counts = Counter()
    for file, case in cases:
        if only not in case["file"]:
            continue
        result = judge(file, case)
        counts.update(["files", result.outcome])
        counts["right, doubted"] += result.doubted
        counts["among three"] += result.offered
        if result.detail:
            what = "right, doubted" if result.doubted else result.outcome
            what += "" if result.offered else ", not offered"
            what += " (ambiguous)" if case.get("or_doubt") else ""
            print(f"{title}: {case['file']}: {what}: {result.detail[:220]}", flush=True)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--seeds", metavar="FROM:TO", help="read generated tables")
    parser.add_argument("--only", default="", metavar="TEXT", help="files with this in their name")
    given = parser.parse_args()
    folders = given.folders or ([] if given.seeds else [SHARED / name for name in FOLDERS])
    sets = {"/".join(folder.parts[-2:]): cases_in(folder) for folder in folders}
    if given.seeds:
        from benchmarks.generated_tables import generated

        sets["generated"] = map(generated, range(*map(int, given.seeds.split(":"))))
    table = {title: measure(title, cases, given.only) for title, cases in sets.items()}
    if len(table) > 1:
        table["all"] = sum(table.values(), Counter())
    columns = ("files", *OUTCOMES, "right, doubted", "among three")
    print(f"\n{'':16}", *columns, sep="  ")
    for title, counts in table.items():
        print(f"{title:16}", *(f"{counts[c]:{len(c)}}" for c in columns), sep="  ")


if __name__ == "__main__":
    main()
