"""Whatever a user may give as `blocks`, turned into a partition of the network."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias
from unicodedata import normalize

import numpy as np
import pandas as pd

from zicore._types import Progress, no_progress
from zicore.errors import ZicoreError
from zicore.models.blocks.leiden import leiden_blocks
from zicore.models.blocks.partition import Blocks, Search, make_blocks
from zicore.models.blocks.search.infer import infer_blocks
from zicore.network import Network, as_name, require_network

BlockChoice: TypeAlias = str | Mapping[Any, Any] | Iterable[Any]
"""'leiden', 'likelihood', an attribute's name, a mapping by node, or one label a node in order."""

NO_VALUE = "(no value)"

SEARCHES = ("leiden", "likelihood")
KEYWORDS = (*SEARCHES, "given")
"""What `blocks` and `Blocks.method` mean whatever the network's attributes are called."""


def attribute_choices(network: Network) -> dict[str, str]:
    """Each attribute's title, by the label under which it is offered as blocks.

    That is the title itself, but "leiden (attribute)" for one that is named as a keyword.
    """
    labels: dict[str, str] = {}
    for title in network.node_columns:
        label = title
        while label in KEYWORDS or (label != title and label in network.node_columns):
            label += " (attribute)"
        labels[label] = title
    return labels


def choose_blocks(
    network: Network,
    choice: BlockChoice,
    *,
    resolution: float = 1.0,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Blocks:
    """The partition of `network` that `choice` stands for."""
    require_network(network)
    if isinstance(choice, Blocks) and choice.names == network.names:
        return choice
    if not isinstance(choice, str):
        return _labelled(network, _given_labels(network, choice), "given")
    if choice in SEARCHES:
        return find_blocks(network, Search(choice, resolution), seed, progress)
    titles = attribute_choices(network)
    # "given" asks for no search, so as an argument it can only mean the attribute.
    label = next((label for label, title in titles.items() if choice in (label, title)), None)
    if label is None:
        known = ", ".join(map(repr, [*SEARCHES, *titles]))
        raise ZicoreError(f"The network has no attribute {choice!r}. For blocks, choose {known}.")
    return _labelled(network, network.node_columns[titles[label]], label)


def search_of(network: Network, choice: BlockChoice) -> Search | None:
    """The search behind blocks that come from this network's own counts; None for any others.

    Work that must not see some pairs repeats this search without them.
    """
    if isinstance(choice, Blocks):
        return choice.search if choice.found_on == network.counts_digest else None
    return Search(choice) if isinstance(choice, str) and choice in SEARCHES else None


def find_blocks(
    network: Network, search: Search, seed: int, progress: Progress = no_progress
) -> Blocks:
    if search.method == "leiden":
        return leiden_blocks(network, resolution=search.resolution, seed=seed, progress=progress)
    return infer_blocks(network, seed=seed, dispersed=search.dispersed, progress=progress)


def _labelled(network: Network, labels: Iterable[str], method: str) -> Blocks:
    # An accent is the same whether it is stored with its letter or after it.
    labels = [normalize("NFC", label) or NO_VALUE for label in labels]
    membership, names = pd.factorize(np.array(labels, object))
    return make_blocks(network, membership, method, list(names))


def _given_labels(network: Network, given: Iterable[Any]) -> list[str]:
    if isinstance(given, Mapping | pd.Series):
        by_node = {as_name(node): label for node, label in given.items()}
        if missing := [name for name in network.names if name not in by_node]:
            raise ZicoreError(
                f"The blocks leave out {len(missing):,} of the {network.nodes:,} nodes, such as "
                f"{missing[0]!r}. Give a block for every node, under its name in the network."
            )
        labels = [by_node[name] for name in network.names]
    else:
        labels = list(given) if isinstance(given, Iterable) else []
        if len(labels) != network.nodes:
            raise ZicoreError(
                f"There are {len(labels):,} block labels for {network.nodes:,} nodes. "
                "Give one for each node, or a mapping from node to block."
            )
    return ["" if pd.isna(label) is True else as_name(label) for label in labels]
