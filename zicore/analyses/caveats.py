"""What limits a verdict: data that cannot answer, pooled sites, and blocks found on the data."""

import math

from zicore._words import counted
from zicore.models.blocks.choice import search_of
from zicore.models.blocks.partition import Blocks
from zicore.models.covariates.exposure import TOGETHER, counts_parts
from zicore.network import Network

FEWEST_LINKS, FEWEST_PAIRS = 10, 20
"""A network with fewer of either is tiny."""
WITHHELD = 0.05
"""The share of counts that may be withheld. From about 12%, the test finds extra zeros among the
Poisson counts of 250 nodes, and a larger network would show it sooner."""


def tiny(network: Network) -> str:
    """That the network is too small to tell models apart, as a clause; empty if it is not."""
    if network.links >= FEWEST_LINKS and network.pairs >= FEWEST_PAIRS:
        return ""
    links, pairs = counted(network.links, "link"), counted(network.pairs, "pair")
    return f"the network is tiny, with {links} among {pairs}"


def cannot_be_told(network: Network, question: str = "") -> str:
    """The verdict where these data cannot answer, with its reasons; empty where they can.

    Parameters
    ----------
    network : Network
    question : str, optional
        The start of the sentence, such as "Whether the parts differ". By default it asks about
        zero-inflation, which some networks cannot show even if their counts are sound.
    """
    reasons = [_unit_in_doubt(network), _withheld(network)]
    if not question:
        question = "Whether there is zero-inflation"
        reasons = [tiny(network), _no_sign_of_zeros(network), *reasons]
    why = "; also, ".join(filter(None, reasons))
    return f"{question} cannot be told: {why}." if why else ""


def _unit_in_doubt(network: Network) -> str:
    if not (step := network.unit_in_doubt):
        return ""
    return (
        f"the counts come in steps of {step:,}, and the answer depends on their unit (set unit to "
        f"{step} if that is one interaction, or to 1 if the counts are right)"
    )


def _withheld(network: Network) -> str:
    """Without the small counts, the zeros stand apart from the rest as extra zeros do."""
    space, links = network.space, network.links
    withheld = len(space.withheld)
    as_zeros = space.observes(*space.from_keys(space.withheld)).sum()
    if withheld < WITHHELD * (links + withheld) and as_zeros <= WITHHELD * (network.pairs - links):
        return ""
    return (
        f"the counts of {counted(withheld, 'pair')} are withheld for being small, and the answer "
        "depends on the small counts"
    )


def _no_sign_of_zeros(network: Network) -> str:
    source, target, _ = network.linked
    if network.links == network.pairs:
        return "no pair is empty"
    if network.edges == network.links:
        return "all counts are 1, and only repeated edges tell extra zeros from a low rate"
    # In a two-mode network with a single node on one side, one centre is no sign of anything.
    if tiny(network) or 1 in map(len, network.sides or ()):
        return ""
    if any(((source == node) | (target == node)).all() for node in (source[0], target[0])):
        return "every link has the same node at one end, so other pairs may not be on record"
    return ""


def on_pooling(network: Network, exposure: str | None) -> list[str]:
    """The note for extra zeros that pooled sites, days or files may cause, unless allowed for.

    `exposure` is the one that the analysis used. The sentence depends on the network alone.
    """
    if (column := network.pooled_by) is None:
        return []
    if network.division is None or network.division.by != column:
        how = f"Divide the network by it (by={column!r}), and the test allows for who was there"
    elif counts_parts(network, exposure):
        return []
    else:
        how = "The test allows for who was there, unless the exposure is 'none'"
    return [
        f"Pooling may be the cause of the extra zeros: {column!r} splits the nodes into groups "
        "that hardly overlap, and two nodes that were never in the same one could not have been "
        f"seen together. {how}; the other analyses do so with the exposure {TOGETHER!r}."
    ]


def block_charge(network: Network, blocks: Blocks) -> float:
    """What blocks add to AIC and BIC for having been found on this network; 0 if they were given.

    A search picks the best of B^N partitions, which gains up to N ln B in log-likelihood from
    noise alone. The charge is twice that, as in `infer_blocks`.
    """
    found = search_of(network, blocks) is not None
    return 2 * network.nodes * math.log(blocks.count) if found else 0.0
