"""Friends of friends. The latent model, with distance mattering more or less."""

from dataclasses import dataclass

import numpy as np

from zicore._seeds import generator
from zicore._types import Progress, no_progress, part_of
from zicore._words import percent
from zicore.analyses.lesson.spreading import Spreading, affordable, mean_curves
from zicore.models.result import Fit
from zicore.network.measures.measuring import measure_network, measure_realisation

YOURS = "yours"

_RUNS, _DRAWS_FOR_CLUSTERING = 200, 10


@dataclass(frozen=True, eq=False)
class Friends:
    spreading: Spreading
    """Of the data, and of the model at the chosen weight."""
    observed: float
    clustering: float
    """At the chosen weight."""
    two_mode: bool
    has_geometry: bool

    @property
    def verdict(self) -> str:
        what = (
            "of chains of three links close into a square"
            if self.two_mode
            else "of a person's friends are friends with each other"
        )
        facts = (
            f"In the real network, {percent(self.observed)} {what}. At this setting, "
            f"{percent(self.clustering)}."
        )
        if not self.has_geometry:
            return f"{facts} The model found no map in this network, so the slider does nothing."
        return facts


def friends(
    fit: Fit, weight: float, chance: float, seed: int, progress: Progress = no_progress
) -> Friends:
    """`fit` is of the latent model. A `weight` of 1 is the fit itself, and 0 ignores distance."""
    from zicore.models.latent.model import LatentModel  # loads numba
    from zicore.models.latent.reweighting import with_distance_weight

    network, fitted = fit.network, fit.fitted
    assert isinstance(fitted, LatentModel)
    chosen = with_distance_weight(fitted, weight)
    runs = affordable(_RUNS, network.links)
    curves = mean_curves(network, {YOURS: chosen}, chance, runs, seed, part_of(progress, 0.2, 0.9))

    random = generator(seed)
    drawn = [
        measure_realisation(network, chosen.draw(random), random, "default").to_dict()
        for _ in range(min(_DRAWS_FOR_CLUSTERING, runs))
    ]
    return Friends(
        Spreading(curves, runs, {YOURS: "your setting"}),
        measure_network(network, seed).to_dict()["clustering"] or 0.0,
        float(np.mean([one["clustering"] or 0.0 for one in drawn])),
        network.two_mode,
        fitted.posterior.dimensions > 0,
    )
