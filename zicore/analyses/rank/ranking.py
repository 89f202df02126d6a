"""Which model does a network need? Maximum-likelihood fits, ranked."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd

from zicore._choices import CRITERIA
from zicore._seeds import generator
from zicore._types import Floats, Progress, no_progress, part_of
from zicore._words import counted, listing, number
from zicore.analyses import caveats
from zicore.analyses.compare import verdicts
from zicore.analyses.compare.verdicts import CRITERION_TIE
from zicore.analyses.rank import ranking_words
from zicore.analyses.task import Result
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import BlockChoice, choose_blocks, find_blocks, search_of
from zicore.models.blocks.partition import Blocks, Search
from zicore.models.capabilities import capabilities
from zicore.models.covariates.design import Design, design_of
from zicore.models.family import MODELS, model_names, name_to_type, parse_model
from zicore.models.fitting import fit_all
from zicore.models.held_out import folds, without
from zicore.models.result import Fit
from zicore.network import Network, NodePairs

FOLDS = 5

_GROUPS = 20  # of pairs in a fold, whose scores' spread gives the error of a lead
_NODE_MODELS_UP_TO = 100_000  # pairs; past this they are ranked only when named
_ALL_STRUCTURES_UP_TO = 200_000  # links


@dataclass(frozen=True, eq=False, repr=False)
class Ranking(Result):
    """What `zicore.rank` returns."""

    criterion: str
    _fits: dict[str, Fit]
    _charges: dict[str, float]
    """What each model pays for blocks that were found on these data."""
    _held_out: dict[str, Floats]
    """Each model's score, by group of pairs."""

    @property
    def fits(self) -> Mapping[str, Fit]:
        """By the names as given, best first."""
        return MappingProxyType(self._fits)

    @property
    def best(self) -> Fit:
        return next(iter(self._fits.values()))

    @property
    def names_to_type(self) -> dict[str, str]:
        """Internal: for each key of `fits`, the name under which `fit` gives that same fit."""
        return {key: name_to_type(fit.model, fit.method) for key, fit in self._fits.items()}

    @property
    def verdict(self) -> str:
        """The best model, what it allows for, and how clear its lead is."""
        name, (first, *_) = self.names_to_type, self._fits
        by, network = CRITERIA[self.criterion], self.best.network
        if tiny := caveats.tiny(network):
            return f"Which model is best cannot be told: {tiny}. {name[first]} comes first by {by}."
        said = [f"Use {name[first]}, {ranking_words.described(self.best)}."]
        rivals = ranking_words.distinct(self._fits)[1:]
        if tied := [name[key] for key in rivals if self._ties(key)]:
            shown = tied if len(tied) <= 3 else [*tied[:2], counted(len(tied) - 2, "other")]
            said.append(f"It ties with {listing(shown)} in {by}, {self._measures}.")
        elif rivals:
            lead = number(self._behind(self.criterion)[rivals[0]])
            said.append(f"It leads {name[rivals[0]]} by {lead} in {by}, {self._measures}.")
        free = [key for key, fit in self._fits.items() if not fit.restrained]
        if self.best.restrained:
            other = f"; {name[free[0]]} is the best that did not" if free else ""
            said.append(f"It had to be restrained from expecting far too many edges{other}.")
        if untold := caveats.cannot_be_told(network):
            return " ".join([*said, untold])
        said += [f"{CRITERIA[by]} prefers {name[key]}." for by, key in self._dissent.items()]
        return " ".join(said)

    @property
    def recommendation(self) -> str:
        """The verdict, with any reason not to lean on it."""
        return " ".join([self.verdict, *self._doubts])

    @property
    def notes(self) -> tuple[str, ...]:
        """Reasons not to lean on the verdict, the charge for blocks, and how `compare` differs."""
        notes = self._doubts
        if (charge := max(self._charges.values())) and self.criterion != "held-out":
            notes.append(
                f"The blocks were found on these data, so each model that uses them is charged "
                f"{number(charge)} on top of its {CRITERIA[self.criterion]}."
            )
        if not caveats.cannot_be_told(self.best.network):
            notes += ranking_words.against_comparison(self._fits, self.criterion)
        return tuple(notes)

    def to_pandas(self) -> pd.DataFrame:
        """One row a model, best first.

        `block_charge` is what it pays for blocks that were found on these data. `behind` is its
        distance from the best by the criterion, which for AIC and BIC includes that charge.
        """
        table = pd.DataFrame(self._rows(), index=list(self._fits))
        table = table.drop(columns=["model", "r"], errors="ignore")
        if table["parameters"].isna().any():
            table = table.astype({"parameters": "Int64", "aic": "Float64", "bic": "Float64"})
        behind = pd.Series(self._behind(self.criterion)).clip(lower=0)
        return table.assign(behind=behind).rename_axis("model")

    def to_dict(self) -> dict[str, Any]:
        """The verdict, and the key numbers of each fit, best first; ready for JSON."""
        return {
            "verdict": self.verdict,
            "criterion": self.criterion,
            "models": self._rows(),
            "notes": list(self.notes),
        }

    def _rows(self) -> list[dict[str, Any]]:
        return [
            fit.to_dict()
            | {"block_charge": self._charges[name]}
            | ({"held_out": float(self._held_out[name].sum())} if self._held_out else {})
            for name, fit in self._fits.items()
        ]

    def _scores(self, criterion: str) -> dict[str, float]:
        """Lower is better. A model to which the criterion does not apply is left out."""
        if criterion == "held-out":
            return {name: -float(scores.sum()) for name, scores in self._held_out.items()}
        return {
            name: getattr(fit, criterion) + self._charges[name]
            for name, fit in self._fits.items()
            if fit.capabilities.offers("criteria")
        }

    def _behind(self, criterion: str) -> dict[str, float]:
        scores = self._scores(criterion)
        first = scores[next(iter(self._fits))]
        return {name: score - first for name, score in scores.items()}

    def _ties(self, name: str) -> bool:
        if self._held_out:
            return held_out_tie(self._held_out[next(iter(self._fits))], self._held_out[name])
        return self._behind(self.criterion)[name] < CRITERION_TIE

    @property
    def _measures(self) -> str:
        if self._held_out:
            return "which scores pairs that the fit did not see"
        return "which scores each pair's count and charges for each parameter"

    @cached_property
    def _dissent(self) -> dict[str, str]:
        """By AIC and BIC, the unrestrained model that it clearly prefers to the best."""
        found = {}
        for criterion in ("aic", "bic") if self.best.capabilities.offers("criteria") else ():
            behind = self._behind(criterion)
            free = [key for key in behind if not self._fits[key].restrained]
            if free and behind[key := min(free, key=behind.__getitem__)] < -CRITERION_TIE:
                found[criterion] = key
        return found

    @property
    def _doubts(self) -> list[str]:
        best, doubts = self.best, [*verdicts.unconverged(self._fits), *self.best.notes]
        preferred = [best, *(self._fits[key] for key in self._dissent.values())]
        with_q = any(fit.capabilities.zeros != "plain" for fit in preferred)
        if with_q and not caveats.cannot_be_told(best.network):
            doubts += caveats.on_pooling(best.network, best.exposure)
        return doubts


