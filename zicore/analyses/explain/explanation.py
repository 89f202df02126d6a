"""Why is a network sparse? A fit with covariates, its shape against the data, and its zeros."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from zicore._types import Floats, Progress, no_progress, part_of
from zicore._words import number, records
from zicore.analyses import caveats
from zicore.analyses.compare.verdicts import unconverged
from zicore.analyses.explain import ratios, steps
from zicore.analyses.task import Result
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import BlockChoice, choose_blocks
from zicore.models.covariates.design import design_of
from zicore.models.covariates.expressions import values_of
from zicore.models.family import MODELS, parse_model, title
from zicore.models.result import Fit
from zicore.network import Network

DEFAULT_MODEL = "zinb-clcm"

_BINS = 10
_POOR = 0.15  # of the links


@dataclass(frozen=True, eq=False, repr=False)
class Explanation(Result):
    """What `zicore.explain` returns."""

    fit: Fit
    zeros: pd.DataFrame
    """By `step`: its `model`, the `empty` pairs that it expects, and its `reading`, which is
    "falls short", "matches" or "overshoots". The last row is the data.
    """
    shapes: dict[str, pd.DataFrame]
    """By covariate, its bins: the mean count and the share of links, observed and fitted."""
    verdict: str
    """The surest effect, and how far the steps go towards the data's empty pairs."""
    notes: tuple[str, ...]
    """Reasons not to lean on the model, the pairs left out, and how to read a ratio."""
    effects: pd.DataFrame | None = None
    """The table of `Fit.effects`; None without covariates."""
    sentences: list[str] = field(default_factory=list)
    """What can be told of each covariate, the surest first."""

    def to_pandas(self) -> pd.DataFrame:
        """The table `zeros`, by step. The covariates' table is `effects`."""
        return self.zeros.set_index("step")

    def to_dict(self) -> dict[str, Any]:
        """The verdict, the fit, its effects and the steps, ready for JSON."""
        return {
            "verdict": self.verdict,
            **self.fit.to_dict(),
            "covariates": list(self.fit.covariates),
            "exposure": self.fit.exposure,
            "effects": [] if self.effects is None else records(self.effects),
            "sentences": self.sentences,
            "zeros": records(self.zeros),
            "notes": list(self.notes),
        }


