"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator
from functools import cache

from zicore._words import listing
from zicore.analyses.compare import count_figures as counts
from zicore.analyses.compare import drawings, matrices
from zicore.analyses.compare.captured import captured_bars
from zicore.analyses.compare.comparison import Comparison, compare
from zicore.analyses.compare.pictures import pictures_of
from zicore.analyses.compare.tables import key_numbers, terms
from zicore.analyses.compare.verdicts import on_structure
from zicore.analyses.task import Task
from zicore.models.blocks.contents import block_summary
from zicore.models.family import title, titles
from zicore.models.latent.limits import NO_ANONYMITY
from zicore.network.measures.measuring import ALL_TITLES, meanings
from zicore.output.outline import Outline

_FITTED_BY = {"moments": "fitted by moments", "mle": "fitted by maximum likelihood"}


def run(task: Task) -> Iterator[Comparison]:
    own = ("models", "realisations", "seconds", "measures")
    arguments = task.arguments() | {name: getattr(task.options, name) for name in own}
    yield compare(task.network, executor=task.executor, **arguments)


def code(task: Task, result: Comparison) -> list[str]:
    options, seed = task.options, task.seed + task.options.draw
    given: dict[str, object] = {"realisations": result.realisations}
    given |= {} if options.measures == "default" else {"measures": options.measures}
    return [
        f"result = {task.call('compare', list(result.fits), **given)}",
        "print(result)",
        f"drawn = {{name: fit.sample(seed={seed}) for name, fit in result.fits.items()}}",
    ]


def methods(result: Comparison) -> str:
    fitted = [
        f"{title(fit.model)} ({_FITTED_BY.get(fit.method, 'a latent space model')})"
        for fit in result.fits.values()
    ]
    text = (
        f"We set {listing(fitted)} against the observed number of links and distribution of counts."
    )
    if any("dcsbm" in fit.model for fit in result.fits.values()):
        text += " DCSBM is the degree-corrected stochastic block model (Karrer and Newman, 2011)."
    if result.realisations:
        measures = listing([ALL_TITLES[name].lower() for name in result.observed])
        text += f" We measured {measures} on {result.realisations:,} realisations of each model."
    return text


def present(result: Comparison, out: Outline) -> None:
    blocks = next(iter(result.fits.values())).blocks
    pictures = cache(lambda: pictures_of(result, blocks, 0))
    shares = result.count_distribution()
    out.lead(result.verdict)
    out.legend(terms(result))
    out.table("compare", "The numbers", key_numbers(result), missing="does not apply")
    out.notes(*result.notes)
    out.heading("Edge counts")
    out.figure("edge-counts", lambda: counts.count_distribution(shares))
    out.figure("cumulative-error", lambda: counts.cumulative_error(shares))
    out.heading("The data and one realisation of each model")
    out.figure("matrices", lambda: matrices.matrices(pictures()), wide=True)
    out.figure("networks", lambda: drawings.drawings(pictures()), wide=True)
    out.legend(NO_ANONYMITY)
    out.heading("The blocks")
    out.table("blocks", "The blocks", block_summary(result.network, blocks), folded=True)
    if result.realisations:
        _structure(result, out)


def _structure(result: Comparison, out: Outline) -> None:
    measured = result.captured()
    rows = {name: ALL_TITLES[name] for name in measured.index.unique("measure")}
    worded = measured.rename(index=rows, level=0).rename(index=titles(result.fits), level=1)
    out.heading(f"Structure captured, over {result.realisations:,} realisations")
    out.text(on_structure(measured, result.realisations))
    out.figure("captured", lambda: captured_bars(measured, rows))
    out.legend(meanings(result.network, rows))
    words = {"Sd": "SD", "Captured": "Captured, %", "Low": "95% from", "High": "to"}
    out.table(
        "captured",
        "The measures",
        worded.reset_index().rename(columns=str.capitalize).rename(columns=words),
    )
