"""Effects as ratios and as sentences, which say what goes with what and never claim a cause."""

import math

import numpy as np
import pandas as pd

from zicore._words import listing, number
from zicore.models.block_model import BlockModel
from zicore.models.capabilities import capabilities
from zicore.models.covariates.expressions import parsed
from zicore.models.result import Fit
from zicore.models.terms import Covariate
from zicore.network import Network

NO_CAUSE = (
    "Each ratio holds the nodes' activity and the other covariates fixed. It shows what goes "
    "together, and not what causes what."
)

_CLAIMS = {
    "plain": {"rate": "have {} times as many interactions"},
    "inflated": {
        "rate": "interact {} times as often, extra zeros aside",
        "meet": "have {} times the odds against being an extra zero",
    },
    "hurdle": {
        "rate": "interact {} times as often, if they met at all",
        "meet": "have {} times the odds of having met",
    },
}
_FARTHEST = 50.0  # a log ratio, past which only its direction means anything


def ratios(fit: Fit, effects: pd.DataFrame) -> pd.DataFrame:
    """`effects`, with each `ratio` and its interval for one `contrast`, which a `label` names."""
    assert isinstance(fit.fitted, BlockModel)
    terms = {(term.name, term.level): term for term in fit.fitted.covariates}
    rows = [
        _contrast(fit.network, terms[key])
        for key in zip(effects["covariate"], effects["level"], strict=True)
    ]
    table = effects.assign(**pd.DataFrame(rows, columns=["label", "contrast", "step"]))
    for title, column in (("ratio", "estimate"), ("ratio_low", "low"), ("ratio_high", "high")):
        table[title] = np.exp((table[column] * table["step"]).clip(-_FARTHEST, _FARTHEST))
    return table.drop(columns="step")


def table(fit: Fit, effects: pd.DataFrame) -> pd.DataFrame:
    """The effects under titles in words."""
    found = ratios(fit, effects).replace({"part": {"rate": "how often", "meet": "whether at all"}})
    shown = found[["label", "part", "ratio", "ratio_low", "ratio_high", "p_value"]]
    return shown.set_axis(["Covariate", "Acts on", "Ratio", "95% from", "to", "p"], axis=1)


def sentences(fit: Fit, effects: pd.DataFrame) -> list[str]:
    """What can be told of each covariate or category, the surest first; then what cannot."""
    claims, table, found = _CLAIMS[capabilities(fit.model).zeros], ratios(fit, effects), []
    told = table[table["note"] == ""]
    groups = [own for _, own in told.groupby(["covariate", "level"], sort=False)]
    for own in sorted(groups, key=lambda own: own["p_value"].min()):
        said, subject = [], own["contrast"].iloc[0]
        for row in own.to_dict("records"):
            low, high = row["ratio_low"], row["ratio_high"]
            unsure = ", which may be no difference" if low <= 1 <= high else ""
            claim = claims[row["part"]].format(number(row["ratio"]))
            said.append(f"{subject} {claim} (95%: {number(low)} to {number(high)}){unsure}.")
            subject = "They"
        found.append(" ".join(said))
    for (note, part), own in table[table["note"] != ""].groupby(["note", "part"], sort=False):
        names = listing(own["label"].where(own["level"] != "", own["covariate"]).tolist())
        question = "how often pairs meet" if part == "rate" else "which pairs stay empty"
        found.append(f"The effect of {names} on {question} {str(note).removeprefix('It ')}")
    return found


def _contrast(network: Network, term: Covariate) -> tuple[str, str, float]:
    """A short label, the pairs that are set against others, and the covariate's step between."""
    function, argument = parsed(network, term.name)
    if term.level:
        words = f"Against pairs whose {argument} is {term.baseline}, those with {term.level}"
        return f"{term.level} ({argument})", words, 1.0
    if function == "same":
        return f"same {argument}", f"Pairs with the same {argument}", 1.0
    if function == "log":
        inner = _noun(network, argument)
        return f"{inner} doubled", f"Pairs with twice the {inner}", math.log(2)
    if term.binary and not function:
        return argument, f"Pairs with {argument}", 1.0
    # The power of ten that is nearest to the covariate's standard deviation; 1 if it is binary.
    step, noun = 10.0 ** round(math.log10(term.scale)), _noun(network, term.name)
    amount = f"{step:,.12g}{' km' if function == 'distance' else ''}"
    return f"{noun} + {amount}", f"Pairs whose {noun} is larger by {amount}", step


def _noun(network: Network, name: str) -> str:
    function, argument = parsed(network, name)
    return {"difference": f"difference in {argument}", "distance": "distance"}.get(function, name)
