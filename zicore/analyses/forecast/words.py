"""What a forecast says: its verdict, how complete the network is, and what it assumes."""

from dataclasses import replace

import pandas as pd

from zicore._words import counted, percent
from zicore.analyses.caveats import cannot_be_told
from zicore.analyses.forecast.pace import effort_in_words
from zicore.analyses.forecast.result import Forecast
from zicore.analyses.forecast.totals import REACH, links_in_words

TERMS = (
    "An edge is one interaction, and a link is a pair that has met. Effort is the number of edges "
    "watched, as a multiple of today's. Coverage is the share of the next edges that fall on pairs "
    "which have met already."
)
BACKTEST = (
    "A backtest hides a part of your own data and forecasts it from the rest. DCSBM and zi-DCSBM "
    "are the paper's two models, without and with extra zeros, here on blocks found in the part "
    "that was not hidden."
)

GOAL = 95.0
"""The coverage, as a percentage, whose effort is given unless another is asked for."""


def untold(result: Forecast) -> str:
    """Why there is no answer; empty if there is one. A count of periods has no unit to doubt."""
    question = "What watching longer would show"
    reason = "" if result.totals.by_period else cannot_be_told(result.network, question)
    if not reason and not result.totals.bounded and result.coverage == 1:
        return (
            f"{question} cannot be told: the forecast rests on the links that were seen just once, "
            "and there are none. The network may be complete, or its counts may be durations, or "
            "its rare links may have been dropped."
        )
    return reason


def verdict(result: Forecast) -> str:
    """Any reason to distrust the numbers comes first."""
    said, backtest, totals = [], result.backtest, result.totals
    if backtest is not None and not backtest.passed:
        said.append("This forecast failed its backtest, and its range is wider for that.")
    if result.effort > REACH:
        said.append(f"This forecast reaches too far: past {effort_in_words(REACH)} it is a guess.")
    effort = effort_in_words(result.effort, result.pace)
    said.append(
        f"With {effort}, expect {links_in_words(result)}, on top of today's "
        f"{result.network.links:,}."
    )
    share = f"{'About' if totals.bounded else 'At most'} {percent(result.coverage)}"
    if totals.timed:
        share += " ({} to {})".format(*map(percent, totals.coverage_interval))
    said.append(f"{share} of the next edges should fall on pairs that have met already.")
    if backtest is not None and not backtest.coverage_passed:
        said.append("That share is unsure, since the backtest's own turned out wrong.")
    return " ".join(said)


def way_to(result: Forecast, goal: float) -> str:
    """The effort that a coverage of `goal` percent takes."""
    effort, bounded = result.effort_for(goal / 100), result.totals.bounded
    coverage = f"A coverage of {goal:g}%"
    if effort == 1:
        return f"{coverage} {'is' if bounded else 'may be'} reached already."
    if effort > REACH:
        return f"{coverage} would take more than {effort_in_words(REACH, result.pace)}."
    return (
        f"{coverage} would take {'' if bounded else 'at least '}"
        f"{effort_in_words(max(round(effort, 1), 1.1), result.pace)}."
    )


def assumptions(result: Forecast) -> list[str]:
    if pace := result.pace:
        said = [
            "The forecast assumes that things go on as in this log, whose edges took about "
            f"{pace.span(1)}{pace.proviso}, gaps included.",
            pace.on_strays,
        ]
    elif result.totals.bounded:
        said = ["The forecast takes each edge as a separate sighting, as it was told to."]
    else:
        said = [
            "Counts without times give only a lower bound: if edges come in bursts, or are "
            "durations, there can be many times as many new links. If each edge is a separate "
            "sighting, choose “independent” to get an estimate with both ends."
        ]
    newcomers = round(result.new_links - result.new_among_known)
    if newcomers and result.totals.bounded:
        said.append(
            f"About {counted(newcomers, 'new link')} would involve nodes that have not been seen "
            "yet. That is the least certain part."
        )
    return said


def outlook(result: Forecast) -> pd.DataFrame:
    """`Forecast.to_pandas`, for reading."""
    limit = "" if result.totals.bounded else ", at most"
    return pd.DataFrame(
        {
            "With": effort_in_words(effort, result.pace),
            "Expect": links_in_words(replace(result, effort=effort)),
            f"Coverage then{limit}": percent(result.totals.coverage_at(effort)),
        }
        for effort in result.to_pandas().index
    )
