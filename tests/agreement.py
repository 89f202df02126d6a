"""How far two partitions of the same nodes agree."""

import igraph


def normalised_mutual_information(a, b):
    """1 for the same partition, and 0 for independent ones. Nodes are matched by name."""
    other = dict(zip(b.names, b.membership.tolist(), strict=True))
    return igraph.compare_communities(a.membership.tolist(), [other[name] for name in a], "nmi")