def explain(
    network: Network,
    model: str = DEFAULT_MODEL,
    *,
    covariates: Iterable[str] | None = None,
    exposure: str | None = None,
    blocks: BlockChoice | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Explanation:
    """Say what goes with meeting more often, and where the empty pairs come from.

    The covariates' effects come from one model. The empty pairs are then set against a series of
    models, each of which allows for one thing more: chance alone, any exposure, the nodes'
    activity, any blocks, any covariates, widely varying counts, and zero-inflation.

    Parameters
    ----------
    network : Network
    model : str, default "zinb-clcm"
        The model that gives the effects. With `blocks`, a clcm model becomes its dcsbm.
    covariates : iterable of str, optional
    exposure : str, optional
        As in `fit`, so the exposure may be "together". Without covariates, only
        the empty pairs are explained.
    blocks : str, Blocks, mapping or iterable, optional
        As in `fit`. By default there are none, since blocks that are found from the counts absorb
        part of the effects; a dcsbm model then takes Leiden's.
    seed : int, default 0
        For the search for blocks.
    executor : concurrent.futures.Executor, optional
        Runs the refits that give the effects' errors; threads by default.
    progress : callable, optional

    Returns
    -------
    Explanation
        Print it for a summary. `effects` has the covariates, and `to_pandas()` the steps.

    Examples
    --------
    >>> import zicore
    >>> result = explain(zicore.load_dataset("karate"), "clcm", covariates=["same(club)"])
    >>> result.sentences
    ['Pairs with the same club have 9.28 times as many interactions (95%: 2.50 to 34.5).']
    """
    *_, whole = grow_explanation(
        network, model, covariates, exposure, seed, executor, progress, blocks
    )
    return whole


def grow_explanation(
    network: Network,
    model: str,
    covariates: Iterable[str] | None,
    exposure: str | None,
    seed: int,
    executor: Executor | None,
    progress: Progress,
    blocks: BlockChoice | None = None,
) -> Iterator[Explanation]:
    """The explanation without its effects, which take longest; then, with covariates, whole."""
    design = design_of(network, covariates, exposure)
    asked = MODELS.get(parse_model(model)[0].name)
    if asked is None or not asked.degrees or asked.node:
        raise ZicoreError(
            f"An explanation allows for each node's activity and for covariates, which {model} "
            "cannot. Use clcm or dcsbm, with zi-, hurdle-, nb- or zinb- before it if you like."
        )
    found = None
    if blocks is not None or asked.blocks:
        found = choose_blocks(design.network, "leiden" if blocks is None else blocks, seed=seed)
    chosen = f"{replace(asked, blocks=found is not None).name}:mle"
    share = 0.3 if design.covariates else 1.0
    fits, fit = steps.fit_steps(design, found, chosen, part_of(progress, 0, share))
    zeros = steps.table(fits)
    unexposed = network.pairs - design_of(network, None, exposure).network.pairs
    untold = caveats.cannot_be_told(network, "What explains the counts and the empty pairs")
    verdict = untold or steps.in_words(zeros, fit, unexposed)
    shapes = _shapes(fit) if fit.covariates else {}
    result = Explanation(fit, zeros, shapes, verdict, _notes(fit, fits, zeros))
    yield result
    if fit.covariates:
        effects = fit.effects(executor=executor, progress=part_of(progress, share, 1))
        said = [] if untold else ratios.sentences(fit, effects)
        yield replace(
            result, verdict=" ".join([*said[:1], verdict]), effects=effects, sentences=said
        )


def _notes(fit: Fit, fits: dict[str, Fit], zeros: pd.DataFrame) -> tuple[str, ...]:
    notes, links = [*unconverged({fit.model: fit}), *fit.notes], fit.network.links
    notes += [note for step in fits.values() if step.fitted.restraint for note in step.notes]
    if zeros["reading"].iloc[-4] == steps.SHORT:  # the last step with Poisson counts
        notes += caveats.on_pooling(fit.network, fit.exposure)
    if fit.covariates:
        if abs(fit.expected_links - links) > _POOR * links:
            notes.append(
                f"{title(fit.model)} expects {number(fit.expected_links)} links where the data "
                f"have {links:,}, so it describes single pairs poorly. Read its ratios as averages."
            )
        notes.append(ratios.NO_CAUSE)
    return tuple(dict.fromkeys(notes))


def _shapes(fit: Fit) -> dict[str, pd.DataFrame]:
    network = fit.network
    pairs = network.space.all_pairs()
    count = network.counts_of(*pairs)
    by_pair = pd.DataFrame(
        {
            "observed_count": count,
            "fitted_count": fit.fitted.expected(*pairs),
            "observed_links": count > 0,
            "fitted_links": fit.fitted.at_least(*pairs, 1),
        }
    )
    shapes = {}
    for name in fit.covariates:
        values, levels = values_of(network, name, pairs)
        groups = by_pair.assign(value=values).groupby(values if levels else _bins(values))
        table = groups.mean().assign(pairs=groups.size())
        if levels:
            table["value"] = [levels[round(level)] for level in table["value"]]
        elif set(table["value"]) <= {0, 1}:
            table["value"] = table["value"].map({0: "no", 1: "yes"})
        shapes[name] = table[["value", "pairs", *by_pair]].reset_index(drop=True)
    return shapes


def _bins(values: Floats) -> np.ndarray:
    """Each distinct value, if there are few; else tenths of the pairs, which ties may join."""
    distinct, tenths = np.unique(values), np.arange(_BINS) / _BINS
    if len(distinct) <= _BINS:
        return values
    cuts = np.unique(np.quantile(values, tenths))
    if len(cuts) < _BINS / 2:  # most pairs share one value, so the others get bins of their own
        cuts = np.union1d(cuts, np.quantile(distinct, tenths))
    return np.searchsorted(cuts, values, "right")
