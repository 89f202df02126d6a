"""Which model, and is it good enough? Folds of held-out pairs, and draws of the best few."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np

from zicore._checks import whole_number
from zicore._seeds import generator
from zicore._types import Floats, Progress, no_progress, part_of
from zicore.analyses.compare.comparison import MOST_REALISATIONS
from zicore.analyses.compare.ensembles import grow_ensembles
from zicore.analyses.rank.ranking import (
    FOLDS,
    Ranking,
    rank,
    scores_by_group,
    source_of_blocks,
)
from zicore.analyses.scorecard.card import TOLERANCES, Scorecard, best_first
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import BlockChoice, choose_blocks
from zicore.models.blocks.partition import Blocks, Search
from zicore.models.capabilities import capabilities
from zicore.models.covariates.design import Design, design_of
from zicore.models.family import model_names
from zicore.models.fitting import fit, refusal
from zicore.models.held_out import folds
from zicore.models.result import Fit
from zicore.network import Network

__all__ = ["TOLERANCES", "Scorecard", "scorecard"]

BLOCK_MODELS = 4
"""How many stand beside the latent model."""
REALISATIONS = 200

_SECONDS = 20  # for realisations


def scorecard(
    network: Network,
    models: Iterable[str] | None = None,
    *,
    blocks: BlockChoice = "leiden",
    covariates: Iterable[str] | None = None,
    exposure: str | None = None,
    realisations: int = REALISATIONS,
    seed: int = 0,
    seconds: float | None = None,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Scorecard:
    """Find the models that predict unseen pairs best, and ask whether they are good enough.

    The models are ranked on held-out pairs. Networks are then drawn from the best four block
    models and from the latent one. A measure *holds* if its mean over those networks lies within
    a tolerance of the data's.

    Parameters
    ----------
    network : Network
    models : iterable of str, optional
        By default those of `rank`, and "latent" where it applies.
    blocks : str, Blocks, mapping or iterable, default "leiden"
    covariates : iterable of str, optional
    exposure : str, optional
        As in `rank`.
    realisations : int, default 200
    seed : int, default 0
    seconds : float, optional
    executor : concurrent.futures.Executor, optional
    progress : callable, optional
        As in `compare`.

    Returns
    -------
    Scorecard
        Print it for a summary. `to_pandas()` has a row for each measure and model.

    Examples
    --------
    >>> import zicore
    >>> card = scorecard(zicore.load_dataset("karate"), ["gnp", "zi-gnp"], realisations=50)
    >>> card.best
    'zi-gnp:mle'
    >>> card.to_pandas()["verdict"]["links"].to_dict()
    {'zi-gnp:mle': 'holds', 'gnp': 'too high'}
    """
    realisations = whole_number(realisations, "realisations", 1, MOST_REALISATIONS)
    names = None if models is None else model_names(models)
    ranked = names and [name for name in names if capabilities(name).offers("criteria")]
    if names and not ranked:
        raise ZicoreError("A scorecard needs a block model too. Add one, such as zinb-dcsbm.")
    if names != ranked and (why := why_no_latent(network, covariates, exposure)):
        raise ZicoreError(why)
    shared: dict[str, Any] = {"covariates": covariates, "exposure": exposure, "seed": seed}
    return scorecard_of(
        rank(network, ranked, blocks=blocks, progress=part_of(progress, 0, 0.1), **shared),
        network,
        with_latent=names is None or names != ranked,
        blocks=blocks,
        realisations=realisations,
        seconds=seconds,
        executor=executor,
        progress=part_of(progress, 0.1, 1),
        **shared,
    )


def scorecard_of(
    ranking: Ranking,
    network: Network,
    *,
    with_latent: bool = True,
    blocks: BlockChoice = "leiden",
    covariates: Iterable[str] | None = None,
    exposure: str | None = None,
    realisations: int = REALISATIONS,
    seed: int = 0,
    seconds: float | None = None,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Scorecard:
    """What `scorecard` gives, from a ranking by BIC that was made with these same arguments."""
    design, latent, left_out = design_of(network, covariates, exposure), None, []
    if with_latent and (why := why_no_latent(network, covariates, exposure)):
        left_out.append(f"The latent model was not scored. {_cause(why[0].upper() + why[1:])}")
    elif with_latent:
        latent = fit(network, "latent", seed=seed, progress=part_of(progress, 0, 0.1))
    *_, card = grow_scorecard(
        ranking,
        latent,
        source_of_blocks(network, design, blocks),
        seed,
        part_of(progress, 0.1, 1),
        design=design,
        realisations=realisations,
        seconds=seconds,
        executor=executor,
    )
    return replace(card, left_out=tuple(left_out))


def why_no_latent(network: Network, covariates: Iterable[str] | None, exposure: str | None) -> str:
    """Empty if the latent model can be fitted."""
    if covariates or exposure:
        return capabilities("latent").lacks["covariates"]
    return refusal("latent", network)


def grow_scorecard(
    ranking: Ranking,
    latent: Fit | None,
    blocks: Blocks | Search,
    seed: int,
    progress: Progress = no_progress,
    *,
    design: Design | None = None,
    realisations: int = REALISATIONS,
    seconds: float | None = _SECONDS,
    executor: Executor | None = None,
    score_latent: bool = True,
) -> Iterator[Scorecard]:
    """The scorecard so far, after each fold and its share of the realisations.

    `ranking` brings the block models, fitted on these `blocks`. Its order holds where no pairs
    can be held out. The latent model's folds take longest; without `score_latent` they are left
    to `grow_latent_scores`, and a card is whole only after `with_scores`.
    """
    block_fits = {ranking.names_to_type[key]: fit for key, fit in ranking.fits.items()}
    fits = block_fits | ({} if latent is None else {latent.model: latent})
    shown: dict[str, Fit] = {}
    with ExitStack() as stack:
        design = design or Design(ranking.best.network)
        if not isinstance(blocks, Search):
            blocks = source_of_blocks(design.network, design, blocks)
        scores = _held_out_so_far(
            design, list(fits if score_latent else block_fits), blocks, seed, progress
        )
        for done, (totals, why) in enumerate(scores, 1):
            order = best_first(fits, totals)
            dropped = [name for name in order if name in block_fits][BLOCK_MODELS:]
            before, shown = shown, {name: fits[name] for name in order if name not in dropped}
            if shown.keys() != before.keys():
                stack.close()
                growing = grow_ensembles(
                    shown, realisations, seed, seconds, executor, measures="all"
                )
                stack.callback(growing.close)
            for drawn in growing:
                progress(done / FOLDS)
                if drawn.realisations >= realisations * done / FOLDS:
                    break
            held_out = {name: totals[name] for name in shown if name in totals}
            yield Scorecard(shown, held_out, done if totals else 0, drawn, why)


def grow_latent_scores(
    network: Network, seed: int, progress: Progress = no_progress
) -> Iterator[dict[str, Floats]]:
    """The latent model's held-out scores after each fold; none where it cannot be scored."""
    whole = choose_blocks(network, [0] * network.nodes)
    for scores, _ in _held_out_so_far(Design(network), ["latent"], whole, seed, progress):
        yield scores


def _held_out_so_far(
    design: Design, names: list[str], blocks: Blocks | Search, seed: int, progress: Progress
) -> Iterator[tuple[dict[str, Floats], str]]:
    """After each fold, the scores so far, as `rank` has them; or none, and the reason."""
    totals: dict[str, Floats] = dict.fromkeys(names, np.empty(0))
    done = 0
    try:
        for part in folds(design.network, FOLDS, generator(seed)):
            step = part_of(progress, done / FOLDS, (done + 1) / FOLDS)
            scores = scores_by_group(design, names, blocks, [part], seed, step)
            totals = {name: np.append(totals[name], scores[name]) for name in names}
            done += 1
            yield totals, ""
    except ZicoreError as error:
        yield from [({}, _cause(str(error)))] * (FOLDS - done)


def _cause(message: str) -> str:
    """The message less its remedy, which is what happens here anyway."""
    return message.partition(". ")[0].removesuffix(".") + "."
