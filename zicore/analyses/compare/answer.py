"""The comparison as a job, in words and figures, as code, and as a paragraph of methods."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import pandas as pd

from zicore._types import part_of
from zicore._words import counted, listing
from zicore.analyses.compare import count_figures, verdicts
from zicore.analyses.compare.captured import captured_measures
from zicore.analyses.compare.comparison import Comparison, Look, compare, look_of, with_realisations
from zicore.analyses.compare.drawings import drawings
from zicore.analyses.compare.matrices import matrices
from zicore.analyses.compare.pictures import pictures_of
from zicore.analyses.compare.tables import in_titles
from zicore.analyses.task import Task
from zicore.models.blocks.contents import block_summary
from zicore.models.family import titles
from zicore.models.latent.limits import NO_ANONYMITY
from zicore.network.measures.measuring import ALL_TITLES, MEASURES, in_words, meanings
from zicore.output.outline import Outline

COUNTS, MISFIT = "How often pairs interact", "How far off each model is"
PICTURES = "The data, and a network drawn from each model"
STRUCTURE = "How much of the structure is captured"

_FITTED_BY = {"moments": "fitted by moments", "mle": "fitted by maximum likelihood"}
_CAPTURED = ["Measure", "Model", "Observed", "Mean", "SD", "Captured, %", "95% from", "to"]


def run(task: Task) -> Iterator[Comparison]:
    own = task.options
    share = 0.1 if own.realisations else 1.0
    arguments = task._replace(progress=part_of(task.progress, 0, share)).arguments()
    result = compare(task.network, own.models, realisations=0, measures=own.measures, **arguments)
    result.to_pandas()  # a fit keeps its key numbers, so a page need not work them out
    blocks = task.blocks or look_of(result).blocks
    yield (result := replace(result, _look=Look(blocks, own.draw, own.log)))
    if own.realisations:
        rest = part_of(task.progress, share, 1)
        yield from with_realisations(result, own.realisations, own.seconds, task.executor, rest)


def code(task: Task, result: Comparison) -> list[str]:
    measures = None if result.measures == MEASURES else list(result.measures)
    call = task.call(
        "compare", list(result.fits), realisations=result.realisations, measures=measures
    )
    seed = task.seed + task.options.draw
    return [
        f"result = {call}",
        "print(result)",
        f"drawn = {{name: fit.sample(seed={seed}) for name, fit in result.fits.items()}}",
    ]


def methods(result: Comparison) -> str:
    fitted = [
        f"{title} ({_FITTED_BY.get(result.fits[name].method, 'a latent space model')})"
        for name, title in titles(result.fits).items()
    ]
    text = (
        f"We set {listing(fitted)} against the observed number of links and distribution of counts."
    )
    if any("dcsbm" in fit.model for fit in result.fits.values()):
        text += " DCSBM is the degree-corrected stochastic block model (Karrer and Newman, 2011)."
    if result.realisations:
        measures = listing(list(map(in_words, result.observed)))
        text += f" We measured {measures} on {result.realisations:,} realisations of each model."
    return text


def present(result: Comparison, out: Outline) -> None:
    (blocks, draw, log), network = look_of(result), result.network
    verdict(result, out)
    out.heading(COUNTS)
    edge_counts(result, out, log)
    out.legend(verdicts.terms(network, result.fits))
    out.heading(MISFIT)
    title = (
        f"Beside the data's {counted(network.links, 'link')} and {counted(network.edges, 'edge')}"
    )
    out.table("compare", title, key_numbers(result), missing="does not apply")
    misfit(result, out)
    out.heading(PICTURES)
    pictures = cache(lambda: pictures_of(result, blocks, draw))
    out.figure("matrices", lambda: matrices(pictures()), wide=True)
    out.figure("networks", lambda: drawings(pictures()), wide=True)
    out.legend(NO_ANONYMITY)
    out.table("blocks", "The blocks", block_summary(network, blocks), folded=True)
    if result.realisations:
        out.heading(STRUCTURE)
        structure(result, out)
        worded = result.captured().rename(index=ALL_TITLES | titles(result.fits)).reset_index()
        out.table("measures", "The measures", worded.set_axis(_CAPTURED, axis=1))


def verdict(result: Comparison, out: Outline) -> None:
    out.lead(result.verdict)
    out.doubts(*verdicts.unconverged(result.fits))


def edge_counts(result: Comparison, out: Outline, log: bool) -> None:
    shares = result.count_distribution()
    out.figure("edge-counts", lambda: count_figures.count_distribution(shares, log, 280))


def key_numbers(result: Comparison) -> pd.DataFrame:
    """`Comparison.to_pandas` under titles in words."""
    first = ["expected_links", "expected_edges", "chi_squared", "cumulative_error"]
    table = result.to_pandas()[[*first, "log_likelihood", "parameters", "aic", "bic"]]
    return in_titles(table.reset_index())


def misfit(result: Comparison, out: Outline) -> None:
    doubts, shares = verdicts.unconverged(result.fits), result.count_distribution()
    out.notes(*(note for note in _notes_on_fits(result) if note not in doubts))
    out.legend(verdicts.ON_CRITERIA)
    out.figure("cumulative-error", lambda: count_figures.cumulative_error(shares))


def structure(result: Comparison, out: Outline, whole: bool = True) -> None:
    """Until the realisations are `whole`, there is a figure and no verdict."""
    table, over = result.captured(), counted(result.realisations, "realisation")
    said = verdicts.on_structure(result.fits, table, result.realisations)
    out.text(f"{said} Measured on {over} of each model." if whole else f"So far, {over} of each.")
    out.figure("captured", lambda: captured_measures(table))
    out.legend(meanings(result.network, result.measures))
    if whole:
        before = _notes_on_fits(result)
        out.notes(*(note for note in result.notes if note not in before))


def _notes_on_fits(result: Comparison) -> tuple[str, ...]:
    return replace(result, _drawn=None).notes
