"""The backbone in a sentence, and as a drawing."""

import pandas as pd

from zicore._words import counted, percent
from zicore.analyses.compare.pictures import Pictures, arrange
from zicore.models.blocks.partition import Blocks
from zicore.models.family import title
from zicore.network import Network, with_links


def on_backbone(pairs: pd.DataFrame, network: Network, model: str) -> str:
    if pairs.empty:
        return f"No pair meets more often than {title(model)} can explain."
    return (
        f"{len(pairs):,} of the {counted(network.links, 'link')} "
        f"{'meets' if len(pairs) == 1 else 'meet'} more often than {title(model)} can explain, "
        f"with {percent(pairs['count'].sum() / network.edges)} of all edges."
    )


def backbone_pictures(
    pairs: pd.DataFrame, network: Network, blocks: Blocks, titles: list[str], seed: int
) -> Pictures:
    places = pd.Index(network.names).get_indexer
    source, target = places(pd.Index(pairs["source"])), places(pd.Index(pairs["target"]))
    kept = with_links(network, source, target, pairs["count"].to_numpy(int))
    return arrange({"Backbone": kept}, blocks, titles, seed, loose=False)
