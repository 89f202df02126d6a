"""Settings that live in the URL and outlast a change of page.

The visitor's own copy is the truth. Widgets and the address bar are both views of it.
"""

import json
import math
import os
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from zicore._choices import DEFAULT_MODELS, DEFAULT_REALISATIONS
from zicore._files import OPENING_VARIABLE
from zicore.datasets import CATALOGUE
from zicore.jobs.tasks import USUAL_BUDGET
from zicore.models import family
from zicore.models.family import model_names, name_to_type

Value = TypeVar("Value")

UPLOAD = "upload"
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

    def __post_init__(self) -> None:
        _known[self.name] = self

    @property
    def key(self) -> str:
        """That of the widget that is tied to it."""
        return f"setting {self.name}"

    def get(self) -> Value:
        value: Value = _values().get(self.name, self.default)
        return value

    def set(self, value: Value) -> None:
        _values()[self.name] = value
        st.session_state["settings changed"] = True

    def bind(self, shown: Any = None) -> dict[str, Any]:
        """The arguments that tie a widget to this setting. `shown` stands in for its value."""
        key = self.key
        value = self.get() if shown is None else shown
        st.session_state[key] = list(value) if isinstance(value, tuple) else value
        return {"key": key, "on_change": lambda: self.take(_as_text(st.session_state[key]))}

    def take(self, text: str) -> bool:
        try:
            self.set(self.parse(text))
        except (ValueError, OverflowError):
            st.session_state["settings changed"] = True
            return False
        return True


def one_of(options: Collection[Value]) -> Callable[[str], Value]:
    def parse(text: str) -> Value:
        for option in options:
            if _as_text(option).lower() == text.lower():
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


def switch(name: str, page: str | None = None) -> Setting[bool]:
    return Setting(name, False, one_of((False, True)), page)


MODEL_CHOICES = list(
    dict.fromkeys(
        name_to_type(f"{name}:{method}")
        for name, model in sorted(
            family.MODELS.items(), key=lambda item: not item[0].count("dcsbm")
        )
        for method in model.methods
    )
)
MODEL_CHOICES.insert(len(DEFAULT_MODELS), family.LATENT.name)
MODEL_TITLES = family.titles(MODEL_CHOICES)


def _models(text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(map(name_to_type, model_names(text))))
    if not 0 < len(names) <= MOST_MODELS:
        raise ValueError(text)
    return names


def _window(text: str) -> tuple[float, float] | None:
    start, end = map(float, text.split(","))
    if not -math.inf < start <= end < math.inf:
        raise ValueError(text)
    return start, end


DATASET = Setting("dataset", "HS12", one_of([*CATALOGUE, UPLOAD]))
DIRECTION = Setting("direction", "auto", one_of(("auto", "undirected", "directed")))
LOOPS = switch("loops")
WINDOW: Setting[tuple[float, float] | None] = Setting("window", None, _window)
BLOCKS = Setting("blocks", "leiden", str)
RESOLUTION: Setting[float] = Setting("resolution", 1.0, within(0.01, 100))
SEED: Setting[int] = Setting("seed", 0, within(0, 2**32 - 1))
IMAGE = Setting("image", "svg", one_of(("svg", "png")))
MODELS: Setting[tuple[str, ...]] = Setting("models", DEFAULT_MODELS, _models, "compare")
REALISATIONS: Setting[int] = Setting(
    "realisations", DEFAULT_REALISATIONS, within(10, 100_000), "compare"
)
BUDGET: Setting[int] = Setting("budget", USUAL_BUDGET, within(1, 3_600), "compare")


def direction_and_loops() -> dict[str, Any]:
    """As `ReadOptions` takes them."""
    directed = {"auto": None, "directed": True, "undirected": False}[DIRECTION.get()]
    return {"directed": directed, "loops": LOOPS.get()}


def opening() -> dict[str, Any]:
    """What `zicore app` was started with."""
    given: dict[str, Any] = json.loads(os.environ.get(OPENING_VARIABLE, "{}"))
    return given


def read_address(page: str) -> list[str]:
    """Take settings from a new address, or one that Back led to; and name the invalid ones."""
    state, given = st.session_state, st.query_params.to_dict()
    first = "address" not in state
    if first:
        for name, value in opening().items():
            if name in _known:
                _known[name].take(str(value))
    # After a click the browser may still send the address from before it.
    elif state.get("settings changed") or not given or given == state["address"]:
        return []
    own = _on(page)
    if not first:
        for name in own.keys() - given.keys():
            _values().pop(name, None)
    return [name for name, text in given.items() if name in own and not own[name].take(text)]


def write_address(page: str) -> None:
    address = {
        name: _as_text(setting.get())
        for name, setting in _on(page).items()
        if setting is DATASET or setting.get() != setting.default
    }
    if st.query_params.to_dict() != address:
        st.query_params.from_dict(address)
    st.session_state.update({"address": address, "settings changed": False})


def _on(page: str) -> dict[str, Setting[Any]]:
    return {name: one for name, one in list(_known.items()) if one.page in (None, page)}


def _values() -> dict[str, Any]:
    values: dict[str, Any] = st.session_state.setdefault("settings", {})
    return values


def _as_text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(_as_text, value))
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return str(int(value) if isinstance(value, bool) else value)
