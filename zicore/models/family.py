"""The models by name, and which of them contains which."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from zicore._choices import METHODS
from zicore.errors import ZicoreError
from zicore.models.laws import HURDLE, INFLATED, LAWS, PLAIN, CountLaw, Poisson, ZeroProcess
from zicore.models.terms import CELL, NODE, Covariate, Offset, Term

STRUCTURES = ("gnp", "sbm", "clcm", "dcsbm")

_MOST_DROPPED_SINGLY = 4  # covariates; each further one doubles the models that a model contains


@dataclass(frozen=True)
class Model:
    """A count law, a zero process, and the terms of log λ and of log q.

    With Poisson counts, zi-gnp is the paper's equation 8 and zi-sbm its equation 13. zi-clcm and
    zi-dcsbm add θ_i θ_j to the rate of each.
    """

    blocks: bool = False
    """Whether the cells are the block pairs of a partition, or all pairs are one cell."""
    rate_terms: tuple[Term, ...] = (CELL,)
    law: type[CountLaw] = Poisson
    zeros: ZeroProcess = PLAIN
    q_terms: tuple[Term, ...] = ()

    @property
    def name(self) -> str:
        prefix = (self.zeros.prefix + self.law.prefix).rstrip("-")
        structure = STRUCTURES[self.blocks + 2 * self.degrees]
        return "-".join(filter(None, (prefix, structure, "node" if self.node else "")))

    @property
    def degrees(self) -> bool:
        """Whether each node has a θ."""
        return NODE in self.rate_terms

    @property
    def node(self) -> bool:
        """Whether each node has a q."""
        return NODE in self.q_terms

    @property
    def by_node(self) -> bool:
        return self.degrees or self.node

    @property
    def inflated(self) -> bool:
        return self.zeros == INFLATED

    @property
    def hurdle(self) -> bool:
        return self.zeros == HURDLE

    @property
    def dispersed(self) -> bool:
        """Whether the law has a shape to fit."""
        return self.law.limit is not None

    @property
    def structure(self) -> Model:
        """The plain Poisson model of the same structure."""
        return Model(self.blocks, self.rate_terms)

    @property
    def methods(self) -> tuple[str, ...]:
        """The estimators that apply, the default first."""
        papers = self.law is Poisson and not self.hurdle and self.separates
        return METHODS if papers else ("mle",)

    @property
    def separates(self) -> bool:
        """False for a model with covariates or exposure, whose pairs must all be listed."""
        return all(term.separates for term in (*self.rate_terms, *self.q_terms))

    @property
    def logit(self) -> bool:
        """Whether the terms of q add up to its logit, as they do with covariates."""
        return not all(term.separates for term in self.q_terms)

    @property
    def covariates(self) -> list[str]:
        terms = (*self.rate_terms, *self.q_terms)
        return list(dict.fromkeys(term.name for term in terms if isinstance(term, Covariate)))

    def with_terms(self, covariates: tuple[Covariate, ...], exposure: Offset | None) -> Model:
        """Covariates act on the rate and on any q, and exposure on the rate."""
        rate = (*self.rate_terms, *covariates, *filter(None, [exposure]))
        return replace(self, rate_terms=rate, q_terms=self.q_terms and self.q_terms + covariates)

    def without(self, names: Iterable[str]) -> Model:
        """The same model less these covariates."""
        terms, names = (*self.rate_terms, *self.q_terms), set(names)
        gone = [term for term in terms if isinstance(term, Covariate) and term.name in names]
        rate, q = _less(self.rate_terms, *gone), _less(self.q_terms, *gone)
        return replace(self, rate_terms=rate, q_terms=q)

    def with_degrees(self) -> Model:
        return self if self.degrees else replace(self, rate_terms=(NODE, *self.rate_terms))

    def with_zeros(self, zeros: ZeroProcess) -> Model:
        covariates = [term for term in self.rate_terms if isinstance(term, Covariate)]
        return replace(self, zeros=zeros, q_terms=() if zeros == PLAIN else (CELL, *covariates))

    def contained(self) -> list[Model]:
        """The models that are this one with a single part switched off, zero process first."""
        simpler = []
        if self.node:
            simpler.append(replace(self, q_terms=_less(self.q_terms, NODE)))
        elif self.inflated:
            simpler.append(self.with_zeros(PLAIN))
        if self.law.limit is not None:
            simpler.append(replace(self, law=self.law.limit))
        if self.blocks:
            simpler.append(replace(self, blocks=False))
        if self.degrees:
            simpler.append(replace(self, rate_terms=_less(self.rate_terms, NODE)))
        if len(names := self.covariates) > _MOST_DROPPED_SINGLY:
            return [*simpler, self.without(names)]
        return simpler + [self.without([name]) for name in names]


@dataclass(frozen=True)
class Latent:
    """The one model outside the family, which `models/latent/` fits."""

    name: str = "latent"
    methods: tuple[str, ...] = ("variational",)
    blocks: bool = False


LATENT = Latent()


def _less(terms: tuple[Term, ...], *dropped: Term) -> tuple[Term, ...]:
    return tuple(term for term in terms if term not in dropped)


def models_of(laws: Mapping[type[CountLaw], Iterable[ZeroProcess]]) -> dict[str, Model]:
    """Each law in each of its zero processes and in every structure, by name."""
    models = []
    for law, processes in laws.items():
        for zeros in processes:
            plain = [Model(blocks, law=law).with_zeros(zeros) for blocks in (False, True)]
            own = plain + [model.with_degrees() for model in plain]
            models += own
            if zeros == INFLATED:
                models += [replace(model, q_terms=(NODE, CELL)) for model in own]
    return {model.name: model for model in models}


MODELS = models_of(LAWS)


def parse_model(name: str, method: str | None = None) -> tuple[Model | Latent, str]:
    """The model and estimator that a name such as "zi-dcsbm" or "zi-dcsbm:mle" stands for."""
    base, _, named = str(name).strip().lower().partition(":")
    model = LATENT if base == LATENT.name else MODELS.get(base)
    if model is None:
        raise ZicoreError(
            f"There is no model {name!r}. A name is gnp, sbm, clcm or dcsbm, with zi-, hurdle-, "
            "nb- or zinb- before it if you like; zi- and zinb- models may end in -node. There is "
            "also latent."
        )
    if named and method and named != method:
        raise ZicoreError(f"The name {name!r} and the method {method!r} disagree. Give only one.")
    chosen = named or method or model.methods[0]
    if chosen not in model.methods:
        raise ZicoreError(f"{base} has no method {chosen!r}. Use {' or '.join(model.methods)}.")
    return model, chosen


def model_names(models: Iterable[str]) -> list[str]:
    """The names in a list, or in one string with commas."""
    names = models.split(",") if isinstance(models, str) else models
    return list(dict.fromkeys(str(name).strip() for name in names if str(name).strip()))


def title(name: str, method: str | None = None) -> str:
    """A model's name as the paper writes it: zi-DCSBM, or zi-DCSBM (MLE) where that is a choice."""
    model, _ = parse_model(name)
    if isinstance(model, Latent):
        return "Latent"
    structure = model.structure.name
    text = model.name.replace(structure, "G(N,p)" if structure == "gnp" else structure.upper())
    return f"{text} (MLE)" if ":" in name_to_type(name, method) else text


def name_to_type(name: str, method: str | None = None) -> str:
    """The shortest name under which `fit` and `compare` give this model by this estimator."""
    model, method = parse_model(name, method)
    # Without a q, the two estimators are the same.
    differs = isinstance(model, Model) and model.inflated and method != model.methods[0]
    return f"{model.name}:{method}" if differs else model.name


def titles(names: Iterable[str]) -> dict[str, str]:
    """A title for each name; the name itself where two would share one."""
    found = {name: title(name) for name in names}
    taken = list(found.values())
    return {name: text if taken.count(text) == 1 else name for name, text in found.items()}
