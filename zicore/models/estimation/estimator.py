"""Estimating models on one network and partition, each from the simpler ones that it contains."""

from dataclasses import replace

from zicore._types import Progress, no_progress
from zicore._workers import refitting
from zicore.errors import LimitError
from zicore.models.estimation import moments, poisson, restraint, starts
from zicore.models.estimation.climb import climb
from zicore.models.estimation.likelihood import Likelihood
from zicore.models.family import Model
from zicore.models.fitted import RUNAWAY
from zicore.models.parameters import Estimate, Parameters
from zicore.models.sums.expected import off_by
from zicore.models.sums.layout import Layout
from zicore.models.terms import CELL
from zicore.network import Network

NODE_LEVEL_PAIRS = 4_100_000
"""The size limit of the -node models, which visit every pair."""


class Estimator:
    """Remembers its estimates, so that a ranking fits each model once."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._estimates: dict[tuple[Model, str], Estimate] = {}
        self._progress: Progress = no_progress
        self._shown = 0.0

    def estimate(self, model: Model, method: str, progress: Progress = no_progress) -> Estimate:
        check_size(self.layout.network, model)
        self._progress, self._shown = progress, 0.0
        # With one block, a block model is the model without blocks.
        model = replace(model, blocks=model.blocks and bool(self.layout.block.any()))
        with refitting():
            return self._estimate(model, method)

    def _estimate(self, model: Model, method: str) -> Estimate:
        plain = model == model.structure
        # Where a cell's pairs are all alike, the paper's estimator is the maximum.
        uniform = model.inflated and "moments" in model.methods and not model.by_node
        uniform = uniform and not self.layout.pairs(model).cell_halved.any()
        key = model, "moments" if plain or uniform else method
        if key not in self._estimates:
            way = self._poisson if plain else self._maximum if key[1] == "mle" else self._moments
            self._estimates[key] = way(model)
        return self._estimates[key]

    def _poisson(self, model: Model) -> Estimate:
        pairs = self.layout.pairs(model)
        if not model.separates:  # its likelihood is concave, so any start will do
            terms = tuple(term for term in model.rate_terms if term.separates)
            plain = self._estimate(Model(model.blocks, terms), "moments")
            return self._climb(model, starts.with_terms(model, pairs, plain.parameters))
        if not model.degrees:
            return self._scored(model, poisson.uniform_rates(pairs), True)
        rates, settled = poisson.degree_corrected_rates(pairs)
        if settled and off_by(model, self.layout, rates) <= RUNAWAY:
            return self._scored(model, rates, True)
        return self._no_lower(model, self._climb(model, rates), [])

    def _moments(self, model: Model) -> Estimate:
        pairs = self.layout.pairs(model)
        plain = self._estimate(model.structure, "moments")
        if model.node:
            return self._moments_by_node(model, plain)
        if model.degrees or pairs.cell_halved.any():
            tiles = self.layout.tiles(model)
            log_q, settled = moments.searched_log_q(pairs, tiles, plain.parameters)
        else:
            log_q, settled = moments.lambert_log_q(pairs), True
        if not log_q.any():
            return plain
        parameters = moments.with_mean(plain.parameters, {CELL: log_q})
        scored = self._scored(model, parameters, settled and plain.converged)
        return replace(scored, restraint=plain.restraint)

    def _moments_by_node(self, model: Model, plain: Estimate) -> Estimate:
        equal = self._embedded(model, self._estimate(model.contained()[0], "moments"))
        mean, held = plain.parameters, plain.restraint
        # An end without edges has q = 0, and without θ its share of the means is lost.
        if lost := off_by(model, self.layout, equal.parameters) > RUNAWAY:
            pairs = self.layout.pairs(model)
            mean = poisson.rates_of_listed(pairs, self.layout.tiles(model).listed)
            held = restraint.least_weight(pairs)
        likelihood = Likelihood(model, self.layout, mean)
        found = climb(likelihood, self._inside(model, equal), progress=self._next_share())
        best = found if lost else _better(found, equal)
        return replace(best, converged=found.converged and plain.converged, restraint=held)

    def _maximum(self, model: Model) -> Estimate:
        rivals = [self._estimate(model, "moments")] if "moments" in model.methods else []
        return self._no_lower(model, self._climb(model, self._start(model)), rivals)

    def _no_lower(self, model: Model, best: Estimate, rivals: list[Estimate]) -> Estimate:
        """The likelihood has local maxima, so no contained model is allowed to end higher."""
        rivals = rivals + [
            self._estimate(simpler, "mle")
            for simpler in model.contained()
            if self._within_reach(simpler, best.log_likelihood)
        ]
        for rival in rivals:
            if rival.log_likelihood > best.log_likelihood:
                equal = self._embedded(model, rival)
                if rival.log_likelihood > best.log_likelihood + 1e-3:
                    best = _better(best, self._climb(model, self._inside(model, equal)))
                converged, held = equal.converged and best.converged, best.restraint
                equal = replace(equal, converged=converged, restraint=equal.restraint or held)
                best = _better(best, restraint.made_sound(model, self.layout, equal) or best)
        return best

    def _within_reach(self, model: Model, rival: float) -> bool:
        """False once a short climb shows that `model` ends far below `rival`."""
        cheap = model.separates and not model.by_node
        if cheap or model == model.structure or (model, "mle") in self._estimates:
            return True
        start, progress = self._rough_start(model), self._next_share()
        reached = climb(Likelihood(model, self.layout), start, rival=rival, progress=progress)
        return reached.log_likelihood > rival - 50 - 0.002 * abs(rival)

    def _start(self, model: Model) -> Parameters:
        if model.node or (model.inflated and model.dispersed):
            return self._inside(model, self._estimate(model.contained()[0], "mle"))
        return self._rough_start(model)

    def _rough_start(self, model: Model) -> Parameters:
        plain = self._estimate(model.structure, "moments")
        return starts.rough(model, self.layout.pairs(model), plain.parameters)

    def _inside(self, model: Model, near: Estimate) -> Parameters:
        return starts.inside(model, self.layout.pairs(model), near.parameters)

    def _embedded(self, model: Model, simpler: Estimate) -> Estimate:
        parameters = starts.embedded(model, self.layout.pairs(model), simpler.parameters)
        scored = self._scored(model, parameters, simpler.converged)
        # It cannot be lower but for rounding, which would break the order of the two models.
        highest = max(scored.log_likelihood, simpler.log_likelihood)
        return replace(scored, log_likelihood=highest, restraint=simpler.restraint)

    def _climb(self, model: Model, start: Parameters) -> Estimate:
        return restraint.sound_climb(model, self.layout, start, progress=self._next_share())

    def _next_share(self) -> Progress:
        """How many climbs a model needs is not known beforehand; each takes a share of the rest."""
        before, span = self._shown, (1 - self._shown) / 3
        self._shown += span
        return lambda share: self._progress(before + span * share)

    def _scored(self, model: Model, parameters: Parameters, converged: bool) -> Estimate:
        point = Likelihood(model, self.layout).at(parameters, value_only=True)
        return Estimate(parameters, point.value, converged)


def check_size(network: Network, model: Model) -> None:
    """Refuse at once a model that is too slow for this network."""
    if model.node and network.pairs > NODE_LEVEL_PAIRS:
        raise LimitError(
            f"{model.name} visits every pair, and takes at most {NODE_LEVEL_PAIRS:,} of them; this "
            f"network has {network.pairs:,}. Use {model.contained()[0].name}."
        )


def _better(first: Estimate, second: Estimate) -> Estimate:
    return second if second.log_likelihood > first.log_likelihood else first
