"""The immutable network of counts, the pairs that it has, and the ways into it."""

from zicore.network.building import leaving_out, with_links
from zicore.network.core import Network, build_network, require_network
from zicore.network.links import Links, add_up
from zicore.network.names import as_name, attribute_columns, name_order
from zicore.network.sides import two_mode_names
from zicore.network.space import NodePairs, PairSpace

__all__ = [
    "Links",
    "Network",
    "NodePairs",
    "PairSpace",
    "add_up",
    "as_name",
    "attribute_columns",
    "build_network",
    "leaving_out",
    "name_order",
    "require_network",
    "two_mode_names",
    "with_links",
]
