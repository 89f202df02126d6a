"""Set zicore up in .venv, then open the app or run the tests. Needs only Python 3.11 or later.

python run.py [FILE] [--port N]    open the dashboard
python run.py test [pytest flags]  run the quick tests; with --all, the slow ones too
"""

from __future__ import annotations  # so that an old Python gets as far as the message

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
FOLDER = ROOT / ".venv"
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LISTS = ("requirements.txt", "constraints.txt", "pyproject.toml")


def set_up(target: str) -> None:
    """Install `target` at the tested versions, unless that was done since they last changed."""
    lists = b"".join((ROOT / name).read_bytes() for name in LISTS)
    stamp = FOLDER / f"installed-{hashlib.sha256(lists + target.encode()).hexdigest()[:12]}"
    if stamp.exists() and PYTHON.exists():
        return
    print(f"Installing into {FOLDER}. This takes a minute or two, once.", flush=True)
    try:
        if not PYTHON.exists():  # also where an update has removed the Python that made it
            venv.create(FOLDER, clear=True, symlinks=os.name != "nt")
        if subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode:
            subprocess.run([PYTHON, "-m", "ensurepip"], stdout=subprocess.DEVNULL, check=True)
        install = [PYTHON, "-m", "pip", "install", "--quiet", "-c", "constraints.txt"]
        subprocess.run([*install, "-e", target], cwd=ROOT, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"The installation failed: {error}\nMend what the lines above name, and run this again."
        )
    stamp.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036  (any Python may run this file)
        sys.exit("zicore needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        set_up(".[test]")
        # The slow tests start servers and browsers, which need the other cores.
        slow = {"--all", "--release"} & set(arguments)
        spread = [] if slow else ["-nauto", "--maxprocesses=4", "--dist=loadfile"]
        return subprocess.call([PYTHON, "-m", "pytest", *spread, *arguments[1:]], cwd=ROOT)
    set_up(".")
    command = [str(PYTHON), "-m", "zicore", "app", *arguments]
    if os.name == "nt":
        return subprocess.call(command)
    os.execv(PYTHON, command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
