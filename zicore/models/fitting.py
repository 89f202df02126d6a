"""From a network and a model's name to a `Fit`."""

from collections.abc import Hashable, Iterable

import numpy as np

from zicore._types import Progress, no_progress, part_of
from zicore.blocks.choice import BlockChoice, choose_blocks, search_of
from zicore.blocks.partition import Blocks, make_blocks
from zicore.errors import ZicoreError
from zicore.models.block_model import BlockModel
from zicore.models.estimation.estimator import Estimator, check_size
from zicore.models.family import Latent, parse_model
from zicore.models.fitted import FittedModel
from zicore.models.held_out import named_pairs, without
from zicore.models.latent.limits import check_latent
from zicore.models.result import Fit
from zicore.models.sums.layout import Layout
from zicore.network import Network, NodePairs, require_network


def fit(
    network: Network,
    model: str = "zi-dcsbm",
    *,
    blocks: BlockChoice = "leiden",
    method: str | None = None,
    held_out: Iterable[tuple[Hashable, Hashable]] | None = None,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Fit:
    """Fit one model, such as "dcsbm", "zi-dcsbm:mle" or "zinb-sbm".

    `method` is "moments", the estimator of Casiraghi and Andres (2025) and the default where it
    applies, or "mle". The first keeps expected degrees; the second reaches a higher likelihood
    and comes closer on links, but keeps no degrees. Pairs in `held_out` are left out of the fit,
    and of the search for blocks, where `blocks` names one; `Blocks` are used as given.
    `seed` serves that search and the latent model.

    >>> net = Network.from_matrix([[0, 2, 0, 0], [2, 0, 3, 0], [0, 3, 0, 4], [0, 0, 4, 0]])
    >>> result = fit(net, "zi-gnp")
    >>> round(result.log_likelihood, 4), round(result.expected_links, 4)
    (-8.7668, 3.0)
    """
    parsed, method = parse_model(model, method)
    name = f"{parsed.name}:{method}"
    space, hidden = require_network(network).space, None
    if held_out is not None:
        source, target = space.in_order(*named_pairs(network, held_out))
        seen = space.observes(source, target)
        hidden = source[seen], target[seen]
    return fit_all(network, [name], blocks, hidden, seed, progress)[name]


def fit_all(
    network: Network,
    names: Iterable[str],
    choice: BlockChoice,
    hidden: NodePairs | None = None,
    seed: int = 0,
    progress: Progress = no_progress,
) -> dict[str, Fit]:
    """Several models on the same blocks, sharing their work. Keyed by the names as given."""
    require_network(network)
    models = {name: parse_model(name) for name in names}
    if not models:
        raise ZicoreError("No model was named. Name at least one, such as zi-dcsbm.")
    for model, _ in models.values():
        if isinstance(model, Latent):
            check_latent(network)
        else:
            check_size(network, model)

    if not (network if hidden is None else without(network, hidden)).links:
        raise ZicoreError("No edge is left to fit. Hold out fewer pairs, or bring more data.")

    blocks = whole = make_blocks(network, np.zeros(network.nodes, int), "given", ["all"])
    share = 0.4 if isinstance(choice, str) else 0.0
    if any(model.blocks for model, _ in models.values()):
        blocks = _blocks(network, choice, hidden, seed, part_of(progress, 0, share))
    estimator = Estimator(Layout(network.bare, blocks.membership, hidden))
    fits = {}
    marks = np.linspace(share, 1, len(models) + 1).tolist()
    for done, (name, (model, method)) in enumerate(models.items()):
        step = part_of(progress, *marks[done : done + 2])
        step(0.0)
        fitted: FittedModel
        if isinstance(model, Latent):
            from zicore.models.latent.model import LatentModel  # loads numba

            fitted = LatentModel.estimated(network.bare, hidden, seed, step)
        else:
            fitted = BlockModel.estimated(estimator, model, method, step)
        own = blocks if model.blocks else whole
        fits[name] = Fit(network, own, model.name, method, fitted, hidden)
    return fits


def _blocks(
    network: Network, choice: BlockChoice, hidden: NodePairs | None, seed: int, progress: Progress
) -> Blocks:
    if hidden is not None and isinstance(choice, str) and search_of(network, choice):
        network = without(network, hidden)
    return choose_blocks(network, choice, seed=seed, progress=progress)
