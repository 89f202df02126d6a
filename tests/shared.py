"""Real data that lie beside the checkout and are read in place."""

import json
import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
CODES = ["HS13", "SFHH", "HS12", "WP", "WP15", "HS11", "LyonSchool", "HT09", "HO", "KH", "BB"]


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


def reference(code):
    return json.loads(shared("reference/values.json").read_text(encoding="utf-8"))[code]
