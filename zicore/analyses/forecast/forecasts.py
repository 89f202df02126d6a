"""From a network to its forecast: first the totals, which take no fit, and then the pairs."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from zicore._seeds import generator
from zicore._types import Progress, no_progress, part_of
from zicore._words import counted
from zicore.analyses.forecast.backtest import Backtest, backtest_of, efforts_to, with_pair_check
from zicore.analyses.forecast.chances import chances_of, why_no_pairs
from zicore.analyses.forecast.pace import pace_of
from zicore.analyses.forecast.periods import log_of, observed_links, without_loops
from zicore.analyses.forecast.result import Forecast
from zicore.analyses.forecast.rivals import rivals_of
from zicore.analyses.forecast.split import Split, split_at_random, split_in_time
from zicore.analyses.forecast.totals import totals_of
from zicore.errors import ZicoreError
from zicore.models.covariates.design import design_of
from zicore.network import Network, require_network, seconds_of

FEWEST_LINKS = 10
FEWEST_TIMES = 4
"""Distinct ones, so that each half of a log has an earlier and a later time."""
MOST_EFFORT = 1_000_000

_STREAM = 3


def forecast(
    network: Network,
    *,
    effort: float = 2,
    independent: bool = False,
    exposure: str | None = None,
    rank_pairs: bool = True,
    seed: int = 0,
    progress: Progress = no_progress,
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
    independent : bool, default False
        Whether each edge is a separate sighting. Unless it is, counts without times give only a
        lower bound, and `high` is infinite. A log's own times show how its edges cluster.
    exposure : str, optional
        A pair column, or "together". The pairs that it shows were never watched are left out.
    rank_pairs : bool, default True
        Whether to give each empty pair its chance, which can take minutes past 1,000 nodes.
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
    (443, 0.73, 'time')

    References
    ----------
    Good and Toulmin, The number of new species, and the increase in population coverage, when a
    sample is increased, Biometrika 43, 45 (1956).
    """
    if not (isinstance(effort, Real) and 1 <= float(effort) <= MOST_EFFORT):
        raise ZicoreError(
            f"Cannot use {effort!r} as the effort. It is a multiple of today's edges, from 1 to "
            f"{MOST_EFFORT:,}: give 2 for watching twice as long in all."
        )
    network, said = _watched(require_network(network), exposure)
    if reason := why_no_forecast(network):
        raise ZicoreError(reason)
    log, split = log_of(network), split_in_time(network)
    if log is None or split is None or np.count_nonzero(np.diff(log.time)) + 1 < FEWEST_TIMES:
        if network.events is not None:
            said.append("The edges have too few distinct times, so the times were not used.")
        network = network.untimed
        split = split_at_random(network, generator(seed, _STREAM), 0.5)
    elif independent:
        said.append("“Independent” plays no part here, since the times show how edges cluster.")

    backtest, totals = None, totals_of(network, independent)
    if split is None or split.earlier.links < FEWEST_LINKS:
        said.append("There is no backtest, since half of the edges hold too few links for one.")
    else:
        backtest = backtest_of(split, independent)
        miss = math.log((backtest.actual + 1) / (backtest.new_links + 1))
        totals = replace(totals, backtest_miss=miss)
    chances = None
    if not why_no_pairs(network):
        if split and backtest:
            backtest = _with_rivals(backtest, split, seed)
            if rank_pairs and backtest.totals.empty:
                earlier = chances_of(split.earlier, seed, part_of(progress, 0, 0.5))
                backtest = with_pair_check(backtest, earlier, split)
        if rank_pairs:
            chances = chances_of(network, seed, part_of(progress, 0.5, 1))
    progress(1.0)
    observed, pace = observed_links(network, efforts_to(1)), pace_of(network)
    return Forecast(
        network.bare, float(effort), backtest, totals, pace, chances, tuple(said), observed
    )


def backtest_from(network: Network, until: Any, seed: int = 0) -> Backtest:
    """Forecast the rest of a log from its rows up to a time, beside DCSBM and zi-DCSBM."""
    split = split_in_time(without_loops(network), seconds_of(network, until, end=True))
    if split is None:
        raise ZicoreError(f"Cannot cut the log at {until!r}. Choose a time well inside it.")
    return _with_rivals(backtest_of(split), split, seed)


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


def _with_rivals(backtest: Backtest, split: Split, seed: int) -> Backtest:
    efforts = efforts_to(split.effort)
    return replace(backtest, rivals=rivals_of(split, efforts[efforts >= 1], seed))


def _watched(network: Network, exposure: str | None) -> tuple[Network, list[str]]:
    """The network without its loops and the pairs that had no exposure, and notes on those."""
    design = design_of(network, None, exposure)
    said = [*design.notes]
    if design.exposure is not None:
        # A pair without exposure has no edge, so only the space of pairs changes.
        network = replace(network, space=design.network.space)
        said.append("The forecast uses the exposure only to leave out pairs that had none.")
    if network.with_loops and network.loops:
        said.append(f"The forecast leaves out {counted(network.loops, 'loop')}.")
    return without_loops(network), said
