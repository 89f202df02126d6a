"""The sentences of the test."""

from zicore._words import counted, number
from zicore.analyses.test.bootstrap import LEVEL, LikelihoodRatio

QUESTIONS = (
    "Is there zero-inflation against Poisson counts?",
    "Is there zero-inflation once counts may be over-dispersed?",
)
TOO_FEW = "Zero-inflation cannot be told from so few replicates. Use 19 or more."
RUNNING = "The test is still running."
TOGETHER = (
    "The test allows for who was there: a pair's rate is scaled by the number of parts that held "
    "both nodes. Set the exposure to 'none' to test the pooled network."
)
UNCORRECTED = (
    "The network is too large to check for nodes in the wrong block, which make a Yes more "
    "likely. Blocks from an attribute or a file avoid that."
)
RESTRAINED = (
    "A fit in the test had to be restrained, since it would have expected far too many edges. "
    "The simulated networks were held to the same rule."
)
LEGEND = (
    "Zero-inflation means more empty pairs than the counts explain. Over-dispersed, or widely "
    "varying, counts leave many pairs empty too, so the second question is the stricter one. The "
    "statistic is twice the log-likelihood that zero-inflation gains, and p is the share of "
    "networks, simulated without zero-inflation, that gain as much."
)


def verdict(poisson: LikelihoodRatio, dispersed: LikelihoodRatio) -> str:
    plain, wide = _p(poisson), _p(dispersed)
    if poisson.borderline or dispersed.borderline:
        return (
            f"The case is borderline. Against Poisson counts, {_finding(poisson)} {plain}. "
            f"Against widely varying counts, {_finding(dispersed)} {wide}."
        )
    if dispersed.p_value <= LEVEL < poisson.p_value:
        return (
            f"The evidence is mixed: more pairs were empty than widely varying counts explain "
            f"{wide}, yet against Poisson counts the test finds no excess {plain}."
        )
    if dispersed.p_value <= LEVEL:
        return (
            "There is zero-inflation in the time that was observed: more pairs were empty "
            f"than even widely varying counts explain {wide}."
        )
    if poisson.p_value <= LEVEL:
        return (
            f"More pairs were empty than Poisson counts explain {plain}. Counts that vary "
            f"more widely could explain them {wide}, so zero-inflation is not the only reading."
        )
    return (
        f"There is no evidence of zero-inflation, against Poisson counts {plain} or against "
        f"widely varying ones {wide}."
    )


def answer(ratio: LikelihoodRatio) -> str:
    said = "Borderline" if ratio.borderline else "Yes" if ratio.p_value <= LEVEL else "No evidence"
    return f"{said}: the statistic is {number(ratio.statistic)} {_p(ratio)}."


def on_pairs(split: bool) -> str:
    if not split:
        return "All pairs were tested. This is valid if the blocks did not come from these counts."
    return (
        "Blocks found from the tested pairs would fake zero-inflation, so each random half of the "
        "pairs was tested under blocks from the other half, and the statistics were averaged."
    )


def on_replicates(most: int) -> str:
    return (
        f"Each p comes from up to {counted(most, 'simulated network')}, and fewer where more would "
        f"hardly change the answer. It cannot fall below {1 / (most + 1):.3g}."
    )


def _finding(ratio: LikelihoodRatio) -> str:
    if ratio.borderline:
        return "another seed could turn the answer"
    return "too many pairs were empty" if ratio.p_value <= LEVEL else "no excess of zeros shows"


def _p(ratio: LikelihoodRatio) -> str:
    return f"(p = {ratio.p_value:.2g})"
