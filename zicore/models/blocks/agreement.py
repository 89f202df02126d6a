"""How far two partitions of the same nodes agree."""

import numpy as np
import pandas as pd

from zicore._types import Ints
from zicore.errors import ZicoreError
from zicore.models.blocks.partition import Blocks


def normalised_mutual_information(a: Blocks, b: Blocks) -> float:
    """2 I(a, b) / (H(a) + H(b)): 1 for the same partition, and 0 for independent ones.

    Nodes are matched by name. It is not corrected for chance, which favours many small blocks.
    """
    if odd := a.keys() ^ b.keys():
        raise ZicoreError(
            f"The node {min(odd)!r} is in only one of the two partitions. "
            "Compare blocks of the same network."
        )
    first = a.membership
    second = b.membership[pd.Index(b.names).get_indexer(pd.Index(a.names))]
    apart = _entropy(first) + _entropy(second)
    if not apart:
        return 1.0
    shared = apart - _entropy(first * b.count + second)
    return min(max(2 * shared / apart, 0.0), 1.0)


def _entropy(labels: Ints) -> float:
    share = np.unique(labels, return_counts=True)[1] / len(labels)
    return float(-share @ np.log(share))
