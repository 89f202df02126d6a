"""The commands on several networks: `compare --each` and `reproduce`."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from zicore._words import records
from zicore.analyses.many.answer import present
from zicore.analyses.many.comparing import compare_many
from zicore.analyses.paper import reproduction
from zicore.analyses.paper.claims import claims
from zicore.analyses.paper.printed import CODES
from zicore.analyses.paper.results import PaperSettings, paper_results
from zicore.cli.commands import figure_files
from zicore.cli.inputs import check_out_flag, download, sources, study_of
from zicore.cli.terminal import progress_bar, say, show
from zicore.cli.workers import workers
from zicore.datasets.store import at_hand
from zicore.errors import ZicoreError
from zicore.models.family import model_names
from zicore.output.images import check_ready
from zicore.output.outline import Outline

_PAPER_SETTINGS = ("seed", "resolution", "directed", "loops")


def each(flags: Namespace) -> None:
    """A folder stands for the files in it. A network goes by its file's name, if that is unique."""
    check_out_flag(flags, ())
    paths = [
        path
        for one in map(Path, sources(flags))
        for path in (sorted(one.glob("[!.]*")) if one.is_dir() else [one])
    ]
    names, studies, unread = [path.name for path in paths], {}, {}
    for path in paths:
        name = path.name if names.count(path.name) == 1 else str(path)
        say([f"Reading {name}."])
        try:
            studies[name] = study_of(flags, [str(path)])
        except (ZicoreError, OSError) as error:
            unread[name] = str(error)
    if not studies:
        raise ZicoreError(" ".join(["No network could be read.", *unread.values()]))
    given = {
        key: value
        for key, value in vars(flags).items()
        if key in ("models", "realisations", "seconds", "measures")
    }
    with workers(flags) as (executor, _), progress_bar("Comparing") as progress:
        result = compare_many(studies, executor=executor, progress=progress, **given)
    result = replace(result, failed=unread | result.failed)
    show(flags.json, result.to_dict(), result)
    if not result.comparisons:
        raise ZicoreError("No network could be compared.")
    figure_files(flags, Outline.of(present, result))


def reproduce(flags: Namespace) -> None:
    if "figures" in flags:
        check_ready(flags.figures)
    codes = model_names(flags.datasets or CODES)
    download(codes if flags.download else [])
    if not flags.datasets and (missing := [code for code in codes if not at_hand(code)]):
        say(
            [f"Left out {', '.join(missing)}, which are not at hand. Add --download to fetch them."]
        )
        codes = [code for code in codes if code not in missing]
    Path(flags.out).mkdir(parents=True, exist_ok=True)
    given = {name: getattr(flags, name) for name in _PAPER_SETTINGS if name in flags}
    settings = PaperSettings(
        flags.realisations, flags.kurtosis_realisations or flags.realisations, **given
    )
    with workers(flags) as (executor, _), progress_bar("Reproducing") as progress:
        results = paper_results(tuple(codes), settings, executor, progress=progress)
    outline = Outline.of(reproduction.present, results)
    reproduction.write_reproduction(outline, Path(flags.out))
    figure_files(flags, outline)
    say([f"Wrote {Path(flags.out) / 'index.html'}, and each table and figure's numbers as CSV."])
    table = claims(results).set_axis(["claim", "result", "not_on"], axis=1)
    lines = table["claim"] + ": " + table["result"]
    show(flags.json, {"datasets": codes, "claims": records(table)}, "\n".join(lines))
