"""Values as a notebook shows them. Every text is escaped on the way in."""

from collections.abc import Iterable
from html import escape

import pandas as pd

from zicore._words import cell


def as_html(*parts: str | pd.DataFrame) -> str:
    """Paragraphs and tables."""
    return in_notebook(
        f"<p>{escape(part)}</p>"
        if isinstance(part, str)
        else part.astype(object).map(cell).to_html(border=0, max_rows=60)
        for part in parts
    )


def in_notebook(elements: Iterable[str]) -> str:
    """The classes keep a notebook from reading $ as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(elements)}</div>'
