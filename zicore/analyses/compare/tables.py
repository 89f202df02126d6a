"""Results under titles in words, as the pages and the reports show them."""

import pandas as pd

from zicore._words import counted
from zicore.analyses.compare import verdicts
from zicore.analyses.compare.comparison import Comparison
from zicore.models.family import titles


def terms(comparison: Comparison) -> str:
    """What the words mean, after what the two sides are, if there are two."""
    network, words = comparison.network, [verdicts.TERMS]
    if network.sides is not None:
        first, second = network.sides
        words.insert(
            0,
            f"The network has two sides, {first.title} ({counted(len(first), 'node')}) and "
            f"{second.title} ({counted(len(second), 'node')}), and only the "
            f"{network.space.possible:,} {first.title}–{second.title} pairs count.",
        )
    words += dict.fromkeys(fit.capabilities.introduction for fit in comparison.fits.values())
    return " ".join(filter(None, words))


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
