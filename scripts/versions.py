"""Keep the versions of the dependencies true. It needs uv, which the extra `lint` installs.

python scripts/versions.py pin        write constraints.txt anew; add --upgrade for newer versions
python scripts/versions.py platforms  check that those versions have wheels on each system
python scripts/versions.py test       run the quick tests at the lowest and the newest versions
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
UV = [sys.executable, "-m", "uv", "--quiet", "--system-certs"]
COMPILE = [*UV, "pip", "compile", "--no-header", "--no-annotate"]
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
# Those that the README claims: uv's name of each, its oldest macOS, and its Pythons.
SYSTEMS = [
    ("x86_64-manylinux_2_28", "", PYTHONS),
    ("x86_64-pc-windows-msvc", "", PYTHONS),
    ("aarch64-apple-darwin", "14.0", PYTHONS),
    ("x86_64-apple-darwin", "13.0", PYTHONS[:3]),
]


def run(*command: str | Path) -> int:
    return subprocess.call(
        command, cwd=ROOT, stdout=subprocess.DEVNULL if "-o" in command else None
    )


def pin(*flags: str) -> int:
    universal = ["--universal", "--python-version", PYTHONS[0], "--all-extras"]
    return run(*COMPILE, *universal, "pyproject.toml", "-o", "constraints.txt", *flags)


def platforms() -> int:
    failed = 0
    for system, macos, pythons in SYSTEMS:
        for python in pythons:
            where = ["--python-platform", system, "--python-version", python]
            pinned = ["requirements.txt", "-c", "constraints.txt", "--only-binary", ":all:"]
            environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": macos}
            code = subprocess.call(
                [*COMPILE, *where, *pinned], cwd=ROOT, env=environment, stdout=subprocess.DEVNULL
            )
            print(f"{system}, Python {python}: {'FAILS' if code else 'has wheels'}", flush=True)
            failed += bool(code)
    return failed


def test(*flags: str) -> int:
    """Only what requirements.txt names is taken at its lowest, and not the tools for testing."""
    failed = 0
    for resolution in ("lowest-direct", "highest"):
        with tempfile.TemporaryDirectory() as folder:
            pins = Path(folder, "pins.txt")
            python = Path(folder, "env", "Scripts" if os.name == "nt" else "bin", "python")
            steps = [
                [*COMPILE, "requirements.txt", "--resolution", resolution, "-o", pins],
                [*UV, "venv", "--python", sys.executable, Path(folder, "env")],
                [*UV, "pip", "install", "--python", python, "-c", pins, "-e", ".[test]"],
                [python, "-m", "pytest", "-nauto", "--maxprocesses=4", "--dist=loadfile", *flags],
            ]
            broke = any(run(*step) for step in steps)
        print(f"With the {resolution} versions: {'FAILED' if broke else 'passed'}", flush=True)
        failed += broke
    return failed


if __name__ == "__main__":
    commands = {"pin": pin, "platforms": platforms, "test": test}
    if len(sys.argv) < 2 or sys.argv[1] not in commands:
        sys.exit(__doc__)
    sys.exit(commands[sys.argv[1]](*sys.argv[2:]))
