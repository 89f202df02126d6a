"""Scoring models on pairs that they did not see, one fold of the pairs after another."""

from collections.abc import Collection, Iterator

import numpy as np

from zicore._seeds import generator
from zicore._types import Floats, Progress, part_of
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import BlockChoice, choose_blocks, find_blocks, search_of
from zicore.models.covariates.design import Design
from zicore.models.fitting import fit_all
from zicore.models.held_out import folds, without
from zicore.network import Network

FOLDS = 5

_GROUPS = 20  # of pairs in a fold, whose scores' spread gives the error of a lead


def held_out_scores(
    network: Network,
    design: Design,
    names: Collection[str],
    blocks: BlockChoice,
    seed: int,
    progress: Progress,
) -> Iterator[dict[str, Floats]]:
    """After each fold, each model's guarded log-likelihood so far, by group of pairs.

    Blocks that come from these counts are searched for again without the fold. They may have been
    found on the whole `network`, or on the design's, which lacks the pairs without covariates.
    """
    search = search_of(network, blocks) or search_of(design.network, blocks)
    parts = folds(design.network, FOLDS, generator(seed))
    if not all(without(design.network, part).links for part in parts):
        raise ZicoreError("The network has too few links to hold some out. Rank by BIC instead.")
    scores: dict[str, Floats] = dict.fromkeys(names, np.empty(0))
    for done, part in enumerate(parts):
        step = part_of(progress, done / FOLDS, (done + 1) / FOLDS)
        found = (
            find_blocks(without(design.network, part), search, seed, part_of(step, 0, 0.3))
            if search
            else choose_blocks(network, blocks)
        )
        group = np.arange(len(part[0])) % _GROUPS
        for name, fit in fit_all(design, names, found, part, seed, part_of(step, 0.3, 1)).items():
            by_group = np.bincount(group, fit.score_held_out()["guarded"])
            scores[name] = np.append(scores[name], by_group)
        yield dict(scores)


def ties(best: Floats, other: Floats, errors: float = 2) -> bool:
    """Whether the lead, from two models' scores by group, is under 1 or so many standard errors."""
    lead = best - other
    return bool(lead.sum() < max(1.0, errors * lead.std() * np.sqrt(len(lead))))
