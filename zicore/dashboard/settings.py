"""What a page shows and how: settings that live in the address and outlast a change of page.

The visitor's own copy is the truth. Widgets and the address bar are both views of it. Whatever
decides the numbers of every page is no setting of this kind, but part of a study (`studies.py`).
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from zicore._choices import DEFAULT_MODELS, DEFAULT_REALISATIONS
from zicore.dashboard.visits import tab
from zicore.models import family
from zicore.models.family import model_names, name_to_type

Value = TypeVar("Value")

MOST_MODELS = 5

_known: dict[str, "Setting[Any]"] = {}


@dataclass(frozen=True)
class Setting(Generic[Value]):
    name: str
    default: Value
    parse: Callable[[str], Value]
    """Raises ValueError for nonsense."""
    page: str | None = None
    """The one page whose address carries it; None for all."""
    per_network: bool = False
    """Whether each network has its own value, as it has for the name of a node."""

    def __post_init__(self) -> None:
        _known[self.name] = self

    def get(self) -> Value:
        value: Value = self._values().get(self.name, self.default)
        return value

    def set(self, value: Value) -> None:
        self._values()[self.name] = value
        tab().clicked = True

    def bind(self, shown: Any = None) -> dict[str, Any]:
        """The arguments that tie a widget to this setting. `shown` stands in for its value."""
        value = self.get() if shown is None else shown
        return tie(self.name, value, lambda chosen: self.take(as_text(chosen)))

    def take(self, text: str) -> bool:
        try:
            self.set(self.parse(text))
        except (ValueError, OverflowError):
            return False
        return True

    def _values(self) -> dict[str, Any]:
        own = tab()
        return own.settings.setdefault(own.shown if self.per_network else None, {})


def tie(name: str, value: Any, take: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments of a widget that shows `value`, and hands each new choice to `take`.

    A widget in a closed popover misses a value that is set from elsewhere, and would later send
    its old one back as a choice. So such a value gets a new widget.
    """
    held: dict[str, tuple[int, str]] = st.session_state.setdefault("held by widgets", {})
    turn, last = held.get(name, (0, _roughly(value)))
    turn += last != _roughly(value)
    held[name], key = (turn, _roughly(value)), f"setting {name}" + (f" {turn}" if turn else "")
    st.session_state[key] = list(value) if isinstance(value, tuple) else value

    def changed() -> None:
        now = turn, _roughly(st.session_state[key])
        if held[name][0] == turn and held[name] != now:
            held[name], tab().clicked = now, True
            take(st.session_state[key])

    return {"key": key, "on_change": changed}


def select(
    label: str,
    name: str,
    words: Mapping[Any, str | None],
    value: Any,
    take: Callable[[Any], object],
    **look: Any,
) -> None:
    """A menu of the keys of `words`, which shows `value` even if that is none of them.

    A key without words is shown as it is.
    """
    options = [*words, *([] if value is None or value in words else [value])]
    tied = tie(name, value, take)
    st.selectbox(label, options, format_func=lambda one: words.get(one) or str(one), **tied, **look)


def on_page(page: str) -> dict[str, Setting[Any]]:
    return {name: one for name, one in list(_known.items()) if one.page in (None, page)}


def words_of(page: str) -> dict[str, str]:
    """The page's settings that are not at their defaults, for its address."""
    own = on_page(page).items()
    return {name: as_text(one.get()) for name, one in own if one.get() != one.default}


def as_text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(as_text, value))
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(int(value) if isinstance(value, bool) else value)


def _roughly(value: Any) -> str:
    """A slider's steps come back from the browser with other last digits."""
    if isinstance(value, list | tuple):
        return repr([_roughly(inner) for inner in value])
    return f"{value:.12g}" if isinstance(value, float | int) else repr(value)


def one_of(options: Collection[Value]) -> Callable[[str], Value]:
    def parse(text: str) -> Value:
        for option in options:
            if as_text(option).lower() == text.lower():
                return option
        raise ValueError(text)

    return parse


def within(low: Any, high: Any) -> Callable[[str], Any]:
    """A number of the same type as `low`."""

    def parse(text: str) -> Any:
        if not low <= (value := type(low)(text)) <= high:
            raise ValueError(text)
        return value

    return parse


def switch(name: str, page: str | None = None, per_network: bool = False) -> Setting[bool]:
    return Setting(name, False, one_of((False, True)), page, per_network)


MODEL_CHOICES = list(
    dict.fromkeys(
        name_to_type(f"{name}:{method}")
        for name in sorted(family.MODELS, key=lambda name: "dcsbm" not in name)
        for method in family.MODELS[name].methods
    )
)
MODEL_CHOICES.insert(len(DEFAULT_MODELS), family.LATENT.name)
MODEL_TITLES = family.titles(MODEL_CHOICES)


def _models(text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(map(name_to_type, model_names(text))))
    if not 0 < len(names) <= MOST_MODELS:
        raise ValueError(text)
    return names


IMAGE = Setting("image", "svg", one_of(("svg", "png")))
MODELS: Setting[tuple[str, ...]] = Setting("models", DEFAULT_MODELS, _models, "compare")
REALISATIONS: Setting[int] = Setting(
    "realisations", DEFAULT_REALISATIONS, within(10, 100_000), "compare"
)
BUDGET: Setting[int] = Setting("budget", 20, within(1, 3_600), "compare")
