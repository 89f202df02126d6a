"""A fitted latent model in which distance matters more or less, and all else is held."""

from dataclasses import replace

import numpy as np

from zicore._arrays import total
from zicore._seeds import generator
from zicore._types import Floats
from zicore.models.latent.formulas import Nodes, WeightedPairs
from zicore.models.latent.model import LatentModel
from zicore.models.latent.objective import Posterior
from zicore.models.latent.pairs import Cover

_ROUNDS, _DRAWS, _PAIRS = 8, 40, 30_000
_STEP = 0.8  # both ends of a pair move at once, so a whole step would overshoot


def with_distance_weight(model: LatentModel, weight: float) -> LatentModel:
    """Scale the effects of distance: 1 is the fit, and 0 leaves none.

    Each node's sociability and intensity are then moved until it expects as many links and edges
    as before. Otherwise the network would simply be denser, or thinner.
    """
    fitted = model.posterior
    if weight == 1 or not fitted.dimensions:
        return model
    shared, mean, root = fitted.centre.shared, fitted.mean.copy(), fitted.root.copy()
    if weight:
        centre = fitted.centre._replace(
            shared=shared._replace(
                log_decay=shared.log_decay + np.log(weight),
                tail_by_distance=shared.tail_by_distance * weight,
            )
        )
    else:
        mean[:, : fitted.dimensions], root[:, : fitted.dimensions] = 0, 0
        centre = fitted.centre._replace(typical_distance=0.0)
    changed = replace(fitted, mean=mean, root=root, centre=centre)

    random = generator(model.seed)
    pairs = Cover.of(model.space, fitted.centre, _PAIRS, random).weighted(random)
    links, edges = _by_node(fitted, pairs, model.seed)
    sociability, intensity = mean[:, fitted.dimensions], mean[:, fitted.dimensions + 1]
    for _ in range(_ROUNDS):
        own_links, own_edges = _by_node(changed, pairs, model.seed)
        more_links = np.log(links / own_links)
        sociability += _STEP * more_links
        intensity += _STEP * (np.log(edges / own_edges) - more_links)
        intensity -= _STEP * shared.count_by_sociability * more_links
    centre = centre._replace(nodes=Nodes.from_table(mean, fitted.dimensions))
    return replace(model, posterior=replace(changed, centre=centre))


def _by_node(posterior: Posterior, pairs: WeightedPairs, seed: int) -> tuple[Floats, Floats]:
    """Each node's expected links and edges, from the same few draws each time."""
    random, nodes = generator(seed), len(posterior.mean)
    links, edges = np.full(nodes, 1e-9), np.full(nodes, 1e-9)
    for _ in range(_DRAWS):
        state = posterior.draw(random)
        for ends, weight in pairs:
            terms = state.terms(*ends)
            chance = weight * terms.chance()
            count = chance * state.law.mean(*terms.count_shape())
            for end in ends:
                links += total(end, chance, nodes)
                edges += total(end, count, nodes)
    return links, edges
