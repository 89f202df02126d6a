"""The pieces of work that the pages ask for, each returning what is ready to be shown."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from zicore._types import Progress, part_of
from zicore.blocks.agreement import normalised_mutual_information
from zicore.blocks.choice import attribute_choices, choose_blocks
from zicore.blocks.partition import Blocks
from zicore.diagnostics.comparison import Comparison, compare
from zicore.diagnostics.ensembles import Ensembles, grow_ensembles
from zicore.inference import surprises
from zicore.inference.ranking import Ranking, rank
from zicore.models.fitting import fit
from zicore.models.result import Fit
from zicore.network import Network
from zicore.readers import read_blocks

_MOST_ATTRIBUTE_BLOCKS = 60


@dataclass(frozen=True, eq=False)
class Details:
    """One fit, looked at closely."""

    fit: Fit
    shares: pd.DataFrame
    cells: pd.DataFrame
    nodes: pd.DataFrame
    missing: pd.DataFrame
    excessive: pd.DataFrame


def fitted(
    network: Network, models: tuple[str, ...], blocks: Blocks, seed: int, progress: Progress
) -> Comparison:
    result = compare(network, models, blocks=blocks, realisations=0, seed=seed, progress=progress)
    result.to_pandas()  # a fit keeps its key numbers, so the server need not work them out
    return result


def ensembles(
    comparison: Comparison, realisations: int, seconds: float, progress: Progress
) -> Iterator[Ensembles]:
    for drawn in grow_ensembles(comparison.fits, realisations, comparison.seed, seconds):
        progress(max(drawn.realisations / realisations, drawn.seconds / seconds))
        if drawn.realisations:
            yield drawn


def ranked(
    network: Network, blocks: Blocks, criterion: str, seed: int, progress: Progress
) -> Ranking:
    result = rank(network, blocks=blocks, criterion=criterion, seed=seed, progress=progress)
    result.to_dict()  # as in `fitted`
    return result


def details(
    network: Network, model: str, blocks: Blocks, known: Fit | None, progress: Progress
) -> Details:
    """`known` is the fit, where a ranking has made it already."""
    found = known or fit(network, model, blocks=blocks, progress=progress)
    tables = found.count_distribution(), found.block_table(), found.node_table()
    return Details(found, *tables, surprises.missing_pairs(found), surprises.excessive_pairs(found))


def intervals(
    network: Network, model: str, blocks: Blocks, seed: int, progress: Progress
) -> pd.DataFrame:
    return fit(network, model, blocks=blocks).intervals(seed=seed, progress=progress)


def blocks_from_file(network: Network, data: bytes) -> Blocks:
    return choose_blocks(network, read_blocks(data))


def partitions_compared(network: Network, found: list[Blocks], progress: Progress) -> pd.DataFrame:
    """The given partitions and the attributes': size, modularity, fit, and agreement."""
    by_attribute = (choose_blocks(network, title) for title in attribute_choices(network))
    few = [b for b in by_attribute if 1 < b.count <= min(_MOST_ATTRIBUTE_BLOCKS, network.nodes / 2)]
    partitions = {blocks.method: blocks for blocks in (*found, *few[:4])}
    rows = []
    for done, (name, blocks) in enumerate(partitions.items()):
        step = part_of(progress, done / len(partitions), (done + 1) / len(partitions))
        scored = fit(network, "zinb-dcsbm", blocks=blocks, progress=step)
        row = {"Blocks from": name, "Blocks": blocks.count, "Modularity": blocks.modularity}
        rows.append(
            row
            | {"Log-likelihood": scored.log_likelihood, "BIC": scored.bic}
            | {
                f"NMI with {n}": normalised_mutual_information(blocks, b)
                for n, b in partitions.items()
            }
        )
    return pd.DataFrame(rows)
