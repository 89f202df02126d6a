"""The errors that zicore raises. Each message names the cause and the remedy."""


class ZicoreError(ValueError):
    """The root of every error that zicore raises on purpose."""


class ReadError(ZicoreError):
    """A file, table, matrix or graph cannot be taken as a network of counts."""


class LimitError(ZicoreError):
    """The input is past a stated size limit."""
