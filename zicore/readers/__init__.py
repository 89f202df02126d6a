"""From a file in any supported format to a `Network`."""

from zicore.readers.options import ReadOptions
from zicore.readers.reading import Reading, inspect_file, read_blocks, read_network

__all__ = ["ReadOptions", "Reading", "inspect_file", "read_blocks", "read_network"]
