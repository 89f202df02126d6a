"""The pieces of work that the Models page asks for, each returning what is ready to be shown."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import pandas as pd

from zicore._types import Floats, Progress, part_of
from zicore._workers import cores
from zicore.analyses.caveats import block_charge
from zicore.analyses.fit import surprises
from zicore.analyses.rank.ranking import Ranking, default_models, rank, source_of_blocks
from zicore.analyses.scorecard.card import Scorecard
from zicore.analyses.scorecard.scoring import grow_latent_scores, grow_scorecard, why_no_latent
from zicore.analyses.test.inflation import InflationTest, growing_test
from zicore.dashboard.jobs.lanes import LONG, QUICK, STEADY, runs_in
from zicore.errors import ZicoreError
from zicore.models.blocks.agreement import normalised_mutual_information
from zicore.models.blocks.choice import attribute_choices, choose_blocks
from zicore.models.blocks.partition import Blocks
from zicore.models.covariates.design import design_of
from zicore.models.fitting import fit
from zicore.models.result import Fit
from zicore.network import Network

_MOST_ATTRIBUTE_BLOCKS = 60
_STEADY_UP_TO = 100_000  # pairs


@dataclass(frozen=True, eq=False)
class LatentFit:
    """The fit, or why the network has none."""

    fit: Fit | None
    refusal: str = ""


@dataclass(frozen=True, eq=False)
class Details:
    """One fit, looked at closely."""

    fit: Fit
    shares: pd.DataFrame
    cells: pd.DataFrame | None
    nodes: pd.DataFrame
    missing: pd.DataFrame
    excessive: pd.DataFrame


@runs_in(lambda criterion: LONG if criterion == "held-out" else STEADY)
def ranked(
    network: Network, blocks: Blocks, criterion: str, progress: Progress, **shared: Any
) -> Ranking:
    names, no_latent = None, why_no_latent(network, shared["covariates"], shared["exposure"])
    if criterion == "held-out" and not no_latent:
        names = [*default_models(network), "latent"]
    result = rank(network, names, blocks=blocks, criterion=criterion, progress=progress, **shared)
    result.to_dict()  # a fit keeps its key numbers, so the server need not work them out
    return result


@runs_in(STEADY)
def latent_fit(network: Network, progress: Progress, **shared: Any) -> LatentFit:
    try:
        found = fit(network, "latent", progress=progress, **shared)
    except ZicoreError as error:
        return LatentFit(None, str(error))
    found.to_dict()  # as in `ranked`
    return LatentFit(found)


@runs_in(lambda ranking: STEADY if ranking.best.network.pairs <= _STEADY_UP_TO else LONG)
def scored(
    network: Network,
    ranking: Ranking,
    latent: Fit | None,
    blocks: Blocks,
    progress: Progress,
    **shared: Any,
) -> Iterator[Scorecard]:
    """The latent model's folds are left to `latent_scores`, which can run meanwhile."""
    design = design_of(network, shared["covariates"], shared["exposure"])
    source = source_of_blocks(network, design, blocks)
    return grow_scorecard(
        ranking, latent, source, shared["seed"], progress, design=design, score_latent=False
    )


@runs_in(LONG)
def latent_scores(network: Network, seed: int, progress: Progress) -> Iterator[dict[str, Floats]]:
    return grow_latent_scores(network, seed, progress)


@runs_in(LONG)
def tested(
    network: Network, blocks: Blocks, progress: Progress, **shared: Any
) -> Iterator[InflationTest]:
    """Small fits hold the GIL, so that a second thread would only take time from other jobs."""
    with ThreadPoolExecutor(1 if network.pairs <= _STEADY_UP_TO else cores()) as executor:
        yield from growing_test(network, blocks, executor=executor, progress=progress, **shared)


@runs_in(lambda known: STEADY if known is None else QUICK)
def details(
    network: Network,
    model: str,
    blocks: Blocks,
    known: Fit | None,
    progress: Progress,
    **shared: Any,
) -> Details:
    """`known` is the fit, where a ranking has made it already."""
    found = known or fit(network, model, blocks=blocks, progress=progress, **shared)
    cells = found.block_table() if found.capabilities.offers("block_table") else None
    tables = found.count_distribution(), cells, found.node_table()
    return Details(found, *tables, surprises.missing_pairs(found), surprises.excessive_pairs(found))


@runs_in(LONG)
def intervals(
    network: Network, model: str, blocks: Blocks, progress: Progress, **shared: Any
) -> pd.DataFrame:
    found = fit(network, model, blocks=blocks, **shared)
    return found.intervals(seed=shared["seed"], progress=progress)


@runs_in(STEADY)
def partitions_compared(
    network: Network, found: list[Blocks], progress: Progress, **shared: Any
) -> pd.DataFrame:
    """The given partitions and the attributes': size, modularity, fit, and agreement."""
    by_attribute = (choose_blocks(network, title) for title in attribute_choices(network))
    few = [b for b in by_attribute if 1 < b.count <= min(_MOST_ATTRIBUTE_BLOCKS, network.nodes / 2)]
    partitions = {blocks.method: blocks for blocks in (*found, *few[:4])}
    rows = []
    for done, (name, blocks) in enumerate(partitions.items()):
        step = part_of(progress, done / len(partitions), (done + 1) / len(partitions))
        scored = fit(network, "zinb-dcsbm", blocks=blocks, progress=step, **shared)
        row = {"Blocks from": name, "Blocks": blocks.count, "Modularity": blocks.modularity}
        rows.append(
            row
            | {"Log-likelihood": scored.log_likelihood, "BIC": scored.bic}
            | {"Charge for blocks": block_charge(network, blocks)}
            | {f"NMI: {n}": normalised_mutual_information(blocks, b) for n, b in partitions.items()}
        )
    return pd.DataFrame(rows)
