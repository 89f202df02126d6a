"""The reproduction of the paper as a folder: one HTML page, and every table as CSV."""

from pathlib import Path

import pandas as pd

from zicore._version import __version__
from zicore.diagnostics.verdicts import METHOD_CREDIT
from zicore.exports import document
from zicore.exports.document import text
from zicore.exports.recipe import Recipe
from zicore.exports.tables import csv_bytes
from zicore.figures import counts, paper
from zicore.figures.theme import Chart
from zicore.paper import claims
from zicore.paper.study import Study


def reproduction(study: Study) -> tuple[str, dict[str, pd.DataFrame]]:
    """The page, and the numbers of its tables and figures by name."""
    numbers, settings = {"datasets": study.table()}, study.settings

    def table(name: str, frame: pd.DataFrame) -> str:
        numbers[name] = frame
        return document.table(frame)

    def charts(named: dict[str, Chart]) -> str:
        numbers.update({name: chart.numbers for name, chart in named.items()})
        return document.charts(named.values(), next(iter(named)))

    growth = paper.figure_1b(study.growth())
    parts = [
        text(claims.verdict(study), kind="lead"),
        table("claims", claims.claims(study)),
        text("Where the paper and the data disagree", "h2"),
        *map(text, claims.disagreements(study)),
        text("The datasets, ours beside the printed values", "h2"),
        document.table(study.table_as_printed()),
        text("Figure 1B: edges pile up on the same pairs", "h2"),
        charts({f"figure-1b-{name}": chart for name, chart in growth.items()}),
        text("Figure 2: edge counts", "h2"),
    ]
    for one in study.datasets:
        parts += [
            text(one.code, "h3"),
            charts({f"figure-2-{one.code}": counts.count_distribution(one.shares, log=True)}),
            charts({f"figure-2-{one.code}-error": counts.cumulative_error(one.shares)}),
        ]
    fits = pd.concat({one.code: one.fits for one in study.datasets}, names=["dataset"])
    numbers["fits"] = fits.reset_index()
    parts += [
        text("Figure 4: structure captured", "h2"),
        charts({f"figure-4-{name}": chart for name, chart in paper.figure_4(study).items()}),
        text("Supplement: kurtosis captured", "h2"),
        charts({"kurtosis": paper.across_datasets(study, "excess_kurtosis")}),
        text("Supplement: t-tests on the spectral gap", "h2"),
        table("gap-tests", study.gap_tests()),
        text(claims.ON_GAP_TESTS, kind="note"),
        text("Settings and credit", "h2"),
        text(
            f"{settings.realisations:,} realisations, and {settings.kurtosis_realisations:,} for "
            f"kurtosis; Leiden at resolution {settings.resolution:g}; seed {settings.seed}; "
            f"{'directed' if settings.directed else 'undirected'}, "
            f"{'with' if settings.loops else 'without'} loops; zicore {__version__}."
        ),
        *(
            text(f"{one.code}. {Recipe(None, one.code).credit}", kind="note")
            for one in study.datasets
        ),
        text(METHOD_CREDIT, kind="note"),
    ]
    return document.page("The paper, reproduced", parts), numbers


def write_reproduction(study: Study, folder: Path) -> None:
    page, numbers = reproduction(study)
    (folder / "index.html").write_text(page, encoding="utf-8")
    for name, frame in numbers.items():
        (folder / f"{name}.csv").write_bytes(csv_bytes(frame))
