"""The immutable network of counts, the pairs that it has, and the ways into it."""

from zicore.network.core import Network, build_network, require_network
from zicore.network.links import Links, add_up
from zicore.network.mirrors import mirror_of
from zicore.network.names import as_name, attribute_columns, name_order
from zicore.network.parts import Grouping, RowLabels, grouping_of
from zicore.network.periods import PERIODS
from zicore.network.sides import two_mode_names
from zicore.network.space import NodePairs, PairSpace
from zicore.network.stored import links_by_name
from zicore.network.subsets import leaving_out, with_links
from zicore.network.times import in_zone, seconds_of, shown_time

__all__ = [
    "PERIODS",
    "Grouping",
    "Links",
    "Network",
    "NodePairs",
    "PairSpace",
    "RowLabels",
    "add_up",
    "as_name",
    "attribute_columns",
    "build_network",
    "grouping_of",
    "in_zone",
    "leaving_out",
    "links_by_name",
    "mirror_of",
    "name_order",
    "require_network",
    "seconds_of",
    "shown_time",
    "two_mode_names",
    "with_links",
]
