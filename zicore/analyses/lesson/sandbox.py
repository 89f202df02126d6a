"""The sandbox: plant a network, and see which model finds out how it was made."""

import math
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._words import percent
from zicore.analyses.compare.counts import count_distributions
from zicore.analyses.rank.ranking import Ranking, rank
from zicore.errors import ZicoreError
from zicore.models.family import title
from zicore.network import Network, build_network

BETWEEN = 0.25
"""The rate between blocks, as a share of the rate inside them."""

LIMITS = {
    "nodes": (20, 200),
    "blocks": (1, 6),
    "q": (0.05, 1.0),
    "rate": (0.2, 20.0),
    "dispersion": (0.0, 10.0),
    "seed": (0, 2**32 - 1),
    "draw": (0, 10**6),
}
"""The lowest and highest value of each field of `Plan`, in its order."""

_CANDIDATES = ("sbm", "zi-sbm", "nb-sbm", "zinb-sbm")
_PREFIX = "sandbox_"


@dataclass(frozen=True)
class Plan:
    nodes: int
    blocks: int
    q: float
    rate: float
    dispersion: float
    """1 / r; 0 gives Poisson counts."""
    seed: int = 0
    draw: int = 0

    @property
    def model(self) -> str:
        plain, inflated = _CANDIDATES[2:] if self.dispersion else _CANDIDATES[:2]
        return inflated if self.q < 1 else plain

    @property
    def code(self) -> str:
        """The name from which `planted_network` draws the same network again."""
        return _PREFIX + "_".join(repr(value).removesuffix(".0") for value in astuple(self))


@dataclass(frozen=True, eq=False)
class Experiment:
    plan: Plan
    ranking: Ranking
    shares: pd.DataFrame
    table: pd.DataFrame
    """The planted values, and what each model made of them."""

    @property
    def verdict(self) -> str:
        best, planted = self.ranking.best, title(self.plan.model)
        empty = f"{percent(1 - best.network.density)} of the pairs are empty"
        if self.plan.q == 1 and best.network.density < 1:
            empty += " with no zero-inflation at all"
        if best.model == self.plan.model:
            return f"{empty}. BIC picks {planted}, the model that you planted."
        return (
            f"{empty}. BIC picks {title(best.model)}, though you planted {planted}: this draw "
            "shows too little of the difference. Draw again; a larger or busier network shows more."
        )


def is_code(text: str) -> bool:
    """Whether `text` is the code of a plan that the sandbox can make."""
    return _plan_of(text) is not None


def planted_network(code: str) -> Network:
    """The network of a `Plan.code`, with each node's block as the attribute "planted"."""
    if (plan := _plan_of(code)) is None:
        raise ZicoreError("This is no network of the sandbox. Plant one on the Learn page.")
    random = generator(plan.seed, plan.draw)
    block = np.arange(plan.nodes) * plan.blocks // plan.nodes
    mean = plan.rate * np.where(block[:, None] == block, 1, BETWEEN)
    if plan.dispersion:
        mean = random.gamma(1 / plan.dispersion, mean * plan.dispersion)
    counts = np.triu(random.poisson(mean) * (random.random(mean.shape) < plan.q), 1)
    if not counts.any():
        raise ZicoreError("This draw has no edge. Draw again, or plant a larger or busier network.")
    names, (source, target) = [str(node) for node in range(plan.nodes)], counts.nonzero()
    return build_network(
        names,
        source,
        target,
        counts[source, target],
        directed=False,
        loops=False,
        attributes=pd.DataFrame({"planted": block.astype(str)}, names),
        name="sandbox",
    )


def experiment(plan: Plan) -> Experiment:
    ranking = rank(planted_network(plan.code), _CANDIDATES, blocks="planted")
    rows = [("Planted", plan.q, plan.rate, plan.dispersion, math.nan)]
    for fit, behind in zip(ranking.fits.values(), ranking.to_pandas()["behind"], strict=True):
        cells = fit.block_table()
        inside = cells[[b == d for b, d in cells.index]]
        q = np.average(cells["q"], weights=cells["links"])
        rows.append((title(fit.model), q, inside["rate"].mean(), 1 / fit.r, behind))
    table = pd.DataFrame(rows, columns=["Model", "q", "Rate inside", "Dispersion", "BIC behind"])
    shares = count_distributions({name: ranking.fits[name] for name in _CANDIDATES})
    return Experiment(plan, ranking, shares, table)


def _plan_of(code: str) -> Plan | None:
    if not code.startswith(_PREFIX):
        return None
    values: list[Any] = []
    try:
        for text, (low, high) in zip(code.split("_")[1:], LIMITS.values(), strict=True):
            values.append(type(low)(text))
            if not low <= values[-1] <= high:
                return None
    except ValueError:
        return None
    return Plan(*values)
