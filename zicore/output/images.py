"""Figures as files for a paper, through Kaleido and a Chrome or Chromium on this computer."""

import re
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

from zicore._files import check_folder, write_whole
from zicore._words import counted
from zicore.errors import ZicoreError
from zicore.output.outline import Figure, Part

# In pixels. Set in one column of 8.5 cm, or across two, type of 13 pixels is then over 6 points.
_ONE_COLUMN, _TWO_COLUMNS = 500, 1000
_LOWEST = 300  # pixels, so that a long title fits beside the vertical axis
_SPARE = 20  # pixels at the foot, which a PDF would cut off
_ON_PAPER = {"paper_bgcolor": "white", "plot_bgcolor": "white", "font_color": "black"}


def check_ready(folder: Path) -> None:
    """Refuse before any work if no figure could be written."""
    check_folder(folder)
    if not find_spec("kaleido"):
        raise ZicoreError('--figures needs Kaleido. In the checkout, run pip install ".[figures]".')
    from choreographer.browsers.chromium import Chromium

    if not Path(Chromium.find_browser(skip_local=False) or "").is_file():
        raise ZicoreError(
            "--figures needs Chrome or Chromium. Install one, or give its path in BROWSER_PATH."
        )


def write_figures(parts: Iterable[Part], folder: Path, ending: str) -> list[str]:
    """Write each figure as NAME.`ending`, and return what there is to say about it."""
    import kaleido

    said, written = [], 0
    # Without MathJax, nothing is fetched from the internet, and a $ in a name stays text.
    kaleido.start_sync_server(mathjax=False, silence_warnings=True)
    try:
        for figure in (part for part in parts if isinstance(part, Figure)):
            try:
                charts = figure.charts
            except ZicoreError as error:
                said.append(f"Left out the figure {figure.name}. {error}")
                continue
            for name, chart in charts.items():
                plain = chart.plain().update_layout(_ON_PAPER)
                plain.layout.margin.b += _SPARE
                size = {
                    "width": _TWO_COLUMNS if figure.wide else _ONE_COLUMN,
                    "height": max(plain.layout.height, _LOWEST) + _SPARE,
                    "scale": 3 if ending == "png" else 1,
                }
                image = kaleido.calc_fig_sync(plain, opts={"format": ending, **size})
                write_whole(folder / (re.sub(r"[^\w-]+", "-", name) + f".{ending}"), image)
                written += 1
    finally:
        kaleido.stop_sync_server(silence_warnings=True)
    return [*said, f"Wrote {counted(written, 'figure')} to {folder}."]
