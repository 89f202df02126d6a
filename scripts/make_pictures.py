"""Writes the manual's screenshots, and the tutorial's figures and notebook. It needs Chromium.

python -m scripts.make_pictures
"""

import contextlib
import json
import re
import tempfile

from tests.browser import ROOT, chromium, new_visitor, serve, settle
from tests.tutorial import NOTEBOOK, notebook, shown_by

IMAGES = ROOT / "docs" / "images"
SCREENS = {
    "compare": "",
    "explore": "explore?from=2&to=3",
    "explore-node": "explore?dataset=lesmis&show=node&node=Javert&right=latent",
}


def screenshots(browser):
    with serve() as server:
        for name, route in SCREENS.items():
            page = new_visitor(browser, height=760)
            page.goto(f"{server.url}/{route}")
            settle(page)
            page.locator(".js-plotly-plot .legend").first.wait_for()
            page.wait_for_timeout(3000)
            page.screenshot(path=IMAGES / f"{name}.png")
            if name == "compare":
                matrices = page.locator(".st-key-matrices .js-plotly-plot")
                matrices.screenshot(path=IMAGES / "matrices.png")
            page.context.close()


def tutorial(browser):
    """The figures go to the files that the page names, in its order."""
    cells = notebook()
    stored = json.dumps(cells, indent=1, ensure_ascii=False, sort_keys=True)
    NOTEBOOK.write_text(stored + "\n", encoding="utf-8")
    text = NOTEBOOK.with_suffix(".md").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        figures = [shown for shown in shown_by(cells) if hasattr(shown, "to_plotly_json")]
    for name, figure in zip(re.findall(r"\]\(images/(.+?)\)", text), figures, strict=True):
        page = new_visitor(browser, width=900)
        page.set_content(figure.to_html(config={"displayModeBar": False}))
        page.locator(".js-plotly-plot").screenshot(path=IMAGES / name)
        page.context.close()


if __name__ == "__main__":
    with chromium() as opened:
        tutorial(opened)
        screenshots(opened)
