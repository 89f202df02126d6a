"""A fitted model, and what can be asked of it."""

from __future__ import annotations

import math
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from zicore._html import as_html
from zicore._seeds import generator
from zicore._types import Progress, no_progress
from zicore.errors import ZicoreError
from zicore.models.block_model import BlockModel
from zicore.models.blocks.partition import Blocks
from zicore.models.capabilities import capabilities
from zicore.models.family import title
from zicore.models.fitted import FittedModel, edges_note
from zicore.models.held_out import NamedPairs, guarded, named_pairs
from zicore.models.prediction import every_pair, prediction
from zicore.models.times import log_of, timed_rows
from zicore.models.uncertainty import backbone, effects, intervals
from zicore.network import Network, NodePairs, with_links


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """One model fitted to one network. Make it with `zicore.fit`."""

    network: Network
    blocks: Blocks
    model: str
    method: str
    fitted: FittedModel
    """Internal: the model's law for each pair, by the positions of nodes."""
    _held_out: NodePairs | None = None
    """The pairs that the fit did not see, in order."""
    covariates: tuple[str, ...] = ()
    exposure: str | None = None
    _design_notes: tuple[str, ...] = ()
    """Those of the `notes` that concern covariates and exposure."""

    @property
    def notes(self) -> tuple[str, ...]:
        """Which pairs the fit left out, whether it was restrained, and what to keep in mind."""
        name = title(self.model, self.method)
        on_edges = edges_note(name, self.expected_edges, self.network.edges, self.restrained)
        return (*self._design_notes, *filter(None, [on_edges]))

    @property
    def restrained(self) -> bool:
        """Whether the likelihood ran away, so that the fit had to be held back."""
        return self.fitted.restraint > 0

    @property
    def log_likelihood(self) -> float:
        return self.fitted.log_likelihood

    @property
    def converged(self) -> bool:
        return self.fitted.converged

    @property
    def parameters(self) -> int | None:
        """The number of free parameters; None for a model that has no such count."""
        return self.fitted.free_parameters

    @property
    def aic(self) -> float | None:
        return self._penalised(2.0)

    @property
    def bic(self) -> float | None:
        """With the number of fitted pairs as the sample size."""
        return self._penalised(math.log(self._fitted_pairs))

    @cached_property
    def expected_links(self) -> float:
        return float(self.fitted.expected_tails(np.array([1]))[0])

    @cached_property
    def expected_edges(self) -> float:
        """The sum of all pairs' expected counts, to set beside `network.edges`.

        Examples
        --------
        >>> import zicore
        >>> net = zicore.load_dataset("karate")
        >>> net.edges, round(zicore.fit(net, "zi-dcsbm").expected_edges)
        (231, 231)
        """
        return self.fitted.expected_edges()

    @property
    def r(self) -> float:
        """The negative binomial's shape. Infinity is the Poisson law."""
        shape = self.fitted.parameters.law.shape if isinstance(self.fitted, BlockModel) else 0.0
        return 1 / shape if shape else math.inf

    def count_distribution(self) -> pd.DataFrame:
        """The observed and expected share of pairs with 0, 1, 2–3, 4–7, … edges.

        The last bin holds the largest observed count and is open above.
        """
        network = self.network
        lower = 2 ** np.arange(int(network.linked.count.max()).bit_length())
        seen = np.bincount(np.searchsorted(lower, network.linked.count, "right"), minlength=1)
        seen[0] = network.pairs - network.links
        tails = np.concatenate([[network.pairs], self.fitted.expected_tails(lower), [0.0]])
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
        capabilities(self.model).require("block_table")
        table, labels = self.fitted.block_table(), np.array(self.blocks.labels, object)
        ends = [labels[table.index.get_level_values(end)] for end in (0, 1)]
        return table.set_axis(pd.MultiIndex.from_arrays(ends, names=["from_block", "to_block"]))

    def node_table(self) -> pd.DataFrame:
        """By node: block, degree, θ, q, and neighbours observed and expected.

        A directed network has each of them twice, ending in _out and _in. A two-mode network
        also has each node's `side`.
        """
        network = self.network
        source, target, count = network.linked
        degree, neighbours = (
            np.array([np.bincount(end, values, network.nodes) for end in (source, target)], int)
            for values in (count, source != target)
        )
        if not network.directed:
            degree, neighbours = (both.sum(axis=0, keepdims=True) for both in (degree, neighbours))
        by_way = {
            "degree": degree,
            **self.fitted.node_parameters(),
            "neighbours": neighbours,
            "expected_neighbours": self.fitted.expected_neighbours(),
        }
        columns: dict[str, Any] = {"block": list(self.blocks.values())}
        if network.two_mode:
            columns["side"] = np.array(network.side_titles)[network.space.second * 1]
        for name, rows in by_way.items():
            titles = [f"{name}_out", f"{name}_in"] if len(rows) == 2 else [name]
            columns |= dict(zip(titles, rows, strict=True))
        return pd.DataFrame(columns, index=pd.Index(network.names, name="node"))

    def predict(self, pairs: NamedPairs | None = None) -> pd.DataFrame:
        """The model's view of some pairs, beside their counts.

        Parameters
        ----------
        pairs : iterable of (source, target) names or pandas.DataFrame, optional
            Of a frame, the first two columns are taken. By default every observed pair, up to
            10,000,000 of them.

        Returns
        -------
        pandas.DataFrame
            One row a pair, with its `source`, `target` and `count`; the `expected` count; `link`,
            the chance of at least one edge; `structural`, the chance that the model puts the
            pair, if empty, down to zero-inflation; and `p_value`, the chance of this count or
            more. `structural` describes the window that was observed, and is no forecast. It is
            always 1 under hurdle and latent models, and always 0 in a model without a q.

        Examples
        --------
        >>> import zicore
        >>> model = zicore.fit(zicore.load_dataset("karate"), "zi-gnp")
        >>> model.predict([("0", "1")]).round(3)
          source target  count  expected   link  structural  p_value
        0      0      1      4     0.412  0.139       0.989    0.045
        """
        chosen = every_pair(self.network) if pairs is None else named_pairs(self.network, pairs)
        if (self.covariates or self.exposure) and not self.network.space.observes(*chosen).all():
            raise ZicoreError(
                "Some of these pairs were left out of the fit, and it holds no covariates or "
                "exposure for them. Leave them out here too."
            )
        return prediction(self.network, self.fitted, chosen)

    def significant_pairs(
        self, level: float = 0.05, *, progress: Progress = no_progress
    ) -> pd.DataFrame:
        """The backbone: the pairs that meet more often than this model can explain.

        A fit by the paper's estimator is first fitted again by maximum likelihood.

        Parameters
        ----------
        level : float, default 0.05
            The false discovery rate, over all pairs.
        progress : callable, optional

        Returns
        -------
        pandas.DataFrame
            The columns of `predict`, the least likely pair first, and `q_value`: the lowest level
            at which the pair is found. `attrs["note"]` says in words what was done.

        Examples
        --------
        >>> import zicore
        >>> len(zicore.fit(zicore.load_dataset("karate"), "gnp").significant_pairs())
        21

        References
        ----------
        Benjamini and Hochberg, Journal of the Royal Statistical Society B 57, 289 (1995).
        """
        return backbone.significant_pairs(self.network, self.fitted, level, progress)

    def effects(
        self,
        level: float = 0.95,
        *,
        executor: Executor | None = None,
        progress: Progress = no_progress,
    ) -> pd.DataFrame:
        """The covariates' effects, with errors from fitting again without each node in turn.

        Parameters
        ----------
        level : float, default 0.95
            Of the intervals.
        executor : concurrent.futures.Executor, optional
            Runs the refits; threads by default.
        progress : callable, optional

        Returns
        -------
        pandas.DataFrame
            A row for each `covariate`, `level` of a text column, and `part`: "rate" for how
            often, and "meet" for whether at all. `estimate`, `error`, `low` and `high` are on
            the log or the logit scale, so that exp(estimate) is a ratio. Where an effect cannot
            be told, these and `p_value` are missing, and `note` says why.

        Examples
        --------
        >>> import zicore
        >>> model = zicore.fit(zicore.load_dataset("karate"), "clcm", covariates=["same(club)"])
        >>> model.effects()[["covariate", "part", "estimate", "error"]].round(2)
            covariate  part  estimate  error
        0  same(club)  rate      2.23   0.62
        """
        if not (isinstance(self.fitted, BlockModel) and self.covariates):
            raise ZicoreError('This fit has no covariates. Fit it with covariates=["same(class)"].')
        return effects.effects(self.fitted, level, executor, progress)

    def sample(self, seed: int = 0, *, times: bool = False) -> Network:
        """One realisation, on the same nodes.

        With `times` it is a log: each link takes the times of a real link of about its count, so
        that the data's bursts, nights and weekends stay. The links are the same either way.
        """
        random = generator(seed)
        drawn = with_links(self.network, *self.fitted.draw(random))
        events = timed_rows(log_of(self.network), drawn.linked, random) if times else None
        name = f"{title(self.model, self.method)} realisation of {self.network.name}"
        return replace(drawn, name=name, events=events)

    def score_held_out(self) -> pd.DataFrame:
        """Each held-out pair's count and its `log_probability`, which can be −∞.

        `guarded` is always finite, and is the one to add up when comparing models.
        """
        if self._held_out is None:
            raise ZicoreError("This fit saw every pair. Fit it again with held_out=[(a, b), …].")
        count = self.network.counts_of(*self._held_out)
        plain = self.fitted.log_probability(*self._held_out, count)
        source, target = (np.array(self.network.names, object)[end] for end in self._held_out)
        columns = {"source": source, "target": target, "count": count, "log_probability": plain}
        return pd.DataFrame(columns | {"guarded": guarded(plain, count * 1.0, self._fitted_pairs)})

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

        Parameters
        ----------
        level : float, default 0.95
        replicates : int, default 199
            How many networks are drawn from this fit and fitted again; at least 19.
        seed : int, default 0
        executor : concurrent.futures.Executor, optional
            Runs the replicates; threads by default.
        progress : callable, optional

        Returns
        -------
        pandas.DataFrame
            By parameter and block pair: `estimate`, `low` and `high`. `at_edge` flags q = 1 and
            r = ∞, where an interval is one-sided.
        """
        capabilities(self.model).require("intervals")
        assert isinstance(self.fitted, BlockModel)
        cells = self.block_table().index
        return intervals.bootstrap(self.fitted, cells, level, replicates, seed, executor, progress)

    def to_dict(self) -> dict[str, Any]:
        """The key numbers, ready for JSON."""
        keys = ["log_likelihood", "parameters", "aic", "bic"]
        keys += ["expected_links", "expected_edges", "converged"]
        head = {"model": self.model, "method": self.method, "blocks": self.blocks.count}
        shape = {"r": self.r if self.r < math.inf else None} if self._dispersed else {}
        return head | {key: getattr(self, key) for key in keys} | shape

    def __repr__(self) -> str:
        lines = [f"  {label:<16}{value:>16}" for label, value in self._rows().items()]
        head = f"{title(self.model, self.method)}, fitted to {self.network.name}"
        return "\n".join([head, *lines, *self.notes])

    def _repr_html_(self) -> str:
        table = pd.DataFrame({title(self.model, self.method): self._rows()})
        return as_html(f"Fitted to {self.network.name}.", table, *self.notes)

    def _rows(self) -> dict[str, str]:
        def shown(value: float | None, form: str) -> str:
            return "does not apply" if value is None else format(value, form)

        return {
            "blocks": f"{self.blocks.count:,}",
            "log-likelihood": f"{self.log_likelihood:,.2f}",
            "parameters": shown(self.parameters, ","),
            "AIC": shown(self.aic, ",.1f"),
            "BIC": shown(self.bic, ",.1f"),
            "links observed": f"{self.network.links:,}",
            "links expected": f"{self.expected_links:,.1f}",
            "edges observed": f"{self.network.edges:,}",
            "edges expected": f"{self.expected_edges:,.1f}",
            **({"shape r": f"{self.r:.4g}"} if self._dispersed else {}),
            "converged": "yes" if self.converged else "NO",
        }

    def _penalised(self, cost: float) -> float | None:
        return None if self.parameters is None else cost * self.parameters - 2 * self.log_likelihood

    @property
    def _fitted_pairs(self) -> int:
        return self.network.pairs - (0 if self._held_out is None else len(self._held_out[0]))

    @property
    def _dispersed(self) -> bool:
        return isinstance(self.fitted, BlockModel) and self.fitted.model.dispersed
