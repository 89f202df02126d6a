"""The effects of covariates, with errors from a jackknife over nodes.

The likelihood's own errors take pairs as independent and the law as right. On real networks they
call a random label significant nine times in ten. Leaving out each node in turn needs neither.
"""

from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy import special

from zicore._arrays import total
from zicore._checks import share
from zicore._seeds import generator
from zicore._types import Floats, Ints, Progress
from zicore._workers import batches, in_order, one_blas_thread
from zicore.models.block_model import BlockModel
from zicore.models.covariates.overlap import residual
from zicore.models.estimation.climb import climb
from zicore.models.estimation.estimator import Estimator
from zicore.models.estimation.likelihood import Likelihood, Part, Point
from zicore.models.estimation.starts import embedded
from zicore.models.laws import PLAIN
from zicore.models.terms import Covariate, Term

_PARTS = {"rate": "rate", "q": "meet"}
_TOO_LITTLE = "it takes more evidence to estimate than these data hold"
_SURELY = 1e-5
_NUMBERS = ["estimate", "error", "low", "high", "p_value"]
_PAIRS_IN_ALL_REFITS = 20_000_000  # past this, nodes are left out in groups
_FEWEST_GROUPS = 20
_LEAST_INFORMATION = 0.01  # so the likelihood's own error is ten times the covariate's spread
_ENOUGH = 0.3  # a refit ends with the Newton step that promises less than this


@dataclass(frozen=True)
class Evidence:
    """What the pairs say about one effect, before any refit."""

    obstacle: str = ""
    """Why it cannot be told, if it cannot."""
    least_error: float = 0.0
    nodes: float = 0.0
    """How many nodes of equal weight the evidence amounts to."""


def effects(
    fit: BlockModel, level: float, executor: Executor | None, progress: Progress
) -> pd.DataFrame:
    """The table of `Fit.effects`."""
    level = share(level, "level", 0.95)
    rows = _estimated(fit, level, executor, progress) if fit.model.covariates else {}
    progress(1.0)
    table = pd.DataFrame(
        [
            {"covariate": term.name, "level": term.level, "part": name}
            | rows.get((term, name), {"note": fit.left_out.get((term, name))})
            for name in list(_PARTS.values())[: 1 + bool(fit.model.q_terms)]
            for term in fit.covariates
        ],
        columns=["covariate", "level", "part", *_NUMBERS, "note"],
    )
    table["note"] = [note and f"It cannot be told: {note}." for note in table["note"]]
    return table.astype(dict.fromkeys(_NUMBERS, "Float64"))


def _estimated(
    fit: BlockModel, level: float, executor: Executor | None, progress: Progress
) -> dict[tuple[Term, str], dict[str, object]]:
    """A row for each covariate that is in the model, by its term and part."""
    # A law whose shape has gone to 0 has become a simpler one.
    model = replace(fit.model, law=type(fit.parameters.law))
    fit = replace(fit, model=model, parameters=embedded(model, fit.pairs, fit.parameters))
    likelihood = Likelihood(model, fit.layout)
    parts = [part for part in likelihood.parts if isinstance(part.term, Covariate)]
    unsure = model.logit and not _plainly_inflated(fit)
    with one_blas_thread():
        vector, point = likelihood.vector(fit.parameters), likelihood.at(fit.parameters)
        evidence = [
            Evidence(_TOO_LITTLE)
            if unsure and part.variable == "q"
            else _evidence(likelihood, point, part)
            for part in parts
        ]
    told = any(not one.obstacle for one in evidence)
    refits = _jackknife(fit, executor, progress) if told else np.zeros((0, len(vector)))

    rows: dict[tuple[Term, str], dict[str, object]] = {}
    for part, one in zip(parts, evidence, strict=True):
        row = rows[part.term, _PARTS[part.variable]] = {"note": one.obstacle}
        if not one.obstacle and isinstance(part.term, Covariate):
            place = part.place.start
            row |= _numbers(vector[place], refits[:, place], one, level, part.term.scale)
    return rows


