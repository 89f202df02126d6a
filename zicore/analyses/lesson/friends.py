"""Friends of friends. The latent model, with distance mattering more or less."""

from dataclasses import dataclass, replace

import numpy as np

from zicore._seeds import generator
from zicore._words import percent
from zicore.analyses.outbreak.result import Outbreak, outbreak_on
from zicore.models.result import Fit
from zicore.network import Network
from zicore.network.measures.measuring import measure_network, measure_realisation

_DRAWS_FOR_CLUSTERING = 10


@dataclass(frozen=True, eq=False)
class Friends:
    outbreak: Outbreak
    """Of the data, and of the model at the chosen weight."""
    observed: float
    clustering: float
    """At the chosen weight."""
    has_geometry: bool

    @property
    def verdict(self) -> str:
        facts = (
            f"In the real network, {percent(self.observed)} of a person's friends are friends with "
            f"each other. At this setting, {percent(self.clustering)}."
        )
        if not self.has_geometry:
            return f"{facts} The model found no map in this network, so the slider does nothing."
        return facts


def friends(network: Network, fit: Fit, weight: float, chance: float, seed: int) -> Friends:
    """`fit` is of the latent model. A `weight` of 1 is the fit itself, and 0 ignores distance."""
    from zicore.models.latent.model import LatentModel  # loads numba
    from zicore.models.latent.reweighting import with_distance_weight

    fitted = fit.fitted
    assert isinstance(fitted, LatentModel)
    chosen = with_distance_weight(fitted, weight)
    fits = {"latent": replace(fit, fitted=chosen)}
    spread = outbreak_on(network, fit.blocks, fits, chance, seed=seed)

    random = generator(seed)
    drawn = [
        measure_realisation(network, chosen.draw(random), random, "default").to_dict()
        for _ in range(_DRAWS_FOR_CLUSTERING)
    ]
    return Friends(
        spread,
        measure_network(network, seed).to_dict()["clustering"] or 0.0,
        float(np.mean([one["clustering"] or 0.0 for one in drawn])),
        fitted.posterior.dimensions > 0,
    )
