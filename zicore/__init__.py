"""Zero-inflated models of networks whose pairs interact many times."""

from zicore._version import __version__
from zicore.errors import LimitError, ReadError, ZicoreError
from zicore.network import Network

__all__ = ["LimitError", "Network", "ReadError", "ZicoreError", "__version__"]
