"""The dashboard's figures, as plain Plotly figures for a notebook or a script.

Each function returns a new `plotly.graph_objects.Figure`, which a notebook shows, `show()` opens
in a browser, `write_html(path)` saves, and `update_layout(…)` changes.

>>> import zicore, zicore.plot
>>> result = zicore.compare(zicore.load_dataset("karate"), realisations=20)
>>> figure = zicore.plot.errors(result)
>>> [trace.name for trace in figure.data]
['DCSBM', 'zi-DCSBM']
"""

from typing import Any, TypeVar

from zicore import (
    Comparison,
    Comparisons,
    Contrast,
    Explanation,
    Fit,
    Forecast,
    Outbreak,
    Scorecard,
    Sweep,
    ZicoreError,
)
from zicore.analyses.compare import count_figures as _counts
from zicore.analyses.compare.captured import captured_measures, captured_panels
from zicore.analyses.compare.comparison import look_of
from zicore.analyses.compare.distributions import distributions as _distributions
from zicore.analyses.compare.drawings import drawings as _drawings
from zicore.analyses.compare.matrices import matrices as _matrices
from zicore.analyses.compare.pictures import Pictures, pictures_of
from zicore.analyses.contrast import figures as _contrast
from zicore.analyses.explain import figures as _effects
from zicore.analyses.fit import parameters as _parameters
from zicore.analyses.fit.positions import position_map
from zicore.analyses.forecast.figures import backtest_chart, growth_chart
from zicore.analyses.outbreak.figures import final_sizes, over_time
from zicore.analyses.scorecard.figures import scorecard_grid
from zicore.analyses.sweep.figures import sweep_chart
from zicore.models.blocks.choice import BlockChoice, choose_blocks

__all__ = [
    "blocks",
    "captured",
    "contrast",
    "counts",
    "distributions",
    "effects",
    "errors",
    "growth",
    "matrices",
    "networks",
    "outbreak",
    "positions",
    "rootogram",
    "scorecard",
    "sweep",
    "zeros",
]

Result = TypeVar("Result")

_MAKERS: dict[type, str] = {Comparison: "compare", Explanation: "explain"}
"""The functions that are not named as their results are."""


def counts(comparison: Comparison, *, log: bool = False) -> Any:
    """The share of pairs with 0, 1, 2–3, … edges: the data as bars, and each model as a line.

    Parameters
    ----------
    comparison : Comparison
        What `zicore.compare` returned.
    log : bool, default False
        One logarithmic scale, in place of a separate panel for the empty pairs.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    shares = _require(comparison, Comparison).count_distribution()
    return _counts.count_distribution(shares, log).plain()


def errors(comparison: Comparison) -> Any:
    """Each model's error in the shares of `counts`, added up from the left. Lower is better.

    Parameters
    ----------
    comparison : Comparison
        What `zicore.compare` returned.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    return _counts.cumulative_error(_require(comparison, Comparison).count_distribution()).plain()


def matrices(comparison: Comparison, *, draw: int = 0) -> Any:
    """The matrix of the data beside that of one realisation of each model, on one scale.

    Parameters
    ----------
    comparison : Comparison
        What `zicore.compare` returned.
    draw : int, default 0
        Which realisations to show: those of `fit.sample(comparison.seed + draw)`.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    return _matrices(_pictures(comparison, draw)).plain()


def networks(comparison: Comparison, *, draw: int = 0) -> Any:
    """A drawing of the data beside one realisation of each model, on one layout.

    Parameters
    ----------
    comparison : Comparison
        What `zicore.compare` returned.
    draw : int, default 0
        Which realisations to show, as in `matrices`.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    return _drawings(_pictures(comparison, draw)).plain()


def captured(comparison: Comparison | Comparisons) -> Any:
    """The percentage of each structure measure that the models' realisations capture.

    Parameters
    ----------
    comparison : Comparison or Comparisons
        What `zicore.compare` returned, with at least one realisation. For what
        `zicore.compare_many` returned, there is a panel for each measure and a row for each
        network.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    if isinstance(comparison, Comparisons):
        return captured_panels(comparison.captured()).plain()
    if not _require(comparison, Comparison).realisations:
        raise ZicoreError("This comparison has no realisations. Compare with realisations=1000.")
    return captured_measures(comparison.captured()).plain()


def distributions(comparison: Comparison) -> Any:
    """The data's neighbours per node and shared partners per link, over each model's band.

    A band holds 95% of up to 100 realisations, which are drawn here. Direction is ignored. In a
    two-mode network, partners are shared by two nodes of one side.

    Parameters
    ----------
    comparison : Comparison
        What `zicore.compare` returned.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    return _distributions(_require(comparison, Comparison))


