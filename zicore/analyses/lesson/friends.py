"""Friends of friends. The latent model, with distance mattering more or less."""

from dataclasses import replace

from zicore._words import percent
from zicore.analyses.compare.ensembles import grow_ensembles
from zicore.analyses.outbreak.result import Outbreak, outbreak
from zicore.models.result import Fit
from zicore.network import Network

_DRAWS_FOR_CLUSTERING = 10


def friends(network: Network, fit: Fit, weight: float, chance: float, seed: int) -> Outbreak:
    """An outbreak under the latent model's `fit`, with a verdict on its clustering.

    A `weight` of 1 is the fit itself, and 0 ignores distance.
    """
    from zicore.models.latent.model import LatentModel  # loads numba
    from zicore.models.latent.reweighting import with_distance_weight

    fitted = fit.fitted
    assert isinstance(fitted, LatentModel)
    fits = {"latent": replace(fit, fitted=with_distance_weight(fitted, weight))}
    spread = outbreak(network, fits, chance=chance, blocks=fit.blocks, seed=seed)
    *_, drawn = grow_ensembles(fits, _DRAWS_FOR_CLUSTERING, seed, measures="clustering")
    observed, clustering = drawn.captured().iloc[0][["observed", "mean"]]
    verdict = (
        f"In the real network, {percent(observed)} of a person's friends are friends with each "
        f"other. At this setting, {percent(clustering)}."
    )
    if not fitted.posterior.dimensions:
        verdict += " The model found no map in this network, so the slider does nothing."
    return replace(spread, verdict=verdict)
