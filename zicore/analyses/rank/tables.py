"""The ranking under titles in words, as the pages and the reports show them."""

import pandas as pd

from zicore.analyses.rank.ranking import Ranking
from zicore.models.family import title

MODEL_NAMES = (
    "G(N,p) has one rate, SBM adds blocks, CLCM each node's activity, and DCSBM both. zi- adds "
    "extra zeros: only a share q of pairs draws a count. hurdle- gives links a chance q of their "
    "own, and -node gives each node a q. nb- (negative binomial) lets counts vary more than "
    "Poisson counts do. Latent gives nodes positions, and lets near pairs meet more."
)


def ranking_table(ranking: Ranking) -> pd.DataFrame:
    """`Ranking.to_pandas` under titles in words."""
    words = {
        "behind": "Behind the best",
        "held_out": "Held-out",
        "bic": "BIC",
        "block_charge": "Charge for blocks",
        "aic": "AIC",
        "log_likelihood": "Log-likelihood",
        "parameters": "Parameters",
        "expected_links": f"Links (data: {ranking.best.network.links:,})",
    }
    table = ranking.to_pandas().rename(index=ranking.names_to_type).filter(list(words))
    return table.rename(columns=words, index=title).reset_index(names="Model")
