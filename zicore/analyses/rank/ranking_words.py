"""The words of a ranking that need only its fits."""

from collections.abc import Mapping
from dataclasses import replace

from zicore._choices import CRITERIA
from zicore._words import listing
from zicore.analyses.compare.verdicts import closest_on_links
from zicore.models.family import MODELS, name_to_type
from zicore.models.laws import PLAIN
from zicore.models.result import Fit


def described(fit: Fit) -> str:
    """What a model allows for, as a clause to follow its name."""
    if fit.capabilities.offers("positions"):
        return "which gives nodes positions, and lets near pairs meet more"
    model = MODELS[fit.model]
    allowed = {
        "blocks": fit.blocks.count > 1,
        "nodes that differ in activity": model.degrees,
        model.law.allows_for: bool(model.law.allows_for),
        "more empty pairs than the counts explain": model.inflated and not model.node,
        "more empty pairs than the counts explain, node by node": model.node,
        "a separate chance of a link": model.hurdle,
    }
    if needs := [words for words, holds in allowed.items() if holds]:
        return f"which allows for {listing(needs)}"
    return "in which one rate is enough for all pairs"


def distinct(fits: Mapping[str, Fit]) -> list[str]:
    """The keys, less the later of any two that are one model because there is just one block."""
    first: dict[object, str] = {}
    for key, fit in fits.items():
        model = MODELS.get(fit.model)
        same = model and replace(model, blocks=fit.blocks.count > 1)
        first.setdefault((same, fit.method), key)
    return list(first.values())


def against_comparison(fits: Mapping[str, Fit], criterion: str) -> list[str]:
    """Why `compare` can favour a zero-inflated model that ranks below its plain twin."""
    ahead: dict[str, Fit] = {}
    for fit in fits.values():
        if fit.capabilities.zeros == "inflated" and not MODELS[fit.model].node:
            twin = ahead.get(MODELS[fit.model].with_zeros(PLAIN).name)
            if twin and closest_on_links({"plain": twin, "inflated": fit}) == "inflated":
                why = (
                    "it predicts unseen pairs no better"
                    if criterion == "held-out"
                    else "it gains too little on single pairs to pay for its extra parameters"
                )
                return [
                    f"{name_to_type(fit.model, fit.method)} comes closer than {twin.model} to the "
                    "number of links, so a comparison, which looks at totals, can favour it. It "
                    f"ranks lower in {CRITERIA[criterion]}, since {why}."
                ]
        ahead[fit.model] = fit
    return []
