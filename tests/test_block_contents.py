"""Blocks in words."""

import numpy as np
import pandas as pd

import zicore
from zicore.models.blocks.choice import choose_blocks
from zicore.models.blocks.contents import block_titles, describe_blocks


def ring(**attributes):
    rows = pd.DataFrame({"source": range(60), "target": np.roll(range(60), 1), "count": 1})
    rows.loc[[7, 8, 44, 45], "count"] = 9
    network = zicore.Network.from_pandas(rows, attributes=pd.DataFrame(attributes, index=range(60)))
    return network, choose_blocks(network, ["a"] * 40 + ["b"] * 20)


def test_the_attribute_that_tells_blocks_apart_describes_them():
    kinds = ["x"] * 36 + ["y"] * 14 + ["z"] * 9 + [""]
    network, blocks = ring(id=range(60), coin=[0, 1] * 30, kind=kinds)
    assert describe_blocks(network, blocks) == {"a": "90% kind x", "b": "50% kind y, 45% z"}
    assert block_titles(network, blocks)["a"] == "a: 90% kind x"


def test_without_one_the_most_active_node_does():
    network, blocks = ring(id=range(60), coin=[0, 1] * 30)
    assert describe_blocks(network, blocks) == {"a": "around 7", "b": "around 44"}


def test_blocks_from_an_attribute_keep_their_names():
    network = zicore.load_dataset("HO")
    assert all(k == v for k, v in block_titles(network, choose_blocks(network, "role")).items())
