"""A sweep in plain words, whichever way its numbers fall."""

import pandas as pd

from zicore._words import counted
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.compare.verdicts import link_margin, on_many, untold
from zicore.models.capabilities import capabilities
from zicore.models.family import titles

BY_HEART = 5
"""The percentage of lone links past which blocks are said to learn the data by heart.

A model that had not seen such a link would call it impossible, so this is the share of unseen links
that it rules out. One in twenty is the usual allowance.
"""


def verdict(table: pd.DataFrame, in_use: Comparison) -> str:
    if reason := untold(in_use.network):
        return reason
    sentences = [_on_closest(table, in_use), _on_catching_up(table, in_use), _on_heart(table)]
    return " ".join(filter(None, sentences))


def _on_closest(table: pd.DataFrame, in_use: Comparison) -> str:
    closest = list(table[table["closest"]].groupby(["resolution", "seed"])["model"].agg(tuple))
    stays = set(in_use.fits).intersection(*closest)
    span = f"Between {table['blocks'].min():,} and {counted(table['blocks'].max(), 'block')}"
    if stays == set(in_use.fits):
        return f"{span}, no model is clearly closer on links." if len(stays) > 1 else ""
    change = "stays the same" if stays else "does not stay the same"
    return f"{span}, the closer model {change}. {on_many(closest, in_use.fits, 'partition')}"


def _on_catching_up(table: pd.DataFrame, in_use: Comparison) -> str:
    """The first plain model with blocks, against the first that has extra zeros."""
    network, name = in_use.network, titles(in_use.fits)
    with_blocks = [key for key in name if capabilities(key).offers("blocks")]
    plain = [key for key in with_blocks if capabilities(key).zeros == "plain"]
    twins = [key for key in with_blocks if key not in plain]
    if not (plain and twins):
        return ""
    twin = in_use.fits[twins[0]]
    own = table[table["model"] == plain[0]].groupby("resolution")
    steps = own[["blocks", "parameters", "expected_links"]].quantile(0.5, "lower")  # over the seeds
    allowed = abs(twin.expected_links - network.links) + link_margin(network)
    enough = steps[(steps["expected_links"] - network.links).abs() <= allowed]
    step = (enough.iloc[0] if len(enough) else steps.iloc[-1]).round().astype(int)
    size = f"{counted(step['blocks'], 'block')} and {counted(step['parameters'], 'parameter')}"
    goal = (
        f"as close on links as {name[twins[0]]} does with the "
        f"{counted(twin.blocks.count, 'block')} in use and "
        f"{counted(twin.parameters or 0, 'parameter')}"
    )
    if len(enough):
        return f"{name[plain[0]]} needs {size} to come {goal}."
    return (
        f"Even with {size}, {name[plain[0]]} does not come {goal}: it expects "
        f"{step['expected_links']:,.0f} links against {twin.expected_links:,.0f}, for "
        f"{network.links:,} in the data."
    )


def _on_heart(table: pd.DataFrame) -> str:
    steps = table.groupby("resolution")[["blocks", "lone_links"]].median()
    if (past := steps[steps["lone_links"] > BY_HEART]).empty:
        return "None of these resolutions has blocks so fine that they learn the data by heart."
    return (
        f"From about {counted(round(past['blocks'].min()), 'block')} on, the blocks begin to learn "
        f"the data by heart: over {BY_HEART}% of the links are the only one of their block pair."
    )
