"""From a command's flags to a study. A flag that was not given is absent from them."""

import warnings
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from zicore._files import check_output, expanded, is_file
from zicore.analyses.analysis import Analysis
from zicore.cli.terminal import progress_bar, say, say_doubts
from zicore.datasets.catalogue import dataset_code
from zicore.datasets.store import fetch
from zicore.errors import ZicoreError
from zicore.output.images import check_ready
from zicore.readers import DoubtWarning
from zicore.study import Study
from zicore.study.code import default_of
from zicore.study.saving import is_saved
from zicore.study.settings import READING

_BESIDE_READING = ("attributes", "pair_table", "window", "blocks", "resolution", "seed")
SETTINGS = (*READING, *_BESIDE_READING, "covariates", "exposure")
_APART = "To set networks against each other, use `zicore contrast`."
_KEYWORDS = {"covariate": "covariates", "undirected": "directed", "one-mode": "two_mode"}


def given_settings(flags: Namespace) -> dict[str, Any]:
    """The keywords of `Study` that the flags give."""
    given = {name: getattr(flags, name) for name in SETTINGS if name in flags}
    if "where" in given:
        given["where"] = {}
        for column, values in flags.where:
            given["where"][column] = given["where"].get(column, ()) + values
    for name in dict.fromkeys(getattr(flags, "unset", ())):
        keyword = _KEYWORDS.get(name, name.replace("-", "_"))
        if keyword not in SETTINGS:
            raise ZicoreError(
                f"There is no setting {name!r} to unset. Name it as its flag does, such as "
                "window, loops, covariate or exposure."
            )
        if keyword in given:
            raise ZicoreError(f"{name} is both given and unset. Drop one of the two.")
        given[keyword] = default_of(keyword)
    return given


def sources(flags: Namespace) -> list[str]:
    return [flags.file, *getattr(flags, "more_files", ())]


def check_out_flag(flags: Namespace, endings: Sequence[str]) -> None:
    """Refuse, before any work, an output that cannot or must not be written."""
    if "figures" in flags:
        check_ready(flags.figures)
    elif "format" in flags:
        raise ZicoreError("--format is that of the figures. Add --figures FOLDER.")
    if "out" in flags:
        tables = (vars(flags).get(name) for name in ("attributes", "pair_table", "blocks"))
        check_output(flags.out, [*sources(flags), *filter(None, tables)], endings)


def is_dataset_or_study(source: str) -> bool:
    if not is_file(source):
        return dataset_code(source) is not None
    with expanded(source).open("rb") as stream:
        return is_saved(source, stream.read(100))


def study_of(flags: Namespace, paths: Sequence[str]) -> Study:
    """The study of one source, or of several that are joined. It says how they were read."""
    if paths[1:] and (odd := next(filter(is_dataset_or_study, paths), None)):
        remedy = "Drop --by, or give one source." if flags.command == "contrast" else _APART
        raise ZicoreError(f"{odd} is no plain file, and cannot be joined with others. {remedy}")
    codes = [code for path in paths if (code := dataset_code(path))]
    download(codes if flags.download else [])
    with progress_bar("Reading"), warnings.catch_warnings(action="ignore", category=DoubtWarning):
        study = Study(list(paths) if paths[1:] else paths[0], **given_settings(flags))
    say_doubts(doubts := study.network.doubts)
    say(["`zicore inspect` lists the other readings of this file."] if doubts else [])
    say(study.network.notes)
    if paths[1:] and "by" not in flags:
        say([f"The files were read as one network. {_APART}"])
    if "resolution" in flags and study.settings.blocks != "leiden":
        say(["The resolution plays no part, since these are no Leiden blocks."])
    return study


def own_options(flags: Namespace, analysis: Analysis) -> dict[str, Any]:
    return {one.name: getattr(flags, one.name) for one in analysis.options if one.name in flags}


def download(codes: list[str]) -> None:
    for code in codes:
        with progress_bar(f"Downloading {code}") as progress:
            notes = fetch(code, progress)
        say(notes)
