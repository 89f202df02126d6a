"""What is taken away comes back unchanged, and names stay text on the way."""

import csv
import io
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import zicore
from tests import dense
from tests.awkward import AWKWARD, NAMES, awkward
from zicore.analyses.compare.drawings import drawings
from zicore.analyses.compare.matrices import matrices
from zicore.analyses.compare.pictures import pictures_of
from zicore.network.core import build_network
from zicore.output import networks
from zicore.output.tables import csv_bytes

ODD = [
    *NAMES,
    "NA",
    "-1",
    "@x",
    "'=2",
    "#1",
    "%2",
    'say "hi", twice',
    "a;b",
    "7",
    "</script>",
    "two\nlines",
]


def odd_network(directed=False):
    counts = np.random.default_rng(1).poisson(2, (len(ODD), len(ODD)))
    counts[-2] = counts[:, -2] = 0
    return zicore.Network.from_matrix(counts, ODD, directed=directed)


def content(network):
    links = network.to_pandas().itertuples(index=False)
    counts = {((u, v) if network.directed else frozenset((u, v))): n for u, v, n in links}
    return set(network.names), network.directed, counts


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", networks.FORMATS)
def test_realisations_are_read_back_whole(kind, directed):
    fit = zicore.fit(odd_network(directed))
    with zipfile.ZipFile(io.BytesIO(networks.realisations_zip(fit, range(3, 5), kind))) as archive:
        files = [archive.read(name) for name in archive.namelist()]
    for seed, data in zip((3, 4), files, strict=True):
        assert content(zicore.read_network(data)) == content(fit.sample(seed))
    if kind == "graphml":
        assert content(zicore.Network.from_networkx(nx.parse_graphml(files[0]))) == content(
            fit.sample(3)
        )


def test_blocks_and_parameters_are_read_back_as_blocks():
    network = odd_network()
    fit = zicore.fit(network, blocks={name: ODD[place % 3] for place, name in enumerate(ODD)})
    for table in (fit.blocks.to_pandas(), fit.node_table().reset_index()):
        assert zicore.read_blocks(csv_bytes(table)) == dict(fit.blocks)


def test_no_cell_is_a_formula_and_numbers_stay_numbers():
    table = pd.DataFrame({"=title": ["=1+1", "+1", "-a", "@b"], "value": [-1.5, 2, None, 4]})
    rows = list(csv.reader(io.StringIO(csv_bytes(table).decode())))
    assert [row[0] for row in rows] == ["'=title", "'=1+1", "'+1", "'-a", "'@b"]
    assert [row[1] for row in rows[1:]] == ["-1.5", "2.0", "", "4.0"]


def pictured(network, **settings):
    result = zicore.compare(network, realisations=0, **settings)
    return pictures_of(result, next(iter(result.fits.values())).blocks)


@pytest.mark.parametrize("kind", AWKWARD)
def test_matrices_hold_the_counts_in_block_order(kind):
    network = awkward(kind)
    pictures, whole = pictured(network), network.to_matrix().toarray()
    heatmaps = matrices(pictures).figure.data[:-1]
    rows, columns = pictures.rows.nodes, pictures.columns.nodes
    assert (heatmaps[0].z == whole[np.ix_(rows, columns)]).all()
    assert heatmaps[0].z.shape == tuple(map(len, network.sides or [network.names] * 2))
    assert list(heatmaps[0].meta["rows"]) == sorted(pictures.blocks.membership[rows])
    assert len({heatmap.zmax for heatmap in heatmaps}) == 1
    assert not any("<" in name for name in heatmaps[0].x)
    counts = whole + whole.T * network.directed
    lines = sum(len(str(count)) for count in counts[np.triu_indices(len(counts), 1)] if count)
    assert drawings(pictures).figure.layout.shapes[0].path.count("M") == lines


def test_a_drawing_tells_the_sides_apart_by_shape():
    network = awkward("two-mode")
    chart = drawings(pictured(network))
    shapes = {
        (network.names[node] in network.sides[0], symbol)
        for trace in chart.figure.data
        if trace.customdata
        for node, symbol in zip(trace.customdata, trace.marker.symbol, strict=True)
    }
    assert shapes == {(True, "circle"), (False, "square-open")}
    assert "Each plant node is a dot and each pollinator node a square" in chart.how_to_read


def test_unobserved_pairs_are_grey_and_not_blank():
    hidden = np.array([0, 1]), np.array([3, 2])
    ends = np.array([0, 0, 1, 2]), np.array([1, 2, 3, 3])
    network = build_network(
        list("abcd"), *ends, np.arange(1, 5), directed=False, loops=False, unobserved=hidden
    )
    chart = matrices(pictured(network))
    grey = chart.figure.data[1]
    cells = {grey.y[row][0] + grey.x[column][0] for row, column in np.argwhere(grey.z == 1)}
    assert cells == {"ad", "da", "bc", "cb"}
    assert "not observed" in chart.how_to_read


def test_a_large_network_is_binned_and_drawn_in_part_and_says_so():
    network, block, _ = dense.planted(1, 600, 3, directed=True, q=(0.05, 0.01))
    pictures = pictured(network, models=["sbm"], blocks=block)
    matrix = matrices(pictures)
    assert matrix.figure.data[0].z.shape == (240, 240)
    assert matrix.numbers.query("panel == 'Data'")["edges"].sum() == network.edges
    assert "Binned" in matrix.how_to_read
    assert "420 of the 600 nodes" in drawings(pictures).how_to_read


def test_a_long_side_is_binned_alone_and_leaves_the_other_room_in_the_drawing():
    counts = np.random.default_rng(0).poisson(0.2, (900, 12))
    pictures = pictured(zicore.Network.from_matrix(counts, two_mode=True), models=["gnp"])
    assert pictures.panels["Data"].matrix.shape == (240, 12)
    assert pictures.panels["Data"].matrix.sum() == counts.sum()
    assert (pictures.drawn >= 900).sum() == 12
