"""A library's error, passed on to the user as the cause of a refusal."""

from collections.abc import Iterator
from contextlib import contextmanager

from zicore.errors import LimitError, ReadError, ZicoreError


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """Parsers meet a broken file with errors of many kinds, Python's own among them."""
    try:
        yield
    except ZicoreError:
        raise
    except RecursionError as error:
        raise LimitError(f"The {what} is nested too deeply. Give the network as CSV.") from error
    except Exception as error:
        raise ReadError(
            f"The {what} cannot be read: {str(error).strip()[:300].rstrip('.')}. "
            "Correct it, or get or export it again."
        ) from error
