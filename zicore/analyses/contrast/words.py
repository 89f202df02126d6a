"""What a contrast says. `parts` and `tests` are its tables `to_pandas` and `differences`."""

import pandas as pd

from zicore._words import counted, listing, number
from zicore.analyses.contrast.measures import TITLES

QUESTION = "Whether the parts differ"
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


def for_reading(parts: pd.DataFrame, measures: tuple[str, ...]) -> pd.DataFrame:
    """The table of parts, with each interval beside its value."""
    columns = pd.DataFrame({"All edges": parts["all_edges"], "All links": parts["all_links"]})
    for measure in measures:
        title = {"q": "q", "empty_share": "Empty pairs"}.get(measure, measure.capitalize())
        columns[title] = [
            f"{shown(measure, value)} ({shown(measure, low)} to {shown(measure, high)})"
            for value, low, high in parts[[measure, f"{measure}_low", f"{measure}_high"]].to_numpy()
        ]
    return columns.reset_index(names="Part")


def shown(measure: str, value: float) -> str:
    """A measure's value for a sentence or a table."""
    if measure == "links":
        return f"{value:,.0f}" if value >= 10 else f"{value:.1f}"
    if measure in ("empty_share", "coverage"):
        return f"{value:.1%}"
    return number(value)
