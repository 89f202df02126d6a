"""Every name that the reference pages show exists, so that a program which follows them works."""

import functools
import inspect
import json
import re
from pathlib import Path

import pytest

import zicore
import zicore.plot
from zicore.cli import main
from zicore.cli.parser import build_parser

DOCS = Path(__file__).parents[1] / "docs"
QUICK = {
    "datasets": "",
    "inspect": "karate",
    "fit": "karate --model nb-gnp --covariate same(club) --intervals",
    "compare": "karate --realisations 3",
    "rank": "karate --models gnp,zi-gnp --criterion held-out",
    "test": "karate --blocks club --replicates 19",
    "scorecard": "karate --models gnp,zi-gnp --realisations 3",
    "explain": "karate --model clcm --covariate same(club)",
    "contrast": "karate lesmis",
    "backbone": "karate --model gnp",
    "sweep": "karate --realisations 2",
    "outbreak": "karate --models gnp --runs 20",
    "reproduce": "--datasets HO --realisations 3 --out .",
}


def rows(page, heading):
    """The cells of each row of the tables whose header starts with `heading`."""
    text = (DOCS / page).read_text(encoding="utf-8")
    tables = re.findall(rf"^\| {heading}.*\n.*\n((?:\|.*\n?)+)", text, re.MULTILINE)
    found = [row.strip("| ").split(" | ") for table in tables for row in table.splitlines()]
    assert found
    return found


def names(cell):
    return re.findall(r"`([A-Za-z_]\w*)(?:\(.*?\))?`", cell)


def members(kind):
    return {*dir(kind), *(name for one in kind.__mro__ for name in inspect.get_annotations(one))}


def test_each_call_takes_the_arguments_shown():
    text = re.sub(r"\[`(\w+)`\]\(.*?\)`", r"`\1", (DOCS / "api.md").read_text(encoding="utf-8"))
    homes = [zicore, *(getattr(zicore, name) for name in zicore.__all__ if name[0].isupper())]
    calls = re.findall(r"`(?:\w+\.)?(\w+)\(([\w, *…]*)\)`", text)
    assert len(calls) > 40
    for name, listed in calls:
        shown = [word for word in listed.split(", ") if word.isidentifier()]
        functions = [getattr(home, name) for home in homes if callable(getattr(home, name, None))]
        taken = [inspect.signature(function).parameters for function in functions]
        assert any({*shown} <= {*parameters} for parameters in taken), name


@pytest.mark.parametrize("kind", ["Network", "Study", "Fit", "Comparison", "Comparisons"])
def test_each_member_exists(kind):
    shown = {name for row in rows("api.md", f"member of `{kind}`") for name in names(row[0])}
    assert shown - members(getattr(zicore, kind)) == set()


def test_each_further_result_has_its_own_members():
    for _, result, own in rows("api.md", r"function \| result"):
        known = members(getattr(zicore, result.strip("`"))) | {"statistic", "p_value", "borderline"}
        assert {*names(own), "verdict", "notes", "to_pandas", "to_dict"} - known == set()


def test_each_figure_exists():
    shown = {name for row in rows("api.md", r"function \| takes") for name in names(row[0])}
    assert shown == set(zicore.plot.__all__)


def test_each_command_has_its_flags():
    commands = build_parser()._subparsers._group_actions[0].choices
    for command, *_, own in rows("commands.md", r"command \| what"):
        flags = set(re.findall(r"`(--?[\w-]+)", own))
        assert flags - set(commands[command.strip("` |")]._option_string_actions) == set()


@pytest.mark.slow
@pytest.mark.parametrize("row", rows("commands.md", r"command \| JSON"), ids=lambda row: row[0])
def test_each_command_prints_its_json_keys(row, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command, keys = row[0].strip("`"), set()
    assert main([command, *QUICK.get(command, "karate").split(), "--json"]) == 0
    json.loads(capsys.readouterr().out, object_hook=functools.partial(_collect, keys))
    assert set(names(row[1])) - keys - {"fit"} == set()


def _collect(keys, record):
    keys.update(record)
    return record
