"""What a contrast says. `parts` and `tests` are its tables `to_pandas` and `differences`."""

import pandas as pd

from zicore._words import counted, listing, number
from zicore.analyses.contrast.differences import LEVEL
from zicore.analyses.contrast.measures import TITLES

QUESTION = "Whether the parts differ"
"""The start of a verdict that says that it cannot be told."""
MEANINGS = (
    "Links are the pairs that met. Clustering is how often two neighbours of a node are linked; "
    "with two kinds of node, how often a path of three links closes into a square. The share of "
    "empty pairs is among the nodes that took part. q is the share of those pairs that draw a "
    "count in zi-G(N,p). Coverage is here the share of edges on links that were seen more than "
    "once, where a burst in a log counts as once."
)
ON_STRETCHES = (
    "Each part was measured on stretches of its log, so that bursts stay whole. The intervals say "
    "how far the same part would vary, and not how far days or sites vary in general."
)
WITHOUT_TIMES = (
    "The contrast cannot see bursts, since that takes fine times in every part. With bursts its "
    "intervals are too narrow, and a part with more edges seems to have more links."
)

_CLEARLY_MORE = 1.1  # times the links, from which a gap as observed is worth a sentence


def verdict(parts: pd.DataFrame, tests: pd.DataFrame, edges: int, timed: bool) -> str:
    """Without times, bursts could fake a difference, and the verdict says what it rests on."""
    who = listing([*map(repr, parts.index)]) if len(parts) == 2 else f"the {len(parts)} parts"
    at = f"At {counted(edges, 'edge')} each, and allowing for {len(tests):,} comparisons, {who}"
    real = set(tests["measure"][tests["real"]])
    if differing := listing([title for measure, title in TITLES.items() if measure in real]):
        if timed:
            return f"{at} really differ in {differing}."
        return f"{at} differ in {differing}, provided that each edge is a separate sighting."
    most = tests.query("measure == 'links'")[["low", "high"]].abs().to_numpy().max()
    return (
        f"{at} show no difference beyond chance. A difference of up to {shown('links', most)} "
        "links cannot be ruled out."
    )


def on_differences(parts: pd.DataFrame, tests: pd.DataFrame) -> list[str]:
    """For each measure in which parts differ, how many do, and the widest gap."""
    said, pairs = [], len(parts) * (len(parts) - 1) // 2
    for measure, title in TITLES.items():
        real = tests[tests["real"] & (tests["measure"] == measure)]
        if real.empty:
            continue
        widest = real.iloc[int(real["difference"].abs().argmax())]
        both = parts[measure][[widest["first"], widest["second"]]].sort_values(ascending=False)
        gap = " and ".join(f"{shown(measure, value)} in {part!r}" for part, value in both.items())
        verb = "differs" if len(real) == 1 else "differ"
        said.append(
            f"The gap in {title} is between {gap}."
            if pairs == 1
            else f"Of the {pairs:,} pairs of parts, {len(real):,} {verb} in {title}; the widest "
            f"gap is between {gap}."
        )
    return said


def on_effort(parts: pd.DataFrame, tests: pd.DataFrame) -> str:
    """Whether equal effort closes the gap between the parts with the most and the fewest links."""
    links, edges = parts["all_links"], parts["all_edges"]
    more, less = str(links.idxmax()), str(links.idxmin())
    own = tests[tests[["first", "second"]].isin([more, less]).all(axis=1)].query(
        "measure == 'links'"
    )
    effort = edges[more] / edges[less]
    # Links grow no faster than edges, so effort explains no gap that is wider than its own.
    if effort >= links[more] / links[less] >= _CLEARLY_MORE and all(own["p_value"] > LEVEL):
        return (
            f"As observed, {more!r} has {links[more]:,} links against {links[less]:,} in {less!r}, "
            f"but also {effort:,.1f} times the edges. Effort alone can explain that gap: at equal "
            "effort the two are within chance of each other."
        )
    return ""


def for_reading(parts: pd.DataFrame, measures: tuple[str, ...]) -> pd.DataFrame:
    """The table of parts, with each interval beside its value."""
    columns = {"All edges": parts["all_edges"], "All links": parts["all_links"]}
    for measure in measures:
        title = {"q": "q", "empty_share": "Empty pairs"}.get(measure, measure.capitalize())
        value, low, high = (
            parts[measure + end].map(lambda x, measure=measure: shown(measure, x))
            for end in ("", "_low", "_high")
        )
        columns[title] = value + " (" + low + " to " + high + ")"
    return pd.DataFrame(columns).reset_index(names="Part")


def shown(measure: str, value: float) -> str:
    """A measure's value for a sentence or a table."""
    if measure == "links":
        return f"{value:,.0f}" if value >= 10 else f"{value:.1f}"
    if measure in ("empty_share", "coverage"):
        return f"{value:.1%}"
    return number(value)
