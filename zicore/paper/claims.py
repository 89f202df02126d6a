"""The paper's claims, counted over the datasets; and where the paper and the data disagree."""

from collections.abc import Callable

import pandas as pd

from zicore._words import number
from zicore.diagnostics.verdicts import listing, percent
from zicore.paper import printed
from zicore.paper.study import INFLATED, PLAIN, DatasetStudy, Study

ON_GAP_TESTS = "Two-sided tests on the realisations' gaps. A p of 0 stands for below 1e-300."


def _smaller(error: Callable[[DatasetStudy, str], float]) -> Callable[[DatasetStudy], bool]:
    """Where the two models are one, any difference is chance and does not count."""
    return lambda one: not one.same_model and error(one, INFLATED) < error(one, PLAIN)


def _closer_on(measure: str) -> Callable[[DatasetStudy], bool]:
    return _smaller(lambda one, model: abs(one.percentage(measure, model) - 100))


CLAIMS: dict[str, Callable[[DatasetStudy], bool]] = {
    "zi-DCSBM has the smaller chi-squared": _smaller(lambda one, m: one.fits["chi_squared"][m]),
    "zi-DCSBM is closer on links": _smaller(
        lambda one, m: abs(one.fits["expected_links"][m] - one.row[1])
    ),
    "zi-DCSBM is closer on clustering": _closer_on("clustering"),
    "zi-DCSBM is closer on path length": _closer_on("path_length"),
    "zi-DCSBM is closer on kurtosis": _closer_on("excess_kurtosis"),
    f"DCSBM's gap is above the observed one (p < {printed.GAP_ABOVE_OBSERVED:g})": lambda one: (
        one.gap_tests["t, DCSBM − data"] > 0
        and one.gap_tests["p, DCSBM − data"] < printed.GAP_ABOVE_OBSERVED
    ),
    "zi-DCSBM's gap is below DCSBM's (p < 1e-7)": lambda one: (
        one.gap_tests["t, zi − DCSBM"] < 0
        and one.gap_tests["p, zi − DCSBM"] < printed.GAP_BELOW_DCSBM
    ),
}


def claims(study: Study) -> pd.DataFrame:
    rows, total = [], len(study.datasets)
    for claim, holds in CLAIMS.items():
        fails = [one.code for one in study.datasets if not holds(one)]
        rows.append((claim, f"holds on {total - len(fails)} of {total} datasets", ", ".join(fails)))
    return pd.DataFrame(rows, columns=["Claim", "Result", "Not on"])


def on_growth(growth: pd.DataFrame) -> str:
    """The paper's starting point, from the quartiles of growth."""
    last = growth.iloc[-1]
    return (
        f"In the median dataset, {percent(last['density_median'])} of pairs ever meet. The same "
        f"edges placed at random would link {percent(last['random_density_median'])}."
    )


def verdict(study: Study) -> str:
    """A dataset on which the two models are one cannot decide between them, and is set apart."""
    judged = [one for one in study.datasets if not one.same_model] or list(study.datasets)
    same = [one.code for one in study.datasets if one.same_model]
    held = sum(all(map(holds, judged)) for holds in CLAIMS.values())
    return (
        f"{held} of the paper's {len(CLAIMS)} claims hold{'s' * (held == 1)} on "
        f"{'each of ' * (len(judged) > 1)}{listing([one.code for one in judged])}."
    ) + f" On {listing(same)}, zero-inflation changes nothing." * bool(same)


def disagreements(study: Study) -> list[str]:
    """Each with the numbers of this run, where it has any."""
    found, total = study.datasets, len(study.datasets)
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
    return [
        f"The table's “excess” kurtosis is plain kurtosis, 3 higher, on {len(plain)} of {total} "
        "datasets."
        + f" On {listing(other)} it differs otherwise, for no known reason."
        * bool(other),
        "HS11 and Thiers11 are one dataset, counted once here. The printed m includes loops"
        + f" ({', '.join(loops)})" * bool(loops)
        + ", and the printed M does not.",
        "The paper's KH takes the member number as the node, which merges people of different "
        "households. KH reproduces that, and KH75 keeps them apart.",
        "The paper gives neither its chi-squared bins nor its partitions, so its values compare in "
        "order of size only." + "".join(chi),
        "The supplement's Laplacian is normalised twice, and its node-level θ does not keep "
        "degrees. zicore uses I − D⁻¹A, and holds each pair's expected count.",
        (
            f"zi-DCSBM lowers the captured spectral gap by a median of {drops.median():.1f} "
            "points. "
            if differing
            else ""
        )
        + f"It raises the kurtosis on {raised} of {total} datasets."
        + f" On {listing(same)} it is the same model as DCSBM." * bool(same),
    ]
