"""The largest input that the readers take."""

from zicore.errors import LimitError

MAX_BYTES = 2**30
"""Of a file, and of all that is unpacked from it."""
MAX_DOCUMENT_BYTES = 2**28
"""Of the formats that are parsed value by value, which need many times their size in memory."""
MAX_ROWS = 50_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 400_000_000
MAX_SHEET_CELLS = 25_000_000
MAX_SHEET_MEMORY = 2**31
MAX_NODES = 2_000_000
MAX_NODES_IN_FILE = 10_000_000
"""Over all the networks of a file that announces its number of nodes."""
MAX_ATTRIBUTES = 1_000
MAX_VALUES = 50_000_000
"""Of the attributes of all nodes, and of all edges, in a graph format."""
MAX_MEMBERS = 1_000
MAX_PACKING = 3
"""Archives within archives."""
MAX_DEPTH = 100
"""Elements or brackets within each other."""


def check_limit(found: int, limit: int, what: str) -> None:
    if found > limit:
        raise LimitError(
            f"The file is past the limit of {limit:,} {what}. "
            "Open a part of it, or add up repeated pairs into a list of source, target and count."
        )
