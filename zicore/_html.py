"""Values as a notebook shows them. Every text is escaped on the way in."""

from html import escape

import pandas as pd

from zicore._words import cell


def as_html(*parts: str | pd.DataFrame, index: bool = True) -> str:
    """Paragraphs and tables. The classes keep a notebook from reading $ as mathematics."""
    elements = (
        f"<p>{escape(part)}</p>"
        if isinstance(part, str)
        else part.astype(object).map(cell).to_html(index=index, border=0, max_rows=60)
        for part in parts
    )
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(elements)}</div>'
