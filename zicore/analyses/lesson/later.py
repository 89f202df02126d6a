"""Never, or not yet: the first part of a log, and the new links that the rest of it brought."""

import numpy as np

from zicore._words import counted, percent
from zicore.analyses.forecast.backtest import Backtest
from zicore.analyses.forecast.forecasts import backtest_from, why_no_forecast
from zicore.analyses.forecast.periods import log_of
from zicore.errors import ZicoreError
from zicore.models.family import title
from zicore.network import Network

SCHOOL, SECOND_DAY = "HS12", "2012-11-20"
"""The lesson's own log, and the last day that the student sees of its seven."""

_CLOSE = 1.25  # the factor within which a forecast counts as close


def first_part(network: Network, until: str | None, seed: int) -> Backtest:
    """The forecasts from the rows up to `until`, or else from the first third of the edges."""
    if reason := why_no_forecast(network):
        raise ZicoreError(reason)
    if until is not None:
        return backtest_from(network, until, seed)
    if (log := log_of(network)) is None:
        raise ZicoreError("Most edges share one time, so this log has no later part to foresee.")
    third = float(log.time[np.searchsorted(np.cumsum(log.edges), log.edges.sum() / 3)])
    try:
        return backtest_from(network, third, seed)
    except ZicoreError:
        raise ZicoreError(
            "The first third of this log is too short to forecast from. Try a longer log."
        ) from None


def on_forecasts(backtest: Backtest) -> list[str]:
    """A line for each forecast. The models are held only to the links of the nodes they knew."""
    known = backtest.actual_among_known
    among = f" among the nodes that it knew, and {known:,} came" if known < backtest.actual else ""
    lines = [
        f"{title(name)} expected {links:,.0f}{among}: {_judged(links, known)}."
        for name, links in backtest.models.items()
    ]
    own = backtest.new_links
    return [*lines, f"zicore's forecast expected {own:,.0f}: {_judged(own, backtest.actual)}."]


def on_the_coin(backtest: Backtest) -> str:
    """What became of the pairs whose coin zi-DCSBM took for tails."""
    rivals = backtest.rivals
    if rivals is None or not rivals.never:
        return "zi-DCSBM was not sure of any empty pair that its coin had fallen tails."
    against = ""
    if others := backtest.totals.empty - rivals.never:
        share = max(backtest.actual_among_known - rivals.never_met, 0) / others
        against = f", against {percent(share)} of the other empty pairs"
    return (
        f"For {counted(rivals.never, 'empty pair')}, zi-DCSBM was over 90% sure that the coin had "
        f"fallen tails. Of those, {rivals.never_met:,} met later: "
        f"{percent(rivals.never_met / rivals.never)}{against}."
    )


def _judged(expected: float, actual: int) -> str:
    ratio = (expected + 1) / (actual + 1)
    return "too many" if ratio > _CLOSE else "too few" if ratio < 1 / _CLOSE else "close"
