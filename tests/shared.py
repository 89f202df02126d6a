"""Real data that lie beside the checkout and are read in place, and reference values."""

import json
import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
CODES = ["HS13", "SFHH", "HS12", "WP", "WP15", "HS11", "LyonSchool", "HT09", "HO", "KH", "BB"]
BUNDLED = ["HS12", "LyonSchool", "HO"]


def shared(relative):
    """The path of a shared file. Skips the test where it is absent, unless skips are forbidden."""
    path = SHARED / relative
    if not path.exists():
        unavailable(f"../shared/{relative} is not beside the checkout")
    return path


def unavailable(reason):
    if os.environ.get("ZICORE_NO_SKIP"):
        pytest.fail(reason)
    pytest.skip(reason)


def reference_file(code, name):
    """Those of the bundled datasets are in the checkout."""
    return (
        Path(__file__).parent / "reference" / name
        if code in BUNDLED
        else shared(f"reference/{name}")
    )


def reference(code):
    return json.loads(reference_file(code, "values.json").read_text(encoding="utf-8"))[code]
