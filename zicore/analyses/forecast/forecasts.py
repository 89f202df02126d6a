"""From a network to its forecast: first the totals, which take no fit, and then the pairs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from zicore._seeds import generator
from zicore._types import Progress, no_progress, part_of
from zicore._words import counted
from zicore.analyses.forecast.backtest import Backtest, efforts_to, pair_check
from zicore.analyses.forecast.chances import USUAL_WEIGHTS, predictors_of, why_no_pairs
from zicore.analyses.forecast.periods import observed_links, without_loops
from zicore.analyses.forecast.result import Forecast, checked_effort
from zicore.analyses.forecast.rivals import rivals_of
from zicore.analyses.forecast.split import Split, split_at_random, split_in_time
from zicore.analyses.forecast.totals import totals_of
from zicore.analyses.forecast.words import pace_of
from zicore.errors import ZicoreError
from zicore.network import Network, require_network, seconds_of

FEWEST_LINKS = 10

_STREAM = 3


def forecast(
    network: Network, *, effort: float = 2, seed: int = 0, progress: Progress = no_progress
) -> Forecast:
    """Forecast the links that watching longer would bring, and check that on the network itself.

    With Q₁ links seen once and Q₂ twice, k times the effort brings about Q₁ (k^(1−d) − 1) / (1 − d)
    new links, where d = 2 Q₂ / Q₁. In a log, "once" means in one of 12 periods. The latent model
    shares them out among the empty pairs.

    Parameters
    ----------
    network : Network
        With or without times. Loops are left out.
    effort : float, default 2
        The edges in the end, as a multiple of today's. Past 4 the forecast is a guess.
    seed : int, default 0
        For the latent model, the backtest's blocks, and the edges that it hides without times.
    progress : callable, optional
        Is called with the share of the work done.

    Returns
    -------
    Forecast

    Raises
    ------
    ZicoreError
        If every count is 1, if no pair is empty, or if there are fewer than 10 links.

    Examples
    --------
    >>> import zicore
    >>> ward = zicore.forecast(zicore.load_dataset("HO"), effort=2)
    >>> round(ward.new_links), round(ward.coverage, 2), ward.backtest.kind
    (443, 0.89, 'time')

    References
    ----------
    Good and Toulmin, The number of new species, and the increase in population coverage, when a
    sample is increased, Biometrika 43, 45 (1956).
    """
    *_, result = grow_forecast(network, effort, seed, progress)
    return result


def grow_forecast(
    network: Network,
    effort: float = 2,
    seed: int = 0,
    progress: Progress = no_progress,
    with_pairs: bool = True,
) -> Iterator[Forecast]:
    """The totals and their backtest at once; then with the rival models; then with the pairs."""
    effort, loops = checked_effort(effort), require_network(network).loops
    network = without_loops(network)
    if reason := why_no_forecast(network):
        raise ZicoreError(reason)
    split = split_in_time(network) or split_at_random(network, generator(seed, _STREAM), 0.5)
    if split is not None and split.earlier.links < FEWEST_LINKS:
        split = None
    backtest, totals = Backtest.of(split) if split else None, totals_of(network)
    if backtest is not None and backtest.totals.timed == totals.timed:
        totals = replace(totals, backtest_miss=backtest.miss)
    result = Forecast(
        network.bare,
        effort,
        backtest,
        totals,
        observed_links(network, efforts_to(1)),
        pace_of(network),
        _left_out(network, loops, totals.timed, backtest is not None),
    )
    yield result
    if why_no_pairs(network):
        progress(1.0)
        return

    if split is not None and backtest is not None:
        backtest = _with_rivals(backtest, split, seed, part_of(progress, 0, 0.1))
        yield replace(result, backtest=backtest)
    if not with_pairs:
        return

    weights = USUAL_WEIGHTS
    if split is not None and backtest is not None and backtest.totals.empty:
        predictors = predictors_of(split.earlier, seed, part_of(progress, 0.1, 0.5))
        backtest = replace(backtest, pair_check=pair_check(predictors.weighed(), split))
        weights = predictors.learnt_weights(split.met(predictors.source, predictors.target))
    chances = predictors_of(network, seed, part_of(progress, 0.5, 1)).weighed(weights)
    progress(1.0)
    yield replace(result, backtest=backtest, chances=chances)


def backtest_from(network: Network, until: Any, seed: int = 0) -> Backtest:
    """Forecast the rest of a log from its rows up to a time, beside DCSBM and zi-DCSBM."""
    split = split_in_time(without_loops(network), seconds_of(network, until, end=True))
    if split is None:
        raise ZicoreError(f"Cannot cut the log at {until!r}. Choose a time well inside it.")
    return _with_rivals(Backtest.of(split), split, seed, no_progress)


def why_no_forecast(network: Network) -> str:
    """The reason why this network has no forecast; empty if it has one."""
    network = without_loops(network)
    if network.links and network.links == network.pairs:
        return (
            "Every pair has met already, so no pair is empty and there is nothing to forecast. "
            "A forecast needs a network with empty pairs."
        )
    if network.links < FEWEST_LINKS:
        return (
            f"This network has {counted(network.links, 'link')} between different nodes, which is "
            f"too few to forecast from. It takes at least {FEWEST_LINKS}."
        )
    if network.edges == network.links:
        return (
            "Every count is 1, so nothing tells how quickly new links become rare. A forecast "
            "needs how often each pair met: read the network with its counts, or as a log with one "
            "row for each interaction."
        )
    return ""


def _with_rivals(backtest: Backtest, split: Split, seed: int, progress: Progress) -> Backtest:
    efforts = efforts_to(split.effort)
    return replace(backtest, rivals=rivals_of(split, efforts[efforts >= 1], seed, progress))


def _left_out(network: Network, loops: int, timed: bool, tested: bool) -> tuple[str, ...]:
    said = []
    if loops:
        said.append(f"Left out {counted(loops, 'loop')}: the forecast is for pairs of two nodes.")
    if network.events is not None and not timed:
        said.append("Most edges share a single time, so the times were not used.")
    if not tested:
        said.append("There is no backtest, since half of the edges hold too few links for one.")
    return tuple(said)
