"""What scales each pair's rate: a column such as hours, or the parts that held both nodes."""

import numpy as np

from zicore._arrays import distinct, positions
from zicore._types import Floats, Ints
from zicore._words import counted
from zicore.errors import ZicoreError
from zicore.models.covariates.expressions import numbers_of
from zicore.network import Network, NodePairs
from zicore.network.subsets import ways_to_divide

TOGETHER, NONE = "together", "none"


def in_force(network: Network, exposure: str | None) -> str | None:
    """The exposure that scales the rates. "none" stands for none, unless it titles a column."""
    if not exposure or (exposure.strip().lower() == NONE and exposure not in network.pair_columns):
        return None
    return exposure


def counts_parts(network: Network, exposure: str | None) -> bool:
    """Whether this exposure is the number of parts that held both nodes, and no pair column."""
    return (exposure or "").strip() == TOGETHER and TOGETHER not in network.pair_columns


def exposure_of(
    network: Network, name: str, pairs: NodePairs, count: Ints
) -> tuple[Floats, list[str]]:
    """Each pair's exposure, which is 0 or NaN if it was not observed, and notes on those pairs."""
    watched = numbers_of(network, name, pairs)

    unwatched = ~(watched > 0)
    impossible = (watched < 0) | np.isinf(watched)
    if (wrong := impossible if impossible.any() else unwatched & (count > 0)).any():
        at, more = wrong.argmax(), int(wrong.sum()) - 1
        first, second = (network.names[end[at]] for end in pairs)
        fault, remedy = "edges but no", "Fill it in, or remove the count"
        if impossible[at]:
            fault = f"{watched[at]:g} as its"
            remedy = "An exposure cannot be negative or infinite, so correct it"
        raise ZicoreError(
            f"The pair of {first!r} and {second!r} has {fault} exposure ({name})"
            f"{f', as have {more:,} more' if more else ''}. {remedy}."
        )
    notes = []
    if name.strip() == TOGETHER and network.parts:
        notes.append("The exposure is the pair column 'together', and not the number of parts.")
    if unwatched.any():
        notes.append(
            f"{counted(int(unwatched.sum()), 'pair')} had no {name}, and count as unobserved, "
            "not as zeros."
        )
    return watched, notes


def parts_shared(network: Network, pairs: NodePairs) -> Floats:
    """For each pair, the number of parts in which both of its nodes have an edge."""
    if network.division is None:
        likely = [*ways_to_divide(network), "site"][0]
        raise ZicoreError(
            "The exposure 'together' counts the sites or days that held both nodes, and this "
            "network has no parts. Divide it by a column or a period, such as "
            f"by={likely!r}."
        )
    present = network.division.presence(network.nodes)
    rows, columns = (distinct(end) for end in pairs)
    shared = (present[rows] @ present[columns].T).toarray()
    return np.asarray(shared[positions(rows, pairs[0]), positions(columns, pairs[1])], float)


def on_never_together(network: Network, shared: Floats, count: Ints) -> str:
    assert network.division is not None
    never, empty = int((shared == 0).sum()), int((count == 0).sum())
    parts = f"{counted(len(network.parts), 'part')} by {network.division.by!r}"
    found = f"No observed pair was apart in all of the {parts}, so that explains no empty pair."
    if never:
        found = (
            f"{never:,} of the {counted(empty, 'empty pair')} ({never / empty:.1%}) were never "
            f"together in any of the {parts}, so they count as unobserved, not as zeros."
        )
    return (
        f"{found} A node counts as present where it has an edge, so a rare node can look absent "
        "where it was only missed."
    )
