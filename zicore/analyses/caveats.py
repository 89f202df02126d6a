"""What limits a verdict: data that cannot answer, pooled sites, and blocks found on the data."""

import math

import numpy as np

from zicore._words import counted
from zicore.models.blocks.choice import search_of
from zicore.models.blocks.partition import Blocks
from zicore.models.covariates.exposure import TOGETHER, counts_parts
from zicore.network import Network

FEWEST_LINKS, FEWEST_PAIRS = 10, 20
"""A network with fewer of either is tiny."""


def tiny(network: Network) -> str:
    """That the network is too small to tell models apart, as a clause; empty if it is not."""
    if network.links >= FEWEST_LINKS and network.pairs >= FEWEST_PAIRS:
        return ""
    links, pairs = counted(network.links, "link"), counted(network.pairs, "pair")
    return f"the network is tiny, with {links} among {pairs}"


def cannot_be_told(network: Network) -> str:
    """Why these data cannot say whether there is zero-inflation; empty if they can."""
    reasons = [tiny(network)]
    if network.links == network.pairs:
        reasons.append("no pair is empty")
    elif network.edges == network.links:
        reasons.append("all counts are 1, and only repeated edges tell extra zeros from a low rate")
    elif not reasons[0] and _has_one_centre(network):
        reasons.append(
            "every link has the same node at one end, so other pairs may not be on record"
        )
    why = "; also, ".join(filter(None, reasons))
    return f"Whether there is zero-inflation cannot be told: {why}." if why else ""


def _has_one_centre(network: Network) -> bool:
    """In a two-mode network with a single node on one side, that is no sign of anything."""
    if network.sides is not None and min(map(len, network.sides)) == 1:
        return False
    source, target, _ = network.linked
    return any(np.all((source == node) | (target == node)) for node in (source[0], target[0]))


def on_pooling(network: Network, exposure: str | None) -> list[str]:
    """The note for a finding of zero-inflation, if pooled sites or days may be its cause."""
    column = network.pooled_by
    if column is None or (counts_parts(network, exposure) and _divided_by(network, column)):
        return []
    how = f"use the exposure {TOGETHER!r}"
    if not _divided_by(network, column):
        how = f"divide the network by that column (by={column!r}) and {how}"
    return [
        f"Pooling may be the cause of the extra zeros: {column!r} splits the nodes into groups "
        "that hardly overlap, and two nodes that were never in the same one could not have been "
        f"seen together. To check, {how}."
    ]


def _divided_by(network: Network, column: str) -> bool:
    return network.division is not None and network.division.by == column


def block_charge(network: Network, blocks: Blocks) -> float:
    """What blocks add to AIC and BIC for having been found on this network; 0 if they were given.

    A search picks the best of B^N partitions, which gains up to N ln B in log-likelihood from
    noise alone. The charge is twice that, as in `infer_blocks`.
    """
    found = search_of(network, blocks) is not None
    return 2 * network.nodes * math.log(blocks.count) if found else 0.0
