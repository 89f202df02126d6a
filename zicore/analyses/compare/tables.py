"""The models' numbers under titles in words."""

import pandas as pd

from zicore.models.family import titles
from zicore.network.measures.measuring import ALL_TITLES

_TITLES = {
    "lone_links": "Lone links, %",
    "aic": "AIC",
    "bic": "BIC",
    "chi_squared": "Chi-squared",
    "log_likelihood": "Log-likelihood",
}
_TITLES |= {name: f"{title}, %" for name, title in ALL_TITLES.items()}


def in_titles(table: pd.DataFrame) -> pd.DataFrame:
    """`table` has the column "model". Any measures in it are percentages of the data's."""
    named = table.assign(model=table["model"].map(titles(table["model"].unique())))
    return named.rename(columns=lambda key: _TITLES.get(key, key.replace("_", " ").capitalize()))
