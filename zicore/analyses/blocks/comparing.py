"""Which blocks fit best: those from a search, or those from an attribute of the nodes?"""

import pandas as pd

from zicore._types import Progress, part_of
from zicore._words import listing
from zicore.analyses.compare.verdicts import CRITERION_TIE
from zicore.analyses.rank.ranking import rank
from zicore.analyses.rank.words import untold
from zicore.analyses.task import Task
from zicore.models.blocks.agreement import normalised_mutual_information
from zicore.models.blocks.choice import attribute_choices, choose_blocks
from zicore.models.blocks.search.infer import MOST_NODES
from zicore.output.outline import Outline

# An attribute with more values is a name or a measurement, and each one tried takes a fit.
_MOST_BLOCKS, _MOST_ATTRIBUTES = 60, 4


def compare_blocks(task: Task, progress: Progress) -> pd.DataFrame:
    """A row for each partition, best first, with the verdict in `attrs`."""
    network, own = task.network, task.blocks
    assert own is not None
    searches = ["leiden", "likelihood"] if network.nodes <= MOST_NODES else ["leiden"]
    step = part_of(progress, 0, 0.5)
    found = [choose_blocks(network, name, seed=task.seed, progress=step) for name in searches]
    given = (choose_blocks(network, title) for title in attribute_choices(network))
    few = [blocks for blocks in given if 1 < blocks.count <= min(_MOST_BLOCKS, network.nodes / 2)]
    rows = {}
    for blocks in (*found, *few[:_MOST_ATTRIBUTES], own):
        ranking = rank(network, ["zinb-dcsbm"], **task._replace(blocks=blocks).arguments())
        rows[blocks.method] = {
            "Blocks": blocks.count,
            "BIC": ranking.to_pandas()["score"].item(),
            "Modularity": blocks.modularity,
            "Agreement": normalised_mutual_information(blocks, own),
        }
    table = pd.DataFrame.from_dict(rows, orient="index").sort_values("BIC")
    best = listing(list(table.index[table["BIC"] < table["BIC"].min() + CRITERION_TIE]))
    table.attrs["verdict"] = untold(network, "Which blocks fit best") or (
        f"Under zinb-DCSBM, the blocks from {best} have the lowest BIC."
    )
    return table


def present(table: pd.DataFrame, out: Outline) -> None:
    out.text(table.attrs["verdict"])
    out.table("partitions", "Ways to find blocks", table.reset_index(names="Blocks from"))
    out.legend(
        "A search finds blocks even in noise, so BIC includes a charge for them. Modularity is how "
        "far edges stay inside blocks. Agreement is the normalised mutual information with the "
        f"blocks in use, from 0 to 1. Blocks by likelihood take at most {MOST_NODES:,} nodes."
    )
