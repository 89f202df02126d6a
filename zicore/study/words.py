"""A study in words: one line, a table of settings, and a methods paragraph."""

import math
import platform
import re
from collections.abc import Collection
from importlib.metadata import version

from zicore._version import __version__
from zicore._words import counted, listing
from zicore.datasets import CATALOGUE
from zicore.datasets.catalogue import recognise
from zicore.models.blocks.choice import SEARCHES
from zicore.models.blocks.partition import Blocks
from zicore.models.covariates.exposure import counts_parts, in_force
from zicore.network import Network, seconds_of, shown_time
from zicore.study.code import arguments
from zicore.study.settings import File, Settings, Subject, Window

_LIBRARIES = {"numpy": "NumPy", "scipy": "SciPy", "igraph": "igraph"}
_IN_THE_LINE = ("directed", "loops", "where", "project", "by", "two_mode", "unit", "zone")


def title(study: Subject) -> str:
    settings = study.settings
    if settings.dataset is not None:
        return f"{CATALOGUE[settings.dataset].title} ({settings.dataset})"
    return settings.inputs().name if settings.files else study.whole.name


def file_stem(network: Network) -> str:
    """The network's name, as any system takes it at the start of a file's name."""
    stem = re.sub(r"(\.[A-Za-z]\w{0,6}){1,2}$", "", network.name)
    return re.sub(r"[^\w-]+", "-", stem).strip("-")[:60] or "network"


def published_code(settings: Settings, whole: Network) -> str | None:
    """The catalogue's code: of the dataset itself, or of the published file that was given."""
    if settings.files and whole.name in CATALOGUE:
        return whole.name
    return settings.dataset or (recognise(settings.files[0].data) if settings.files else None)


def credit(settings: Settings, whole: Network) -> str:
    code = published_code(settings, whole)
    return CATALOGUE[code].attribution if code else ""


def bounds(whole: Network, window: Window | None) -> tuple[float, float]:
    """A window in the seconds of a network with times. An open end is infinite."""
    start, end = window or (None, None)
    return seconds_of(whole, start), seconds_of(whole, end, end=True)


def window_seconds(settings: Settings, whole: Network) -> tuple[float, float]:
    """The same, with the first or the last time for an open end."""
    (low, high), (first, last) = bounds(whole, settings.window), whole.time_span or (0, 0)
    return low if math.isfinite(low) else first, high if math.isfinite(high) else last


def projected_side(study: Subject) -> str | None:
    """The title of the side that the network is projected on, if it is."""
    side, whole = study.settings.reading.project, study.whole
    if side is None or whole.sides is None:
        return side
    return next(one.title for one in whole.sides if study.network.names[0] in one)


def window_text(settings: Settings, whole: Network) -> tuple[str, str]:
    """The window's bounds as the log writes its times."""
    if whole.time_span is None:  # a saved projection keeps no times
        first, last = settings.window or (None, None)
        return str("the start" if first is None else first), str(
            "the end" if last is None else last
        )
    start, end = window_seconds(settings, whole)
    return shown_time(whole, start), shown_time(whole, end, end=True)


def choices(study: Subject) -> dict[str, str]:
    """Each choice that is in force, in a few words."""
    settings, whole, network = study.settings, study.whole, study.network
    options, side = settings.reading, projected_side(study)
    kept = (f"{column} is {' or '.join(values)}" for column, values in options.where)
    phrases = {
        "direction": network.space.kind + (", with loops" if network.with_loops else ""),
        "window": settings.window and "window {} to {}".format(*window_text(settings, whole)),
        "filter": options.where and f"rows where {' and '.join(kept)}",
        "unit": options.unit and f"unit {options.unit:g}",
        "zone": options.zone and f"zone {options.zone}",
        "projection": side and f"projected on {side}",
        "parts": network.division and f"parts by {network.division.by}",
        "blocks": _blocks(settings),
        "covariates": settings.covariates and f"covariates {', '.join(settings.covariates)}",
        "exposure": settings.exposure and f"exposure {settings.exposure}",
        "seed": settings.seed and f"seed {settings.seed}",
    }
    return {name: str(phrase) for name, phrase in phrases.items() if phrase}


