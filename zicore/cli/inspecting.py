"""The command that shows how a file is read, and how else it could be."""

import shlex
from argparse import Namespace

from zicore.cli.inputs import given_settings, is_dataset_or_study, sources, study_of
from zicore.cli.terminal import progress_bar, say, say_doubts, show
from zicore.errors import ZicoreError
from zicore.readers import Reading, ReadOptions, inspect_files
from zicore.readers.account import Account
from zicore.readers.alternatives import describe
from zicore.readers.opening import opened
from zicore.study.settings import READING


def inspect(flags: Namespace) -> None:
    """List the likeliest readings of a file, with the flags that give each."""
    given, refusal = given_settings(flags), None
    options = ReadOptions.of({name: given[name] for name in READING if name in given})
    readings: tuple[Reading, ...]
    study = study_of(flags, sources(flags)) if is_dataset_or_study(flags.file) else None
    if study is not None and not any(file.data for file in study.settings.files):
        network = study.network
        readings = (Reading(network, describe(network, Account(), options), options),)
    else:
        if study is None:
            files, _ = opened(sources(flags), given.get("attributes"), given.get("pair_table"))
        else:
            files, options = study.settings.inputs(), study.settings.reading
        with progress_bar("Reading"):
            inspection = inspect_files(files, options, always_offer=True)
        readings, refusal = inspection.readings, inspection.error
        if not readings:
            raise ZicoreError(refusal)
        if refusal is None and study is None:
            say_doubts(readings[0].network.doubts)
            say(readings[0].network.notes)
        elif refusal is not None:
            say([f"As it stands, the file is refused. {refusal}"])
    data = {
        "readings": [reading.to_dict() for reading in readings],
        "doubts": [] if refusal else list(readings[0].network.doubts),
        "refusal": refusal,
    }
    lines = [
        f"{rank}. {reading.description}\n   {' '.join(map(_quoted, reading.flags)) or '(no flags)'}"
        for rank, reading in enumerate(readings, 1)
    ]
    show(flags.json, data, "\n".join(lines))


def _quoted(flag: str) -> str:
    """Windows' command prompt knows double quotes only, and other shells take them too."""
    quoted = shlex.quote(flag)
    return quoted if quoted == flag or set(flag) & set('"$`\\!') else f'"{flag}"'
