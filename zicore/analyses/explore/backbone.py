"""The backbone as a drawing."""

import pandas as pd

from zicore.analyses.compare.pictures import Pictures, arrange
from zicore.models.blocks.partition import Blocks
from zicore.network import Network, with_links


def backbone_pictures(
    pairs: pd.DataFrame, network: Network, blocks: Blocks, titles: list[str], seed: int
) -> Pictures:
    places = pd.Index(network.names).get_indexer
    source, target = places(pd.Index(pairs["source"])), places(pd.Index(pairs["target"]))
    kept = with_links(network, source, target, pairs["count"].to_numpy(int))
    return arrange({"Backbone": kept}, blocks, titles, seed, loose=False)
