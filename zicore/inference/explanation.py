"""Why is a network sparse? A fit with covariates, its shape against the data, and its zeros."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from zicore._types import Floats, Progress, no_progress, part_of
from zicore._words import number
from zicore.blocks.choice import BlockChoice
from zicore.diagnostics.verdicts import unconverged
from zicore.models.covariates.design import Design, design_of
from zicore.models.covariates.expressions import values_of
from zicore.models.family import title
from zicore.models.fitting import fit_all
from zicore.models.result import Fit
from zicore.network import Network

_BINS = 10
_POOR = 0.15  # of the links
_CLOSE = 0.02  # of the links, by which a model may miss them and still account for the zeros


@dataclass(frozen=True, eq=False)
class Explanation:
    fit: Fit
    zeros: pd.DataFrame
    """By `step`: its `model`, and the `empty` pairs that it expects. The last row is the data."""
    shapes: dict[str, pd.DataFrame]
    """By covariate, its bins: the mean count and the share of links, observed and fitted."""

    @property
    def warnings(self) -> list[str]:
        """Reasons not to lean on the model."""
        fit, links = self.fit, self.fit.network.links
        said = unconverged({fit.model: fit})
        if abs(fit.expected_links - links) > _POOR * links:
            said.append(
                f"{title(fit.model)} expects {number(fit.expected_links)} links where the data "
                f"have {links:,}, so it describes single pairs poorly. Read its ratios as averages."
            )
        return said

    @property
    def on_zeros(self) -> str:
        """How far the steps go towards the data's empty pairs."""
        network, empty = self.fit.network, self.zeros["empty"]
        seen, steps = empty.iloc[-1], empty.iloc[:-1]
        if not seen:
            return "No pair is empty, so there are no zeros to explain."
        added = [step.removeprefix("+ ") for step in self.zeros["step"]]
        text = (
            f"{seen:,.0f} of the {network.pairs:,} pairs are empty. Chance alone would leave "
            f"{number(steps.iloc[0])} empty, and the steps up to the covariates "
            f"{number(steps[added.index('the covariates')])}."
        )
        enough = np.flatnonzero(seen - steps <= _CLOSE * network.links)
        if not len(enough):
            return f"{text} Even the last step falls short, by {number(seen - steps.iloc[-1])}."
        if not enough[0]:
            return f"{text} So chance is enough to account for the zeros."
        return f"{text} The first step to reach the data is the one that adds {added[enough[0]]}."


def explain(
    network: Network,
    model: str,
    covariates: Iterable[str],
    exposure: str | None = None,
    blocks: BlockChoice | None = None,
    progress: Progress = no_progress,
) -> Explanation:
    """`model` is one of the clcm models, and becomes its dcsbm if there are `blocks`."""
    design = design_of(network, covariates, exposure)
    structure, choice = ("clcm", "leiden") if blocks is None else ("dcsbm", blocks)
    plain = {"chance alone": "gnp", "+ node activity": "clcm"}
    if blocks is not None:
        plain["+ blocks"] = "dcsbm"
    further = {
        "+ the covariates": structure,
        "+ widely varying counts": f"nb-{structure}",
        "+ pairs that cannot meet": f"zinb-{structure}",
    }
    chosen = model.replace("clcm", structure)
    without = fit_all(_exposure_only(design), plain.values(), choice)
    fits = fit_all(design, [*further.values(), chosen], choice, progress=part_of(progress, 0.05, 1))
    pairs = design.network.pairs
    rows = [(step, name, pairs - without[name].expected_links) for step, name in plain.items()]
    rows += [(step, name, pairs - fits[name].expected_links) for step, name in further.items()]
    rows.append(("the data", "", pairs - design.network.links))
    zeros = pd.DataFrame(rows, columns=["step", "model", "empty"])
    zeros["empty"] = zeros["empty"].clip(lower=0).round(6)
    return Explanation(fits[chosen], zeros, _shapes(fits[chosen]))


def _exposure_only(design: Design) -> Design:
    return replace(design, covariates=(), table=design.table if design.exposure else None)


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
    if len(np.unique(values)) <= _BINS:
        return values
    cuts = np.unique(np.quantile(values, np.linspace(0, 1, _BINS + 1)[:-1]))
    if len(cuts) < _BINS / 2:  # most pairs share one value, so the others get bins of their own
        cuts = np.union1d(cuts, np.quantile(np.unique(values), np.linspace(0, 1, _BINS)[:-1]))
    return np.searchsorted(cuts, values, "right")
