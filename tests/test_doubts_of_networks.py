"""The unit, mirrored lists, withheld cells and pooling: what a network knows of its own faults."""

import igraph
import networkx
import numpy as np
import pandas as pd
import pytest

import zicore
from zicore import Network, ReadError
from zicore.analyses import caveats
from zicore.network import build_network
from zicore.network.tables import network_from_tables, network_tables
from zicore.network.units import shared_divisor

NODES = 24
SOURCE, TARGET = np.triu_indices(NODES, 1)
COUNT = np.random.default_rng(0).poisson(1.5, len(SOURCE))
ROWS = pd.DataFrame({"source": SOURCE, "target": TARGET, "count": COUNT}).query("count > 0")
BACK = ROWS.rename(columns={"source": "target", "target": "source"})


def saved(network):
    return network_from_tables(*network_tables(network))


def doubts_unit(network):
    said = caveats.cannot_be_told(network, "Whether the parts differ")
    assert ("steps of" in said) == any("set unit" in doubt for doubt in network.doubts)
    return "cannot be told" in said


def in_seconds(way, **options):
    rows = ROWS.assign(count=20 * ROWS["count"])
    if way == "pandas":
        return Network.from_pandas(rows, **options)
    graph = networkx.from_pandas_edgelist(rows, edge_attr="count")
    if way == "matrix":
        return Network.from_matrix(networkx.to_numpy_array(graph, weight="count"), **options)
    if way == "igraph":
        return Network.from_igraph(igraph.Graph.from_networkx(graph), "count", **options)
    return Network.from_networkx(graph, "count", **options)


@pytest.mark.parametrize("way", ["pandas", "matrix", "igraph", "networkx"])
def test_a_shared_divisor_is_doubted_until_the_unit_is_set(way):
    found = [in_seconds(way, unit=unit) for unit in (None, 1, 20)]
    assert [one.edges / COUNT.sum() for one in found] == [20, 20, 1]
    assert [doubts_unit(one) for one in found] == [True, False, False]
    assert [doubts_unit(saved(one)) for one in found] == [True, False, False]
    assert found[0].digest != found[1].digest


def test_only_a_divisor_beyond_chance_is_found():
    random = np.random.default_rng(0)
    for size in (5, 12, 40, 1000):
        for mean in (0.1, 1, 5, 100):
            assert not shared_divisor(1 + random.poisson(mean, size))
    counts = 1 + random.poisson(1, 200)
    assert (shared_divisor(2 * counts[:15]), shared_divisor(2 * counts[:25])) == (0, 2)
    assert shared_divisor(np.append(60 * counts, 61)) == 60


def test_adding_the_two_ways_is_no_unit_but_repeating_every_row_is():
    assert not doubts_unit(Network.from_pandas(pd.concat([ROWS, BACK]), mirrored="sum"))
    log = ROWS.loc[ROWS.index.repeat(3 * ROWS["count"]), ["source", "target"]]
    assert doubts_unit(Network.from_pandas(log))
    assert (
        Network.from_pandas(log, unit=3).to_pandas().equals(Network.from_pandas(ROWS).to_pandas())
    )


@pytest.mark.parametrize("unit", [None, 1])
def test_windows_and_parts_keep_what_is_known_of_the_unit(unit):
    rows = ROWS.assign(count=20 * ROWS["count"], time=range(len(ROWS)), site=ROWS["source"] % 2)
    network = Network.from_pandas(rows, time="time", by="site", unit=unit)
    for some in (network.between(0, 3), network.between(0, 99), *network.parts.values()):
        assert doubts_unit(some) == (unit is None)


def test_realisations_projections_and_datasets_have_no_doubt_of_unit():
    assert not doubts_unit(zicore.fit(in_seconds("pandas"), "gnp").sample(0))
    clubs = Network.from_matrix(np.full((12, 4), 20))
    assert doubts_unit(clubs)
    assert not doubts_unit(clubs.project(0))
    for code, entry in zicore.datasets.CATALOGUE.items():
        assert not (entry.bundled and doubts_unit(zicore.load_dataset(code)))


