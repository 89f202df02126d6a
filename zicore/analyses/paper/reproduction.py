"""The reproduction of the paper as a folder: one HTML page, and every table as CSV."""

from pathlib import Path

import pandas as pd

from zicore._files import write_whole
from zicore._version import __version__
from zicore.analyses.compare import count_figures as counts
from zicore.analyses.compare.verdicts import METHOD_CREDIT
from zicore.analyses.paper import claims
from zicore.analyses.paper import figures as paper
from zicore.analyses.paper.results import PaperResults
from zicore.datasets import CATALOGUE
from zicore.output.html import as_page
from zicore.output.outline import Outline
from zicore.output.tables import csv_bytes
from zicore.output.theme import Chart


def reproduction(results: PaperResults) -> tuple[str, dict[str, pd.DataFrame]]:
    """The page, and the numbers of its tables and figures by name."""
    numbers, settings = {"datasets": results.table()}, results.settings
    page = Outline()

    def table(name: str, frame: pd.DataFrame) -> None:
        numbers[name] = frame
        page.table(name, name, frame)

    def charts(named: dict[str, Chart]) -> None:
        numbers.update({name: chart.numbers for name, chart in named.items()})
        page.figure("figure", lambda: named)

    page.lead(claims.verdict(results))
    table("claims", claims.claims(results))
    page.heading("Where the paper and the data disagree")
    page.text(*claims.disagreements(results))
    page.heading("The datasets, ours beside the printed values")
    page.table("datasets", "The datasets", results.table_as_printed())
    page.heading("Figure 1B: edges pile up on the same pairs")
    charts(
        {f"figure-1b-{name}": chart for name, chart in paper.figure_1b(results.growth()).items()}
    )
    for one in results.datasets:
        page.heading(f"Figure 2: edge counts in {one.code}")
        charts({f"figure-2-{one.code}": counts.count_distribution(one.shares, log=True)})
        charts({f"figure-2-{one.code}-error": counts.cumulative_error(one.shares)})
    fits = pd.concat({one.code: one.fits for one in results.datasets}, names=["dataset"])
    numbers["fits"] = fits.reset_index()
    page.heading("Figure 4: structure captured")
    charts({f"figure-4-{name}": chart for name, chart in paper.figure_4(results).items()})
    page.heading("Supplement: kurtosis captured")
    charts({"kurtosis": paper.across_datasets(results, "excess_kurtosis")})
    page.heading("Supplement: t-tests on the spectral gap")
    table("gap-tests", results.gap_tests())
    page.notes(claims.ON_GAP_TESTS)
    page.heading("Settings and credit")
    page.text(
        f"{settings.realisations:,} realisations, and {settings.kurtosis_realisations:,} for "
        f"kurtosis; Leiden at resolution {settings.resolution:g}; seed {settings.seed}; "
        f"{'directed' if settings.directed else 'undirected'}, "
        f"{'with' if settings.loops else 'without'} loops; zicore {__version__}."
    )
    page.notes(*(f"{one.code}. {CATALOGUE[one.code].attribution}" for one in results.datasets))
    page.notes(METHOD_CREDIT)
    return as_page(page, "The paper, reproduced"), numbers


def write_reproduction(results: PaperResults, folder: Path) -> None:
    page, numbers = reproduction(results)
    for name, frame in numbers.items():
        write_whole(folder / f"{name}.csv", csv_bytes(frame))
    write_whole(folder / "index.html", page.encode())
