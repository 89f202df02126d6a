"""From a network and a model's name to a `Fit`."""

from collections.abc import Hashable, Iterable

import numpy as np

from zicore._types import Progress, no_progress, part_of
from zicore.errors import ZicoreError
from zicore.models.block_model import BlockModel
from zicore.models.blocks.choice import BlockChoice, choose_blocks, search_of
from zicore.models.blocks.partition import make_blocks
from zicore.models.capabilities import capabilities
from zicore.models.covariates.design import Design, design_of
from zicore.models.estimation.estimator import Estimator, check_size
from zicore.models.family import Latent, Model, parse_model
from zicore.models.fitted import FittedModel
from zicore.models.held_out import named_pairs, without
from zicore.models.latent.limits import check_latent
from zicore.models.result import Fit
from zicore.models.sums.layout import Layout
from zicore.network import Network, NodePairs, require_network

_ABSORBED = (
    "The blocks were found from the counts, so they absorb part of the covariates' effects. "
    "A model without blocks, such as zinb-clcm, shows the whole of them."
)


def fit(
    network: Network,
    model: str = "zi-dcsbm",
    *,
    blocks: BlockChoice = "leiden",
    method: str | None = None,
    held_out: Iterable[tuple[Hashable, Hashable]] | None = None,
    covariates: Iterable[str] | None = None,
    exposure: str | None = None,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Fit:
    """Fit one model to a network.

    A block model gives each pair's count the law P(n) = (1 − q) δ₀(n) + q Law(n; λ), with
    λ_ij = θ_i θ_j ω_bd and a q for each block pair. On a sparse network the likelihood can run
    away, to rates far above any count. Such a fit is restrained, and its `notes` say so.

    Parameters
    ----------
    network : Network
    model : str, default "zi-dcsbm"
        Such as "dcsbm", "zi-dcsbm:mle", "zinb-sbm" or "latent".
    blocks : str, Blocks, mapping or iterable, default "leiden"
        "leiden" or "likelihood" to search for them, a node attribute's name, or the blocks
        themselves, which are used as given.
    method : {"moments", "mle"}, optional
        The first is the paper's estimator, and the default where it applies. It keeps expected
        degrees. The second reaches a higher likelihood, and comes closer on links.
    held_out : iterable of (source, target) names, optional
        Pairs to leave out of the fit, and of any search that `blocks` names.
    covariates : iterable of str, optional
        What else the rate and q may depend on: columns of the table of pairs,
        "same(class)", "difference(age)", "distance(lat, lon)", or "log(…)" of any of these.
        The fit is then by maximum likelihood, and leaves out the pairs that lack a value.
    exposure : str, optional
        A column of the table of pairs that scales each rate, such as the hours watched together.
        For a network in parts, "together" is the number of parts that hold both nodes.
    seed : int, default 0
        For the search for blocks, and for the latent model.
    progress : callable, optional
        Is called with the share of the work done.

    Returns
    -------
    Fit

    Examples
    --------
    >>> net = Network.from_matrix([[0, 2, 0, 0], [2, 0, 3, 0], [0, 3, 0, 4], [0, 0, 4, 0]])
    >>> result = fit(net, "zi-gnp")
    >>> round(result.log_likelihood, 4), round(result.expected_links, 4)
    (-8.7668, 3.0)

    References
    ----------
    Casiraghi and Andres, Empirical networks are sparse: enhancing multiedge models with
    zero-inflation, PNAS Nexus 4(1), pgaf001 (2025).
    """
    parsed, chosen = parse_model(model, method)
    name = f"{parsed.name}:{chosen}" if method or ":" in model else parsed.name
    design, hidden = design_of(network, covariates, exposure), None
    if held_out is not None:
        source, target = network.space.in_order(*named_pairs(network, held_out))
        seen = design.network.space.observes(source, target)
        hidden = source[seen], target[seen]
    return fit_all(design, [name], blocks, hidden, seed, progress)[name]


def fit_all(
    data: Network | Design,
    names: Iterable[str],
    choice: BlockChoice,
    hidden: NodePairs | None = None,
    seed: int = 0,
    progress: Progress = no_progress,
) -> dict[str, Fit]:
    """Several models on the same blocks and pairs, sharing their work. Keyed by the names."""
    design = data if isinstance(data, Design) else Design(require_network(data))
    network, models = design.network, {name: _checked(name, design) for name in names}
    if not models:
        raise ZicoreError("No model was named. Name at least one, such as zi-dcsbm.")
    seen = network if hidden is None else without(network, hidden)
    if not seen.links:
        raise ZicoreError("No edge is left to fit. Hold out fewer pairs, or bring more data.")

    blocks = whole = make_blocks(network, np.zeros(network.nodes, int), "given", ["all"])
    share = 0.4 if isinstance(choice, str) else 0.0
    if any(model.blocks for model, _ in models.values()):
        searched = seen if isinstance(choice, str) and search_of(network, choice) else network
        blocks = choose_blocks(searched, choice, seed=seed, progress=part_of(progress, 0, share))
    estimator = Estimator(Layout(network.bare, blocks.membership, hidden, design.table))
    covariates = tuple(dict.fromkeys(term.name for term in design.covariates))
    exposure, fits = design.exposure.name if design.exposure else None, {}
    marks = np.linspace(share, 1, len(models) + 1).tolist()
    for done, (name, (model, method)) in enumerate(models.items()):
        step = part_of(progress, *marks[done : done + 2])
        step(0.0)
        fitted: FittedModel
        if isinstance(model, Latent):
            from zicore.models.latent.model import LatentModel  # loads numba

            fitted = LatentModel.estimated(network.bare, hidden, seed, step)
        else:
            fitted = BlockModel.designed(estimator, model, method, design, step)
        own = blocks if model.blocks else whole
        notes = design.notes
        if design.covariates and own.search is not None:
            notes = (*notes, _ABSORBED)
        fits[name] = Fit(
            network, own, model.name, method, fitted, hidden, covariates, exposure, notes
        )
    return fits


def _checked(name: str, design: Design) -> tuple[Model | Latent, str]:
    """The model and its method, unless it cannot take this network or these covariates."""
    model, method = parse_model(name)
    if design.table is not None:
        capabilities(name).require("covariates")
        if ":" in name and method != "mle":
            raise ZicoreError(
                "Covariates and exposure are fitted by maximum likelihood. Leave out the method, "
                "or give mle."
            )
        method = "mle"
    if isinstance(model, Latent):
        check_latent(design.network)
    else:
        check_size(design.network, model)
    return model, method


def refusal(name: str, data: Network | Design) -> str:
    """Why this model cannot take these data, and what to do; empty if it can."""
    try:
        _checked(name, data if isinstance(data, Design) else Design(data))
    except ZicoreError as error:
        return str(error)
    return ""
