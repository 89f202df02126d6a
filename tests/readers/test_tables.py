"""Tables as people keep them: a small one for each kind of fault, and real ones where at hand."""

from pathlib import Path

import pytest

from benchmarks.reading import cases_in, fault, figures
from tests.shared import SHARED, shared
from zicore import ZicoreError, read_network, readings

SMALL = Path(__file__).parent / "small"
FAULTS = Path(__file__).parents[1] / "faults" / "tables"
REFUSED = {
    "err.xlsx": "C2",
    "stray.xlsx": "CB1048576",
    "formulas-never-calculated.xlsx": "never calculated",
}
# The first reading of this is wrong, and says that it may be.
MISREAD = {"cuad_donana_20_clean.csv"}
# Nothing in these says which columns are the ends, or whether others can be observed to meet.
UNSTATED = {"step-pair-distance.csv", "letters-with-places.csv", "one-recipient.csv"}
UNSTATED |= {"ends-numbered-clubs-named.csv"}


def cases(*folders):
    found = [case for folder in folders if folder.exists() for case in cases_in(folder)]
    return [pytest.param(path, case, id=path.name) for path, case in found]


def check(path, case):
    network = read_network(path)
    if path.name in MISREAD:
        assert network.doubts
    else:
        assert fault(network, case) == ""
    return network


@pytest.mark.parametrize(("path", "case"), cases(SMALL, FAULTS))
def test_small(path, case):
    if path.name in REFUSED:
        with pytest.raises(ZicoreError, match=REFUSED[path.name]):
            read_network(path)
        return
    network = check(path, case)
    assert case.get("or_doubt") or path.name in UNSTATED or not network.doubts
    if path.parent == SMALL or path.name in MISREAD:
        offered = [figures(reading.network) for reading in readings(path)]
        assert all(right in offered for right in case["right"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "case"), cases(*(SHARED / f for f in ("tables", "corpus", "networks")))
)
def test_real(path, case):
    if case["right"]:
        check(path, case)


@pytest.mark.parametrize(
    ("file", "expected", "values"),
    [
        ("memmott1999.csv", (104, 299, True), 0),
        ("kato1990.csv", (772, 1206, True), 0),
        ("hs13_pairs.csv", (327, 5818, False), 5),
        ("enron_email.csv", (184, 2097, False), 1),
        ("tree_tree_pairs.csv", (51, 688, False), 3),
    ],
)
def test_networks_from_other_fields(file, expected, values):
    network = read_network(shared(f"field/{file}"))
    assert (network.nodes, network.links, network.two_mode) == expected
    assert (len(network.pair_titles), network.doubts) == (values, ())
