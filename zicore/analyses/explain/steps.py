"""Where the empty pairs come from: a series of models, each allowing for one thing more."""

from dataclasses import replace

import numpy as np
import pandas as pd

from zicore._types import Progress, part_of
from zicore._words import listing
from zicore.analyses.caveats import cannot_be_told
from zicore.analyses.compare.verdicts import CRITERION_TIE, link_noise
from zicore.models.blocks.partition import Blocks
from zicore.models.covariates.design import Design
from zicore.models.covariates.exposure import counts_parts
from zicore.models.fitting import fit_all
from zicore.models.result import Fit

SHORT, MATCHES, OVERSHOOTS = "falls short", "matches", "overshoots"

_CLOSE = 0.02, 0.05
"""A step matches within twice the links' noise, which is held between these shares of them."""


def fit_steps(
    design: Design, blocks: Blocks | None, also: str, progress: Progress
) -> tuple[dict[str, Fit], Fit]:
    """Each step's fit, and that of the model `also`, which shares their work."""
    structure = "clcm" if blocks is None else "dcsbm"
    plain = {"+ the exposure": "gnp"} if design.exposure else {}
    plain["+ node activity"] = "clcm"
    if blocks is not None:
        plain["+ blocks"] = structure
    further = {"+ the covariates": structure} if design.covariates else {}
    further["+ widely varying counts"] = f"nb-{structure}"
    further["+ zero-inflation"] = f"zinb-{structure}"

    choice = "leiden" if blocks is None else blocks  # no model without blocks starts a search
    exposed = replace(design, covariates=(), table=design.table if design.exposure else None)
    chance = fit_all(design.network, ["gnp"], choice)["gnp"]
    first = fit_all(exposed, plain.values(), choice)
    last = fit_all(design, [*further.values(), also], choice, progress=part_of(progress, 0.05, 1))
    fits = {"chance alone": chance} | {step: first[name] for step, name in plain.items()}
    return fits | {step: last[name] for step, name in further.items()}, last[also]


def table(fits: dict[str, Fit]) -> pd.DataFrame:
    """The empty pairs that each step expects, and last those of the data."""
    network = next(iter(fits.values())).network
    close = max(np.clip(2 * link_noise(network), *np.multiply(_CLOSE, network.links)), 0.5)
    rows = []
    for step, fit in fits.items():
        surplus = network.links - fit.expected_links
        reading = OVERSHOOTS if surplus > close else SHORT if surplus < -close else MATCHES
        empty = round(max(network.pairs - fit.expected_links, 0.0), 6)
        rows.append((step, fit.model, empty, reading))
    rows.append(("the data", "", float(network.pairs - network.links), ""))
    return pd.DataFrame(rows, columns=["step", "model", "empty", "reading"])


def in_words(fits: dict[str, Fit], unexposed: int) -> str:
    """The `table` in a few sentences. `unexposed` empty pairs were left out of it."""
    zeros, (*_, varying, inflated) = table(fits), fits.values()
    network, seen = inflated.network, round(zeros["empty"].iloc[-1])
    are = "is" if seen == 1 else "are"
    said = [f"{seen:,} of the {network.pairs:,} pairs {are} empty."] if seen else []
    if unexposed:
        why = (
            "were never together" if counts_parts(network, inflated.exposure) else "had no exposure"
        )
        said = [
            f"Of the {seen + unexposed:,} empty pairs, {unexposed:,} {why}, which alone explains "
            f"them. That leaves {seen:,}, among {network.pairs:,} pairs."
        ]
    if untold := cannot_be_told(network):
        return " ".join([*said, untold])

    steps = zeros.iloc[:-1].assign(adds=zeros["step"].str.removeprefix("+ "))
    poisson = steps.iloc[:-2]
    said.append(
        f"Chance alone would leave {_whole(poisson['empty'].iloc[0])} empty; allowing for "
        f"{listing(list(poisson['adds'][1:]))} makes that {_whole(poisson['empty'].iloc[-1])}."
    )
    matching, over = (steps[steps["reading"] == reading] for reading in (MATCHES, OVERSHOOTS))
    findings, gain = {}, (varying.bic or 0) - (inflated.bic or 0)
    if len(matching):
        first = matching.iloc[0]
        findings[matching.index[0]] = (
            f"The first step to match the data is the one that adds {first['adds']}."
            if matching.index[0]
            else "So chance is enough to account for them."
        )
        if matching.index[0] and (surplus := first["empty"] - seen) >= 1:
            slightly = f" It overshoots by {_whole(surplus)}, a gap that is too small to count."
            findings[matching.index[0]] += slightly
    if len(over):
        first = over.iloc[0]
        step = f"The step that adds {first['adds']}" if over.index[0] else "Chance alone"
        findings[over.index[0]] = (
            f"{step} overshoots: it expects more empty pairs than there are, by "
            f"{_whole(first['empty'] - seen)}, so it does not explain them."
        )
    said += [findings[place] for place in sorted(findings)]
    if not findings:
        said.append(f"Even the last step falls short, by {_whole(seen - steps['empty'].iloc[-1])}.")
    elif not len(matching):
        said.append("No step matches the data.")
    elif len(matching) > 1 and matching.index[-1] == steps.index[-1] and gain > CRITERION_TIE:
        said.append("Adding zero-inflation still fits the single counts better, by BIC.")
    return " ".join(said)


def _whole(pairs: float) -> str:
    return f"{pairs:,.0f}" if pairs > 0.5 else "none"
