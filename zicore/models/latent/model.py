"""A fitted latent model, and what `Fit` asks of it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from zicore._arrays import total
from zicore._seeds import generator
from zicore._types import Floats, Ints, Progress, no_progress, part_of
from zicore._workers import one_blas_thread
from zicore.models.fitted import FittedModel
from zicore.models.latent.counts import logistic
from zicore.models.latent.formulas import State, Terms
from zicore.models.latent.objective import Posterior
from zicore.models.latent.pairs import Cover
from zicore.models.latent.realisations import draw_links, fitted_echo
from zicore.models.latent.restraint import restrained
from zicore.models.latent.training import train
from zicore.network import Links, Network, NodePairs, PairSpace, add_up

DRAWS = 64
"""A prediction is the mean over so many draws of the nodes' parameters."""
EXACT_SUMS_UP_TO = 1_000_000
"""Pairs. Past this, a sum over all of them takes the likely ones and a sample of the rest."""

_SAMPLED_PAIRS = 400_000
_PAIRS_FOR_EDGES = 60_000  # a mean count costs ten times as much as a chance
_PAIRS_AT_ONCE = 8_192  # few enough to stay in the processor's cache
_TRAINING, _PREDICTING, _SUMMING = range(3)  # streams of random numbers


@dataclass(eq=False)
class LatentModel(FittedModel):
    """Inside, nodes stand in order of name, so that the order of the input changes nothing."""

    order: Ints
    """The network's position of each node inside."""
    space: PairSpace
    """The network's, renumbered likewise."""
    posterior: Posterior
    density: float
    echo: float
    """See `realisations`."""
    seed: int
    converged: bool
    log_likelihood: float
    restraint: float = 0.0

    @classmethod
    def estimated(
        cls,
        network: Network,
        held_out: NodePairs | None = None,
        seed: int = 0,
        progress: Progress = no_progress,
    ) -> LatentModel:
        """Of a network that `check_latent` allows, with an edge that is not held out."""
        place, random = np.argsort(network.order), generator(seed, _TRAINING)
        all_observed = replace(network.space, unobserved=np.zeros(0, np.int64))
        unobserved = network.space.from_keys(network.space.unobserved)
        space = fitted = all_observed.without(*(place[end] for end in unobserved))
        if held_out is not None:
            fitted = space.without(*(place[end] for end in held_out))
        source, target = place[network.linked.source], place[network.linked.target]
        count = network.linked.count * fitted.observes(source, target)
        links = add_up(source, target, count, space.nodes, space.directed)

        with one_blas_thread():
            posterior, converged = train(fitted, links, random, part_of(progress, 0, 0.95))
        echo = fitted_echo(fitted, links, posterior, random)
        density = len(links.count) / fitted.size
        model = cls(network.order, space, posterior, density, echo, seed, converged, np.nan)
        model.posterior, model.restraint = restrained(
            posterior,
            links.count,
            fitted.size / space.size,
            lambda tried: replace(model, posterior=tried).expected_edges(),
        )
        model.log_likelihood = model._log_likelihood(fitted, links)
        progress(1.0)
        return model

    def expected(self, source: Ints, target: Ints) -> Floats:
        def mean_count(terms: Terms, some: slice) -> Floats:
            return terms.chance() * terms.state.law.mean(*terms.count_shape())

        return self._averaged(mean_count, self._place[source], self._place[target])

    def log_probability(self, source: Ints, target: Ints, count: Ints) -> Floats:
        source, target, linked = self._place[source], self._place[target], count > 0
        found = np.empty(len(count))
        found[linked] = self._log_of_links(Links(source[linked], target[linked], count[linked]))
        found[~linked] = self._log_of_zeros(source[~linked], target[~linked])
        return found

    def at_least(self, source: Ints, target: Ints, count: Ints | int) -> Floats:
        counts = np.broadcast_to(count, source.shape)
        source, target, found = self._place[source], self._place[target], np.ones(len(source))
        one, more = counts == 1, np.flatnonzero(counts > 1)

        def tail(terms: Terms, some: slice) -> Floats:
            return terms.chance() * terms.state.law.tail(counts[more[some]], *terms.count_shape())

        found[one] = self._averaged(lambda terms, _: terms.chance(), source[one], target[one])
        found[more] = self._averaged(tail, source[more], target[more])
        return found

    def structural(self, source: Ints, target: Ints) -> Floats:
        """As in any hurdle model, no count is 0, so every zero is an extra one."""
        return np.ones(len(source))

    def expected_tails(self, counts: Ints) -> Floats:
        found = np.zeros(len(counts))
        for terms, weight in self._all_terms():
            chance = weight * terms.chance()
            if counts.max() == 1:
                found += chance.sum()
            else:
                tails = terms.state.law.tail(counts[:, None], *terms.count_shape())
                found += np.einsum("kp,p->k", tails, chance)
        return found

    def expected_edges(self) -> float:
        found = 0.0
        for terms, weight in self._all_terms(_PAIRS_FOR_EDGES):
            found += weight * (terms.chance() * terms.state.law.mean(*terms.count_shape())).sum()
        return float(found)

    def expected_neighbours(self) -> Floats:
        found, nodes = np.zeros((2, self.space.nodes)), self.space.nodes
        for terms, weight in self._all_terms():
            chance = weight * terms.chance()
            found += total(terms.source, chance, nodes), total(terms.target, chance, nodes)
        return (found if self.space.directed else found.sum(axis=0, keepdims=True))[:, self._place]

    def node_parameters(self) -> dict[str, Floats]:
        nodes, ways = self.posterior.centre.nodes, 2 if self.space.directed else 1
        traits = {"sociability": nodes.sociability, "intensity": nodes.intensity}
        columns = {title: rows[:ways, self._place] for title, rows in traits.items()}
        return columns | {f"x{k}": axis[None] for k, axis in enumerate(self.positions.T, 1)}

    def draw(self, random: np.random.Generator) -> Links:
        state = self.posterior.draw(random)
        source, target, count = draw_links(self.space, state, self.density, self.echo, random)
        source, target = self.order[source], self.order[target]
        if not self.space.directed:
            source, target = np.minimum(source, target), np.maximum(source, target)
        return Links(source, target, count)

    @property
    def positions(self) -> Floats:
        """Each node's mean position, turned so that the axes go from widest to narrowest."""
        position = self.posterior.centre.nodes.position
        position = position - position.mean(axis=0)
        with one_blas_thread():
            turned = position @ np.linalg.eigh(position.T @ position)[1][:, ::-1]
        # An axis could point either way.
        return np.asarray(turned * np.where((turned**3).sum(axis=0) < 0, -1, 1))[self._place]

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def _log_likelihood(self, fitted: PairSpace, links: Links) -> float:
        random = generator(self.seed, _SUMMING)
        empty = self._cover(fitted.without(links.source, links.target), random).weighted(random)
        zeros = sum(weight * self._log_of_zeros(*pairs).sum() for pairs, weight in empty)
        return float(self._log_of_links(links).sum() + zeros)

    def _log_of_zeros(self, source: Ints, target: Ints) -> Floats:
        return np.log(self._averaged(lambda terms, _: logistic(-terms.log_odds()), source, target))

    def _log_of_links(self, links: Links) -> Floats:
        found = np.full(len(links.count), -np.inf)
        for state in self.states:
            terms = state.terms(links.source, links.target)
            found = np.logaddexp(found, terms.log_probability(links.count))
        return np.asarray(found - np.log(DRAWS))

    def _averaged(
        self, value: Callable[[Terms, slice], Floats], source: Ints, target: Ints
    ) -> Floats:
        found = np.zeros(len(source))
        for some in _slices(len(source)):
            for state in self.states:
                found[some] += value(state.terms(source[some], target[some]), some)
        return found / DRAWS

    def _all_terms(self, most: int | None = None) -> Iterator[tuple[Terms, float]]:
        """Pairs under each draw, with weights under which they add up to a mean over draws."""
        random = generator(self.seed, _SUMMING)
        cover = self._cover(self.space, random, most)
        for state in self.states:
            for (source, target), weight in cover.weighted(random):
                for some in _slices(len(source)):
                    yield state.terms(source[some], target[some]), weight / DRAWS

    def _cover(
        self, space: PairSpace, random: np.random.Generator, most: int | None = None
    ) -> Cover:
        most = most or (space.size if space.size <= EXACT_SUMS_UP_TO else _SAMPLED_PAIRS)
        return Cover.of(space, self.posterior.centre, most, random)

    @cached_property
    def _place(self) -> Ints:
        return np.argsort(self.order)

    @cached_property
    def states(self) -> list[State]:
        """The draws of the nodes' parameters over which every prediction is a mean."""
        random = generator(self.seed, _PREDICTING)
        return [self.posterior.draw(random) for _ in range(DRAWS)]


def _slices(size: int) -> list[slice]:
    return [slice(start, start + _PAIRS_AT_ONCE) for start in range(0, size, _PAIRS_AT_ONCE)]
