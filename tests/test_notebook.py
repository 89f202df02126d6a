"""What a notebook gets: results as tables, and networks as other libraries' graphs."""

import subprocess
import sys

import pandas as pd
import pytest

import zicore
from tests import dense
from tests.awkward import awkward_frame

TAG = "<b>x</b>"


def test_every_result_shows_as_a_table_with_names_escaped():
    frame = awkward_frame("odd names")
    labels = pd.DataFrame({TAG: TAG}, index=frame["source"].unique()[:3])
    network = zicore.Network.from_pandas(
        frame.assign(count=99 * (frame["target"] == TAG) + frame["count"]), attributes=labels
    )
    fit = zicore.fit(network, blocks=TAG)
    results = [
        network,
        fit,
        fit.blocks,
        zicore.compare(network, realisations=3),
        zicore.rank(network, ["gnp", "zi-gnp"]),
        zicore.zero_inflation_test(network, blocks=TAG, replicates=1),
    ]
    pages = [result._repr_html_() for result in results]
    assert all("<table" in page and TAG not in page and "NaN" not in page for page in pages)
    assert all("&lt;b&gt;x" in page for page in (pages[0], pages[2]))
    assert f"{fit.log_likelihood:,.2f}" in pages[1]


@pytest.mark.parametrize("library", ["networkx", "igraph"])
@pytest.mark.parametrize("code", [*range(4), "HO", "mite"])
def test_a_network_goes_to_a_graph_and_comes_back_the_same(library, code):
    planted = isinstance(code, int)
    network = (
        dense.planted(0, 9, 2, *dense.CASES[code])[0] if planted else zicore.load_dataset(code)
    )
    graph = getattr(network, f"to_{library}")()
    back = getattr(zicore.Network, f"from_{library}")(graph, loops=network.with_loops)
    assert back.digest == network.untimed.digest
    weights = graph.es["weight"] if library == "igraph" else [graph.size("weight")]
    assert sum(weights) == network.edges


def test_the_package_and_the_commands_help_load_no_numerics():
    code = (
        "import sys, zicore, zicore.cli; zicore.cli.build_parser(); "
        "assert set(zicore.__all__) <= set(dir(zicore)); "
        "print(sorted({'numpy', 'pandas', 'plotly'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
