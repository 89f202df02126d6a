"""Arguments mean the same in every function: blocks, numbers, times, and what is no network."""

import datetime
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import zicore
from tests import dense
from zicore import Network, ZicoreError
from zicore.models.blocks import choice
from zicore.models.blocks.partition import Search

NETWORK = dense.planted(0, 24)[0]
SEARCHERS = {
    "test": lambda blocks: zicore.zero_inflation_test(NETWORK, blocks=blocks, replicates=1),
    "rank": lambda blocks: zicore.rank(NETWORK, ["sbm"], blocks=blocks, criterion="held-out"),
}


@pytest.fixture
def searches(monkeypatch):
    """The settings of each search for blocks that is made."""
    made = []

    def watched(function):
        def search(*arguments, **options):
            made.append((blocks := function(*arguments, **options)).search)
            return blocks

        return search

    for name in ("leiden_blocks", "infer_blocks"):
        monkeypatch.setattr(choice, name, watched(getattr(choice, name)))
    return made


@pytest.mark.parametrize("work", SEARCHERS)
def test_blocks_from_another_network_are_used_as_given(work, searches):
    blocks = zicore.leiden_blocks(dense.planted(1, 24)[0])
    assert SEARCHERS[work](blocks).to_dict() == SEARCHERS[work](dict(blocks)).to_dict()
    assert searches == []


@pytest.mark.parametrize("work", SEARCHERS)
def test_blocks_from_this_network_are_found_again_with_their_settings(work, searches):
    reordered = Network.from_matrix(NETWORK.to_matrix()[::-1, ::-1], NETWORK.names[::-1])
    SEARCHERS[work](zicore.infer_blocks(NETWORK, dispersed=False))
    SEARCHERS[work](zicore.leiden_blocks(reordered, resolution=1.3))
    assert set(searches) == {Search("likelihood", dispersed=False), Search("leiden", 1.3)}


def test_fit_uses_blocks_as_given_even_with_pairs_held_out():
    blocks = zicore.leiden_blocks(NETWORK)
    assert zicore.fit(NETWORK, blocks=blocks, held_out=[(0, 1)]).blocks is blocks


@pytest.mark.parametrize("name", ["zi-dcsbm", "zi-dcsbm:moments", "zi-gnp", "nb-sbm", "dcsbm"])
def test_the_recommended_name_gives_the_recommended_fit(name):
    ranking = zicore.rank(NETWORK, [name])
    typed = ranking.recommendation.partition("name to type is ")[2].split()[0].rstrip(".")
    assert zicore.fit(NETWORK, typed).log_likelihood == ranking.best.log_likelihood


def test_an_attribute_named_as_a_keyword_is_offered_under_another_label():
    titles = ["given", "leiden", "likelihood", "leiden (attribute)"]
    table = pd.DataFrame({title: np.arange(24) % (2 + n) for n, title in enumerate(titles)})
    network = Network.from_pandas(NETWORK.to_pandas(), attributes=table)
    offered = choice.attribute_choices(network)
    assert [choice.choose_blocks(network, label).count for label in offered] == [2, 3, 4, 5]
    assert not set(offered) & set(choice.KEYWORDS)
    assert zicore.fit(network, blocks="leiden").blocks.method == "leiden"
    assert zicore.fit(network, blocks="given").blocks.count == 2


def test_numpy_integers_are_whole_numbers():
    three, seed = np.int64(3), np.int32(1)
    result = zicore.compare(NETWORK, realisations=three, seed=seed).to_dict()
    assert json.dumps(result) == json.dumps(
        zicore.compare(NETWORK, realisations=3, seed=1).to_dict()
    )
    json.dumps(zicore.zero_inflation_test(NETWORK, replicates=three, seed=seed).to_dict())
    assert len(zicore.fit(NETWORK, "gnp").intervals(np.float32(0.5), replicates=np.uint8(19))) == 1
    for wrong in (2.5, True, "3", None):
        with pytest.raises(ZicoreError, match="whole number"):
            zicore.compare(NETWORK, realisations=wrong)


@pytest.mark.parametrize(
    "start",
    [
        pd.Timestamp("2024-03-02"),
        pd.Timestamp("2024-03-02 01:00", tz="Europe/Zurich"),
        datetime.datetime(2024, 3, 2),
        datetime.date(2024, 3, 2),
        np.datetime64("2024-03-02"),
        "2024-03-02",
        np.int64(1709337600),
    ],
    ids=repr,
)
def test_a_window_takes_any_kind_of_time(start):
    days = pd.date_range("2024-03-01", periods=4)
    frame = pd.DataFrame({"source": [*"abcd"], "target": [*"bcda"], "day": days})
    network = Network.from_pandas(frame, time="day")
    assert network.between(start, days[2]).names == ("b", "c", "d")
    with pytest.raises(ZicoreError, match="is no time"):
        network.between(start, "soon")


@pytest.mark.parametrize(
    "name", ["fit", "compare", "rank", "zero_inflation_test", "leiden_blocks", "infer_blocks"]
)
def test_another_librarys_graph_is_told_how_to_become_a_network(name):
    with pytest.raises(ZicoreError, match=r"Network\.from_networkx"):
        getattr(zicore, name)(nx.karate_club_graph())


@pytest.mark.parametrize("name", ["from_pandas", "from_igraph", "from_matrix"])
def test_a_graph_given_to_the_wrong_constructor_is_refused(name):
    with pytest.raises(zicore.ReadError):
        getattr(Network, name)(
            nx.grid_2d_graph(2, 2) if name != "from_matrix" else nx.Graph(["ab"])
        )
