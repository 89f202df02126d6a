"""What each kind of model offers, and why it lacks the rest.

Code outside `models/` asks here, and never which model it holds.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from zicore.errors import ZicoreError
from zicore.models.family import Latent, parse_model, title
from zicore.models.latent.limits import NO_CRITERIA

Feature: TypeAlias = Literal[
    "blocks", "block_table", "criteria", "intervals", "covariates", "positions"
]
"""`blocks`: it uses the partition. `block_table`: it has a q and a rate by block pair, of which
there may be just one. `criteria`: AIC and BIC. `covariates`: exposure too.
"""


@dataclass(frozen=True)
class Capabilities:
    """Get it from `capabilities(name)`."""

    lacks: Mapping[Feature, str]
    """For each feature that the model does not offer, the reason in whole sentences."""
    zeros: Literal["plain", "inflated", "hurdle"]
    """Whether empty pairs come from the count law, from it and a q, or from a q alone."""
    quick: bool
    """Whether it is fitted within about a second on a few hundred nodes."""
    if_unconverged: str
    """The likely cause of a fit that did not converge, and the remedy."""
    introduction: str = ""
    """A sentence for a model that the words on blocks do not explain."""

    def offers(self, feature: Feature) -> bool:
        return feature not in self.lacks

    def require(self, feature: Feature) -> None:
        """Refuse, with the reason, unless the model offers `feature`."""
        if feature in self.lacks:
            raise ZicoreError(self.lacks[feature])


_NO_COVARIATES = "{} takes no covariates or exposure. Use a model such as zinb-clcm."
_LATENT = Capabilities(
    lacks={
        "blocks": "The latent model has no blocks.",
        "block_table": "The latent model has no blocks, and so no table of block pairs.",
        "criteria": NO_CRITERIA,
        "intervals": (
            "Intervals are for the q and rate of block pairs, and the latent model has none. "
            "Fit a block model such as zinb-dcsbm."
        ),
        "covariates": _NO_COVARIATES.format("The latent model"),
    },
    zeros="hurdle",
    quick=False,
    if_unconverged=(
        "Its nodes were still moving when the fit ended. Try another seed, or a block model."
    ),
    introduction=(
        "The latent model has no blocks: it gives each node a position, and lets near pairs meet "
        "more."
    ),
)


def capabilities(name: str) -> Capabilities:
    """What the model of this name offers.

    >>> capabilities("zi-dcsbm:mle").offers("criteria"), capabilities("latent").offers("criteria")
    (True, False)
    """
    model, _ = parse_model(name)
    if isinstance(model, Latent):
        return _LATENT
    name = title(model.name)
    lacks: dict[Feature, str] = {
        "positions": f"{name} gives the nodes no positions. Fit the model latent."
    }
    if not model.blocks:
        lacks["blocks"] = f"{name} takes all nodes as one block."
    if model.node:
        lacks["covariates"] = _NO_COVARIATES.format(name)
    return Capabilities(
        lacks,
        zeros="hurdle" if model.hurdle else "inflated" if model.inflated else "plain",
        quick=not model.node,
        if_unconverged=(
            "Its likelihood may have no finite maximum, as happens where nodes have very few "
            "links; a model without degrees has one."
        ),
    )
