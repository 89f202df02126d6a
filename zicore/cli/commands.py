"""One function a command, and one for all the analyses. Plotly is imported only where used."""

from argparse import Namespace
from dataclasses import replace
from functools import partial
from operator import methodcaller

from zicore._files import write_whole
from zicore._types import Progress
from zicore.analyses import load
from zicore.cli.inputs import check_out_flag, download, own_options, sources, study_of
from zicore.cli.terminal import json_text, progress_bar, say, show
from zicore.cli.workers import workers
from zicore.datasets import CATALOGUE
from zicore.datasets.store import at_hand
from zicore.models.blocks.partition import Blocks
from zicore.network import Network
from zicore.output.images import write_figures
from zicore.output.outline import Outline
from zicore.output.text import as_text
from zicore.study import Study
from zicore.study.asking import task_of, unused
from zicore.study.core import find_blocks
from zicore.study.steps import run_here
from zicore.study.words import line


def analyse(flags: Namespace) -> None:
    name, analysis, out = flags.command, load(flags.command), getattr(flags, "out", "")
    check_out_flag(flags, analysis.endings)
    options, paths = own_options(flags, analysis), sources(flags)
    apart = any(option.name == "others" for option in analysis.options) and "by" not in flags
    studies = [study_of(flags, [path]) for path in paths] if apart else [study_of(flags, paths)]
    with workers(flags) as (executor, processes), progress_bar("Working") as progress:
        task = task_of(studies[0], name, options, partial(_blocks, studies[0], progress))
        task = task._replace(progress=progress, executor=executor, processes=processes)
        if studies[1:]:
            first, *task.options.others = map(_named, studies)
            task = task._replace(network=first)
        *_, result = analysis.answer.run(task)
        as_json = out.lower().endswith(".json")
        as_file = analysis.endings and not as_json and (out or not flags.json)
        data = analysis.answer.file(result, out, progress) if as_file else b""
    outline = Outline.of(analysis.answer.present, result)
    if flags.json or as_json:
        own = getattr(analysis.answer, "data", methodcaller("to_dict"))(result)
        printed = json_text(own, [doubt for study in studies for doubt in study.network.doubts])
    elif as_file:
        printed = "" if out else data.decode("utf-8-sig").removesuffix("\n")
    else:
        printed = as_text(part for part in outline.parts if getattr(part, "kind", "") != "note")
    if flags.json or not out:
        print(printed)
    if flags.json:
        say(outline.said("doubt"))
    say([*outline.said("note"), *{unused(study, name) for study in studies} - {""}])
    figure_files(flags, outline)
    if out:
        write_whole(out, data or printed.encode())
        say([f"Wrote {out}."])


def _blocks(study: Study, progress: Progress) -> Blocks:
    return find_blocks(study, partial(run_here, progress=progress))


def figure_files(flags: Namespace, outline: Outline) -> None:
    if "figures" in flags:
        say(write_figures(outline.parts, flags.figures, getattr(flags, "format", "pdf")))


def _named(study: Study) -> Network:
    """Saved studies go by their own names, since several may come from one file."""
    saved = study.settings.saved
    return replace(study.network, name=saved[0]) if saved else study.network


def report(flags: Namespace) -> None:
    from zicore.study.report import MAIN, make_report

    check_out_flag(flags, (".html", ".htm"))
    study, choices = study_of(flags, sources(flags)), {MAIN: own_options(flags, load(MAIN))}
    with workers(flags) as executors, progress_bar("Working") as progress:
        page = make_report(study, flags.full, choices, progress, *executors)
    write_whole(flags.out, page.encode())
    say([f"Wrote {flags.out}."])


def save(flags: Namespace) -> None:
    check_out_flag(flags, ())
    study = study_of(flags, sources(flags))
    with progress_bar("Finding blocks") as progress:
        _blocks(study, progress)
    study.save(flags.out, flags.with_files)
    say([f"Wrote {flags.out}: {line(study)}."])


def datasets(flags: Namespace) -> None:
    download(list(CATALOGUE) if flags.download == ["all"] else flags.download)
    keys = ("code", "title", "description", "credit", "licence", "url", "bundled")
    rows = [
        {key: getattr(entry, key) for key in keys} | {"at_hand": at_hand(code)}
        for code, entry in CATALOGUE.items()
    ]
    lines = [
        f"{row['code']:<12}{row['title']:<36}{'at hand' if row['at_hand'] else 'to download':<13}"
        f"{row['licence']}"
        for row in rows
    ]
    show(flags.json, {"datasets": rows}, "\n".join(lines))
