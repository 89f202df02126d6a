"""A fitted model, and what can be asked of it."""

from __future__ import annotations

import math
from concurrent.futures import Executor
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from zicore._seeds import generator
from zicore._types import Floats, Ints, Progress, no_progress
from zicore._workers import one_blas_thread
from zicore.blocks.partition import Blocks
from zicore.errors import ZicoreError
from zicore.models import expected, held_out, intervals
from zicore.models.estimator import Estimator
from zicore.models.family import MODELS, Model
from zicore.models.pairs import Pairs
from zicore.models.parameters import Parameters, free_parameters
from zicore.models.sampling import Sampler
from zicore.models.tiles import Tiles
from zicore.network import Network, with_links


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """One model fitted to one network. Make it with `zicore.fit`."""

    network: Network
    blocks: Blocks
    model: str
    method: str
    log_likelihood: float
    converged: bool
    _parameters: Parameters
    _held_out: held_out.HeldOut | None = None

    @cached_property
    def parameters(self) -> int:
        """The number of free parameters."""
        return free_parameters(self._model, self._pairs)

    @property
    def aic(self) -> float:
        return 2 * self.parameters - 2 * self.log_likelihood

    @cached_property
    def bic(self) -> float:
        """With the number of fitted pairs as the sample size."""
        return self.parameters * math.log(self._pairs.size) - 2 * self.log_likelihood

    @cached_property
    def expected_links(self) -> float:
        return float(self._tails(np.array([1]))[0])

    @property
    def r(self) -> float:
        """The negative binomial's shape. Infinity is the Poisson law."""
        dispersion = self._parameters.dispersion
        return 1 / dispersion if dispersion else math.inf

    def count_distribution(self) -> pd.DataFrame:
        """The observed and expected share of pairs with 0, 1, 2–3, 4–7, … edges.

        The last bin holds the largest observed count and is open above.
        """
        network = self.network
        lower = 2 ** np.arange(int(network.linked.count.max()).bit_length())
        seen = np.bincount(np.searchsorted(lower, network.linked.count, "right"), minlength=1)
        seen[0] = network.pairs - network.links
        tails = np.concatenate([[network.pairs], self._tails(lower), [0.0]])
        labels = ["0", *(f"{low:,}–{2 * low - 1:,}" if low > 1 else "1" for low in lower[:-1])]
        return (
            pd.DataFrame(
                {"observed": seen, "expected": np.maximum(tails[:-1] - tails[1:], 0.0)},
                index=pd.Index([*labels, f"{lower[-1]:,}+"], name="edges"),
            )
            / network.pairs
        )

    def block_table(self) -> pd.DataFrame:
        """By block pair that holds an edge: its pairs, links and edges, and q, rate and ω.

        `rate` is the mean of λ over the pairs, and ω goes with θ summing to 1 in each block.
        """
        pairs, parameters = self._pairs, self._parameters
        labels = np.array(self.blocks.labels, object)
        return pd.DataFrame(
            {
                "pairs": pairs.cell_pairs.astype(int),
                "links": pairs.cell_links.astype(int),
                "edges": pairs.cell_edges.astype(int),
                "q": np.exp(parameters.log_q_cell),
                "rate": expected.mean_rates(pairs, self._tiles, parameters),
                "omega": np.exp(parameters.log_omega),
            },
            index=pd.MultiIndex.from_arrays(
                [labels[pairs.row], labels[pairs.column]], names=["from_block", "to_block"]
            ),
        )

    def node_table(self) -> pd.DataFrame:
        """By node: block, degree, θ, q, and neighbours observed and expected.

        A directed network has each of them twice, ending in _out and _in.
        """
        pairs, parameters, model = self._pairs, self._parameters, self._model
        whole = Pairs(self.network, pairs.block) if self._held_out is not None else pairs
        apart = whole.links.first + pairs.shift != whole.links.second
        by_end = {
            "degree": whole.degree.astype(int),
            "theta": np.exp(parameters.log_theta),
            "q": np.exp(parameters.log_q_end),
            "neighbours": whole.by_end(whole.links, apart * 1.0).astype(int),
            "expected_neighbours": expected.expected_neighbours(
                pairs, self._tiles, parameters, model.degrees or model.node, model.hurdle
            ),
        }
        columns: dict[str, Any] = {"block": list(self.blocks.values())}
        for title, values in by_end.items():
            suffixes = ("_out", "_in") if pairs.directed else ("",)
            for suffix, half in zip(suffixes, values.reshape(-1, pairs.nodes), strict=True):
                columns[title + suffix] = half
        return pd.DataFrame(columns, index=pd.Index(self.network.names, name="node"))

    def sample(self, seed: int = 0) -> Network:
        """One realisation, on the same nodes."""
        drawn = with_links(self.network, *self._sampler.draw(generator(seed)))
        return replace(drawn, name=f"{self.model} realisation of {self.network.name}")

    def score_held_out(self) -> pd.DataFrame:
        """Each held-out pair's count and its `log_probability`, which can be −∞.

        `guarded` is always finite, and is the one to add up when comparing models.
        """
        if self._held_out is None:
            raise ZicoreError("This fit saw every pair. Fit it again with held_out=[(a, b), …].")
        count = held_out.counts_of(self.network, self._held_out)
        listed = self._pairs.listed(*self._held_out, count)
        plain = expected.log_probabilities(listed, self._parameters, self._model.hurdle)
        source, target = (np.array(self.network.names, object)[end] for end in self._held_out)
        columns = {"source": source, "target": target, "count": count, "log_probability": plain}
        guarded = held_out.guarded(plain, listed.count, self._pairs.size)
        return pd.DataFrame(columns | {"guarded": guarded})

    def intervals(
        self,
        level: float = 0.95,
        *,
        replicates: int = 199,
        seed: int = 0,
        executor: Executor | None = None,
        progress: Progress = no_progress,
    ) -> pd.DataFrame:
        """Parametric bootstrap intervals for each block pair's q and rate, and for r.

        `at_edge` flags q = 1 and r = ∞, where an interval is one-sided.
        """
        return intervals.bootstrap(self._portable(), level, replicates, seed, executor, progress)

    def to_dict(self) -> dict[str, Any]:
        """The key numbers, ready for JSON."""
        keys = ("log_likelihood", "parameters", "aic", "bic", "expected_links", "converged")
        head = {"model": self.model, "method": self.method, "blocks": self.blocks.count}
        shape = {"r": self.r if self.r < math.inf else None} if self._model.dispersed else {}
        return head | {key: getattr(self, key) for key in keys} | shape

    def __repr__(self) -> str:
        rows = {
            "blocks": f"{self.blocks.count:,}",
            "log-likelihood": f"{self.log_likelihood:,.2f}",
            "parameters": f"{self.parameters:,}",
            "AIC": f"{self.aic:,.1f}",
            "BIC": f"{self.bic:,.1f}",
            "links observed": f"{self.network.links:,}",
            "links expected": f"{self.expected_links:,.1f}",
            **({"shape r": f"{self.r:.4g}"} if self._model.dispersed else {}),
            "converged": "yes" if self.converged else "NO",
        }
        lines = [f"  {title:<16}{value:>16}" for title, value in rows.items()]
        return "\n".join([f"{self.model} by {self.method}, on {self.network.name}", *lines])

    def __getstate__(self) -> dict[str, Any]:
        """The lists of pairs are large, and quick to make again."""
        own = {field.name for field in fields(self)}
        return {key: value for key, value in vars(self).items() if key in own or key[0] != "_"}

    def _portable(self) -> Fit:
        """This fit without the network's times and attributes, to be sent to workers."""
        return replace(self, network=replace(self.network, events=None, node_columns={}))

    def _tails(self, counts: Ints) -> Floats:
        with one_blas_thread():
            return expected.expected_tails(
                self._pairs, self._tiles, self._parameters, self._model.hurdle, counts
            )

    def _replicate(self, random: np.random.Generator) -> Estimator | None:
        """An estimator on a realisation, or None if none of its fitted pairs has an edge."""
        drawn = with_links(self.network, *self._sampler.draw(random))
        estimator = Estimator(drawn, self.blocks.membership, self._held_out, quick=True)
        return estimator if estimator.pairs(self._model).cells else None

    @property
    def _model(self) -> Model:
        return MODELS[self.model]

    @cached_property
    def _estimator(self) -> Estimator:
        return Estimator(self.network, self.blocks.membership, self._held_out)

    @property
    def _pairs(self) -> Pairs:
        return self._estimator.pairs(self._model)

    @property
    def _tiles(self) -> Tiles:
        return self._estimator.tiles(self._model)

    @cached_property
    def _sampler(self) -> Sampler:
        return Sampler(self._pairs, self._parameters, self._model.hurdle)