def rank(
    network: Network,
    models: Iterable[str] | None = None,
    *,
    blocks: BlockChoice = "leiden",
    criterion: str = "bic",
    covariates: Iterable[str] | None = None,
    exposure: str | None = None,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Ranking:
    """Fit several models by maximum likelihood, and put the best first.

    Parameters
    ----------
    network : Network
    models : iterable of str, optional
        By default every structure with every count law and zero process.
    blocks : str, Blocks, mapping or iterable, default "leiden"
        As in `fit`.
    criterion : {"bic", "aic", "held-out"}, default "bic"
        "held-out" predicts each fifth of the pairs from the other four, and blocks that were
        found on this network are found again without that fifth. Under AIC and BIC such blocks
        are charged 2 N ln B, for N nodes in B blocks. Those two do not apply to "latent".
    covariates : iterable of str, optional
    exposure : str, optional
        As in `fit`. Every model takes them, on the same pairs.
    seed : int, default 0
    progress : callable, optional

    Returns
    -------
    Ranking

    Examples
    --------
    >>> import zicore
    >>> rank(zicore.load_dataset("karate"), ["gnp", "zi-gnp"]).best.model
    'zi-gnp'
    """
    if criterion not in CRITERIA:
        raise ZicoreError(f"There is no criterion {criterion!r}. Use bic, aic or held-out.")
    design = design_of(network, covariates, exposure)
    names = default_models(network) if models is None else model_names(models)
    if models is None and design.table is not None:
        names = [name for name in names if capabilities(name).offers("covariates")]
    full = {name: _by_likelihood(name) for name in names}
    for name in names if criterion != "held-out" else ():
        if lack := capabilities(name).lacks.get("criteria"):
            raise ZicoreError(f"{lack} That is the criterion held-out.")
    parts = folds(design.network, FOLDS, generator(seed)) if criterion == "held-out" else []
    source = source_of_blocks(network, design, blocks)
    if not isinstance(source, Search):
        blocks = source
    share = 1 / (1 + len(parts))
    fits = fit_all(design, full.values(), blocks, None, seed, part_of(progress, 0, share))
    searched = network, design.network  # the second lacks the pairs that have no covariates
    charges = {
        name: max(caveats.block_charge(one, fits[full[name]].blocks) for one in searched)
        for name in names
    }
    scores = {}
    if parts:
        rest = part_of(progress, share, 1)
        by_group = scores_by_group(design, list(fits), source, parts, seed, rest)
        scores = {name: by_group[full[name]] for name in names}

    def order(name: str) -> tuple[float, int, bool]:
        """Of equals, the one with fewer parameters comes first, and then the one without blocks."""
        fit = fits[full[name]]
        score = -scores[name].sum() if scores else getattr(fit, criterion) + charges[name]
        return round(score, 6), fit.parameters or 0, fit.capabilities.offers("blocks")

    ranked = {name: fits[full[name]] for name in sorted(names, key=order)}
    return Ranking(criterion, ranked, charges, scores)


def source_of_blocks(network: Network, design: Design, blocks: BlockChoice) -> Search | Blocks:
    """The search, if the blocks come from this network's counts; else the blocks themselves."""
    search = search_of(network, blocks) or search_of(design.network, blocks)
    return search or choose_blocks(network, blocks)


def held_out_scores(
    network: Network, names: list[str], blocks: BlockChoice, parts: list[NodePairs], seed: int
) -> dict[str, float]:
    """Each model's guarded log-likelihood of each part, fitted without it, added up."""
    design = Design(network)
    scores = scores_by_group(design, names, source_of_blocks(network, design, blocks), parts, seed)
    return {name: float(own.sum()) for name, own in scores.items()}


def scores_by_group(
    design: Design,
    names: list[str],
    blocks: Blocks | Search,
    parts: list[NodePairs],
    seed: int,
    progress: Progress = no_progress,
) -> dict[str, Floats]:
    """The same, added up only within interleaved groups of pairs."""
    network = design.network
    if not all(without(network, part).links for part in parts):
        raise ZicoreError("The network has too few links to hold some out. Rank by BIC instead.")
    scores: dict[str, list[Floats]] = {name: [] for name in names}
    for done, part in enumerate(parts):
        step = part_of(progress, done / len(parts), (done + 1) / len(parts))
        found = (
            find_blocks(without(network, part), blocks, seed, part_of(step, 0, 0.3))
            if isinstance(blocks, Search)
            else blocks
        )
        group = np.arange(len(part[0])) % _GROUPS
        for name, fit in fit_all(design, names, found, part, seed, part_of(step, 0.3, 1)).items():
            scores[name].append(np.bincount(group, fit.score_held_out()["guarded"]).astype(float))
    return {name: np.concatenate(own) for name, own in scores.items()}


def held_out_tie(best: Floats, other: Floats) -> bool:
    """Whether the lead, from two models' scores by group, is under 1 or two standard errors."""
    lead = best - other
    return bool(lead.sum() < max(1.0, 2 * lead.std() * np.sqrt(len(lead))))


def default_models(network: Network) -> list[str]:
    """Every structure with every law, and the two main -node models; fewer on large networks."""
    names = [name for name, model in MODELS.items() if not model.node]
    if network.links > _ALL_STRUCTURES_UP_TO:
        return [name for name in names if name.endswith("dcsbm")]
    return names + ["zi-dcsbm-node", "zinb-dcsbm-node"] * (network.pairs <= _NODE_MODELS_UP_TO)


def _by_likelihood(name: str) -> str:
    """A ranked model is fitted by maximum likelihood, unless its name says otherwise."""
    model, _ = parse_model(name)
    return name if ":" in name else f"{model.name}:{model.methods[-1]}"
