"""A study's results as one HTML file, which opens offline."""

from collections.abc import Mapping
from concurrent.futures import Executor
from typing import Any

import pandas as pd

from zicore._types import Progress, no_progress, part_of
from zicore.analyses import NAMES, load
from zicore.analyses.caveats import on_pooling
from zicore.analyses.compare.verdicts import METHOD_CREDIT, on_network
from zicore.errors import ZicoreError
from zicore.network.measures.measuring import summary_row
from zicore.output.html import as_page
from zicore.output.outline import Outline
from zicore.output.references import OF_DATASETS, bibtex, cited_in
from zicore.study import words
from zicore.study.asking import Answered, ignored_by, script, task_of, unused
from zicore.study.settings import Subject

MAIN = "compare"
"""The analysis that every report holds."""

_SECONDS = 15  # for the comparison's realisations in a full report, unless it is told how many


def make_report(
    study: Subject,
    full: bool = False,
    choices: Mapping[str, Mapping[str, Any]] = {},
    progress: Progress = no_progress,
    executor: Executor | None = None,
    processes: Executor | None = None,
) -> str:
    """The comparison or, if `full`, every analysis that has a question.

    `choices` holds the options of any analysis, by its name.
    """
    names = [name for name in NAMES if load(name).question] if full else [MAIN]
    answered, reasons = {}, {}
    for done, name in enumerate(names):
        options = dict(choices.get(name, {}))
        if full and name == MAIN and "realisations" not in options:
            options.setdefault("seconds", _SECONDS)
        share = part_of(progress, done / len(names), (done + 1) / len(names))
        try:
            _check_size(name, study)
            task = task_of(study, name, options)
            task = task._replace(progress=share, executor=executor, processes=processes)
            *_, result = load(name).answer.run(task)
            answered[name] = Answered(result, options)
        except ZicoreError as error:
            if name == MAIN:  # the user's own options may be at fault
                raise
            reasons[name] = str(error)
        share(1.0)
    return _full(study, answered, reasons) if full else report_of(study, answered)


def report_of(study: Subject, answered: Mapping[str, Answered]) -> str:
    """The report of the results at hand, such as those of one page."""
    out = Outline()
    _doubts(study, out)
    _sections(study, answered, out)
    _data(study, answered, out)
    out.code(script(study, answered))
    out.legend(METHOD_CREDIT)
    return as_page(out, words.title(study))


def _full(study: Subject, answered: Mapping[str, Answered], reasons: Mapping[str, str]) -> str:
    out = Outline()
    out.legend(words.line(study))
    _doubts(study, out)
    out.section("Summary")
    out.text(on_network(study.network))
    outlines = {
        name: Outline.of(load(name).answer.present, one.result) for name, one in answered.items()
    }
    # What limits the answers comes before them, and only here.
    notes = [note for own in outlines.values() for note in own.said("note")]
    out.doubts(*(note for note in on_pooling(study.network, None) if note in notes))
    told: set[str] = set()
    for name, own in outlines.items():
        out.doubts(*own.said("doubt"))
        asked, untold, why = own.said("lead")[0].partition(" cannot be told: ")
        said = f"{asked} cannot be told either." if why in told else asked + untold + why
        told |= {why} - {""}
        out.answer(load(name).question, said, name)
    for name, reason in reasons.items():
        out.answer(load(name).question, f"This was left out. {reason}")
    _data(study, answered, out)
    _sections(study, answered, out)
    _for_a_paper(study, answered, out)
    out.section("Code")
    out.legend("Run it in the folder that holds any files that it names.")
    out.code(script(study, answered))
    return as_page(out, words.title(study), "A full report")


def _sections(study: Subject, answered: Mapping[str, Answered], out: Outline) -> None:
    for name, (result, _) in answered.items():
        out.section(load(name).question or load(name).purpose, name)
        load(name).answer.present(result, out)
        out.text(unused(study, name))


def _check_size(name: str, study: Subject) -> None:
    network, analysis = study.network, load(name)
    for unit, most in {"pairs": analysis.most_pairs, "links": analysis.most_links}.items():
        if (size := getattr(network, unit)) > most:
            raise ZicoreError(
                f"It is slow on a network of {size:,} {unit}, and a report runs it on up to "
                f"{most:,}. Run it by itself with `zicore {name}`."
            )


def _doubts(study: Subject, out: Outline) -> None:
    out.doubts(*(f"This may be the wrong network: {doubt}" for doubt in study.network.doubts))


def _data(study: Subject, answered: Mapping[str, Answered], out: Outline) -> None:
    settings = words.table(study, ignored_by(answered))
    out.section("How were the data read?")
    out.table("summary", "The network", summary_row(study.network))
    out.notes(*study.network.notes)
    out.table(
        "settings", "The settings", pd.DataFrame(settings.items(), columns=["Setting", "Value"])
    )
    out.legend(words.credit(study.settings, study.whole))


def _for_a_paper(study: Subject, answered: Mapping[str, Answered], out: Outline) -> None:
    """The methods paragraph, and a BibTeX entry for each work that it cites."""
    out.section("Methods")
    done = (load(name).answer.methods(result) for name, (result, _) in answered.items())
    paragraph = words.methods(study, " ".join(filter(None, done)))
    out.text(paragraph)
    dataset = words.published_code(study.settings, study.whole)
    out.section("References, as BibTeX")
    out.code(bibtex([*cited_in(paragraph), *(OF_DATASETS[dataset] if dataset else ())]))
