"""`zicore app --prepare`: run the pages that a class will open, in a process beside the server.

Their results go to the disk, where the server finds them.
"""

import logging
from urllib.parse import parse_qsl

from streamlit.testing.v1 import AppTest

from zicore._files import APP_FOLDER
from zicore.dashboard.lesson.addresses import PREPARED
from zicore.dashboard.navigation import PAGES

READY = "Ready for the class"

_ADDRESSES = (
    *(f"learn?{query}" for query in PREPARED),
    *PAGES,
    "explore?show=node",
    "explore?show=backbone",
    *(f"compare?dataset={code}&draw={draw}" for code in ("HS12", "HO", "karate") for draw in "01"),
)

if __name__ == "__main__":
    logging.disable(logging.WARNING)  # Streamlit warns of each run that has no browser.
    print(f"Preparing {len(_ADDRESSES)} views. This takes a few minutes.", flush=True)
    for address in _ADDRESSES:
        page, _, query = address.partition("?")
        app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=3600)
        app.query_params.update(parse_qsl(query))
        if app.switch_page(f"pages/{page}.py").run().exception:
            print(f"/{address} could not be prepared.", flush=True)
    print(READY, flush=True)
