"""From a file in any supported format to a `Network`.

A file is unpacked and its format told (`files`). A graph format has its own reader (`formats/`).
Anything else becomes a table of text (`text/`), which `tables/` reads as a matrix or as a list.
Every way ends in `edges.assemble`.
"""

from zicore.readers.alternatives import Question, Reading
from zicore.readers.inspection import Inspection, inspect_files
from zicore.readers.opening import Files
from zicore.readers.options import ReadOptions
from zicore.readers.pair_table import read_pair_table
from zicore.readers.reading import DoubtWarning, read_blocks, read_inputs, read_network, readings

__all__ = [
    "DoubtWarning",
    "Files",
    "Inspection",
    "Question",
    "ReadOptions",
    "Reading",
    "inspect_files",
    "read_blocks",
    "read_inputs",
    "read_network",
    "read_pair_table",
    "readings",
]
