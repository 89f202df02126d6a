"""`streamlit`, with a worker that starts beside the server and not after the first visit.

python -m zicore.dashboard.server run app.py
"""

import json
import os
import threading

from zicore._files import DEFAULT_DATASET, OPENING_VARIABLE
from zicore.dashboard.jobs.pool import shared_pool

if __name__ == "__main__":
    shared_pool()

    from streamlit.web.cli import main

    from zicore.dashboard import head_start

    opening = json.loads(os.environ.get(OPENING_VARIABLE, "{}"))
    head_start.begin(None if "file" in opening else opening.get("dataset", DEFAULT_DATASET))
    if opening.get("prepare"):
        from zicore.dashboard.preparing import prepare

        threading.Thread(target=prepare, daemon=True).start()
    main(prog_name="streamlit")