@pytest.mark.parametrize("unit", [0, -1, "20", np.nan, 1e-300])
def test_a_unit_that_cannot_be_is_refused(unit):
    with pytest.raises(ReadError, match="unit"):
        Network.from_pandas(ROWS, unit=unit)


def test_a_mirrored_list_is_counted_once_unless_it_is_to_be_added():
    both = pd.concat([ROWS, BACK])
    once = Network.from_pandas(both)
    assert (once.edges, once.doubts) == (COUNT.sum(), ())
    for options in ({"mirrored": "sum"}, {"directed": True}):
        assert Network.from_pandas(both, **options).edges == 2 * COUNT.sum()
    log = Network.from_pandas(both.assign(time=both.index), time="time")
    assert log.edges == 2 * COUNT.sum()
    assert "at the same time" in log.doubts[0]
    with pytest.raises(ReadError, match="'once' or 'sum'"):
        Network.from_pandas(both, mirrored="twice")


@pytest.mark.parametrize("typed", [0, 4000])
def test_a_typo_in_a_mirror_is_named_and_doubles_nothing(typed):
    both = pd.concat([ROWS, BACK], ignore_index=True)
    one, other, right = both.loc[5]
    both.loc[5, "count"] = typed
    matrix = np.zeros((NODES, NODES))
    matrix[both["source"], both["target"]] = both["count"]
    for network in (Network.from_pandas(both), Network.from_matrix(matrix)):
        assert (network.directed, network.edges) == (False, COUNT.sum() + max(typed - right, 0))
        assert f"'{one}' to '{other}' is {typed}" in network.doubts[0]
    assert Network.from_pandas(both, mirrored="once").doubts == ()


def test_ties_that_are_often_returned_are_no_mirror():
    matrix = np.zeros((NODES, NODES))
    matrix[SOURCE[::3], TARGET[::3]] = matrix[TARGET[15::3], SOURCE[15::3]] = 1
    assert Network.from_matrix(matrix).directed


def withholding(hidden, unobserved=True, **options):
    names, cells = list(map(str, range(NODES))), (SOURCE[hidden], TARGET[hidden])
    options |= {"withheld": cells, "unobserved": cells if unobserved else None}
    count = np.where(hidden, 0, COUNT)
    return build_network(names, SOURCE, TARGET, count, directed=False, loops=False, **options)


def test_many_withheld_small_counts_leave_the_answer_open():
    many = withholding(COUNT == 1, times=np.arange(len(COUNT)))
    for network in (many, saved(many), many.between(0, 150), withholding(COUNT == 1, False)):
        assert "cannot be told: the counts of" in caveats.cannot_be_told(network)
    assert not caveats.cannot_be_told(zicore.fit(many, "gnp").sample(0))
    few = (np.cumsum(COUNT == 1) <= 5) & (COUNT == 1)
    assert not caveats.cannot_be_told(withholding(few))
    assert "5 pairs" in caveats.cannot_be_told(withholding(few, unobserved=False))


def test_the_word_on_pooling_stands_until_it_is_allowed_for():
    other = ROWS.assign(source=ROWS["source"] + NODES, target=ROWS["target"] + NODES, site="b")
    rows = pd.concat([ROWS.assign(site="a"), other])
    assert "by='site'" in caveats.on_pooling(Network.from_pandas(rows), None)[0]
    divided = Network.from_pandas(rows, by="site")
    (said,) = caveats.on_pooling(divided, None)
    assert caveats.on_pooling(divided, "none") == [said]
    assert caveats.on_pooling(divided, "together") == []


def test_a_window_quotes_no_name_that_it_leaves_out():
    names = ["ash", "elm", "o'k", "y" * 70]
    note = f"Names such as 'ash', \"o'k\" and '{'y' * 57}...' look alike. Set it to 'sum'."
    rows = np.array([0, 2]), np.array([1, 3])
    log = build_network(names, *rows, times=[1, 2], directed=False, loops=False, doubts=[note])
    assert log.between(0, 1).doubts == (
        "Names such as 'ash', '…' and '…' look alike. Set it to 'sum'.",
    )
