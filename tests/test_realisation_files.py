"""Realisations keep the nodes' attributes, as text, and are still read back as they were drawn."""

import io
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import zicore
from zicore.output import networks

NAMES = ["1", "2", "3", "4"]
ATTRIBUTES = pd.DataFrame(
    {
        "code": ["007", "1e3", "", "NA"],
        'a "<b>" & c': ["=1+1", "<i>x</i>", "two\nlines", "é"],
        "block": [*"wwxx"],
        "name": ["Ann", "Bo", "Cy", "Di"],
        "label": [*"abcd"],
    },
    index=NAMES,
)


def fitted(attributes=ATTRIBUTES):
    source, target = np.array(NAMES)[np.array(np.triu_indices(4, 1))]
    links = pd.DataFrame({"source": source, "target": target, "count": range(11, 17)})
    return zicore.fit(zicore.Network.from_pandas(links, attributes=attributes), "gnp")


def members(fit, kind):
    with zipfile.ZipFile(io.BytesIO(networks.realisations_zip(fit, range(2), kind))) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_graphml_keeps_attributes_beside_its_own_columns():
    for data in members(fitted(), "graphml").values():
        nodes = pd.DataFrame.from_dict(dict(nx.parse_graphml(data).nodes(data=True)), "index")
        assert nodes["name"].tolist() == NAMES
        kept = nodes.drop(columns=["block", "name"]).fillna("")
        kept = kept.rename(columns=lambda title: title.removesuffix(" (attribute)"))
        assert kept.to_dict() == ATTRIBUTES.to_dict()


def test_a_zip_of_edge_lists_has_a_table_of_nodes_only_if_they_have_attributes():
    files = members(fitted(), "csv")
    assert b"'=1+1" in files["nodes.csv"]
    network = zicore.read_network(files["gnp-seed-0.csv"], attributes=files["nodes.csv"])
    kept = network.attributes.rename(columns=lambda title: title.removesuffix(" (attribute)"))
    assert kept.to_dict() == ATTRIBUTES.to_dict()
    assert len(members(fitted(None), "csv")) == 2


@pytest.mark.parametrize("kind", networks.FORMATS)
def test_attributes_do_not_change_what_is_read_back(kind):
    fit = fitted()
    network = zicore.read_network(networks.realisations_zip(fit, range(2), kind))
    assert network.to_pandas().equals(fit.sample(0).to_pandas())
    assert not network.doubts
