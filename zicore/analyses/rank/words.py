"""The words of a ranking, some of which the scorecard and the realisations share."""

from collections.abc import Sequence

import pandas as pd

from zicore._choices import CRITERIA
from zicore._words import counted, listing
from zicore.analyses import caveats
from zicore.models.result import Fit
from zicore.network import Network

NO_ADVICE = (
    "A ranking recommends no model, since the first of a list can still be poor. The scorecard "
    "does, once it has held the best few to the data."
)
CRITERIA_MEAN = (
    "AIC and BIC score each pair's count and charge for each parameter, BIC more so, and lower is "
    "better. The held-out log-likelihood scores pairs that a fit did not see, and higher is "
    "better. A comparison looks at totals instead, so its closest model can rank lower here."
)
MODELS_MEAN = (
    "G(N,p) gives all pairs one rate. The stochastic block model (SBM) adds blocks, the Chung-Lu "
    "configuration model (CLCM) each node's activity, and the degree-corrected SBM (DCSBM) both. "
    "zi- adds extra zeros: only a share q of pairs draws a count. hurdle- gives links a chance q "
    "of their own, and -node gives each node a q. nb- (negative binomial) lets counts vary more "
    "than Poisson counts do. MLE is maximum likelihood, in place of the paper's estimator. Latent "
    "gives nodes positions, and lets near pairs meet more."
)


def untold(network: Network, question: str) -> str:
    """Why these data cannot set any models apart; empty if they can."""
    tiny = caveats.tiny(network)
    return caveats.cannot_be_told(network, question) or (
        tiny and f"{question} cannot be told: {tiny}."
    )


def sorted_by(criterion: str, table: pd.DataFrame) -> str:
    """What the column `score` of a ranking's table holds."""
    charged = criterion != "held-out" and table["block_charge"].any()
    return CRITERIA[criterion] + (" with the charge for blocks" if charged else "")


def first_few(titles: Sequence[str]) -> str:
    return listing(titles if len(titles) <= 3 else [*titles[:2], f"{len(titles) - 2} others"])


def expects(fit: Fit) -> str:
    """A sentence on links and edges, which lacks only its subject."""
    links, edges = round(fit.expected_links), round(fit.expected_edges)
    return (
        f"expects {counted(links, 'link')} and {counted(edges, 'edge')}; the data have "
        f"{fit.network.links:,} and {fit.network.edges:,}."
    )
