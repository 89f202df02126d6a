"""Results in plain words. Every sentence follows from the numbers, whichever way they fall."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

import pandas as pd

from zicore._words import counted, listing, number, percent
from zicore.analyses import caveats
from zicore.analyses.compare.growth import random_density
from zicore.models.capabilities import capabilities
from zicore.models.family import titles
from zicore.models.result import Fit
from zicore.network import Network
from zicore.network.measures.measuring import in_words

TERMS = (
    "An edge is one interaction, and a link is a pair with at least one. A block is a group of "
    "nodes. The DCSBM gives each pair a rate, from its two nodes' activity and their blocks. Its "
    "zero-inflated twin, zi-DCSBM, adds extra zeros: only a share q of pairs draws a count, and "
    "the others stay empty. That describes the time that was observed, and is no forecast."
)
METHOD_CREDIT = (
    "Method: Casiraghi and Andres, Empirical networks are sparse: enhancing multiedge models "
    "with zero-inflation, PNAS Nexus 4(1), pgaf001 (2025)."
)
ON_CRITERIA = (
    "Chi-squared is the misfit of the edge counts, and lower is closer. The log-likelihood, AIC "
    "and BIC score each pair's own count, so they can put the models in another order. To choose "
    "a model, use the scorecard; whether there is zero-inflation is for the test to say."
)
CRITERION_TIE = 2.0
"""A smaller lead in AIC or BIC is a tie."""


def nodes_in_words(network: Network) -> str:
    """Such as "34 nodes", or "25 plant nodes and 79 visitor nodes"."""
    if network.sides is None:
        return counted(network.nodes, "node")
    return listing([counted(len(side), f"{side.label} node") for side in network.sides])


def end_titles(network: Network) -> dict[str, str]:
    """What a table calls the `source` and the `target` of a pair."""
    source, target = ("From", "To") if network.directed else ("Node", "Other node")
    if network.sides:
        source, target = (f"{side.label} node" for side in network.sides)
    return {"source": source, "target": target}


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
        f"{percent(min(random_density(network.edges_per_pair), 0.999))}."
    )


def link_noise(network: Network) -> float:
    """About how far the number of links would move if the same number of edges fell again.

    Under G(N,p), its variance is the number of pairs with repeated edges times the share of
    empty pairs.
    """
    return math.sqrt(int((network.linked.count > 1).sum()) * (1 - network.density))


def link_margin(network: Network) -> float:
    """Two models whose misses on links differ by less are equally close."""
    return max(0.005 * network.links, link_noise(network), 1)


def terms(network: Network, models: Iterable[str]) -> str:
    """What the words mean, after what the two sides are, if there are two."""
    sides = (
        f"The network has two sides, {nodes_in_words(network)}, and only the "
        f"{network.space.possible:,} pairs across them count."
    )
    introductions = dict.fromkeys(capabilities(model).introduction for model in models)
    return " ".join(filter(None, [sides if network.two_mode else "", TERMS, *introductions]))


def closest_on_counts(
    fits: Mapping[str, Fit], chi_squared: Mapping[str, float], bins: int
) -> dict[str, tuple[str, ...]]:
    """The models that come closest, within noise: on links, and on the count distribution."""
    network = next(iter(fits.values())).network
    misses = {key: abs(fit.expected_links - network.links) for key, fit in fits.items()}
    closest = {"links": _best(misses, link_margin(network))}
    if bins > 1:
        noise = math.sqrt(2 * (bins - 1))  # the standard deviation of a chi-squared variable
        closest["edge counts"] = _best(chi_squared, 0.02 * min(chi_squared.values()) + noise)
    return closest


def on_counts(fits: Mapping[str, Fit], closest: Mapping[str, tuple[str, ...]]) -> str:
    """Who is closer on links and on the count distribution, unless the data cannot say."""
    name, network = titles(fits), next(iter(fits.values())).network
    expects = [f"{name[key]} expects {number(fit.expected_links)}" for key, fit in fits.items()]
    facts = (
        f"The data have {counted(network.links, 'link')}, {_density(network)}; {listing(expects)}."
    )
    if reason := untold(network):
        return f"{reason} {facts}"
    with_q = any(capabilities(key).zeros != "plain" for key in fits)
    limit = caveats.cannot_be_told(network) if with_q else ""
    return " ".join(filter(None, [_who_is_closer(closest, name), limit, facts]))


def on_structure(fits: Mapping[str, Fit], captured: pd.DataFrame, realisations: int) -> str:
    """Who is closer on each measure, by more than the ensembles' own noise."""
    if untold(next(iter(fits.values())).network):
        return "How close the models come on structure cannot be told either, for the same reason."
    closest, undefined, name = {}, [], titles(fits)
    twin = {key: next(first for first in fits if same_fit(fits[first], fits[key])) for key in fits}
    # To share the data's own links is no merit.
    for measure in captured.index.unique("measure").drop("shared_links", errors="ignore"):
        rows, words = captured.loc[[measure]].droplevel(0).astype(float), in_words(measure)
        if rows["captured"].isna().any():
            undefined.append(words)
            continue
        spread = (100 * rows["sd"].fillna(math.inf) / rows["observed"].abs()).max()
        noise = spread * math.sqrt(2 / realisations)  # of the difference between two means
        misses = {key: abs(rows["captured"][twin[key]] - 100) for key in fits}
        closest[words] = _best(misses, max(3 * noise, 0.5))
    sentences = [_who_is_closer(closest, name)]
    sentences += [
        f"{name[key]} is the same fit as {name[first]}, so their realisations differ by chance."
        for key, first in twin.items()
        if key != first
    ]
    if undefined:
        sentences.append(
            f"No percentage can be given for {listing(undefined)}: 0 or undefined here."
        )
    return " ".join(filter(None, sentences))


