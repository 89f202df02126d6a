"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator

from zicore.analyses.forecast.figures import backtest_chart, growth_chart
from zicore.analyses.forecast.forecasts import grow_forecast
from zicore.analyses.forecast.result import Forecast
from zicore.analyses.forecast.totals import PERIODS
from zicore.analyses.task import Task
from zicore.output.outline import Outline

_PAIRS_IN_REPORT = 10


def run(task: Task) -> Iterator[Forecast]:
    return grow_forecast(task.network, task.options.effort, task.seed, task.progress)


def code(task: Task, result: Forecast) -> list[str]:
    arguments = f"net, effort={result.effort!r}, seed={task.seed}"
    return [f"forecast = zicore.forecast({arguments})", "print(forecast)"]


def present(result: Forecast, out: Outline) -> None:
    out.doubts(*result.warnings)
    out.lead(result.answer, result.completeness)
    out.figure("growth", lambda: growth_chart(result))
    out.table("forecast", "The numbers", result.outlook().reset_index())
    out.notes(*result.assumptions, result.on_list)
    if backtest := result.backtest:
        out.heading("Can the forecast be trusted here?")
        out.text(backtest.outcome, backtest.verdict)
        out.figure("backtest", lambda: backtest_chart(backtest))
        out.notes(*backtest.notes)
    if result.chances is not None and result.new_among_known:
        out.heading("Which empty pairs are likeliest to meet?")
        out.table("forecast", "The numbers", result.listed(slice(_PAIRS_IN_REPORT)))


def methods(result: Forecast) -> str:
    rare = (
        f"seen in one or two of {PERIODS} periods of equally many edges"
        if result.totals.by_period
        else "with one, two or three edges"
    )
    said = [
        f"The new links at {result.effort:g} times the observed edges were extrapolated from "
        f"the numbers of links {rare} (Good, 1953; Good and Toulmin, 1956)."
    ]
    if result.chances is not None:
        said.append("Empty pairs were ranked with a latent-space model (Hoff et al., 2002).")
    if result.backtest is not None:
        hidden = "the later edges" if result.backtest.kind == "time" else "a random half"
        said.append(f"The method was checked by hiding {hidden} and forecasting from the rest.")
    return " ".join(said)
