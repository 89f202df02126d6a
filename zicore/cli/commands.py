"""One function a command. Plotly is imported only where it is used."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from zicore._words import cell, counted, number
from zicore.blocks.partition import Blocks
from zicore.cli.inputs import download, open_blocks, open_source, workers
from zicore.cli.terminal import progress_bar, say, show
from zicore.datasets import CATALOGUE, at_hand
from zicore.diagnostics import comparison, measures, verdicts
from zicore.exports.recipe import Recipe
from zicore.exports.tables import csv_text
from zicore.figures.pictures import pictures_of
from zicore.inference import inflation, ranking, ratios
from zicore.models import fitting
from zicore.models.family import model_names, parse_model
from zicore.models.latent.limits import NO_CRITERIA
from zicore.models.result import Fit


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


def summary(flags: Namespace) -> None:
    network, _ = open_source(flags)
    row = measures.summary_row(network).astype(object).iloc[0]
    lines = [f"  {title:<18}{cell(value):>14}" for title, value in row.items()]
    show(flags.json, measures.summary(network), "\n".join([repr(network), *lines]))


def blocks(flags: Namespace) -> None:
    network, recipe = open_source(flags)
    found, _ = open_blocks(flags, network, recipe)
    say([f"{counted(found.count, 'block')}, with modularity {found.modularity:.4f}."])
    data = {"method": found.method, "blocks": found.count, "modularity": found.modularity}
    show(
        flags.json,
        data | {"membership": dict(found)},
        csv_text(found.to_pandas())[:-1],
        network.doubts,
    )


def fit(flags: Namespace) -> None:
    result = _fitted(flags, flags.method)
    say(verdicts.unconverged({flags.model: result}))
    say([NO_CRITERIA] if result.parameters is None else [])
    say(result.notes if flags.json else ())
    data, text = result.to_dict(), repr(result)
    if result.notes:
        data["notes"] = list(result.notes)
    if flags.covariates:
        with workers(flags) as executor, progress_bar("Leaving out each node") as progress:
            table = result.effects(executor=executor, progress=progress)
        data["effects"] = _records(table)
        text += "\n\n" + "\n".join(ratios.sentences(result, table))
        text += "\n\n" + table.drop(columns="note").astype(object).map(cell).to_string(index=False)
    if flags.intervals:
        with workers(flags, processes=True) as executor, progress_bar("Bootstrap") as progress:
            table = result.intervals(seed=flags.seed, executor=executor, progress=progress)
        data["intervals"] = _records(table.reset_index())
        text += "\n\n" + table.to_string(float_format=number)
    show(flags.json, data, text, result.network.doubts)


def backbone(flags: Namespace) -> None:
    result = _fitted(flags)
    table = result.significant_pairs(flags.level)
    notes = [*result.notes, table.attrs["note"]]
    say(notes)
    data = {"model": result.model, "level": flags.level, "pairs": _records(table), "notes": notes}
    show(flags.json, data, csv_text(table)[:-1], result.network.doubts)


def compare(flags: Namespace) -> None:
    result = _compared(flags)[0]
    say(result.notes if flags.json else ())
    show(flags.json, result.to_dict(), result, result.network.doubts)


def rank(flags: Namespace) -> None:
    network, recipe = open_source(flags)
    found, _ = open_blocks(flags, network, recipe)
    with progress_bar("Fitting") as progress:
        result = ranking.rank(
            network,
            flags.models,
            blocks=found,
            criterion=flags.criterion,
            progress=progress,
            **_shared(flags),
        )
    show(
        flags.json,
        result.to_dict() | {"recommendation": result.recommendation},
        result,
        network.doubts,
    )


def test(flags: Namespace) -> None:
    network, recipe = open_source(flags)
    found, _ = open_blocks(flags, network, recipe)
    with workers(flags, processes=True) as executor, progress_bar("Bootstrap") as progress:
        result = inflation.zero_inflation_test(
            network,
            blocks=found,
            replicates=flags.replicates,
            executor=executor,
            progress=progress,
            **_shared(flags),
        )
    show(flags.json, result.to_dict(), result, network.doubts)


def report(flags: Namespace) -> None:
    from zicore.exports.report import report_html

    result, found, recipe = _compared(flags)
    out = Path(flags.out)
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(report_html(result, pictures_of(result, found), recipe), encoding="utf-8")
    say([*result.notes, f"Wrote {out}."])


def reproduce(flags: Namespace) -> None:
    from zicore.exports.reproduction import write_reproduction
    from zicore.paper.claims import claims
    from zicore.paper.printed import CODES
    from zicore.paper.study import StudySettings, run_study

    codes = model_names(flags.datasets or CODES)
    download(codes if flags.download else [])
    if not flags.datasets and (missing := [code for code in codes if not at_hand(code)]):
        say(
            [f"Left out {', '.join(missing)}, which are not at hand. Add --download to fetch them."]
        )
        codes = [code for code in codes if code not in missing]
    Path(flags.out).mkdir(parents=True, exist_ok=True)
    settings = StudySettings(
        flags.realisations,
        flags.kurtosis_realisations or flags.realisations,
        flags.seed,
        flags.resolution,
        bool(flags.directed),
        flags.loops,
    )
    with workers(flags) as executor, progress_bar("Reproducing") as progress:
        study = run_study(tuple(codes), settings, executor, progress=progress)
    write_reproduction(study, Path(flags.out))
    say([f"Wrote {Path(flags.out) / 'index.html'}, and each table and figure's numbers as CSV."])
    table = claims(study).set_axis(["claim", "result", "not_on"], axis=1)
    lines = table["claim"] + ": " + table["result"]
    show(flags.json, {"datasets": codes, "claims": _records(table)}, "\n".join(lines))


def _fitted(flags: Namespace, method: str | None = None) -> Fit:
    model, _ = parse_model(flags.model, method)
    network, recipe = open_source(flags)
    found = open_blocks(flags, network, recipe)[0] if model.blocks else "leiden"
    with progress_bar("Fitting") as progress:
        return fitting.fit(
            network, flags.model, blocks=found, method=method, progress=progress, **_shared(flags)
        )


def _shared(flags: Namespace) -> dict[str, Any]:
    """The arguments that every function of the engine takes alike."""
    return {"covariates": flags.covariates, "exposure": flags.exposure, "seed": flags.seed}


def _compared(flags: Namespace) -> tuple[comparison.Comparison, Blocks, Recipe]:
    network, recipe = open_source(flags)
    found, recipe = open_blocks(flags, network, recipe)
    with workers(flags) as executor, progress_bar("Drawing realisations") as progress:
        result = comparison.compare(
            network,
            flags.models,
            blocks=found,
            realisations=flags.realisations,
            measures=flags.measures,
            seconds=flags.seconds,
            executor=executor,
            progress=progress,
            **_shared(flags),
        )
    return (
        result,
        found,
        replace(recipe, covariates=tuple(flags.covariates), exposure=flags.exposure),
    )


def _records(table: pd.DataFrame) -> object:
    """Rows for JSON, where infinity is null."""
    cells = table.astype(object).replace(np.inf, np.nan)
    return cells.where(cells.notna(), None).to_dict("records")
