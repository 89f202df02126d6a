"""Starting the dashboard. Nothing here loads the engine, which would delay the first figure."""

import json
import os
import socket
import subprocess
import sys
from argparse import Namespace

from zicore._files import APP_FOLDER, OPENING_VARIABLE, expanded
from zicore.datasets.catalogue import dataset_code
from zicore.errors import ZicoreError


def app(flags: Namespace) -> None:
    opening = {name: getattr(flags, name) for name in ("seed", "resolution") if name in flags}
    opening |= {name: 1 for name in ("loops", "prepare") if name in flags}
    if "directed" in flags:
        opening["direction"] = "directed" if flags.directed else "undirected"
    if flags.file:
        opening["dataset"] = (code := dataset_code(flags.file)) or "upload"
        if code is None:
            opening["file"] = str(expanded(flags.file).resolve(strict=True))
    os.environ[OPENING_VARIABLE] = json.dumps(opening)

    command = [sys.executable, "-m", "zicore.dashboard", "run", str(APP_FOLDER / "app.py")]
    if flags.port is not None:
        if not 0 < flags.port < 2**16:
            raise ZicoreError(f"There is no port {flags.port}. Give one from 1 to 65535.")
        command += ["--server.port", str(flags.port)]
    if flags.host:
        # With a name of its own to show, Streamlit does not look up the outside address.
        name = socket.gethostname() if flags.host in ("0.0.0.0", "::") else flags.host
        command += ["--server.address", flags.host, "--browser.serverAddress", name]
    if flags.no_browser:
        command += ["--server.headless", "true"]
    if sys.platform == "win32":
        raise SystemExit(subprocess.call(command))
    os.execv(sys.executable, command)
