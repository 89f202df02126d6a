"""Where the empty pairs come from: a series of models, each allowing for one thing more."""

import math
from dataclasses import replace

import pandas as pd

from zicore._types import Progress, part_of
from zicore._words import listing
from zicore.analyses.caveats import cannot_be_told
from zicore.models.blocks.partition import Blocks
from zicore.models.covariates.design import Design
from zicore.models.covariates.exposure import counts_parts
from zicore.models.fitting import fit_all
from zicore.models.result import Fit

SHORT, MATCHES, OVERSHOOTS = "falls short", "matches", "overshoots"

LEGEND = (
    "A step matches if it misses by at most a tenth of the links or of the empty pairs, whichever "
    "are fewer, or by what chance would. The steps only describe: whether the network is "
    "zero-inflated is for the test to say."
)

_CLOSE = 0.1  # as the scorecard allows on links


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
    links, empty = network.links, network.pairs - network.links
    # On a small network, the tolerance is the binomial spread of the number of links.
    close = max(_CLOSE * min(links, empty), math.sqrt(links * empty / network.pairs), 0.5)
    rows = []
    for step, fit in fits.items():
        surplus = links - fit.expected_links
        reading = OVERSHOOTS if surplus > close else SHORT if surplus < -close else MATCHES
        rows.append((step, fit.model, round(max(empty + surplus, 0.0), 6), reading))
    rows.append(("the data", "", empty, ""))
    return pd.DataFrame(rows, columns=["step", "model", "empty", "reading"])


def in_words(zeros: pd.DataFrame, fit: Fit, unexposed: int) -> str:
    """The `table` in a few sentences. `unexposed` empty pairs were left out of it."""
    network, seen = fit.network, round(zeros["empty"].iloc[-1])
    said = f"{seen:,} of the {network.pairs:,} pairs {'is' if seen == 1 else 'are'} empty."
    if unexposed:
        why = "were never together" if counts_parts(network, fit.exposure) else "had no exposure"
        said = (
            f"Of the {seen + unexposed:,} empty pairs, {unexposed:,} {why}, which leaves {seen:,} "
            f"among {network.pairs:,} pairs."
        )
    if untold := cannot_be_told(network):
        return f"{said} {untold}"

    # The last rows are the two laws of counts and the data.
    empty, adds = zeros["empty"].tolist(), zeros["step"].str.removeprefix("+ ").tolist()
    said += (
        f" Chance alone would leave {empty[0]:,.0f} empty; allowing for {listing(adds[1:-3])} "
        f"makes that {empty[-4]:,.0f}."
    )
    readings = zeros["reading"].tolist()
    if MATCHES not in readings:
        return f"{said} No model comes near the data, and the fullest expects {empty[-2]:,.0f}."
    if not (first := readings.index(MATCHES)):
        return f"{said} Chance alone already comes near the data."
    return (
        f"{said} Adding one thing at a time, the number first comes near the data's with "
        f"{adds[first]} ({empty[first]:,.0f})."
    )