def line(study: Subject, unused: Collection[str] = (), name: str = "") -> str:
    """The network under its title or `name`, and the choices that are not `unused`."""
    said = [words for key, words in choices(study).items() if key not in unused]
    size = f"{counted(study.network.nodes, 'node')}, {counted(study.network.edges, 'edge')}"
    return " · ".join([name or title(study), size, *said])


def table(study: Subject, unused: Collection[str]) -> dict[str, str]:
    """Every setting under its title, for a report."""
    settings = study.settings
    reading = {k: v for k, v in settings.reading.given().items() if k not in _IN_THE_LINE}
    rows = {
        "Source": title(study),
        "Read with": arguments(reading),
        "Table of nodes": settings.attributes.name if settings.attributes else "",
        "Table of pairs": settings.pair_table.name if settings.pair_table else "",
    }
    for name, phrase in choices(study).items():
        if name not in unused:
            rows[name.capitalize()] = phrase.removeprefix(f"{name} ")
    rows |= {"Seed": str(settings.seed), "Version": f"zicore {__version__}"}
    return {name: value for name, value in rows.items() if value}


def methods(study: Subject, done: str = "") -> str:
    """`done` says which analyses were run."""
    settings, network = study.settings, study.network
    said, code = choices(study), published_code(settings, study.whole)
    source = f"the dataset {CATALOGUE[code].title}" if code else title(study)
    kind = network.space.kind
    sentences = [
        f"We analysed {source} as {'an' if kind == 'undirected' else 'a'} {kind} network of "
        f"{counted(network.nodes, 'node')}, with {counted(network.edges, 'interaction')} on "
        f"{network.links:,} of its {counted(network.pairs, 'pair')}."
    ]
    if code:
        sentences.append(f"The data are from {CATALOGUE[code].credit}.")
    if network.with_loops or network.loops:
        sentences.append(f"Loops were {'kept' if network.with_loops else 'left out'}.")
    if "filter" in said:
        sentences.append(f"We kept the {said['filter']}.")
    if "window" in said:
        sentences.append(f"We kept the interactions in the {said['window']}.")
    if "projection" in said:
        sentences.append(f"The two-mode data were {said['projection']}.")
    if "parts" in said:
        sentences.append(f"The data were divided into {len(network.parts):,} {said['parts']}.")
    sentences.append(_on_blocks(settings, study.blocks))
    sentences.append(
        "We fitted multi-edge models with and without zero-inflation (Casiraghi and Andres, 2025)."
    )
    if settings.covariates:
        noun = "covariates" if settings.covariates[1:] else "covariate"
        sentences.append(f"Each block model had the {noun} {listing(settings.covariates)}.")
    if counts_parts(network, settings.exposure):
        sentences.append(
            "Each pair's rate was scaled by the number of parts that held both of its nodes, and "
            "pairs that no part held were treated as unobserved."
        )
    elif in_force(network, settings.exposure):
        sentences.append(f"Each pair's rate was scaled by the {said['exposure']}.")
    sentences += [done] if done else []
    libraries = ", ".join(f"{name} {version(package)}" for package, name in _LIBRARIES.items())
    sentences.append(
        f"We used zicore {__version__} (Python {platform.python_version()}, {libraries}) with the "
        f"seed {settings.seed}."
    )
    return " ".join(sentences)


def _blocks(settings: Settings) -> str:
    blocks = settings.blocks
    if blocks == "leiden":
        usual = settings.resolution == Settings.resolution
        return "Leiden blocks" + ("" if usual else f" at resolution {settings.resolution:g}")
    if blocks in SEARCHES:
        return "blocks by likelihood"
    if isinstance(blocks, str | File):
        return f"blocks from {blocks if isinstance(blocks, str) else blocks.name}"
    return "blocks as given"


def _on_blocks(settings: Settings, blocks: Blocks) -> str:
    count = counted(blocks.count, "block")
    if blocks.search is None:
        origin = _blocks(settings).removeprefix("blocks ")
        return f"The nodes were put into {count}, {origin}."
    if blocks.search.method == "likelihood":
        return f"A search by the likelihood of a zero-inflated block model found {count}."
    return (
        f"The Leiden algorithm (Traag et al., 2019) at resolution {blocks.search.resolution:g} "
        f"found {count}, with a weighted modularity of {blocks.modularity:.3f}."
    )
