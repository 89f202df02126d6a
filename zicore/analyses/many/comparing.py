"""Each of several networks against the same models."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd

from zicore._choices import DEFAULT_MODELS
from zicore._types import Progress, no_progress
from zicore._words import counted
from zicore._workers import in_order
from zicore.analyses.compare.comparison import Comparison, closest_on_links, compare, percentages
from zicore.analyses.compare.verdicts import on_many, untold
from zicore.analyses.task import Result
from zicore.errors import ZicoreError
from zicore.models.family import model_names, parse_model
from zicore.network import require_network


@dataclass(frozen=True, eq=False, repr=False)
class Comparisons(Result):
    """What `zicore.compare_many` returns."""

    comparisons: dict[str, Comparison]
    """By the networks' names."""
    failed: dict[str, str]
    """The reason for each network that could not be compared."""

    @property
    def verdict(self) -> str:
        """For how many networks each model is the closer one on links."""
        found = list(self.comparisons.values())
        words = found and on_many(list(map(closest_on_links, found)), found[0].fits, "network")
        total = counted(len(found) + len(self.failed), "network")
        size = f"{len(found)} of {total} could be compared."
        return f"{words} {size}" if words and self.failed else words or size

    @property
    def notes(self) -> tuple[str, ...]:
        """Each network's doubts and notes, after its name."""
        return tuple(
            f"{name}: {note}"
            for name, one in self.comparisons.items()
            for note in filter(None, (*one.network.doubts, untold(one.network), *one.notes))
        )

    def captured(self) -> pd.DataFrame:
        """`Comparison.captured`, by measure, network and model."""
        tables = {
            name: one.captured() for name, one in self.comparisons.items() if one.realisations
        }
        if not tables:
            raise ZicoreError("No network has realisations. Compare with realisations=1000.")
        return pd.concat(tables, names=["network"]).swaplevel(0, 1).astype(float)

    def to_pandas(self) -> pd.DataFrame:
        """By network and model: its size, key numbers, and the percentages captured."""
        tables = {
            name: percentages(one).assign(nodes=one.network.nodes, observed_links=one.network.links)
            for name, one in self.comparisons.items()
        }
        return pd.concat(tables, names=["network"]) if tables else pd.DataFrame()

    def to_dict(self) -> dict[str, Any]:
        """Ready for JSON."""
        return {
            "verdict": self.verdict,
            "comparisons": {name: one.to_dict() for name, one in self.comparisons.items()},
            "failed": self.failed,
            "notes": list(self.notes),
        }


def compare_many(
    networks: Mapping[str, Any],
    models: Iterable[str] = DEFAULT_MODELS,
    *,
    executor: Executor | None = None,
    progress: Progress = no_progress,
    **keywords: Any,
) -> Comparisons:
    """Run `compare` on each of several networks. One that fails holds up no other.

    Parameters
    ----------
    networks : mapping
        A `Network` or a `Study` for each name. A study brings its own blocks, covariates, exposure
        and seed, unless a keyword here gives others.
    models : iterable of str, default ("dcsbm", "zi-dcsbm")
    executor : concurrent.futures.Executor, optional
        Each network is one task for it. By default they run in turn, each on all cores.
    progress : callable, optional
    **keywords
        Those of `compare`, such as `realisations` and `measures`.

    Returns
    -------
    Comparisons
        With the mappings `comparisons` and `failed`. `zicore.plot.captured` draws it.

    Examples
    --------
    >>> import zicore
    >>> networks = {code: zicore.load_dataset(code) for code in ("karate", "lesmis")}
    >>> list(compare_many(networks, realisations=0).comparisons)
    ['karate', 'lesmis']
    """
    if not (isinstance(networks, Mapping) and networks):
        raise ZicoreError('Give a name for each network or study, as in {"ward": network}.')
    names = model_names(models)
    for model in names:
        parse_model(model)  # a wrong name is no fault of a network
    result = Comparisons({}, {})
    work, given = partial(_one, names, keywords), networks.values()
    found = in_order(work, given, executor) if executor else map(work, given)
    for done, (name, one) in enumerate(zip(networks, found, strict=True), 1):
        if isinstance(one, str):
            result.failed[str(name)] = one
        else:
            result.comparisons[str(name)] = one
        progress(done / len(networks))
    return result


def _one(models: Iterable[str], keywords: dict[str, Any], given: Any) -> Comparison | str:
    """The layers below studies do not know their class, and so take what has these members."""
    try:
        if hasattr(given, "network"):
            own = {
                key: getattr(given.settings, key, None)
                for key in ("covariates", "exposure", "seed")
            }
            if "blocks" not in keywords:
                own["blocks"] = given.blocks
            given, keywords = given.network, own | keywords
        return compare(require_network(given).untimed, models, **keywords)
    except (ZicoreError, MemoryError) as error:
        return str(error)
