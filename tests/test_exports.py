"""What is taken away comes back unchanged, and names stay text on the way."""

import csv
import io
import zipfile
from html.parser import HTMLParser

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import zicore
from tests import dense
from tests.awkward import AWKWARD, NAMES, awkward
from zicore.exports import networks
from zicore.exports.recipe import Recipe
from zicore.exports.report import report_html
from zicore.exports.tables import csv_bytes
from zicore.figures import networks as figures
from zicore.figures.pictures import DATA, pictures_of
from zicore.readers import ReadOptions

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


def test_the_code_runs_and_gives_the_same_numbers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name, attribute = "it's [a](b).csv", "x'); raise SystemExit('"
    rows = dense.planted(1)[0].to_pandas().assign(kind="=1+1", when=lambda rows: rows.index)
    rows.to_csv(name, index=False)
    pd.DataFrame({"node": range(24), attribute: [0, 1] * 12}).to_csv("nodes.csv", index=False)
    options = ReadOptions(True, time="when", where=(("kind", ("=1+1",)),))
    recipe = Recipe(name, None, options, "nodes.csv", (5.0, 120.0), attribute, seed=4)
    made = {}
    exec(recipe.comparison_code(("dcsbm", "zi-dcsbm:mle"), 30, 0), made)

    network = zicore.Network.from_pandas(rows.iloc[5:121], directed=True)
    blocks = {node: node % 2 for node in range(24)}
    wanted = zicore.compare(
        network, ["dcsbm", "zi-dcsbm:mle"], blocks=blocks, realisations=30, seed=4
    )
    assert made["result"].to_dict() == wanted.to_dict()


class Outline(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.addresses = [], "", []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data * (self.tags[-1:] != ["script"])


def test_the_report_is_self_contained_and_keeps_names_as_text():
    result = zicore.compare(odd_network(), realisations=10, seed=7)
    recipe = Recipe("<b>x</b>.csv", "HO", blocks="<i>role</i>", seed=7)
    page = Outline(report_html(result, pictures_of(result, result.fits["dcsbm"].blocks), recipe))
    assert not page.addresses
    assert not {"b", "i"} & set(page.tags)
    assert page.tags.count("figure") == 9
    for words in ("<b>x</b>.csv", result.verdict, zicore.__version__, "seed=7", "CC BY-NC-SA 3.0"):
        assert words in page.text


@pytest.mark.parametrize("kind", AWKWARD)
def test_matrices_hold_the_counts_in_block_order(kind):
    result = zicore.compare(awkward(kind), realisations=0)
    pictures = pictures_of(result, result.fits["dcsbm"].blocks)
    charts = figures.matrices(pictures)
    order, heatmap = pictures.order, charts[DATA].figure.data[0]
    assert (heatmap.z == result.network.to_matrix().toarray()[np.ix_(order, order)]).all()
    assert (np.diff(pictures.blocks.membership[order]) >= 0).all()
    assert len({chart.figure.data[0].zmax for chart in charts.values()}) == 1
    assert not any("<" in name for name in heatmap.x)
    counts = heatmap.z.astype(int) + heatmap.z.T * result.network.directed
    lines = sum(len(str(count)) for count in counts[np.triu_indices(len(counts), 1)] if count)
    assert figures.drawings(pictures)[DATA].figure.layout.shapes[0].path.count("M") == lines


def test_a_large_network_is_binned_and_drawn_in_part_and_says_so():
    network, block, _ = dense.planted(1, 600, 3, directed=True, q=(0.05, 0.01))
    result = zicore.compare(network, ["sbm"], blocks=block, realisations=0)
    pictures = pictures_of(result, result.fits["sbm"].blocks)
    matrix, drawing = figures.matrices(pictures)[DATA], figures.drawings(pictures)[DATA]
    assert matrix.figure.data[0].z.shape == (240, 240)
    assert matrix.numbers["edges"].sum() == network.edges
    assert "Binned" in matrix.how_to_read
    assert "420 of the 600 nodes" in drawing.how_to_read
