"""One HTML file with a whole comparison, which opens offline."""

import pandas as pd

from zicore._words import counted
from zicore.blocks.contents import block_summary
from zicore.diagnostics import verdicts
from zicore.diagnostics.comparison import Comparison
from zicore.diagnostics.measures import ALL_TITLES, meanings, summary_row
from zicore.exports.document import charts, page, table, text
from zicore.exports.recipe import Recipe
from zicore.figures import captured, counts
from zicore.figures.drawings import drawings
from zicore.figures.matrices import matrices
from zicore.figures.pictures import Pictures
from zicore.models.family import LATENT, titles
from zicore.models.latent.limits import NO_ANONYMITY

_MOST_BLOCKS = 30


def terms(comparison: Comparison) -> str:
    """What the words mean, after what the two sides are, if there are two."""
    network, words = comparison.network, [verdicts.TERMS]
    if network.sides is not None:
        first, second = network.sides
        words.insert(
            0,
            f"The network has two sides, {first.title} ({counted(len(first), 'node')}) and "
            f"{second.title} ({counted(len(second), 'node')}), and only the {network.pairs:,} "
            f"{first.title}–{second.title} pairs count.",
        )
    if any(fit.model == LATENT.name for fit in comparison.fits.values()):
        words.append(
            "The latent model has no blocks: it gives each node a position, and lets near pairs "
            "meet more."
        )
    return " ".join(words)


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
    blocks = block_summary(network, pictures.blocks)
    parts = [
        *(
            text(f"This may be the wrong network: {doubt}", kind="doubt")
            for doubt in network.doubts
        ),
        text(comparison.verdict, kind="lead"),
        text(terms(comparison), kind="note"),
        table(summary_row(network)),
        table(key_numbers(comparison), missing="does not apply"),
        *(text(note, kind="note") for note in (*network.notes, *comparison.notes)),
        text("Edge counts", "h2"),
        charts([counts.count_distribution(shares)], "edge-counts"),
        charts([counts.cumulative_error(shares)], "cumulative-error"),
        text("The data and one realisation of each model", "h2"),
        charts([matrices(pictures)], "matrices", "wide"),
        charts([drawings(pictures)], "networks", "wide"),
        text(NO_ANONYMITY, kind="note"),
        text("The blocks", "h2"),
        table(blocks.head(_MOST_BLOCKS)),
        text(f"The {_MOST_BLOCKS} largest." if len(blocks) > _MOST_BLOCKS else "", kind="note"),
    ]
    if comparison.realisations:
        measured = comparison.captured()
        rows = {name: ALL_TITLES[name] for name in measured.index.unique("measure")}
        worded = measured.rename(index=rows, level=0).rename(index=titles(comparison.fits), level=1)
        parts += [
            text("Structure captured", "h2"),
            text(verdicts.on_structure(measured, comparison.realisations)),
            charts([captured.captured_bars(measured, rows)], "captured"),
            text(meanings(network, rows), kind="note"),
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
