"""Networks and their studies as the words of an address, and back."""

import hashlib
import re
from collections.abc import Callable
from typing import Any

from zicore.analyses.lesson import sandbox
from zicore.dashboard.settings import as_text, one_of, within
from zicore.datasets import CATALOGUE
from zicore.network import Network
from zicore.study import Settings

FROM_FILE = "(file)"
"""Stands for blocks that came from a file, which no address can hold."""
DIRECTIONS = {"auto": None, "undirected": False, "directed": True}
RESOLUTIONS, SEEDS = (0.01, 100.0), (0, 2**32 - 1)


def _window(text: str) -> tuple[str | None, str | None]:
    start, end = text.split(",")
    return start or None, end or None


# In the order in which they apply: each name, its keyword of `Study`, and how it is read.
_WORDS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "direction": ("directed", lambda text: DIRECTIONS[one_of(DIRECTIONS)(text)]),
    "loops": ("loops", one_of((False, True))),
    "window": ("window", _window),
    "project": ("project", lambda text: text or None),
    "by": ("by", lambda text: text or None),
    "blocks": ("blocks", str),
    "resolution": ("resolution", within(*RESOLUTIONS)),
    "seed": ("seed", within(*SEEDS)),
    "covariates": ("covariates", str),
    "exposure": ("exposure", str),
}
NAMES = tuple(_WORDS)


def upload_key(*contents: bytes) -> str:
    """Names files by their contents, so that a link's settings can go to no other files."""
    digest = hashlib.sha256(b"".join(sorted(contents)))
    return f"upload-{digest.hexdigest():.10}"


def is_upload(key: str) -> bool:
    return key.startswith("upload")


def key_named(text: str) -> str | None:
    """The network that an address names, if it names one."""
    if is_upload(text) or sandbox.is_code(text):
        return text
    return next((code for code in CATALOGUE if code.lower() == text.lower()), None)


def ignored(name: str) -> str:
    return f"The link's value for {name} is not valid, and was ignored."


def keywords_of(name: str, text: str, network: Network | None = None) -> dict[str, Any]:
    """What one word of an address asks of a study. Raises ValueError for nonsense."""
    keyword, parse = _WORDS[name]
    return {
        keyword: _covariates(text, network) if network and name == "covariates" else parse(text)
    }


def words_of(settings: Settings) -> dict[str, str]:
    """Only what is in use: a setting at its default is left out."""
    given = settings.keywords()
    if "directed" in given:
        given["directed"] = "directed" if given["directed"] else "undirected"
    if not isinstance(settings.blocks, str):
        given["blocks"] = FROM_FILE
    return {name: as_text(given[key]) for name, (key, _) in _WORDS.items() if key in given}


def _covariates(text: str, network: Network) -> tuple[str, ...]:
    """Commas stand between the names, and also inside brackets and in the titles of columns."""
    for title in sorted(network.pair_titles, key=len, reverse=True):
        text = text.replace(title, title.replace(",", "\0"))
    return tuple(name.replace("\0", ",") for name in re.split(r",(?![^()]*\))", text) if name)
