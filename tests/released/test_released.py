"""A program written against 765c3d0 keeps working: names may be added, and none may change."""

import json
from pathlib import Path

import pytest

import zicore
from tests.released import observe

HERE = Path(__file__).parent
SLOW = {"HS12", "LyonSchool", "HO directed with loops", "fit", "test", "reproduce"}


def recorded(name):
    return json.loads((HERE / "record" / f"{name}.json").read_text(encoding="utf-8"))


def each(name, slow=()):
    cases = [
        pytest.param(key, value, id=key, marks=[pytest.mark.slow] if key in slow else [])
        for key, value in recorded(name).items()
    ]
    return pytest.mark.parametrize(("name", "released"), cases)


def test_every_released_call_is_still_accepted():
    now = observe.signatures()
    for name, released in recorded("signatures").items():
        assert name in now
        if released is None:
            continue
        parameters = {one[0]: one for one in now[name]}
        for place, (parameter, kind, default) in enumerate(released):
            if kind.startswith("VAR_"):
                continue
            assert parameter in parameters, f"{name} lost {parameter}"
            if kind != "KEYWORD_ONLY":
                assert now[name][place][:2] == [parameter, kind], f"{name} moved {parameter}"
            if default is not None:
                assert parameters[parameter][2] == default, f"{name} changed {parameter}"
        known = {one[0] for one in released}
        for parameter, kind, default in now[name]:
            optional = default is not None or kind.startswith("VAR_")
            assert parameter in known or optional, f"{name} now needs {parameter}"


def test_results_keep_their_members_and_tables_their_columns():
    now = observe.members()
    for name, released in recorded("members").items():
        assert set(released) <= set(now[name]), name


def test_errors_keep_their_ancestors():
    assert issubclass(zicore.ZicoreError, ValueError)
    assert issubclass(zicore.ReadError, zicore.ZicoreError)
    assert issubclass(zicore.LimitError, zicore.ZicoreError)


@each("flags")
def test_flags(name, released):
    assert set(released) <= set(observe.flags(name))


@each("json_keys", SLOW)
def test_json_keys(name, released):
    assert set(released) <= set(observe.json_keys(name))


@each("exports")
def test_exported_files_open_whole(name, released):
    for ending in (".csv", ".graphml"):
        network = zicore.read_network(HERE / "files" / f"{name}{ending}")
        assert observe.content(network) == released["network"]
        nodes = network.nodes
        assert network.pairs == nodes * (nodes - 1) // (1 if network.directed else 2)
    for ending in ("-blocks.csv", "-nodes.csv"):
        blocks = zicore.read_blocks(HERE / "files" / f"{name}{ending}")
        assert {node: str(block) for node, block in blocks.items()} == released["blocks"]


@each("seeded")
def test_a_seed_gives_the_same_blocks_and_samples(name, released):
    assert observe.seeded(name) == released


@each("likelihoods", SLOW)
def test_the_family_keeps_its_likelihoods(name, released):
    for model, (likelihood, parameters, links) in observe.likelihoods(name).items():
        assert parameters == released[model][1], model
        # A search may end on a higher maximum than it did, with other expectations.
        assert likelihood > released[model][0] - 0.01, model
        if likelihood < released[model][0] + 0.01:
            assert links == pytest.approx(released[model][2], rel=1e-3), model
        else:
            assert model.startswith("zinb") or model.endswith((":mle", "-node")), model


@each("comparison")
def test_comparisons_keep_their_numbers(name, released):
    now = observe.comparison(name)
    assert {key: now[key] for key in released} == pytest.approx(released, rel=1e-5)
