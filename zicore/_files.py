"""Where the app and the sample data lie: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
SAMPLE_FOLDER = APP_FOLDER / "sample_data"

OPENING_VARIABLE = "ZICORE_OPENING"
"""Carries the file and the settings of `zicore app` to the dashboard, as JSON."""