def sweep(result: Sweep) -> Any:
    """The links and each measure, as a percentage of the data's, against the number of blocks.

    Parameters
    ----------
    result : Sweep
        What `zicore.sweep` returned.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    return sweep_chart(_require(result, Sweep)).plain()


def outbreak(result: Outbreak, *, sizes: bool = False) -> Any:
    """The share of the nodes that is reached over time, in the data and under each model.

    Parameters
    ----------
    result : Outbreak
        What `zicore.outbreak` returned.
    sizes : bool, default False
        Show how large the single outbreaks got instead.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    return (final_sizes if sizes else over_time)(_require(result, Outbreak)).plain()


def rootogram(fit: Fit) -> Any:
    """The data's numbers of pairs, hung from the model's. A good model's bars end at zero.

    Parameters
    ----------
    fit : Fit
        What `zicore.fit` returned.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    shares = _require(fit, Fit).count_distribution()
    return _counts.rootogram(shares, fit.network.pairs, f"{fit.model}:{fit.method}").plain()


def blocks(fit: Fit, column: str = "q") -> Any:
    """A parameter of each block pair, as a matrix.

    Parameters
    ----------
    fit : Fit
        A fit of the block-model family.
    column : {"q", "rate"}, default "q"
        The share of pairs that draw a count, or the mean count of those.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    if column not in ("q", "rate"):
        raise ZicoreError(f"There is no figure of {column!r}. Choose 'q' or 'rate'.")
    return _parameters.block_heatmap(_require(fit, Fit), column).plain()


def effects(fit: Fit | Explanation) -> Any:
    """A forest plot of the covariates' effects, as ratios with their 95% intervals.

    Parameters
    ----------
    fit : Fit or Explanation
        With covariates. A fit's errors are computed here, which can take some seconds.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import zicore
    >>> fit = zicore.fit(zicore.load_dataset("karate"), "clcm", covariates=["same(club)"])
    >>> round(float(effects(fit).data[0].x[0]), 1)
    9.3
    """
    if not isinstance(fit, Explanation):
        return _effects.forest(fit, _require(fit, Fit).effects()).plain()
    if fit.effects is None:
        raise ZicoreError('This explanation has no covariates. Give covariates=["same(class)"].')
    return _effects.forest(fit.fit, fit.effects).plain()


def zeros(explanation: Explanation) -> Any:
    """The empty pairs that each step of an explanation expects, beside the data's.

    Parameters
    ----------
    explanation : Explanation
        What `zicore.explain` returned.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    return _effects.zeros(_require(explanation, Explanation).zeros).plain()


def scorecard(card: Scorecard) -> Any:
    """A grid of measure by model: which hold, which miss, and in which direction.

    Parameters
    ----------
    card : Scorecard
        What `zicore.scorecard` returned.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    return scorecard_grid(_require(card, Scorecard)).plain()


def growth(forecast: Forecast, *, backtest: bool = False) -> Any:
    """The links against effort: those seen so far, and the forecast with its range.

    Parameters
    ----------
    forecast : Forecast
        What `zicore.forecast` returned.
    backtest : bool, default False
        Show the forecast from the first part of the data beside what followed instead.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    _require(forecast, Forecast)
    if not backtest:
        return growth_chart(forecast).plain()
    if forecast.backtest is None:
        raise ZicoreError("This forecast has no backtest, and its notes say why. Leave it out.")
    return backtest_chart(forecast.backtest).plain()


def contrast(result: Contrast, *, matrices: bool = False) -> Any:
    """Each part's links against its effort, with the number of edges at which they are compared.

    Parameters
    ----------
    result : Contrast
        What `zicore.contrast` returned.
    matrices : bool, default False
        Show the parts' matrices instead, with one order of nodes and one set of blocks.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    _require(result, Contrast)
    if matrices:
        return _contrast.part_matrices(_contrast.part_pictures(result)).plain()
    return _contrast.curves(result).plain()


def positions(fit: Fit, colour: BlockChoice | None = None) -> Any:
    """A map of the latent model's positions, in the two dimensions that show most.

    Parameters
    ----------
    fit : Fit
        A fit of the model "latent".
    colour : str, Blocks, mapping or sequence, optional
        What to mark the nodes by: an attribute's name, or anything else that `blocks` takes in
        `zicore.fit`. By default they are all alike.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    network = _require(fit, Fit).network
    return position_map(fit, None if colour is None else choose_blocks(network, colour)).plain()


def _pictures(comparison: Comparison, draw: int) -> Pictures:
    return pictures_of(comparison, look_of(_require(comparison, Comparison)).blocks, draw)


def _require(given: Result, kind: type[Result]) -> Result:
    if not isinstance(given, kind):
        raise ZicoreError(
            f"This figure cannot show a result of the type {type(given).__name__}. Give it what "
            f"zicore.{_MAKERS.get(kind, kind.__name__.lower())} returns."
        )
    return given
