"""One HTML file with a whole comparison, which opens offline."""

import pandas as pd

from zicore.diagnostics import verdicts
from zicore.diagnostics.comparison import Comparison
from zicore.diagnostics.measures import MEANINGS, TITLES, summary_row
from zicore.exports.document import charts, page, table, text
from zicore.exports.recipe import Recipe
from zicore.figures import captured, counts, networks
from zicore.figures.pictures import Pictures
from zicore.models.family import titles


def key_numbers(comparison: Comparison) -> pd.DataFrame:
    """`Comparison.to_pandas` under titles in words."""
    words = {
        "expected_links": "Expected links",
        "chi_squared": "Chi-squared",
        "cumulative_error": "Cumulative error",
        "log_likelihood": "Log-likelihood",
        "parameters": "Parameters",
        "aic": "AIC",
        "bic": "BIC",
    }
    numbers = comparison.to_pandas()[list(words)].rename(
        columns=words, index=titles(comparison.fits)
    )
    return numbers.rename_axis("Model").reset_index()


def report_html(comparison: Comparison, pictures: Pictures, recipe: Recipe, draw: int = 0) -> str:
    network, shares = comparison.network, comparison.count_distribution()
    parts = [
        text(comparison.verdict, kind="lead"),
        text(verdicts.TERMS, kind="note"),
        table(summary_row(network)),
        table(key_numbers(comparison)),
        *(text(note, kind="note") for note in (*network.notes, *comparison.notes)),
        text("Edge counts", "h2"),
        charts([counts.count_distribution(shares, counts.needs_log(shares))], "edge-counts"),
        charts([counts.cumulative_error(shares)], "cumulative-error"),
        text("The data and one realisation of each model", "h2"),
        charts(networks.matrices(pictures).values(), "matrix"),
        charts(networks.drawings(pictures).values(), "network"),
    ]
    if comparison.realisations:
        measured = comparison.captured()
        worded = measured.rename(index=TITLES, level=0).rename(
            index=titles(comparison.fits), level=1
        )
        parts += [
            text("Structure captured", "h2"),
            text(verdicts.on_structure(measured, comparison.realisations)),
            charts([captured.captured_bars(measured, TITLES)], "captured"),
            text(MEANINGS, kind="note"),
            table(worded.reset_index().rename(columns=str.capitalize)),
        ]
    settings = recipe.settings() | {
        "Number of blocks": f"{pictures.blocks.count:,}",
        "Realisations": f"{comparison.realisations:,}",
    }
    code = recipe.comparison_code(tuple(comparison.fits), comparison.realisations, draw)
    parts += [
        text("Settings", "h2"),
        table(pd.DataFrame({"Setting": list(settings), "Value": list(settings.values())})),
        text(code, "pre"),
        text(recipe.credit, kind="note"),
        text(verdicts.METHOD_CREDIT, kind="note"),
    ]
    return page(f"{network.name}: models against the data", parts)
