"""Where the latent model does not apply. Asking loads no numba."""

from zicore.errors import LimitError, ZicoreError
from zicore.network import Network

MOST_NODES, MOST_LINKS = 20_000, 500_000

NO_CRITERIA = (
    "AIC and BIC do not apply to the latent model, whose prior holds its parameters in check, so "
    "that they cannot be counted. Its log-likelihood flatters it. Compare it on held-out pairs."
)
NO_ANONYMITY = (
    "A realisation keeps the nodes' names and shares many links with the data, most of all under "
    "the latent model. It is no anonymisation."
)


def check_latent(network: Network) -> None:
    """Refuse a network that the latent model cannot take."""
    if network.with_loops:
        raise ZicoreError(
            "The latent model has no loops: it explains a pair by the distance between two nodes. "
            "Turn loops off, or use a block model such as zinb-dcsbm."
        )
    if network.nodes > MOST_NODES or network.links > MOST_LINKS:
        raise LimitError(
            f"The latent model takes at most {MOST_NODES:,} nodes and {MOST_LINKS:,} links, and "
            f"this network has {network.nodes:,} and {network.links:,}. Use a part of it, or a "
            "block model such as zinb-dcsbm."
        )
