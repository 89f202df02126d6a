"""Estimating models on one network and partition, each from the simpler ones that it contains."""

from dataclasses import replace

import numpy as np

from zicore._types import Ints, Progress, no_progress
from zicore._workers import one_blas_thread
from zicore.errors import LimitError
from zicore.models import moments, poisson
from zicore.models.climb import climb
from zicore.models.family import Model
from zicore.models.likelihood import Likelihood
from zicore.models.pairs import Pairs
from zicore.models.parameters import Estimate, Parameters
from zicore.models.tiles import Tiles, node_tiles, uniform_tiles
from zicore.network import Network

NODE_LEVEL_PAIRS = 4_100_000
"""The size limit of the -node models, which visit every pair."""

_INSIDE = -0.05  # a log q to start from, since at the bound itself the slope can be boundless


class Estimator:
    """Remembers its estimates, so that a ranking fits each model once.

    A `quick` one does not look at simpler structures, which a bootstrap has no need of.
    """

    def __init__(
        self,
        network: Network,
        block: Ints,
        held_out: tuple[Ints, Ints] | None = None,
        quick: bool = False,
    ) -> None:
        self.network, self.held_out, self._block, self._quick = network, held_out, block, quick
        self._pairs: dict[bool, Pairs] = {}
        self._tiles: dict[tuple[bool, bool, bool], Tiles] = {}
        self._estimates: dict[tuple[Model, str], Estimate] = {}
        self._progress: Progress = no_progress
        self._shown = 0.0

    def estimate(self, model: Model, method: str, progress: Progress = no_progress) -> Estimate:
        check_size(self.network, model)
        self._progress, self._shown = progress, 0.0
        # With one block, a block model is the model without blocks.
        model = replace(model, blocks=model.blocks and bool(self._block.any()))
        with one_blas_thread():
            return self._estimate(model, method)

    def pairs(self, model: Model) -> Pairs:
        if model.blocks not in self._pairs:
            block = self._block if model.blocks else np.zeros_like(self._block)
            self._pairs[model.blocks] = Pairs(self.network, block, self.held_out)
        return self._pairs[model.blocks]

    def tiles(self, model: Model) -> Tiles:
        pairs = self.pairs(model)
        exact = model.node and self.tiles(Model(model.blocks, degrees=True)).grid is not None
        key = (model.blocks, model.degrees or model.node, exact)
        if key not in self._tiles:
            self._tiles[key] = node_tiles(pairs, exact) if key[1] else uniform_tiles(pairs)
        return self._tiles[key]

    def likelihood(self, model: Model, mean: Parameters | None = None) -> Likelihood:
        return Likelihood(model, self.pairs(model), self.tiles(model), mean)

    def climb(self, model: Model, start: Parameters, rival: float = -np.inf) -> Estimate:
        """The maximum nearest to `start`."""
        return self._climb(self.likelihood(model), start, rival)

    def _climb(self, likelihood: Likelihood, start: Parameters, rival: float = -np.inf) -> Estimate:
        # How many climbs a model needs is not known beforehand; each takes a share of the rest.
        before, span = self._shown, (1 - self._shown) / 3
        self._shown += span
        return climb(
            likelihood, start, rival=rival, progress=lambda x: self._progress(before + span * x)
        )

    def _estimate(self, model: Model, method: str) -> Estimate:
        plain = model == model.structure
        # Where a cell's pairs are all alike, the paper's estimator is the maximum.
        uniform = model == Model(model.blocks, inflated=True)
        uniform = uniform and not self.pairs(model).cell_halved.any()
        key = model, "moments" if plain or uniform else method
        if key not in self._estimates:
            way = self._poisson if plain else self._maximum if key[1] == "mle" else self._moments
            self._estimates[key] = way(model)
        return self._estimates[key]

    def _poisson(self, model: Model) -> Estimate:
        pairs = self.pairs(model)
        if not model.degrees:
            return self._scored(model, poisson.uniform_rates(pairs), True)
        rates, settled = poisson.degree_corrected_rates(pairs)
        if settled:
            return self._scored(model, rates, True)
        return self._no_lower(model, self.climb(model, rates), [])

    def _moments(self, model: Model) -> Estimate:
        pairs = self.pairs(model)
        plain = self._estimate(model.structure, "moments")
        if model.node:
            simpler = self._estimate(replace(model, node=False), "moments")
            likelihood = self.likelihood(model, plain.parameters)
            found = self._climb(likelihood, self._inside(model, simpler.parameters))
            best = _better(found, self._embedded(model, simpler))
            return replace(best, converged=found.converged and plain.converged)
        if model.degrees or pairs.cell_halved.any():
            log_q, settled = moments.searched_log_q(pairs, self.tiles(model), plain.parameters)
        else:
            log_q, settled = moments.lambert_log_q(pairs), True
        if not log_q.any():
            return plain
        parameters = moments.inflated(plain.parameters, log_q)
        return self._scored(model, parameters, settled and plain.converged)

    def _maximum(self, model: Model) -> Estimate:
        rivals = [self._estimate(model, "moments")] if "moments" in model.methods else []
        return self._no_lower(model, self.climb(model, self._start(model)), rivals)

    def _no_lower(self, model: Model, best: Estimate, rivals: list[Estimate]) -> Estimate:
        """The likelihood has local maxima, so no contained model is allowed to end higher."""
        rivals = rivals + [
            self._estimate(simpler, "mle")
            for simpler in model.contained()
            if not (self._quick and simpler.structure != model.structure)
            and self._within_reach(simpler, best.log_likelihood)
        ]
        for rival in rivals:
            if rival.log_likelihood > best.log_likelihood:
                equal = self._embedded(model, rival)
                if rival.log_likelihood > best.log_likelihood + 1e-3:
                    best = _better(best, self.climb(model, self._inside(model, equal.parameters)))
                best = _better(best, replace(equal, converged=equal.converged and best.converged))
        return best

    def _within_reach(self, model: Model, rival: float) -> bool:
        """False once a short climb shows that `model` ends far below `rival`."""
        cheap = model == model.structure or not (model.degrees or model.node)
        if cheap or (model, "mle") in self._estimates:
            return True
        start = self._rough_start(model)
        return self.climb(model, start, rival).log_likelihood > rival - 50 - 0.002 * abs(rival)

    def _start(self, model: Model) -> Parameters:
        if model.node or (model.inflated and model.dispersed):
            return self._inside(model, self._estimate(model.contained()[0], "mle").parameters)
        return self._rough_start(model)

    def _rough_start(self, model: Model) -> Parameters:
        """The Poisson model's means, with a q or an r that roughly explains the empty pairs."""
        pairs = self.pairs(model)
        start = self._estimate(model.structure, "moments").parameters
        if model.hurdle or (model.inflated and not model.dispersed):
            start = moments.inflated(start, moments.lambert_log_q(pairs))
        elif model.dispersed:
            start = replace(start, dispersion=1.0)
        return self._inside(model, start)

    def _inside(self, model: Model, parameters: Parameters) -> Parameters:
        """A start for `model` near `parameters`, away from the edges q = 1 and r = ∞."""
        return replace(
            parameters,
            log_q_end=np.minimum(parameters.log_q_end, _INSIDE * model.node),
            log_q_cell=np.minimum(parameters.log_q_cell - 2 * _INSIDE * model.node, _INSIDE),
            dispersion=max(parameters.dispersion, 0.01),
        )

    def _embedded(self, model: Model, simpler: Estimate) -> Estimate:
        """A contained model's estimate, in the cells and ends of `model`."""
        pairs, given = self.pairs(model), simpler.parameters
        idle = np.where(pairs.degree > 0, 0.0, -np.inf)
        parameters = Parameters(
            given.log_theta + (idle if model.degrees else 0.0),
            given.log_omega + np.zeros(pairs.cells),
            given.log_q_end + (idle if model.node else 0.0),
            given.log_q_cell + np.zeros(pairs.cells),
            given.dispersion,
        )
        if model.hurdle:
            parameters = replace(parameters, log_q_cell=np.log(pairs.cell_links / pairs.cell_pairs))
        scored = self._scored(model, parameters, simpler.converged)
        # It cannot be lower but for rounding, which would break the order of the two models.
        return replace(scored, log_likelihood=max(scored.log_likelihood, simpler.log_likelihood))

    def _scored(self, model: Model, parameters: Parameters, converged: bool) -> Estimate:
        return Estimate(parameters, self.likelihood(model).at(parameters).value, converged)


def check_size(network: Network, model: Model) -> None:
    """Refuse at once a model that is too slow for this network."""
    if model.node and network.pairs > NODE_LEVEL_PAIRS:
        raise LimitError(
            f"{model.name} visits every pair, and takes at most {NODE_LEVEL_PAIRS:,} of them; this "
            f"network has {network.pairs:,}. Use {replace(model, node=False).name}."
        )


def _better(first: Estimate, second: Estimate) -> Estimate:
    return second if second.log_likelihood > first.log_likelihood else first
