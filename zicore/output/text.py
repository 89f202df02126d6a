"""An outline's sentences and tables, for a terminal or a notebook."""

from collections.abc import Iterable, Iterator

import pandas as pd

from zicore._html import as_html
from zicore.output.outline import Part, Table, Words


def as_text(parts: Iterable[Part]) -> str:
    return "\n\n".join(
        item if isinstance(item, str) else item.to_string(index=False) for item in _items(parts)
    )


def as_notebook(parts: Iterable[Part]) -> str:
    return as_html(*_items(parts), index=False)


def _items(parts: Iterable[Part]) -> Iterator[str | pd.DataFrame]:
    """Headings are left out, since they may stand over nothing but figures."""
    for part in parts:
        if isinstance(part, Words) and part.kind not in ("legend", "heading"):
            yield f"{part.title} {part.text}".strip()
        elif isinstance(part, Table) and not part.folded and len(part.frame):
            cells, cut = part.printed()
            yield f"{part.title}: {cut}".strip()
            yield cells
