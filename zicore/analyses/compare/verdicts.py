"""Results in plain words. Every sentence follows from the numbers, whichever way they fall."""

import math
from collections.abc import Mapping

import pandas as pd

from zicore._words import counted, listing, number, percent
from zicore.analyses import caveats
from zicore.analyses.compare import counts
from zicore.analyses.compare.growth import random_density
from zicore.models.family import titles
from zicore.models.result import Fit
from zicore.network import Network
from zicore.network.measures.measuring import ALL_TITLES

TERMS = (
    "An edge is one interaction, and a link is a pair with at least one. A block is a group of "
    "nodes. The DCSBM gives each pair a rate, from its two nodes' activity and their blocks. Its "
    "zero-inflated twin, zi-DCSBM, adds extra zeros: only a share q of pairs draws a count, and "
    "the others stay empty. That describes the time that was observed, and is no forecast."
)
METHOD_CREDIT = (
    "Method: Casiraghi and Andres, Empirical networks are sparse: enhancing multi-edge models "
    "with zero-inflation, PNAS Nexus 4(1), pgaf001 (2025)."
)
CRITERION_TIE = 2.0
"""A smaller lead in AIC or BIC is a tie."""


def nodes_in_words(network: Network) -> str:
    """Such as "34 nodes", or "25 plant nodes and 79 visitor nodes"."""
    if network.sides is None:
        return counted(network.nodes, "node")
    return listing([counted(len(side), f"{side.title} node") for side in network.sides])


def _density(network: Network) -> str:
    """Such as "14% of all pairs"."""
    pairs = "the observed pairs" if len(network.space.unobserved) else "all pairs"
    return f"{percent(network.density)} of {pairs}"


def on_network(network: Network) -> str:
    """Its size, and how dense it is beside the same edges placed at random."""
    edge = "edge" if network.two_mode else f"{network.space.kind} edge"
    return (
        f"{nodes_in_words(network)} share {counted(network.edges, edge)}, which link "
        f"{_density(network)}. Placed at random, they would link "
        f"{percent(min(float(random_density(network.edges_per_pair)), 0.999))}."
    )


def link_noise(network: Network) -> float:
    """About how far the number of links would move if the same number of edges fell again.

    Under G(N,p), its variance is the number of pairs with repeated edges times the share of
    empty pairs.
    """
    return math.sqrt(int((network.linked.count > 1).sum()) * (1 - network.density))


def closest_on_links(fits: Mapping[str, Fit]) -> str | None:
    """The model that comes clearly closest to the number of links, if one does."""
    network = next(iter(fits.values())).network
    misses = {key: abs(fit.expected_links - network.links) for key, fit in fits.items()}
    return _clear_best(misses, max(0.005 * network.links, link_noise(network), 1.0))


def closest(fits: Mapping[str, Fit], pooled: pd.DataFrame) -> tuple[str | None, str | None]:
    """The models that are clearly closest on links, and on the `pooled` count distribution."""
    if len(fits) == 1 or caveats.tiny(next(iter(fits.values())).network):
        return None, None
    if len(pooled) < 2:
        return closest_on_links(fits), None
    chi_squared = counts.chi_squared(pooled)
    noise = math.sqrt(2 * (len(pooled) - 1))  # the standard deviation of a chi-squared variable
    margin = 0.02 * min(chi_squared.values()) + noise
    return closest_on_links(fits), _clear_best(chi_squared, margin)


def on_counts(fits: Mapping[str, Fit], on_links: str | None, on_shape: str | None) -> str:
    """Who is closer on links and on the count distribution, and what that does not say."""
    name, network = titles(fits), next(iter(fits.values())).network
    expects = listing(
        [f"{name[key]} expects {number(f.expected_links)}" for key, f in fits.items()]
    )
    facts = f"The data have {counted(network.links, 'link')}, {_density(network)}; {expects}."
    closer = "closer" if len(fits) == 2 else "closest"
    if len(fits) == 1:
        lead = ""
    elif caveats.tiny(network):
        lead = f"There is too little to say which model is {closer} to the data."
    elif on_links and on_links == on_shape:
        lead = f"{name[on_links]} is {closer} to the data, on links and on edge counts."
    elif on_links and on_shape:
        lead = f"{name[on_links]} is {closer} on links, but {name[on_shape]} on edge counts."
    elif on_links:
        lead = f"{name[on_links]} is {closer} on links; on edge counts it is a tie."
    elif on_shape:
        lead = f"{name[on_shape]} is {closer} on edge counts; on links it is a tie."
    else:
        lead = "No model is clearly closer to the data: on links and on edge counts it is a tie."
    with_q = any(fit.capabilities.zeros != "plain" for fit in fits.values())
    untold = caveats.cannot_be_told(network) if with_q or caveats.tiny(network) else ""
    winner = on_links or on_shape
    on_bic = _against_bic(fits, winner) if winner and not untold else ""
    return " ".join(filter(None, [lead, untold, facts, on_bic]))


def _against_bic(fits: Mapping[str, Fit], winner: str) -> str:
    """Why a ranking may prefer another model than the closest, where BIC does."""
    bic = {
        key: fit.bic + caveats.block_charge(fit.network, fit.blocks)
        for key, fit in fits.items()
        if fit.bic is not None
    }
    if (
        winner not in bic
        or bic[best := min(bic, key=bic.__getitem__)] > bic[winner] - CRITERION_TIE
    ):
        return ""
    name, more = titles(fits), (fits[winner].parameters or 0) - (fits[best].parameters or 0)
    charges = f", charges for {name[winner]}'s {counted(more, 'extra parameter')}," * (more > 0)
    return (
        f"That compares totals. BIC scores each pair's own count{charges} and of these fits "
        f"prefers {name[best]}."
    )


def on_structure(captured: pd.DataFrame, realisations: int) -> str:
    """Who is closer on each measure, by more than the ensembles' own noise."""
    name = titles(captured.index.unique("model"))
    wins: dict[str, list[str]] = {}
    ties: list[str] = []
    undefined = []
    # To share the data's own links is no merit.
    for measure in captured.index.unique("measure").drop("shared_links", errors="ignore"):
        rows = captured.loc[[measure]].droplevel(0).astype(float)
        words = ALL_TITLES[measure].lower()
        if rows["captured"].isna().any():
            undefined.append(words)
            continue
        noise = (100 * rows["sd"].fillna(0) / rows["observed"].abs()).max() / realisations**0.5
        misses = {str(key): abs(value - 100) for key, value in rows["captured"].items()}
        best = _clear_best(misses, max(3 * noise, 0.5))
        (wins.setdefault(best, []) if best else ties).append(words)
    closer = "closer" if len(name) == 2 else "closest"
    sentences = []
    if len(name) > 1:
        sentences += [f"{name[key]} is {closer} on {listing(won)}." for key, won in wins.items()]
        sentences += [f"It is a tie on {listing(ties)}."] * bool(ties)
    if undefined:
        sentences.append(
            f"No percentage can be given for {listing(undefined)}: 0 or undefined here."
        )
    return " ".join(sentences)


def unconverged(fits: Mapping[str, Fit]) -> list[str]:
    return [
        f"{name} did not converge, so its numbers are rough. "
        + fits[key].capabilities.if_unconverged
        for key, name in titles(fits).items()
        if not fits[key].converged
    ]


def _clear_best(errors: Mapping[str, float], margin: float) -> str | None:
    """The key of the smallest error, if the next is larger by more than `margin`."""
    first, *rest = sorted(errors, key=errors.__getitem__)
    return first if not rest or errors[rest[0]] - errors[first] > margin else None
