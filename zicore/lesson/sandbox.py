"""Step 7: plant a network, and see which model finds out how it was made."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore.blocks.choice import choose_blocks
from zicore.diagnostics.counts import count_distributions
from zicore.diagnostics.verdicts import percent
from zicore.errors import ZicoreError
from zicore.inference.ranking import Ranking, rank
from zicore.laws import INFLATED, PLAIN, NegativeBinomial, Poisson
from zicore.models.family import Model, title
from zicore.network import Network

BETWEEN = 0.25
"""The rate between blocks, as a share of the rate inside them."""

_CANDIDATES = ("sbm", "zi-sbm", "nb-sbm", "zinb-sbm")


@dataclass(frozen=True)
class Plan:
    nodes: int
    blocks: int
    q: float
    rate: float
    dispersion: float
    """1 / r; 0 gives Poisson counts."""

    @property
    def model(self) -> str:
        law = NegativeBinomial if self.dispersion else Poisson
        return Model(blocks=True, law=law).with_zeros(INFLATED if self.q < 1 else PLAIN).name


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
        cause = " with no zero-inflation at all" * (self.plan.q == 1 and best.network.density < 1)
        if best.model == self.plan.model:
            return f"{empty}{cause}. BIC picks {planted}, the model that you planted."
        return (
            f"{empty}{cause}. BIC picks {title(best.model)}, though you planted {planted}: "
            "this network does not tell them apart. More nodes or a higher rate would help."
        )


def experiment(plan: Plan, seed: int, draw: int) -> Experiment:
    random = generator(seed, draw)
    block = np.arange(plan.nodes) * plan.blocks // plan.nodes
    mean = plan.rate * np.where(block[:, None] == block, 1, BETWEEN)
    if plan.dispersion:
        mean = random.gamma(1 / plan.dispersion, mean * plan.dispersion)
    counts = np.triu(random.poisson(mean) * (random.random(mean.shape) < plan.q), 1)
    if not counts.any():
        raise ZicoreError("This draw has no edge. Raise q or the rate, or draw again.")
    network = Network.from_matrix(counts, directed=False)
    ranking = rank(network, _CANDIDATES, blocks=choose_blocks(network, block.tolist()))

    rows = [("Planted", plan.q, plan.rate, plan.dispersion, math.nan)]
    for name, behind in ranking.to_pandas()["behind"].items():
        fit = ranking.fits[str(name)]
        cells = fit.block_table()
        inside = cells[[b == d for b, d in cells.index]]
        q = np.average(cells["q"], weights=cells["links"])
        rows.append((title(fit.model), q, inside["rate"].mean(), 1 / fit.r, behind))
    table = pd.DataFrame(rows, columns=["Model", "q", "Rate inside", "Dispersion", "BIC behind"])
    shares = count_distributions({name: ranking.fits[name] for name in _CANDIDATES})
    return Experiment(plan, ranking, shares, table)
