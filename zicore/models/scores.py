"""One pair's log-likelihood and its derivatives, for every count law and zero process.

Derivatives are keyed by letters: "y" is log λ, "s" is log q and "a" is log(1 / r), so that
"ys" is the mixed second derivative and "" the value. Terms that depend on the count alone are
left to the caller.
"""

from typing import TypeAlias

import numpy as np

from zicore._types import Floats

Scores: TypeAlias = dict[str, Floats]


def empty_pair(log_rate: Floats, log_q: Floats | None, dispersion: float) -> Scores:
    """log(1 − q + q P(0)); without `log_q`, log P(0)."""
    law = _law(log_rate, None, dispersion)
    if log_q is None:
        return law
    chance = np.exp(log_q + law[""])
    # The floor only guards the division: the optimiser keeps q a little below 1.
    zero = np.maximum(chance - np.expm1(log_q), 1e-100)
    inverse = 1 / zero
    active = chance * inverse  # the probability that this zero is not structural
    value = np.log(zero)
    np.copyto(value, law[""], where=log_q == 0)
    scores = {"": value, "s": 1 - inverse} | _chained(law, active, active * (1 - active))
    scores["ss"] = scores["s"] * inverse
    for key in "ya" if dispersion else "y":
        scores[key + "s"] = scores[key] * inverse
    return scores


def linked_pair(
    count: Floats, log_rate: Floats, log_q: Floats | None, dispersion: float, truncated: bool
) -> Scores:
    """log q + log P(count), where a hurdle divides P by 1 − P(0)."""
    scores = _law(log_rate, count, dispersion)
    if truncated:
        law = _law(log_rate, None, dispersion)
        link = -np.expm1(law[""])
        odds = np.exp(law[""]) / link
        extra = {"": -np.log(link)} | _chained(law, odds, odds * (1 + odds))
        scores = {key: value + extra[key] for key, value in scores.items()}
    if log_q is not None:
        scores[""] = scores[""] + log_q
        scores["s"] = np.ones(len(count))
    return scores


def _law(log_rate: Floats, count: Floats | None, dispersion: float) -> Scores:
    """k log λ − λ for Poisson; k log λ − (k + r) log(1 + λ / r) for the negative binomial."""
    rate = np.exp(log_rate)
    if not dispersion:
        loss = -rate
        if count is None:
            return {"": loss, "y": loss, "yy": loss}
        return {"": count * log_rate + loss, "y": count + loss, "yy": loss}

    odds = dispersion * rate
    growth, shrink = np.log1p(odds), 1 / (1 + odds)
    value, slope = growth * (-1 / dispersion), -rate * shrink
    spread, bend = slope - value, slope * shrink
    mixed = -bend * odds
    scores: Scores = {"": value, "y": slope, "yy": bend}
    scores |= {"a": spread, "ya": mixed, "aa": mixed - spread}
    if count is not None:
        pull = count * odds * shrink
        curve = pull * shrink
        value += count * (log_rate - growth)
        slope += count * shrink
        spread -= pull
        for key in ("yy", "ya", "aa"):
            scores[key] -= curve
    return scores


def _chained(inner: Scores, first: Floats, second: Floats) -> Scores:
    """The derivatives of f(inner), where f′ is `first` and f″ is `second`."""
    return {
        key: first * value + second * inner[key[0]] * inner[key[1]] if key[1:] else first * value
        for key, value in inner.items()
        if key
    }
