"""The reproduction of the paper in words and figures: for the Paper page, and as a folder."""

from functools import partial
from pathlib import Path

import pandas as pd

from zicore._files import write_whole
from zicore._version import __version__
from zicore._words import percent
from zicore.analyses.compare import count_figures
from zicore.analyses.compare.captured import captured_panels
from zicore.analyses.compare.drawings import drawings
from zicore.analyses.compare.matrices import matrices
from zicore.analyses.compare.verdicts import METHOD_CREDIT, TERMS
from zicore.analyses.paper import claims
from zicore.analyses.paper.figures import figure_1b
from zicore.analyses.paper.results import PaperResults
from zicore.datasets import CATALOGUE
from zicore.network.measures.measuring import meanings
from zicore.output.html import as_page
from zicore.output.outline import Figure, Outline, Table
from zicore.output.tables import csv_bytes

TITLE = "The paper, reproduced"

_FIGURE_4 = ["clustering", "path_length", "spectral_gap"]


def present(results: PaperResults, out: Outline) -> None:
    findings(results, out)
    for code in results.comparisons:
        one_dataset(results, out, code)
    structure(results, out)


def findings(results: PaperResults, out: Outline) -> None:
    own, table = results.settings, claims.claims(results)
    out.lead(claims.verdict(results))
    for claim, result, not_on in table.to_numpy():
        out.answer(f"{claim}:", f"{result}; not on {not_on}." if not_on else f"{result}.")
    out.notes(
        f"From {own.realisations:,} realisations of each model, and {own.kurtosis_realisations:,} "
        f"for kurtosis; Leiden's blocks at resolution {own.resolution:g}; seed {own.seed}; "
        f"{'directed' if own.directed else 'undirected'}, {'with' if own.loops else 'without'} "
        f"loops; zicore {__version__}."
    )
    out.legend(f"{TERMS} {meanings(next(iter(results.comparisons.values())).network)}")
    out.table("claims", "The claims as a table", table, folded=True)
    out.heading("Where the paper and the data disagree")
    out.text(*claims.disagreements(results))
    out.heading("The datasets")
    out.table("datasets", "Our numbers beside the printed ones", results.table())
    out.legend(
        "N nodes, M links, m edges; d is the share of pairs that are links, and ρ the edges per "
        "pair."
    )
    growth(results.growth, out)


def growth(quartiles: pd.DataFrame, out: Outline) -> None:
    last = quartiles.iloc[-1]
    out.heading("Figure 1B: edges pile up on the same pairs")
    out.text(
        f"In the median dataset, {percent(last['density_median'])} of pairs met during the study. "
        f"The same edges placed at random would link {percent(last['random_density_median'])}."
    )
    out.figure("figure-1b", partial(figure_1b, quartiles))


def one_dataset(results: PaperResults, out: Outline, code: str, narrow: bool = False) -> None:
    shares = results.comparisons[code].count_distribution()
    out.heading(f"Figure 2: edge counts in {code}")
    out.figure(f"figure-2-{code}", partial(count_figures.count_distribution, shares, log=True))
    out.figure(f"figure-2-{code}-error", partial(count_figures.cumulative_error, shares))
    out.heading(f"Figure 3: {code}, and a network drawn from each model")
    out.figure(f"figure-3-{code}-matrices", partial(matrices, results.pictures[code], narrow), True)
    out.figure(f"figure-3-{code}-networks", partial(drawings, results.pictures[code], narrow), True)
    out.legend(f"{code}. {CATALOGUE[code].attribution}")


def structure(results: PaperResults, out: Outline, narrow: bool = False) -> None:
    table = results.structure.captured().loc[_FIGURE_4]
    out.heading("Figure 4: structure captured")
    out.figure("figure-4", partial(captured_panels, table, narrow), wide=True)
    fits = {code: one.to_pandas() for code, one in results.comparisons.items()}
    out.table("fits", "The fits", pd.concat(fits, names=["dataset"]).reset_index(), folded=True)
    out.heading("Supplement: kurtosis, and t-tests on the spectral gap")
    out.figure(
        "kurtosis", lambda: captured_panels(results.kurtosis.captured().loc[["excess_kurtosis"]])
    )
    words = "Two-sided t-tests on the realisations' gaps"
    out.table("gap-tests", words, results.gap_tests.reset_index(names="Dataset"))
    out.legend("A p of 0 stands for below 1e-300.", METHOD_CREDIT)


def write_reproduction(outline: Outline, folder: Path) -> None:
    """One HTML page, and the numbers of each table and figure as CSV."""
    for part in outline.parts:
        if isinstance(part, Table):
            write_whole(folder / f"{part.name}.csv", csv_bytes(part.frame))
        elif isinstance(part, Figure):
            for name, chart in part.charts.items():
                write_whole(folder / f"{name}.csv", csv_bytes(chart.numbers))
    write_whole(folder / "index.html", as_page(outline, TITLE).encode())
