"""The immutable network of counts, the pairs that it has, and the ways into it."""

from zicore.network.building import leaving_out as leaving_out
from zicore.network.building import with_links as with_links
from zicore.network.core import Network as Network
from zicore.network.core import build_network as build_network
from zicore.network.core import require_network as require_network
from zicore.network.groupings import Grouping as Grouping
from zicore.network.groupings import grouping_of as grouping_of
from zicore.network.links import Links as Links
from zicore.network.links import add_up as add_up
from zicore.network.mirrors import Mirror as Mirror
from zicore.network.mirrors import mirror_of as mirror_of
from zicore.network.names import as_name as as_name
from zicore.network.names import attribute_columns as attribute_columns
from zicore.network.names import name_order as name_order
from zicore.network.parts import RowLabels as RowLabels
from zicore.network.periods import PERIODS as PERIODS
from zicore.network.sides import two_mode_names as two_mode_names
from zicore.network.space import NodePairs as NodePairs
from zicore.network.space import PairSpace as PairSpace
from zicore.network.times import seconds_of as seconds_of
from zicore.network.times import shown_time as shown_time
from zicore.network.units import unit_doubt as unit_doubt
from zicore.network.zones import in_zone as in_zone
