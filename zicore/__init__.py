"""Zero-inflated models of networks whose pairs interact many times.

The names here are the public interface. Submodules, and names with an underscore, may change.
"""

from zicore._version import __version__
from zicore.blocks.leiden import leiden_blocks
from zicore.blocks.partition import Blocks
from zicore.diagnostics.comparison import Comparison, compare
from zicore.diagnostics.inflation import InflationTest, zero_inflation_test
from zicore.diagnostics.ranking import Ranking, rank
from zicore.errors import LimitError, ReadError, ZicoreError
from zicore.models.fitting import fit
from zicore.models.result import Fit
from zicore.network import Network

__all__ = [
    "Blocks",
    "Comparison",
    "Fit",
    "InflationTest",
    "LimitError",
    "Network",
    "Ranking",
    "ReadError",
    "ZicoreError",
    "__version__",
    "compare",
    "fit",
    "leiden_blocks",
    "rank",
    "zero_inflation_test",
]
