"""The paper's claims, counted over the datasets; and where the paper and the data disagree."""

import math
from collections.abc import Callable

import pandas as pd
from scipy import special

from zicore._words import counted, listing, number, percent
from zicore.analyses.paper import printed
from zicore.analyses.paper.results import (
    INFLATED,
    PLAIN,
    DatasetResults,
    PaperResults,
    PaperSettings,
)

ON_GAP_TESTS = "Two-sided tests on the realisations' gaps. A p of 0 stands for below 1e-300."

# How many standard errors of the realisations' mean could be chance.
_CHANCE = 3

Check = Callable[[DatasetResults, PaperSettings], bool | None]
"""Whether a claim holds on a dataset; None where the realisations are too few to tell."""


def _smaller(error: Callable[[DatasetResults, str], float]) -> Check:
    """Where the two models are one, any difference is rounding and does not count."""
    return lambda one, _: not one.same_model and bool(error(one, INFLATED) < error(one, PLAIN))


def _closer_on(measure: str) -> Check:
    def check(one: DatasetResults, settings: PaperSettings) -> bool | None:
        if one.same_model:
            return False
        is_kurtosis = measure == "excess_kurtosis"
        draws = settings.kurtosis_realisations if is_kurtosis else settings.realisations
        rows = one.captured.loc[[measure]].droplevel(0).astype(float)
        off = (rows["mean"] - rows["observed"]).abs()
        gain, error = off[PLAIN] - off[INFLATED], math.hypot(*rows["sd"]) / math.sqrt(draws)
        return bool(gain > 0) if abs(gain) >= _CHANCE * error else None

    return check


def _gap_test(between: str, sign: int, level: float) -> Check:
    """The paper's p-values are those of its own number of realisations, and t grows as its root."""

    def check(one: DatasetResults, settings: PaperSettings) -> bool | None:
        if one.same_model and between == "zi − DCSBM":
            return False
        t = sign * one.gap_tests[f"t, {between}"]
        if t > 0 and one.gap_tests[f"p, {between}"] < level:
            return True
        growth = math.sqrt(printed.REALISATIONS / settings.realisations)
        within_reach = growth > 1 and (t + _CHANCE) * growth > -special.ndtri(level / 2)
        return None if within_reach else False

    return check


CLAIMS: dict[str, Check] = {
    "zi-DCSBM has the smaller chi-squared": _smaller(lambda one, m: one.fits["chi_squared"][m]),
    "zi-DCSBM is closer on links": _smaller(
        lambda one, m: abs(one.fits["expected_links"][m] - one.row[1])
    ),
    "zi-DCSBM is closer on clustering": _closer_on("clustering"),
    "zi-DCSBM is closer on path length": _closer_on("path_length"),
    "zi-DCSBM is closer on kurtosis": _closer_on("excess_kurtosis"),
    "DCSBM's gap is above the observed one (p < 1e-16)": _gap_test(
        "DCSBM − data", 1, printed.GAP_ABOVE_OBSERVED
    ),
    "zi-DCSBM's gap is below DCSBM's (p < 1e-7)": _gap_test(
        "zi − DCSBM", -1, printed.GAP_BELOW_DCSBM
    ),
}


def claims(results: PaperResults) -> pd.DataFrame:
    rows, total = [], len(results.datasets)
    for claim, check in CLAIMS.items():
        found = {one.code: check(one, results.settings) for one in results.datasets}
        holds, fails, untold = (
            [code for code, own in found.items() if own is outcome]
            for outcome in (True, False, None)
        )
        parts = []
        if holds or not untold:
            parts.append(f"holds on {len(holds)} of {counted(total, 'dataset')}")
        if untold:
            parts.append(f"cannot be told on {listing(untold)}: too few realisations")
        rows.append((claim, "; ".join(parts), ", ".join(fails)))
    return pd.DataFrame(rows, columns=["Claim", "Result", "Not on"])


def on_growth(growth: pd.DataFrame) -> str:
    """The paper's starting point, from the quartiles of growth."""
    last = growth.iloc[-1]
    return (
        f"In the median dataset, {percent(last['density_median'])} of pairs met during the study. "
        f"The same edges placed at random would link "
        f"{percent(last['random_density_median'])}."
    )


def verdict(results: PaperResults) -> str:
    """A dataset on which the two models are one cannot decide between them, and is set apart."""
    judged = [one for one in results.datasets if not one.same_model] or list(results.datasets)
    same = [one.code for one in results.datasets if one.same_model]
    outcomes = [{check(one, results.settings) for one in judged} for check in CLAIMS.values()]
    held = outcomes.count({True})
    untold = sum(None in found and False not in found for found in outcomes)
    words = [
        f"{held} of the paper's {len(CLAIMS)} claims {'holds' if held == 1 else 'hold'} on "
        f"{'each of ' if len(judged) > 1 else ''}{listing([one.code for one in judged])}."
    ]
    if untold:
        words.append(f"For {untold} more, the realisations are too few to tell; ask for more.")
    if same:
        words.append(f"On {listing(same)}, zero-inflation changes nothing.")
    return " ".join(words)


def disagreements(results: PaperResults) -> list[str]:
    """Each with the numbers of this run, where it has any."""
    found, total = results.datasets, len(results.datasets)
    off = {one.code: printed.TABLE[one.code][-1] - one.row[-1] for one in found}
    plain = [code for code, gap in off.items() if abs(gap - 3) < 0.02]
    other = [code for code in off if code not in plain]
    loops = [f"{one.code} {one.loops}" for one in found if one.loops]
    chi = [
        f" On {one.code} it prints {printed.CHI_SQUARED[one.code][0]} and "
        f"{printed.CHI_SQUARED[one.code][1]}; here they are "
        f"{listing([number(value) for value in one.fits['chi_squared']])}."
        for one in found
        if one.code in printed.CHI_SQUARED
    ]
    differing = [one for one in found if not one.same_model]
    drops = pd.Series(
        [
            one.percentage("spectral_gap", PLAIN) - one.percentage("spectral_gap", INFLATED)
            for one in differing
        ]
    )
    raised = sum(
        one.percentage("excess_kurtosis", INFLATED) > one.percentage("excess_kurtosis", PLAIN)
        for one in differing
    )
    same = [one.code for one in found if one.same_model]
    kurtosis = (
        f"The table's “excess” kurtosis is plain kurtosis, 3 higher, on {len(plain)} of {total} "
        "datasets."
    )
    if other:
        kurtosis += f" On {listing(other)} it differs otherwise, for no known reason."
    with_loops = f" ({', '.join(loops)})" if loops else ""
    effect = f"zi-DCSBM raises the kurtosis on {raised} of {total} datasets."
    if differing:
        way = "lowers" if drops.median() >= 0 else "raises"
        effect += (
            f" It {way} the captured spectral gap by a median of {abs(drops.median()):.1f} points."
        )
    if same:
        effect += f" On {listing(same)} it is the same model as DCSBM."
    return [
        kurtosis,
        "HS11 and Thiers11 are one dataset, counted once here. The printed m includes "
        f"loops{with_loops}, and the printed M does not.",
        "The paper's KH takes the member number as the node, which merges people of different "
        "households. KH reproduces that, and KH75 keeps them apart.",
        "The paper gives neither its chi-squared bins nor its partitions, so its values compare in "
        "order of size only." + "".join(chi),
        "The supplement's Laplacian is normalised twice, and its node-level θ does not keep "
        "degrees. zicore uses I − D⁻¹A, and holds each pair's expected count.",
        effect,
    ]
