"""Keeps a spreadsheet from running a name as a formula, without losing the name."""

import re

_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def protect(text: str) -> str:
    """`text`, with an apostrophe in front if it starts like a formula or like a protected one.

    >>> protect("=1+1"), protect("'=1+1"), protect("ash")
    ("'=1+1", "''=1+1", 'ash')
    """
    return "'" + text if _FORMULA.match(text) else text


def restore(text: str) -> str:
    """The inverse of `protect`.

    >>> restore("'=1+1"), restore("'tis")
    ('=1+1', "'tis")
    """
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