def on_many(closest: Sequence[tuple[str, ...]], models: Collection[str], noun: str) -> str:
    """How often each model is the `closest` on links, over several networks or partitions."""
    name, outcomes = titles(models), []
    for best, count in sorted(Counter(closest).items(), key=lambda item: len(item[0]) or math.inf):
        who = listing([name[key] for key in best])
        outcome = (
            f"{who} tie for closest"
            if best[1:]
            else f"{who} is {'closer' if len(name) == 2 else 'closest'}"
        )
        if len(best) in (0, len(name)):
            outcome = "it is a tie" if best else "it cannot be told"
        outcomes.append(f"{outcome} for {count:,}")
    outcomes[0] += f" of {counted(len(closest), noun)}"
    return f"On links, {'; '.join(outcomes)}." if len(name) > 1 else ""


def same_fit(one: Fit, other: Fit) -> bool:
    """Whether two models came to one law, up to the precision of their fitting."""
    return all(
        math.isclose(getattr(one, key), getattr(other, key), rel_tol=1e-6)
        for key in ("log_likelihood", "expected_links")
    )


def unconverged(fits: Mapping[str, Fit]) -> list[str]:
    return [
        f"{name} did not converge, so its numbers are rough. {capabilities(key).if_unconverged}"
        for key, name in titles(fits).items()
        if not fits[key].converged
    ]


def untold(network: Network) -> str:
    question = "How close the models come to the data"
    if tiny := caveats.tiny(network):
        return f"{question} cannot be told: {tiny}."
    return caveats.cannot_be_told(network, question)


def _best(errors: Mapping[str, float], margin: float) -> tuple[str, ...]:
    """The keys of the errors that lie within `margin` of the smallest."""
    return tuple(key for key, error in errors.items() if error <= min(errors.values()) + margin)


def _who_is_closer(closest: Mapping[str, tuple[str, ...]], name: Mapping[str, str]) -> str:
    """A sentence for each group of models that is the `closest` on something."""
    won: dict[tuple[str, ...], list[str]] = {}
    for what, best in closest.items():
        won.setdefault(best, []).append(f"on {what}")
    closer = "closer" if len(name) == 2 else "closest"
    if len(won) == 1:
        closer += " to the data,"
    sentences = []
    for best in sorted(won, key=len):
        on, winners = listing(won[best]), listing([name[key] for key in best])
        losers = listing([name[key] for key in name if key not in best])
        if not losers:
            sentences.append(f"No model is clearly {closer} {on}: it is a tie.")
        elif len(best) == 1:
            sentences.append(f"{winners} is {closer} {on}.")
        else:
            sentences.append(f"{winners} tie {on}, and are closer to the data than {losers}.")
    return " ".join(sentences) if len(name) > 1 else ""
