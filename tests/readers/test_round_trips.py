"""Random networks, written by other libraries in each format, read back as they were."""

import bz2
import csv
import gzip
import io
import json
import lzma
import re
import tarfile
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import io as scipy_io

from tests.readers.networks import counts
from zicore.readers import read_blocks, read_network
from zicore.readers.spreadsheet_text import protect, restore

NAMES = ["007", "7", "NA", "null", "Åre", "東京", "O'Neil", "a,b", "x;y", "A & B", "1.5", "True"]


def random_graph(seed, directed):
    """Counts on a ring and on random pairs, so that no node is isolated."""
    random = np.random.default_rng(seed)
    size = int(random.integers(4, 40))
    names = random.permutation([*NAMES, *(f"p{node}" for node in range(30))])[:size].tolist()
    graph = nx.DiGraph() if directed else nx.Graph()
    ring = [(node, (node + 1) % size) for node in range(size)]
    for i, j in [*ring, *random.integers(size, size=(size**2 // 3, 2))]:
        if i != j:
            graph.add_edge(names[i], names[j], weight=int(random.geometric(0.1)))
    return graph


def written(write, thing, **options):
    file = io.BytesIO()
    write(thing, file, **options)
    return file.getvalue()


def edge_frame(graph):
    return nx.to_pandas_edgelist(graph)


def matrix_frame(graph):
    return nx.to_pandas_adjacency(graph, dtype=int)


def event_log(graph):
    rows = edge_frame(graph)
    rows = rows.loc[rows.index.repeat(rows.pop("weight"))].set_axis(["Sender", "Recipient"], axis=1)
    return rows.assign(sent=pd.date_range("2024-01-01", periods=len(rows), freq="min"))


def dl(graph):
    labels = ",".join(f'"{name}"' for name in graph)
    cells = matrix_frame(graph).to_csv(sep=" ", header=False, index=False)
    return f"DL N={len(graph)}\nLABELS:\n{labels}\nDATA:\n{cells}".encode()


# These say whether they are directed, or show it.
DECLARING = {
    "graphml": lambda g: written(nx.write_graphml, g),
    "gexf": lambda g: written(nx.write_gexf, g),
    "gexf 1.1": lambda g: written(nx.write_gexf, g, version="1.1draft"),
    "gml": lambda g: written(nx.write_gml, g),
    "pajek": lambda g: written(nx.write_pajek, g),
    "node-link": lambda g: json.dumps(nx.node_link_data(g, edges="links")).encode(),
    "adjacency json": lambda g: json.dumps(nx.adjacency_data(g)).encode(),
    "cytoscape": lambda g: json.dumps(nx.cytoscape_data(g)).encode(),
    "matrix csv": lambda g: matrix_frame(g).to_csv().encode(),
    "matrix for R": lambda g: matrix_frame(g).to_csv(index_label=False).encode(),
    "matrix parquet": lambda g: matrix_frame(g).to_parquet(),
    "dl": dl,
}
LISTS = {
    "csv": lambda g: edge_frame(g).to_csv(index=False).encode(),
    "csv with index": lambda g: edge_frame(g).to_csv(sep=";").encode("utf-16"),
    "bare tsv": lambda g: edge_frame(g).to_csv(sep="\t", header=False, index=False).encode(),
    "bare spaces": lambda g: edge_frame(g).to_csv(sep=" ", header=False, index=False).encode(),
    "log": lambda g: event_log(g).to_csv(index=False).encode(),
    "log parquet": lambda g: event_log(g).to_parquet(),
    "records": lambda g: edge_frame(g).to_json(orient="records").encode(),
}
WORKBOOKS = {
    "xlsx": lambda g: written(pd.DataFrame.to_excel, edge_frame(g), engine="openpyxl"),
    "xlsx matrix": lambda g: written(pd.DataFrame.to_excel, matrix_frame(g), engine="openpyxl"),
    "ods": lambda g: written(pd.DataFrame.to_excel, edge_frame(g), engine="odf", index=False),
}
NUMBERED = {
    "market": lambda m: written(lambda m, file: scipy_io.mmwrite(file, m), m),
    "market array": lambda m: written(lambda m, file: scipy_io.mmwrite(file, m), m.toarray()),
    "savetxt": lambda m: written(lambda m, file: np.savetxt(file, m), m.toarray()),
}


def expected(graph):
    order = tuple if graph.is_directed() else lambda ends: tuple(sorted(ends))
    return {order((str(u), str(v))): count for u, v, count in graph.edges(data="weight")}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("form", [*DECLARING, *LISTS, *WORKBOOKS])
def test_named_nodes(form, directed):
    for seed in range(1 if form in WORKBOOKS else 6):
        graph = random_graph(seed, directed)
        data = (DECLARING | LISTS | WORKBOOKS)[form](graph)
        network = read_network(data, directed=None if form in DECLARING else directed)
        assert network.directed == directed
        assert counts(network) == expected(graph)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("form", NUMBERED)
def test_numbered_nodes(form, directed):
    for seed in range(6):
        matrix = nx.to_scipy_sparse_array(random_graph(seed, directed))
        network = read_network(NUMBERED[form](matrix))
        assert network.directed == directed
        assert (network.to_matrix() != matrix).nnz == 0


@pytest.mark.parametrize("order", ["as added", "by source", "by count", "shuffled"])
def test_three_bare_columns_of_numbers_are_ends_and_count(order):
    for seed in range(30):
        graph = nx.convert_node_labels_to_integers(random_graph(seed, seed % 2), seed % 3)
        rows = edge_frame(graph)
        rows = {
            "by source": rows.sort_values(["source", "target"]),
            "by count": rows.sort_values("weight", ascending=False),
            "shuffled": rows.sample(frac=1, random_state=seed),
        }.get(order, rows)
        data = rows.to_csv(sep=" ", header=False, index=False).encode()
        assert counts(read_network(data, directed=graph.is_directed())) == expected(graph)


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def tarred(data):
    file, entry = io.BytesIO(), tarfile.TarInfo("net/out.net")
    entry.size = len(data)
    with tarfile.open(fileobj=file, mode="w:bz2") as archive:
        archive.addfile(entry, io.BytesIO(data))
    return file.getvalue()


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        tarred,
        lambda data: zipped(**{"README": b"a b\nb c\nb c", "__MACOSX/._n": b"\0", "n": data}),
        lambda data: zipped(inner=gzip.compress(data)),
    ],
)
def test_packed(pack):
    graph = random_graph(0, False)
    assert counts(read_network(pack(DECLARING["gml"](graph)))) == expected(graph)


TEXT = st.text(st.sampled_from("ab1 .,;#%\"'=+-@\\\t\r\nÅ"), min_size=1, max_size=5)
QUICK = settings(max_examples=150, derandomize=True, deadline=None, database=None)


def exported(titles, rows):
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(titles)
    writer.writerows([protect(c) if isinstance(c, str) else c for c in row] for row in rows)
    return file.getvalue().encode()


@QUICK
@given(TEXT)
def test_restore_undoes_protect(text):
    assert restore(protect(text)) == text
    assert not protect(text).startswith(tuple("=+-@\t\r"))


@QUICK
@given(st.lists(TEXT, min_size=3, max_size=6, unique=True))
@example(["source", "target", "count", "Total"])
@example(["a", " a", "a ", "#a", "% a"])
def test_an_exported_list_reads_back_exactly(names):
    *linked, alone = names
    rows = [(linked[0], other, count) for count, other in enumerate(linked[1:], 1)]
    network = read_network(exported(["source", "target", "count"], [*rows, (alone, alone, 0)]))
    assert set(network.names) == set(names)
    assert counts(network) == {tuple(sorted(row[:2])): row[2] for row in rows}


@pytest.mark.slow
@QUICK
@given(st.lists(TEXT, min_size=3, max_size=6, unique=True), st.sampled_from(["D", "Und"]))
@example(["1.0", "2.0", "```"], "D")
def test_an_export_with_few_quotes_reads_back_exactly(names, kind):
    cells = [protect(name).replace('"', '""') for name in names]
    cells = [f'"{cell}"' if re.search(r'[\s,;"]|^[#%]', cell) else cell for cell in cells]
    rows = [f"{cell},{cells[0]},2,{kind}irected\n" for cell in cells[1:]]
    network = read_network("".join(["source,target,weight,type\n", *rows]).encode())
    assert (set(network.names), network.directed) == (set(names), kind == "D")
    assert network.edges == 2 * len(rows)


@QUICK
@given(st.dictionaries(TEXT, TEXT, min_size=1, max_size=5))
def test_exported_blocks_read_back_exactly(blocks):
    assert read_blocks(exported(["node", "block"], blocks.items())) == blocks
