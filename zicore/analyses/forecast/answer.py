"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator

from zicore._words import percent
from zicore.analyses.forecast import RANKED_UP_TO, words
from zicore.analyses.forecast.chances import why_no_pairs
from zicore.analyses.forecast.figures import backtest_chart, growth_chart
from zicore.analyses.forecast.forecasts import forecast
from zicore.analyses.forecast.pace import effort_in_words
from zicore.analyses.forecast.result import Forecast
from zicore.analyses.forecast.totals import PERIODS
from zicore.analyses.task import Task
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[Forecast]:
    own, network = task.options, task.network
    rank_pairs = network.nodes <= RANKED_UP_TO if own.rank_pairs is None else own.rank_pairs
    yield forecast(
        network,
        effort=own.effort,
        independent=own.independent,
        exposure=task.exposure,
        rank_pairs=rank_pairs,
        seed=task.seed,
        progress=task.progress,
    )


def code(task: Task, result: Forecast) -> list[str]:
    call = task.call(
        "forecast",
        effort=result.effort,
        independent=task.options.independent or None,
        rank_pairs=None if result.chances else False,
    )
    return [f"forecast = {call}", "print(forecast)"]


def present(result: Forecast, out: Outline) -> None:
    outlook(result, out)
    completeness(result, out)
    trust(result, out)
    out.heading("Which empty pairs will meet?")
    likely_pairs(result, out)


def outlook(result: Forecast, out: Outline) -> None:
    out.lead(words.untold(result) or words.verdict(result))
    out.legend(words.TERMS)
    out.figure("growth", lambda: growth_chart(result))
    out.table("forecast", "The new links at several efforts", words.outlook(result))
    out.notes(*words.assumptions(result), *result.left_out)


def completeness(result: Forecast, out: Outline, goal: float = words.GOAL) -> None:
    if not words.untold(result):
        out.text(
            f"By Chao's lower bound there are at least {result.links_in_all:,.0f} links in all, "
            f"so at most {percent(result.share_seen)} of them have been seen. "
            f"{words.way_to(result, goal)}"
        )


def trust(result: Forecast, out: Outline) -> None:
    if (backtest := result.backtest) and not words.untold(result):
        out.heading("Can the forecast be trusted here?")
        out.text(backtest.verdict)
        out.legend(words.BACKTEST)
        out.figure("backtest", lambda: backtest_chart(backtest))
        out.notes(*backtest.notes)


def likely_pairs(result: Forecast, out: Outline, node: str | None = None, most: int = 10) -> None:
    network, chances = result.network, result.chances
    if chances is None:
        out.notes(
            why_no_pairs(network)
            or "The empty pairs were not ranked, since that can take minutes on a large network. "
            "The Forecast page has a button for it, and the command has --rank-pairs."
        )
        return
    pairs = result.pairs(node, most)
    if words.untold(result) or not pairs["chance"].any():
        out.text("The forecast names no pair that is likely to meet.")
        return
    first, second = network.side_titles if network.two_mode else ("source", "target")
    effort = effort_in_words(result.effort)
    title = f"The empty pairs likeliest to meet with {effort} (the first {len(pairs):,})"
    if not result.totals.bounded:
        title += ", with their chances if edges are independent"
    out.table(
        "likeliest-pairs",
        title,
        pairs.set_axis([f"Node: {first}", f"Node: {second}", "Chance"], axis=1),
    )
    if chances.listed < result.totals.empty:
        out.notes(
            f"Of the {result.totals.empty:,} empty pairs, the {chances.listed:,} that the latent "
            "model finds likeliest are ranked."
        )
    if result.backtest:
        out.notes(result.backtest.on_pairs)


def methods(result: Forecast) -> str:
    rare = (
        f"seen in one or two of {PERIODS} periods of equally many edges"
        if result.totals.by_period
        else "with one, two or three edges"
    )
    what = "The new links" if result.totals.bounded else "Lower bounds on the new links"
    said = [
        f"{what} at {result.effort:g} times the observed edges were extrapolated from the numbers "
        f"of links {rare} (Good, 1953; Good and Toulmin, 1956), which also gave a lower bound on "
        "the links in all (Chao, 1984)."
    ]
    if result.chances is not None:
        said.append("Empty pairs were ranked with a latent-space model (Hoff et al., 2002).")
    if result.backtest is not None:
        hidden = "the later edges" if result.backtest.kind == "time" else "a random half"
        said.append(f"The method was checked by hiding {hidden} and forecasting from the rest.")
    return " ".join(said)
