"""The models by name, and which of them contains which."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product

from zicore.errors import ZicoreError

STRUCTURES = ("gnp", "sbm", "clcm", "dcsbm")
PREFIXES = ("", "zi-", "hurdle-", "nb-", "zinb-")
METHODS = ("moments", "mle")


@dataclass(frozen=True)
class Model:
    """A structure (blocks, degrees), a count law (dispersed) and a zero process (the rest)."""

    blocks: bool = False
    degrees: bool = False
    dispersed: bool = False
    inflated: bool = False
    hurdle: bool = False
    node: bool = False

    @property
    def name(self) -> str:
        prefix = "hurdle" if self.hurdle else "zi" * self.inflated + "nb" * self.dispersed
        structure = STRUCTURES[self.blocks + 2 * self.degrees]
        return "-".join(part for part in (prefix, structure, "node" * self.node) if part)

    @property
    def structure(self) -> Model:
        """The plain Poisson model of the same structure."""
        return Model(self.blocks, self.degrees)

    @property
    def methods(self) -> tuple[str, ...]:
        """The estimators that apply, the default first."""
        return ("mle",) if self.dispersed or self.hurdle else METHODS

    def contained(self) -> list[Model]:
        """The models that are this one with a single part switched off, zero process first."""
        parts = ("node" if self.node else "inflated", "dispersed", "blocks", "degrees")
        return [replace(self, **{part: False}) for part in parts if getattr(self, part)]


_OFF_ON = (False, True)
MODELS = {
    model.name: model
    for prefix, node, degrees, blocks in product(PREFIXES, _OFF_ON, _OFF_ON, _OFF_ON)
    for model in [Model(blocks, degrees, "nb" in prefix, "zi" in prefix, "hurdle" in prefix, node)]
    if model.inflated or not node
}


def parse_model(name: str, method: str | None = None) -> tuple[Model, str]:
    """The model and estimator that a name such as "zi-dcsbm" or "zi-dcsbm:mle" stands for."""
    base, _, named = str(name).strip().lower().partition(":")
    if base not in MODELS:
        raise ZicoreError(
            f"There is no model {name!r}. A name is gnp, sbm, clcm or dcsbm, with zi-, hurdle-, "
            "nb- or zinb- before it if you like; zi- and zinb- models may end in -node."
        )
    if named and method and named != method:
        raise ZicoreError(f"The name {name!r} and the method {method!r} disagree. Give only one.")
    model = MODELS[base]
    chosen = named or method or model.methods[0]
    if chosen not in model.methods:
        raise ZicoreError(f"{base} has no method {chosen!r}. Use {' or '.join(model.methods)}.")
    return model, chosen


def model_names(models: Iterable[str]) -> list[str]:
    """The names in a list, or in one string with commas."""
    names = models.split(",") if isinstance(models, str) else models
    return list(dict.fromkeys(str(name).strip() for name in names if str(name).strip()))


def title(name: str) -> str:
    """A model's name as the paper writes it: zi-DCSBM, or zi-DCSBM (MLE) where that is a choice."""
    model, method = parse_model(name)
    structure = model.structure.name
    text = model.name.replace(structure, "G(N,p)" if structure == "gnp" else structure.upper())
    return f"{text} (MLE)" if model.inflated and method != model.methods[0] else text


def titles(names: Iterable[str]) -> dict[str, str]:
    """A title for each name; the name itself where two would share one."""
    found = {name: title(name) for name in names}
    taken = list(found.values())
    return {name: text if taken.count(text) == 1 else name for name, text in found.items()}
