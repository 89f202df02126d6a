"""Check that the requirements resolve to wheels on each system and Python that the README claims.

    python scripts/check_platforms.py

pip's `--platform` picks wheels for another system, but reads markers as on this one. So the
markers of requirements.txt are applied here first.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from packaging.requirements import Requirement

REQUIREMENTS = Path(__file__).resolve().parents[1] / "requirements.txt"
# By system: its wheels' tag, sys_platform, platform_machine, and the Pythons.
SYSTEMS = {
    "Windows x64": ("win_amd64", "win32", "AMD64", ("3.11", "3.12", "3.13", "3.14")),
    "Apple silicon": ("macosx_14_0_arm64", "darwin", "arm64", ("3.11", "3.12", "3.13", "3.14")),
    "Intel Mac": ("macosx_13_0_x86_64", "darwin", "x86_64", ("3.11", "3.12", "3.13")),
}


def wanted(environment: dict[str, str]) -> list[str]:
    listed = map(Requirement, REQUIREMENTS.read_text(encoding="utf-8").splitlines())
    return [
        f"{one.name}{one.specifier}"
        for one in listed
        if one.marker is None or one.marker.evaluate(environment)
    ]


def main() -> int:
    failed = 0
    for name, (tag, system, machine, pythons) in SYSTEMS.items():
        for python in pythons:
            where = {"sys_platform": system, "platform_machine": machine, "python_version": python}
            with tempfile.TemporaryDirectory() as nowhere:
                pip = [sys.executable, "-m", "pip", "install", "--dry-run", "--quiet"]
                pip += ["--only-binary=:all:", "--platform", tag, "--python-version", python]
                done = subprocess.run(
                    [*pip, "--target", nowhere, *wanted(where)], capture_output=True, text=True
                )
            print(
                f"{name}, Python {python}: {'FAILS' if done.returncode else 'resolves'}", flush=True
            )
            if done.returncode:
                failed += 1
                print(done.stderr[-2000:])
    return failed


if __name__ == "__main__":
    sys.exit(main())
