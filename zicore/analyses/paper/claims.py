"""The paper's claims, counted over the datasets; and where the paper and the data disagree."""

import math

import pandas as pd
from scipy import special

from zicore._words import counted, listing, number
from zicore.analyses.compare.verdicts import same_fit
from zicore.analyses.paper import printed
from zicore.analyses.paper.results import INFLATED, PLAIN, PaperResults

CLAIMS = (
    "zi-DCSBM has the smaller chi-squared",
    "zi-DCSBM is closer on links",
    "zi-DCSBM is closer on clustering",
    "zi-DCSBM is closer on path length",
    "zi-DCSBM is closer on kurtosis",
    "DCSBM's gap is above the observed one (p < 1e-16)",
    "zi-DCSBM's gap is below DCSBM's (p < 1e-7)",
)

_CHANCE = 3  # how many standard errors of the realisations' mean could be chance


def _outcomes(results: PaperResults, code: str) -> list[bool | None]:
    """Whether each claim holds on a dataset; None where the realisations are too few to tell."""
    result, tests = results.comparisons[code], results.gap_tests.T[code]

    def closer_on(measure: str) -> bool | None:
        own = results.measured(measure).comparisons[code]
        rows = own.captured().astype(float).xs(measure)
        off = (rows["mean"] - rows["observed"]).abs()
        gain, error = off[PLAIN] - off[INFLATED], math.hypot(*rows["sd"]) / own.realisations**0.5
        return bool(gain > 0) if abs(gain) >= _CHANCE * error else None

    def gaps_differ(between: str, sign: int, level: float) -> bool | None:
        """The paper's p is that of its own number of realisations, and t grows as its root."""
        t = sign * tests[f"t, {between}"]
        if t > 0 and tests[f"p, {between}"] < level:
            return True
        growth = math.sqrt(printed.REALISATIONS / result.realisations)
        return None if growth > 1 and (t + _CHANCE) * growth > -special.ndtri(level / 2) else False

    above = gaps_differ("DCSBM − data", 1, printed.GAP_ABOVE_OBSERVED)
    if code in _one_model(results):
        return [False, False, False, False, False, above, False]
    links = (result.to_pandas()["expected_links"] - result.network.links).abs()
    return [
        result.chi_squared[INFLATED] < result.chi_squared[PLAIN],
        bool(links[INFLATED] < links[PLAIN]),
        *map(closer_on, ("clustering", "path_length", "excess_kurtosis")),
        above,
        gaps_differ("zi − DCSBM", -1, printed.GAP_BELOW_DCSBM),
    ]


def _one_model(results: PaperResults) -> list[str]:
    """The datasets on which zero-inflation changes nothing, as on a complete network."""
    return [code for code, one in results.comparisons.items() if same_fit(*one.fits.values())]


def claims(results: PaperResults) -> pd.DataFrame:
    rows, found = [], {code: _outcomes(results, code) for code in results.comparisons}
    for place, claim in enumerate(CLAIMS):
        holds, fails, untold = (
            [code for code in found if found[code][place] is outcome]
            for outcome in (True, False, None)
        )
        parts = []
        if holds or not untold:
            parts.append(f"holds on {len(holds)} of {counted(len(found), 'dataset')}")
        if untold:
            parts.append(f"cannot be told on {listing(untold)}: too few realisations")
        rows.append((claim, "; ".join(parts), ", ".join(fails)))
    return pd.DataFrame(rows, columns=["Claim", "Result", "Not on"])


def verdict(results: PaperResults) -> str:
    """A dataset on which the two models are one cannot decide between them, and is set apart."""
    same = _one_model(results)
    judged = [code for code in results.comparisons if code not in same] or same
    by_claim = list(map(set, zip(*(_outcomes(results, code) for code in judged), strict=True)))
    held = by_claim.count({True})
    words = (
        f"{held} of the paper's {len(CLAIMS)} claims {'holds' if held == 1 else 'hold'} on "
        f"{'each of ' if len(judged) > 1 else ''}{listing(judged)}."
    )
    if untold := sum(None in found and False not in found for found in by_claim):
        words += f" For {untold} more, the realisations are too few to tell; ask for more."
    if same:
        words += f" On {listing(same)}, DCSBM and zi-DCSBM are the same fit."
    return words


def disagreements(results: PaperResults) -> list[str]:
    """Each with the numbers of this run, where it has any."""
    found, table = results.comparisons, results.table().set_index("Dataset")
    is_plain = (table["kurtosis printed"] - table["kurtosis"] - 3).abs() < 0.02
    kurtosis = (
        f"The table's “excess” kurtosis is plain kurtosis, 3 higher, on {is_plain.sum()} of "
        f"{len(found)} datasets."
    )
    if other := list(table.index[~is_plain]):
        kurtosis += f" On {listing(other)} it differs otherwise, for no known reason."
    loops = [f"{code} {one.network.loops}" for code, one in found.items() if one.network.loops]
    chi_squared = [
        f" On {code} it prints {plain} and {inflated}; here they are "
        f"{listing([number(value) for value in found[code].chi_squared.values()])}."
        for code, (plain, inflated) in printed.CHI_SQUARED.items()
        if code in found
    ]

    return [
        kurtosis,
        "HS11 and Thiers11 are one dataset, counted once here. The printed m includes loops "
        f"({', '.join(loops) or 'none here'}), and the printed M does not.",
        "The paper's KH takes the member number as the node, which merges people of different "
        "households. KH reproduces that, and KH75 keeps them apart.",
        "The paper gives neither its chi-squared bins nor its partitions, so its values compare in "
        "order of size only." + "".join(chi_squared),
        "The supplement's Laplacian is normalised twice, and its node-level θ does not keep "
        "degrees. zicore uses I − D⁻¹A, and holds each pair's expected count.",
    ]
