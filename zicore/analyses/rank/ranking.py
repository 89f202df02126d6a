"""Maximum-likelihood fits, sorted by a criterion."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import pandas as pd

from zicore._choices import CRITERIA
from zicore._types import Progress, no_progress, part_of
from zicore._words import number
from zicore.analyses import caveats
from zicore.analyses.compare.verdicts import CRITERION_TIE, unconverged
from zicore.analyses.rank import words
from zicore.analyses.rank.folds import held_out_scores, ties
from zicore.analyses.task import Result
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import BlockChoice, choose_blocks, search_of
from zicore.models.capabilities import capabilities
from zicore.models.covariates.design import Design, design_of
from zicore.models.family import MODELS, model_names, name_to_type, parse_model, title
from zicore.models.fitting import fit_all, refusal
from zicore.models.result import Fit
from zicore.network import Network

# Larger networks get a shorter default list, so that it is fitted within about a minute.
_NODE_MODELS_UP_TO = 100_000  # pairs
_ALL_STRUCTURES_UP_TO = 200_000  # links


@dataclass(frozen=True, eq=False, repr=False)
class Ranking(Result):
    """What `zicore.rank` returns."""

    criterion: str
    _fits: dict[str, Fit]
    _rows: dict[str, dict[str, Any]]
    """Each fit's key numbers, with its `score` and its `block_charge`."""
    _tied: list[str]
    """The models that tie with the first."""

    @property
    def fits(self) -> Mapping[str, Fit]:
        """By the names as given, best first."""
        return MappingProxyType(self._fits)

    @property
    def best(self) -> Fit:
        """The fit that comes first by the criterion."""
        return next(iter(self._fits.values()))

    @property
    def verdict(self) -> str:
        """What comes first by the criterion, how clearly, and how many edges it expects."""
        if untold := self._untold:
            return untold
        table = self.to_pandas()
        first, *others = (title(fit.model, fit.method) for fit in self._fits.values())
        said = f"{first} comes first by {words.sorted_by(self.criterion, table)}"
        if self._tied:
            tied = [title(fit.model, fit.method) for fit in map(self._fits.__getitem__, self._tied)]
            said += f", in a tie with {words.first_few(tied)}"
        elif others:
            said += f", {number(table['behind'].iloc[1])} ahead of {others[0]}"
        on_zeros = caveats.cannot_be_told(self.best.network)
        return f"{said}. It {words.expects(self.best)} {on_zeros}".strip()

    @property
    def recommendation(self) -> str:
        """The verdict, with the first model's name to type, and any reason not to lean on it."""
        name = name_to_type(self.best.model, self.best.method)
        said = [self.verdict, f"The first model's name to type is {name}.", words.NO_ADVICE]
        return self._untold or " ".join([*said, *self.notes])

    @property
    def notes(self) -> tuple[str, ...]:
        """Reasons not to lean on the order, and the charge for blocks."""
        notes = [*unconverged(self._fits), *self.best.notes]
        charge = max(row["block_charge"] for row in self._rows.values())
        if charge and self.criterion != "held-out":
            notes.append(
                f"The blocks were found on these data, so each model that uses them is charged "
                f"{number(charge)} on top of its {CRITERIA[self.criterion]}."
            )
        return tuple(notes)

    def to_pandas(self) -> pd.DataFrame:
        """One row a model, sorted by `score`.

        That is the held-out log-likelihood, or else AIC or BIC plus the `block_charge` that a
        model pays for blocks that were found on these data. `behind` is its distance from the
        first.
        """
        table = pd.DataFrame.from_dict(self._rows, orient="index")
        table = table.drop(columns=["model", "r"], errors="ignore")
        if table["parameters"].isna().any():
            table = table.astype({"parameters": "Int64", "aic": "Float64", "bic": "Float64"})
        # Equal fits differ by the optimiser's last digits, which must not show as a lead.
        behind = (table["score"] - table["score"].iloc[0]).abs().round(2)
        return table.assign(behind=behind).rename_axis("model")

    def to_dict(self) -> dict[str, Any]:
        """The verdict, and the key numbers of each fit, best first; ready for JSON."""
        return {
            "verdict": self.verdict,
            "recommendation": self.recommendation,
            "criterion": self.criterion,
            "models": list(map(dict, self._rows.values())),
            "notes": list(self.notes),
        }

    @property
    def _untold(self) -> str:
        return words.untold(self.best.network, "Which model fits best")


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
    """Fit several models by maximum likelihood, and sort them by a criterion.

    A ranking recommends no model, since the first of a list can still be poor; `scorecard` does.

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
    names = default_models(design) if models is None else model_names(models)
    full = {name: _by_likelihood(name) for name in names}
    if not search_of(network, blocks):
        blocks = choose_blocks(network, blocks)
    by_group, share = {}, 0.0
    if criterion == "held-out":
        share = 0.8
        step = part_of(progress, 0, share)
        *_, by_group = held_out_scores(network, design, full.values(), blocks, seed, step)
    else:
        for name in names:
            capabilities(name).require("criteria")
    fitted = fit_all(design, full.values(), blocks, None, seed, part_of(progress, share, 1))
    fits, rows = {name: fitted[full[name]] for name in names}, {}
    for name, fit in fits.items():
        charge = max(caveats.block_charge(one, fit.blocks) for one in (network, design.network))
        row = rows[name] = fit.to_dict() | {"block_charge": charge}
        if by_group:
            row["held_out"] = row["score"] = float(by_group[full[name]].sum())
        else:
            row["score"] = row[criterion] + charge

    def order(name: str) -> tuple[float, int, bool]:
        """Of equals, the one with fewer parameters comes first, and then the one without blocks."""
        score = round(rows[name]["score"], 3) * (-1 if by_group else 1)
        return score, fits[name].parameters or 0, capabilities(name).offers("blocks")

    def tied(name: str) -> bool:
        if by_group:
            return ties(by_group[full[names[0]]], by_group[full[name]])
        return bool(rows[name]["score"] - rows[names[0]]["score"] < CRITERION_TIE)

    names.sort(key=order)
    fits, rows = {name: fits[name] for name in names}, {name: rows[name] for name in names}
    return Ranking(criterion, fits, rows, list(filter(tied, names[1:])))


def default_models(design: Design) -> list[str]:
    """Every structure with every law, and the two main -node models; fewer on large networks."""
    names = [name for name, model in MODELS.items() if not model.node]
    if design.network.links > _ALL_STRUCTURES_UP_TO:
        names = [name for name in names if name.endswith("dcsbm")]
    if design.network.pairs <= _NODE_MODELS_UP_TO:
        names += ["zi-dcsbm-node", "zinb-dcsbm-node"]
    return [name for name in names if not refusal(name, design)]


def _by_likelihood(name: str) -> str:
    """A ranked model is fitted by maximum likelihood, unless its name says otherwise."""
    model, _ = parse_model(name)
    return name if ":" in name else f"{model.name}:{model.methods[-1]}"
