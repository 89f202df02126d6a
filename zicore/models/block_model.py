"""A fitted member of the block-model family."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from zicore._arrays import positions
from zicore._types import Floats, Ints, Progress, no_progress
from zicore._workers import one_blas_thread
from zicore.models.covariates.design import Design
from zicore.models.covariates.overlap import identified
from zicore.models.estimation import starts
from zicore.models.estimation.estimator import Estimator
from zicore.models.estimation.restraint import sound_climb
from zicore.models.family import Model
from zicore.models.fitted import FittedModel
from zicore.models.pairs import Pairs
from zicore.models.parameters import Estimate, Parameters
from zicore.models.sampling import Sampler
from zicore.models.sums import expected
from zicore.models.sums.layout import Layout
from zicore.models.terms import CELL, NODE, Covariate
from zicore.network import Links, with_links


@dataclass(frozen=True, eq=False)
class BlockModel(FittedModel):
    model: Model
    method: str
    layout: Layout
    parameters: Parameters
    log_likelihood: float
    converged: bool
    restraint: float = 0.0
    covariates: tuple[Covariate, ...] = ()
    """All that were asked for. `left_out` says by part why any of them is not in `model`."""
    left_out: Mapping[tuple[Covariate, str], str] = field(default_factory=dict)

    @classmethod
    def estimated(
        cls, estimator: Estimator, model: Model, method: str, progress: Progress = no_progress
    ) -> BlockModel:
        return cls._of(estimator.estimate(model, method, progress), model, method, estimator.layout)

    @classmethod
    def _of(cls, found: Estimate, model: Model, method: str, layout: Layout) -> BlockModel:
        parameters = found.parameters.normalised(layout.pairs(model), model.degrees)
        value = float(found.log_likelihood)
        return cls(model, method, layout, parameters, value, found.converged, found.restraint)

    @classmethod
    def designed(
        cls,
        estimator: Estimator,
        model: Model,
        method: str,
        design: Design,
        progress: Progress = no_progress,
    ) -> BlockModel:
        """The same, with the covariates and exposure of `design`."""
        if design.table is None:
            return cls.estimated(estimator, model, method, progress)
        model = model.with_terms(design.covariates, design.exposure)
        with one_blas_thread():
            model, left_out = identified(model, estimator.layout)
        found = cls.estimated(estimator, model, "mle", progress)
        return replace(found, covariates=design.covariates, left_out=left_out)

    @property
    def pairs(self) -> Pairs:
        return self.layout.pairs(self.model)

    @cached_property
    def free_parameters(self) -> int:
        terms = (*self.model.rate_terms, *self.model.q_terms)
        return sum(term.parameters(self.pairs) for term in terms) + self.model.dispersed

    def log_rate_and_q(self, source: Ints, target: Ints) -> tuple[Floats, Floats]:
        """log λ and log q of any pairs. Both are −∞ in a block pair without an edge."""
        listed = self.pairs.listed(source, target)
        log_rate, log_q = (
            np.where(listed.cell >= 0, values, -np.inf)
            for values in (self.parameters.log_rate(listed), self.parameters.log_q(listed))
        )
        return self.model.zeros.usable(log_rate), log_q

    def expected(self, source: Ints, target: Ints) -> Floats:
        rate, q = np.exp(self.log_rate_and_q(source, target))
        return np.asarray(self.model.zeros.share(self.parameters.law, rate, q) * rate)

    def log_probability(self, source: Ints, target: Ints, count: Ints) -> Floats:
        at = self.log_rate_and_q(source, target)
        return self.model.zeros.log_probability(self.parameters.law, count.astype(float), *at)

    def at_least(self, source: Ints, target: Ints, count: Ints | int) -> Floats:
        (rate, q), law = np.exp(self.log_rate_and_q(source, target)), self.parameters.law
        tail = law.at_least(np.maximum(count, 1.0), rate) * self.model.zeros.share(law, rate, q)
        return np.where(np.greater(count, 0), np.minimum(tail, 1.0), 1.0)

    def structural(self, source: Ints, target: Ints) -> Floats:
        at = self.log_rate_and_q(source, target)
        return self.model.zeros.structural(self.parameters.law, *at)

    def expected_tails(self, counts: Ints) -> Floats:
        with one_blas_thread():
            return expected.tails(self.model, self.layout, self.parameters, counts)

    def expected_edges(self) -> float:
        return expected.edges(self.model, self.layout, self.parameters)

    def expected_neighbours(self) -> Floats:
        by_end = expected.neighbours(self.model, self.layout, self.parameters)
        return by_end.reshape(-1, self.pairs.nodes)

    def node_parameters(self) -> dict[str, Floats]:
        filled, nodes = self.parameters.filled(self.pairs), self.pairs.nodes
        logs = {"theta": filled.rate[NODE], "q": filled.q[NODE]}
        return {title: np.exp(values).reshape(-1, nodes) for title, values in logs.items()}

    def q_and_rate(self) -> tuple[Floats, Floats]:
        return expected.q_and_rate(self.model, self.layout, self.parameters)

    def block_table(self) -> pd.DataFrame:
        pairs, (q, rate) = self.pairs, self.q_and_rate()
        return pd.DataFrame(
            {
                "pairs": pairs.cell_pairs.astype(int),
                "links": pairs.cell_links.astype(int),
                "edges": pairs.cell_edges.astype(int),
                "q": q,
                "rate": rate,
                "omega": np.exp(self.parameters.rate[CELL]),
            },
            index=pd.MultiIndex.from_arrays([pairs.row, pairs.column]),
        )

    def draw(self, random: np.random.Generator) -> Links:
        return self._sampler.draw(random)

    def replicate(self, random: np.random.Generator, enough: float) -> BlockModel | None:
        """This model fitted to a realisation of itself; None if no fitted pair has an edge."""
        layout = self.layout.on(with_links(self.layout.network, *self.draw(random)))
        return self.refitted(self.model, layout, enough) if layout.pairs(self.model).cells else None

    def refitted(self, model: Model, layout: Layout, enough: float) -> BlockModel:
        """`model` on a realisation, by one climb from this fit that ends as `climb` says."""
        if self.method == "moments" or (model.separates and not model.by_node):
            return BlockModel.estimated(Estimator(layout), model, self.method)
        pairs, near = layout.pairs(model), self.parameters
        cell = positions(self.pairs.cell_keys, pairs.cell_keys)
        rate, q = (
            {term: values[cell] if term == CELL else values for term, values in entries.items()}
            for entries in (near.rate, near.q)
        )
        start = starts.inside(model, pairs, Parameters(rate, q, near.law))
        with one_blas_thread():
            found = sound_climb(model, layout, start, enough=enough)
        return self._of(found, model, "mle", layout)

    @cached_property
    def _sampler(self) -> Sampler:
        return Sampler(self.model, self.pairs, self.parameters)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_sampler"}