def _numbers(
    estimate: float, refits: Floats, evidence: Evidence, level: float, scale: float
) -> dict[str, object]:
    groups = len(refits)
    error = max(float(np.sqrt((groups - 1) * refits.var())), evidence.least_error)
    freedom = max(min(evidence.nodes, groups) - 1, 1.0)
    reach = special.stdtrit(freedom, (1 + level) / 2) * error
    scaled = np.array([estimate, error, estimate - reach, estimate + reach]) / scale
    p_value = 2 * special.stdtr(freedom, -abs(estimate) / error)
    return dict(zip(_NUMBERS, [*scaled, p_value], strict=True))


def _plainly_inflated(fit: BlockModel) -> bool:
    """Whether q is surely below 1.

    At q = 1 a covariate has nothing to act on, and the fit lets it pick out a few chance zeros.
    No error allows for that search, and one such effect in eight would be called significant.
    """
    if fit.model.hurdle:
        return bool((fit.pairs.cell_links < fit.pairs.cell_pairs).any())
    plain = Estimator(fit.layout).estimate(fit.model.with_zeros(PLAIN), "mle")
    spent = sum(term.parameters(fit.pairs) for term in fit.model.q_terms)
    gain = max(2 * (fit.log_likelihood - plain.log_likelihood), 0.0)
    return bool(special.chdtrc(spent, gain) < _SURELY)


def _evidence(likelihood: Likelihood, point: Point, part: Part) -> Evidence:
    assert isinstance(part.term, Covariate)
    pairs, listed = likelihood.pairs, likelihood.listed
    weight = np.abs(point.listed.by.get((part.variable, part.variable), 0 * listed.weight))
    others = [o.term for o in likelihood.parts if o.variable == part.variable and o is not part]
    # The floor keeps pairs that the fit is sure of from leaving the least squares unbounded.
    information = weight * residual(part.term, others, pairs, listed, weight + 1e-12) ** 2
    if information.sum() < _LEAST_INFORMATION:
        return Evidence("it separates the pairs perfectly, so the ratio has no finite size")
    ends = listed.first, listed.second - pairs.shift
    values = part.term.of(np.ones(1), listed)
    unusual = (values != np.median(values)) * 1.0
    by_node, touched = (
        sum(total(end, one, pairs.nodes) for end in ends) / one.sum()
        for one in (information, unusual)
    )
    if np.max(touched) >= 1 or np.max(by_node) > 0.95:
        return Evidence("it rests on the pairs of a single node")
    return Evidence("", float(information.sum() ** -0.5), 4 / float(np.square(by_node).sum()))


def _jackknife(fit: BlockModel, executor: Executor | None, progress: Progress) -> Floats:
    """The likelihood's vector, fitted again without each node or group of nodes."""
    pairs, listed = fit.pairs, fit.layout.tiles(fit.model).listed
    order = fit.layout.network.order
    nodes = order[np.isin(order, [listed.first, listed.second - pairs.shift])]
    groups = min(len(nodes), max(_PAIRS_IN_ALL_REFITS // len(listed), _FEWEST_GROUPS))
    group = np.full(pairs.nodes, -1)
    group[nodes] = generator(0).permutation(len(nodes)) % groups
    rows: list[Floats] = []
    for batch in in_order(partial(_refits, fit, group), batches(groups, 10), executor):
        rows += batch
        progress(len(rows) / groups)
    return np.array(rows)


def _refits(fit: BlockModel, group: Ints, some: range) -> list[Floats]:
    likelihood = Likelihood(fit.model, fit.layout, restraint=fit.restraint)
    listed, vectors = likelihood.listed, []
    first, second = group[listed.first], group[listed.second - fit.pairs.shift]
    with one_blas_thread():
        likelihood.hessian(likelihood.at(fit.parameters))  # its tables then serve every copy
        for gone in some:
            rest = likelihood.only((first != gone) & (second != gone))
            found = climb(rest, fit.parameters, enough=_ENOUGH).parameters
            vectors.append(rest.vector(replace(found, law=fit.parameters.law)))
    return vectors
