"""The covariates and the exposure of every pair that has them all."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from zicore._types import Bools, Floats, Ints
from zicore._words import counted
from zicore.errors import LimitError, ZicoreError
from zicore.models.covariates.exposure import (
    TOGETHER,
    counts_parts,
    exposure_of,
    in_force,
    on_never_together,
    parts_shared,
)
from zicore.models.covariates.expressions import Values, first_word, values_of
from zicore.models.pairs import PairValues
from zicore.models.terms import Covariate, Offset
from zicore.network import Network, leaving_out, require_network

MOST_PAIRS = 4_100_000
"""The size limit of models with covariates or exposure, which visit every pair."""
MOST_LEVELS = 25
_MOST_VALUES = 125_000_000  # pairs × columns, which is a gigabyte


@dataclass(frozen=True, eq=False)
class Design:
    network: Network
    """With the pairs that lack a value unobserved, so that all its models share their pairs."""
    table: PairValues | None = None
    covariates: tuple[Covariate, ...] = ()
    exposure: Offset | None = None
    notes: tuple[str, ...] = ()


def design_of(
    network: Network, covariates: Iterable[str] | None, exposure: str | None, or_parts: bool = False
) -> Design:
    """With `or_parts`, a network in parts that is given no exposure takes "together"."""
    require_network(network)
    given = [covariates] if isinstance(covariates, str) else list(covariates or ())
    if not all(isinstance(name, str) for name in (*given, "" if exposure is None else exposure)):
        raise ZicoreError(
            'Give covariates and exposure by name, such as "same(class)". For values of your own, '
            "add them to the network with with_pair_table(frame), and name their column."
        )
    by_default = or_parts and not exposure and len(network.parts) > 1
    exposure = TOGETHER if by_default else in_force(network, exposure)
    if not (given or exposure):
        return Design(network)
    if network.space.possible > MOST_PAIRS:
        raise LimitError(
            f"Covariates and exposure take at most {MOST_PAIRS:,} pairs, and this network has "
            f"{network.space.possible:,}. Use a part of it, or no covariates and exposure='none'."
        )
    pairs = network.space.all_pairs()
    count = network.counts_of(*pairs)
    kept, notes = np.ones(len(count), bool), list[str]()
    if exposure:
        if by_default or counts_parts(network, exposure):
            watched = parts_shared(network, pairs)
            notes = [on_never_together(network, watched, count)]
        else:
            watched, notes = exposure_of(network, exposure, pairs, count)
        _check_known_for_zeros(exposure, ~np.isnan(watched), count)
        kept = watched > 0
    found = {name: values_of(network, name, pairs) for name in given}
    watched_pairs = kept
    for name, one in found.items():
        known = ~np.isnan(one.values)
        notes += _on_missing(name, known[watched_pairs], count[watched_pairs])
        kept = kept & known
    if not count[kept].any():
        raise ZicoreError("No link has a value for all of these covariates. Use fewer of them.")

    terms, columns = list[Covariate](), []
    for name, one in found.items():
        for term, column in _columns(name, Values(one.values[kept], one.levels), len(terms)):
            terms.append(term)
            columns.append(column)
            if len(column) * len(columns) > _MOST_VALUES:
                raise LimitError(
                    f"{len(column):,} pairs leave room for {len(columns) - 1} covariates or "
                    "categories. Use fewer."
                )
    offset = None
    if exposure:
        offset = Offset(exposure, len(columns), float(np.log(watched[kept].mean())))
        columns.append(np.log(watched[kept]))
    table = PairValues(network.space.key(*pairs)[kept], np.column_stack(columns))
    rest = network if kept.all() else leaving_out(network, pairs[0][~kept], pairs[1][~kept])
    return Design(rest, table, tuple(terms), offset, tuple(notes))


def _check_known_for_zeros(name: str, known: Bools, count: Ints) -> None:
    if not known.any():
        raise ZicoreError(f"{name} has no value for any pair. Fill it in, or leave it out.")
    if not count.all() and count[known].all():
        raise ZicoreError(
            f"{name} is known only for linked pairs, so it cannot say why the others are empty, "
            "and leaving those out would bias every effect. Give it for all pairs, in a table of "
            "pairs or from node attributes."
        )


def _on_missing(name: str, known: Bools, count: Ints) -> list[str]:
    if known.all():
        return []
    _check_known_for_zeros(name, known, count)
    lost = count[~known]
    note = (
        f"{name} is missing for {len(lost):,} of {len(count):,} pairs, with "
        f"{counted(int(np.count_nonzero(lost)), 'link')} among them. Those pairs are left out."
    )
    if not count.all() and known[count == 0].mean() < known[count > 0].mean() / 2:
        note += (
            " It is known mostly for linked pairs, so the pairs that are left are a biased part."
        )
    return [note]


def _columns(name: str, found: Values, first: int) -> Iterable[tuple[Covariate, Floats]]:
    """One column for numbers. For text, one for each category but the commonest."""
    values, levels = found
    if np.isinf(values).any():
        raise ZicoreError(f"{name} is infinite for some pairs. Leave those values empty.")
    if not levels:
        binary = bool(np.isin(values, (0, 1)).all())
        centre, scale = (0.0, 1.0) if binary else (values.mean(), values.std() or 1.0)
        yield Covariate(name, first, float(scale), binary), (values - centre) / scale
        return
    sizes = np.bincount(values.astype(int))
    if (present := np.count_nonzero(sizes)) > MOST_LEVELS:
        raise ZicoreError(
            f"{name} holds text, such as {first_word(levels)!r}, and would make {present:,} "
            f"categories; the limit is {MOST_LEVELS}. Correct it if it should be numbers, or "
            "join its rarer categories."
        )
    baseline = sizes.argmax()
    others = [level for level in np.flatnonzero(sizes) if level != baseline or present == 1]
    for column, level in enumerate(others, first):
        term = Covariate(name, column, 1.0, True, levels[level], levels[baseline])
        yield term, (values == level) * 1.0
