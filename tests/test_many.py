"""Many networks at once, against one comparison of each."""

import json
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest

import zicore
from zicore.cli import main


@pytest.fixture(scope="module")
def given():
    study = zicore.Study("karate", blocks="club", seed=4)
    return {"club": study, "nothing": "a text", "mites": zicore.load_dataset("mite")}


def test_each_has_its_own_settings_and_one_that_fails_holds_up_no_other(given):
    result = zicore.compare_many(given, realisations=10)
    club = zicore.compare(given["club"].network, blocks="club", seed=4, realisations=10)
    assert result.comparisons["club"].to_dict() == club.to_dict()
    mites = zicore.compare(given["mites"], realisations=10)
    row = result.to_pandas().loc[("mites", "dcsbm")]
    assert row["clustering"] == mites.captured()["captured"]["clustering", "dcsbm"]
    assert list(result.failed) == ["nothing"]
    assert "of 2 networks" in result.verdict
    assert f"nothing was left out. {result.failed['nothing']}" in repr(result)
    assert zicore.plot.captured(result).layout.yaxis.ticktext == ("club", "mites")


def test_a_keyword_goes_before_a_studys_setting(given):
    result = zicore.compare_many(given, blocks="leiden", seed=1, realisations=0)
    club = result.comparisons["club"]
    assert (club.seed, club.fits["dcsbm"].blocks.method) == (1, "leiden")
    with pytest.raises(zicore.ZicoreError, match="No network has realisations"):
        zicore.plot.captured(result)


def test_a_network_whose_counts_are_in_doubt_counts_for_no_model():
    club = zicore.load_dataset("karate")
    seconds = zicore.Network.from_matrix(20 * club.to_matrix())
    result = zicore.compare_many({"club": club, "seconds": seconds}, realisations=0)
    assert (
        result.verdict
        == "On links, zi-DCSBM is closer for 1 of 2 networks; it cannot be told for 1."
    )
    assert all(note.startswith("seconds: ") for note in result.notes)


def test_the_callers_own_mistakes_are_refused(given):
    for networks, models in ((list(given.values()), "dcsbm"), ({}, "dcsbm"), (given, "dcbsm")):
        with pytest.raises(zicore.ZicoreError):
            zicore.compare_many(networks, models)


@pytest.mark.slow
def test_other_processes_give_the_same_numbers(given):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        apart = zicore.compare_many(given, realisations=5, executor=pool)
    assert apart.to_dict() == zicore.compare_many(given, realisations=5).to_dict()


def test_the_command_takes_a_folder_of_files_and_studies_beside_a_dataset(given, tmp_path, capsys):
    given["club"].save(tmp_path / "club.zicore")
    zicore.load_dataset("lesmis").to_pandas().to_csv(tmp_path / "novel.csv", index=False)
    (tmp_path / "empty.csv").touch()
    assert main(["compare", "--each", str(tmp_path), "mite", "--realisations", "5", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert list(found["comparisons"]) == ["club.zicore", "novel.csv", "mite"]
    assert list(found["failed"]) == ["empty.csv"]
    assert found["comparisons"]["club.zicore"]["seed"] == 4
    assert main(["compare", "--each", str(tmp_path / "empty.csv")]) == 2
