"""A study as Python. Every name goes in through `repr`, so that none can become code."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from zicore.models.blocks.partition import Blocks
from zicore.study.settings import File, Settings


def code(settings: Settings) -> str:
    keywords, lines = settings.keywords(), ["import zicore", ""]
    if (saved := settings.saved) is not None:
        before = saved[1].keywords()
        unset = {key: default_of(key) for key in before.keys() - keywords.keys()}
        keywords = {key: value for key, value in keywords.items() if before.get(key) != value}
        replaced = f".replace({arguments(keywords | unset)})" if keywords or unset else ""
        call = f"open_study({saved[0]!r}){replaced}"
    else:
        names = [file.name for file in settings.files]
        source = settings.dataset or (names[0] if len(names) == 1 else names)
        lines += [] if source else ["# net is the network that you made."]
        given = [repr(source) if source else "net", arguments(keywords)]
        call = f"Study({', '.join(filter(None, given))})"
    if _were_found(keywords.get("blocks")):
        lines.append("# blocks are those that you found.")
    lines += [f"study = zicore.{call}", "net, blocks = study.network, study.blocks", ""]
    return "\n".join(lines)


def arguments(given: dict[str, Any]) -> str:
    return ", ".join(
        f"{name}={name if _were_found(value) else repr(literal(value))}"
        for name, value in given.items()
    )


def _were_found(value: object) -> bool:
    """Written out as a mapping, such blocks would count as given, and rank and test otherwise."""
    return isinstance(value, Blocks) and value.search is not None


def default_of(keyword: str) -> object:
    return getattr(Settings if hasattr(Settings, keyword) else Settings().reading, keyword)


def literal(value: Any) -> Any:
    """A file by its name, and NumPy's values as Python's, and a missing one as None."""
    if isinstance(value, File):
        return value.name
    if isinstance(value, Mapping):
        return {key: literal(inner) for key, inner in value.items()}
    if isinstance(value, tuple | list):
        return [literal(inner) for inner in value]
    if value is pd.NA or value != value:
        return None
    return value.item() if hasattr(value, "item") else value
