"""The effects under titles in words, as the pages and the reports show them."""

import pandas as pd

from zicore.analyses.explain.ratios import ratios
from zicore.models.result import Fit


def effects_table(fit: Fit, effects: pd.DataFrame) -> pd.DataFrame:
    """The effects under titles in words."""
    words = {
        "label": "Covariate",
        "part": "Acts on",
        "ratio": "Ratio",
        "ratio_low": "95% from",
        "ratio_high": "to",
        "p_value": "p",
    }
    found = ratios(fit, effects).replace({"part": {"rate": "how often", "meet": "whether at all"}})
    return found[list(words)].rename(columns=words)
