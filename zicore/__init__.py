"""Zero-inflated models of networks whose pairs interact many times.

The names here are the public interface. Submodules, and names with an underscore, may change.
"""

from zicore._version import __version__
from zicore.blocks.leiden import leiden_blocks
from zicore.blocks.partition import Blocks
from zicore.blocks.search.infer import infer_blocks
from zicore.datasets import load_dataset
from zicore.diagnostics.comparison import Comparison, compare
from zicore.errors import LimitError, ReadError, ZicoreError
from zicore.inference.inflation import InflationTest, zero_inflation_test
from zicore.inference.ranking import Ranking, rank
from zicore.models.fitting import fit
from zicore.models.result import Fit
from zicore.network import Network
from zicore.readers import DoubtWarning, Reading, read_blocks, read_network, readings

__all__ = [
    "Blocks",
    "Comparison",
    "DoubtWarning",
    "Fit",
    "InflationTest",
    "LimitError",
    "Network",
    "Ranking",
    "ReadError",
    "Reading",
    "ZicoreError",
    "__version__",
    "compare",
    "fit",
    "infer_blocks",
    "leiden_blocks",
    "load_dataset",
    "rank",
    "read_blocks",
    "read_network",
    "readings",
    "zero_inflation_test",
]
