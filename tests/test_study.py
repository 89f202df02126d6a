"""A study checks itself, keeps what a change does not touch, and can be saved and opened."""

import dataclasses
import io
import json
import pickle
import zipfile
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zicore
from tests.awkward import awkward_frame
from zicore import Study, open_study
from zicore.output.tables import csv_bytes
from zicore.study import saving, steps

FAULTS = Path(__file__).parent / "faults"
SHARED = ("covariates", "exposure", "seed")
MANIFEST = "zicore-study.json"


def write_log(folder):
    """300 calls among 12 people over ten days, and the team of each."""
    random = np.random.default_rng(0)
    first = random.integers(12, size=300)
    second = (first + random.integers(1, 6, size=300)) % 12
    rows = [
        f"2024-03-{1 + row // 30:02d} {8 + row % 30 // 3:02d}:15,p{a},p{b}"
        for row, (a, b) in enumerate(zip(first, second, strict=True))
    ]
    (folder / "calls.csv").write_text("\n".join(["time,from,to", *rows]))
    teams = [f"p{node},{'ABC'[node % 3]}" for node in range(12)]
    (folder / "people.csv").write_text("\n".join(["node,team", *teams]))
    return folder / "calls.csv", folder / "people.csv"


@pytest.fixture
def study(tmp_path):
    log, people = write_log(tmp_path)
    window = "2024-03-02", date(2024, 3, 6)
    return Study(log, attributes=people, directed=True, window=window, blocks="team", seed=3)


def same(one, other):
    assert one.network.digest == other.network.digest
    assert (one.network.names, one.network.notes) == (other.network.names, other.network.notes)
    assert dict(one.blocks) == dict(other.blocks)
    assert (one.blocks.labels, one.blocks.search) == (other.blocks.labels, other.blocks.search)
    assert one.blocks.found_on == other.blocks.found_on
    assert all(getattr(one.settings, n) == getattr(other.settings, n) for n in SHARED)


def test_it_is_the_network_that_the_plain_functions_give(study, tmp_path):
    net = zicore.read_network(
        tmp_path / "calls.csv", directed=True, attributes=tmp_path / "people.csv"
    ).between("2024-03-02", "2024-03-06")
    assert study.network.digest == net.digest
    assert (net.edges, study.blocks.sizes) == (150, (4, 4, 4))
    found = study.replace(blocks="leiden", resolution=2)
    assert dict(found.blocks) == dict(zicore.leiden_blocks(net, resolution=2, seed=3))
    assert found.network is study.network
    with pytest.raises(dataclasses.FrozenInstanceError):
        study.network = net
    same(study, pickle.loads(pickle.dumps(study)))


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        ({"blocks": "role"}, "no attribute 'role'"),
        ({"blocks": "missing.csv"}, "missing.csv"),
        ({"blocks": {"p1": 1}}, "leave out 11"),
        ({"blocks": b"node,block\np1,1"}, "cannot give the blocks"),
        ({"window": ("2030-01-01", "2030-01-02")}, "time window"),
        ({"window": "2024"}, "two times"),
        ({"window": ("soon", "later")}, "soon"),
        ({"window": ("2024-03-02", "")}, "'' is no time"),
        ({"exposure": np.ones(3)}, "by name"),
        ({"time": "none"}, "no times"),
        ({"attributes": None}, "no attribute 'team'"),
        ({"covariates": ["same(class)"]}, "class"),
        ({"exposure": "hours"}, "hours"),
        ({"resolution": 0}, "resolution"),
        ({"seed": -1}, "seed"),
        ({"by": "ward"}, "ward"),
    ],
)
def test_a_choice_that_cannot_be_met_is_named(study, wrong, named):
    with pytest.raises(zicore.ZicoreError, match=named):
        study.replace(**wrong)


def test_an_empty_file_is_named_as_one():
    with pytest.raises(zicore.ReadError, match="no rows"):
        Study(b"")


def test_what_is_no_setting_is_refused():
    with pytest.raises(TypeError, match="no setting 'model'"):
        Study("karate", model="dcsbm")
    with pytest.raises(zicore.ZicoreError, match=r"karate is a dataset.*Drop count"):
        Study("karate", count="rows")
    with pytest.raises(zicore.ZicoreError, match="Drop directed"):
        Study(zicore.load_dataset("karate"), directed=True)
    with pytest.raises(zicore.ZicoreError, match="no file or dataset 'karat'"):
        Study("karat")
    with pytest.raises(zicore.ZicoreError, match="no file or dataset"):
        Study("ash,elm\n" * 1_000)


@pytest.mark.parametrize("side", ["Target", "first", 1])
def test_a_projection_is_the_readers_and_takes_no_needless_reading(side, monkeypatch):
    file = b"p,a\np,b\np,c\nq,a\nq,b\nr,c\nr,d\nr,a"
    read, calls = steps.read_inputs, []
    monkeypatch.setattr(steps, "read_inputs", lambda *given: calls.append(1) or read(*given))
    study = Study(file, project=side)
    assert study.network.digest == zicore.read_network(file, project=side).digest
    pairs = csv_bytes(study.network.to_pandas().assign(km=1))
    assert study.replace(pair_table=pairs).network.names == study.network.names
    assert len(calls) == 1


def test_the_code_keeps_found_blocks_found():
    blocks = zicore.leiden_blocks(zicore.load_dataset("karate"), seed=5)
    made = {"blocks": blocks}
    exec(Study("karate", blocks=blocks).code(), made)
    ranking = zicore.rank(made["net"], ["sbm"], blocks=made["blocks"])
    charge = ranking.to_pandas()["block_charge"].item()
    assert charge == pytest.approx(2 * 34 * np.log(blocks.count))


@pytest.mark.parametrize("missing", [np.nan, pd.NA])
def test_the_code_can_write_a_missing_block(missing):
    study, made = Study("karate", blocks=[missing, *["a"] * 33]), {}
    exec(study.code(), made)
    assert dict(made["blocks"]) == dict(study.blocks)


@pytest.mark.parametrize("source", ["HO", zicore.load_dataset("HO")], ids=["code", "network"])
def test_a_zone_gives_a_dataset_or_a_network_its_days(source):
    day = ("2010-12-07", "2010-12-07")
    start = pd.Timestamp(day[0], tz="Asia/Tokyo").timestamp()
    edges = zicore.load_dataset("HO").between(start, start + 86_399).edges
    study = Study(source, zone="Asia/Tokyo", window=day, blocks="role")
    assert study.network.edges == edges != Study(source, window=day).network.edges
    assert repr(zicore.open_study(study.to_bytes())) == repr(study)


def test_the_window_applies_before_the_projection():
    visits = b"t,person,club\n1,ash,x\n1,elm,x\n2,ash,y\n2,elm,y\n9,ash,z\n9,oak,z\n9,elm,z"
    how = {"source": "person", "target": "club", "time": "t", "project": "person"}
    assert Study(visits, **how).network.edges == 5
    early = Study(visits, **how, window=(0, 5))
    assert early.network.to_pandas().to_numpy().tolist() == [["ash", "elm", 2]]
    assert "window 0 to 5 · projected on person" in repr(early)


STUDIES = {
    "a dataset by day": lambda: Study("HO", by="day", exposure="together", resolution=1.5),
    "a projection": lambda: Study("mite", project="species", seed=np.int64(4)),
    "a network": lambda: Study(zicore.load_dataset("lesmis"), blocks=np.arange(77) % 3),
    "blocks from a file": lambda: Study(
        "karate", blocks=b"node,block\n" + b"".join(b"%d,%d\n" % (n, n % 4) for n in range(34))
    ),
    "odd names": lambda: Study(csv_bytes(awkward_frame("odd names")), loops=True),
    "covariates": lambda: Study(
        FAULTS / "hours.csv",
        attributes=FAULTS / "hours-nodes.csv",
        pair_table=FAULTS / "hours-pairs.csv",
        covariates="same(class)",
        exposure="hours",
    ),
}


@pytest.mark.parametrize("kind", STUDIES)
def test_a_saved_study_opens_without_reading_or_searching(kind, monkeypatch):
    study = STUDIES[kind]()
    data, whole = study.to_bytes(), study.to_bytes(with_files=True)
    for step in ("whole_network", "shaped", "blocks_of"):
        monkeypatch.delattr(f"zicore.study.steps.{step}")
    opened = open_study(data)
    same(opened, study)
    same(Study(data), study)
    assert opened.methods() == study.methods().replace("from network", "as given")
    assert open_study(whole).methods() == study.methods()
    same(open_study(opened.to_bytes()), study)


def test_with_its_files_gone_it_opens_and_can_still_be_changed(study, tmp_path, monkeypatch):
    study.save(tmp_path / "work.zicore", with_files=True)
    other = study.replace(directed=False, window=None)
    for name in ("calls.csv", "people.csv"):
        (tmp_path / name).unlink()
    opened = open_study(tmp_path / "work.zicore")
    changed = opened.replace(directed=False, window=None)
    same(changed, other)
    monkeypatch.chdir(tmp_path)
    for one in (opened, changed):
        exec(one.code(), made := {})
        same(made["study"], one)
    with zipfile.ZipFile(tmp_path / "work.zicore") as archive:
        assert tmp_path.name.encode() not in archive.read(MANIFEST)


def test_the_code_makes_it_again_and_names_no_folder(study, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = {f"p{node}": np.int64(node % 2) for node in range(12)}
    for one in (study, study.replace(blocks=blocks, where={"from": ["p1", "p2", "p3"]})):
        exec(one.code(), made := {})
        same(made["study"], one)
        assert tmp_path.name not in one.code() + one.methods() + repr(one)


def test_the_methods_give_the_settings_the_seed_and_the_version(study):
    for fact in ("directed", "150 interactions", "2024-03-02 to 2024-03-06", "3 blocks, from team"):
        assert fact in study.methods()
    assert f"zicore {zicore.__version__}" in study.methods()
    assert study.methods().endswith("seed 3.")


def test_no_input_is_overwritten_and_a_failed_write_leaves_the_old_file(
    study, tmp_path, monkeypatch
):
    (tmp_path / "link").symlink_to(tmp_path / "people.csv")
    for path in (tmp_path / "new" / ".." / "calls.csv", tmp_path / "link"):
        for write in (study.save, study.report):
            with pytest.raises(zicore.ZicoreError, match="is one of the inputs"):
                write(path)
    (tmp_path / "old.zicore").write_text("old")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(zicore.ZicoreError, match="the disk is full"):
        study.save(tmp_path / "old.zicore")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def contents(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return b"".join(name.encode() + archive.read(name) for name in archive.namelist())


def test_what_a_filter_or_the_window_left_out_is_not_saved():
    rows = [f"{time},p{time % 5},p{time % 7 + 5},yes,secret {time}" for time in range(60)]
    rows += ["70,p1,withdrew,no,secret", "999777,p1,latecomer,yes,secret"]
    people = [f"p{node},open" for node in range(12)] + ["withdrew,ill", "latecomer,abroad"]
    study = Study(
        "\n".join(["time,source,target,consent,remark", *rows]).encode(),
        source="source",
        target="target",
        where={"consent": "yes"},
        window=(0, 100),
        attributes="\n".join(["node,state", *people]).encode(),
        pair_table=b"source,target,tie\np0,p5,kin\np1,latecomer,lover\np1,withdrew,rival",
        blocks="\n".join(["node,block", *people]).encode(),
    )
    private = b"secret withdrew latecomer 999777 abroad lover rival".split()
    assert [word for word in private if word in contents(study.to_bytes())] == []
    assert all(word in contents(study.to_bytes(with_files=True)) for word in private)
    opened = open_study(study.to_bytes())
    same(opened, study)
    assert opened.network.pair_titles == ("tie",)
    with pytest.raises(zicore.ZicoreError, match="needs the original files"):
        opened.replace(pair_table=None)


def test_a_change_that_needs_the_originals_says_so(study):
    opened = open_study(study.to_bytes())
    narrower = {"window": ("2024-03-03", "2024-03-04"), "blocks": "leiden", "seed": 1}
    assert opened.replace(**narrower).network.digest == study.replace(**narrower).network.digest
    for change in ({"window": None}, {"window": ("2024-03-01", "2024-03-04")}, {"loops": True}):
        with pytest.raises(zicore.ZicoreError, match="needs the original files"):
            opened.replace(**change)
    with pytest.raises(zicore.ZicoreError, match="without its original files"):
        opened.to_bytes(with_files=True)


def test_a_saved_dataset_is_loaded_again_for_a_wider_window():
    opened = open_study(Study("HO", blocks="role", window=("2010-12-07", "2010-12-07")).to_bytes())
    assert opened.replace(window=None).network.edges == 32_424
    assert open_study(Study("mite", project=0).to_bytes()).replace(project=None).network.two_mode


def test_saving_over_originals_is_refused(study, tmp_path):
    study.save(path := tmp_path / "work.zicore", with_files=True)
    before = path.read_bytes()
    with pytest.raises(zicore.ZicoreError, match="holds original files"):
        open_study(path).replace(seed=1).save(path)
    assert path.read_bytes() == before
    open_study(path).replace(seed=1).save(path, with_files=True)
    assert open_study(path).replace(window=None).network.edges == 300


@pytest.mark.parametrize(
    "edit", [{"window": ["2024-03-02", "2024-03-03"]}, {"directed": False}, {"resolution": 3}]
)
def test_settings_that_were_edited_by_hand_are_refused(study, edit):
    first_version = Path(__file__).parent / "released" / "studies" / "version-1.zicore"
    for data in (study.to_bytes(), first_version.read_bytes()):
        with pytest.raises(zicore.ReadError, match="edited after it was saved"):
            open_study(repacked(data, lambda manifest: manifest["settings"].update(edit)))


def repacked(data, change=lambda manifest: None, **members):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        old = {name: archive.read(name) for name in archive.namelist()}
    change(manifest := json.loads(old[MANIFEST]))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (old | {MANIFEST: json.dumps(manifest)} | members).items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_a_cut_foreign_oversized_or_newer_file_is_refused(study, monkeypatch):
    data = study.to_bytes()
    workbook = (Path(__file__).parent / "readers" / "small" / "merged.xlsx").read_bytes()
    refusals = {
        data[: len(data) // 2]: "cut short",
        b"a,b,1": "no saved study",
        pickle.dumps(study): "no saved study",
        workbook: "no saved study",
        repacked(data, lambda manifest: manifest.update(format_version=3)): "newer zicore",
        repacked(data, **{"blocks.csv": b"block\n0\n"}): "damaged",
        repacked(data, **{MANIFEST: b"[" * 100_000}): "damaged",
        repacked(data, padding=bytes(200_000)): "past the limit",
    }
    monkeypatch.setattr(saving, "MOST_BYTES", 150_000)
    for file, cause in refusals.items():
        with pytest.raises(zicore.ZicoreError, match=cause):
            open_study(file)


def test_a_manifest_cannot_make_it_open_a_path(study, tmp_path):
    for name in ("attributes", "pair_table"):
        path = {name: str(tmp_path / "people.csv")}
        with pytest.raises(zicore.ReadError, match="damaged"):
            open_study(repacked(study.to_bytes(), lambda m, path=path: m["settings"].update(path)))


def places(value, above=()):
    inner = value.items() if isinstance(value, dict) else ()
    for key, own in enumerate(value[:2]) if isinstance(value, list) else inner:
        yield (*above, key)
        yield from places(own, (*above, key))


def test_any_wrong_value_in_the_manifest_is_a_refusal_or_a_working_study(study):
    data = study.replace(blocks="leiden", covariates=["same(team)"]).to_bytes()
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        everywhere = list(places(json.loads(archive.read(MANIFEST))))
    wrong = [None, -1, 0, 1e300, "", "x", [], [[]], {}, {"a": 1}, True]

    @settings(max_examples=150, derandomize=True, deadline=None, database=None)
    @given(st.sampled_from(everywhere), st.sampled_from(wrong))
    def check(place, value):
        def spoil(manifest):
            for key in place[:-1]:
                manifest = manifest[key]
            manifest[place[-1]] = value

        try:
            opened = open_study(repacked(data, spoil))
        except zicore.ZicoreError as error:
            refusal = str(error)
        else:
            refusal = ""
            assert len(opened.blocks) == opened.network.nodes
            assert "interactions" in opened.methods()
        assert "Error" not in refusal

    check()


def test_an_infinite_bound_is_an_open_end_which_the_code_can_write():
    study, made = Study("HO", window=(-np.inf, np.inf), blocks="role"), {}
    exec(study.code(), made)
    assert study.settings.window == (None, None)
    assert made["net"].edges == zicore.load_dataset("HO").edges


def test_parts_that_a_projection_cannot_keep_are_refused(tmp_path):
    rows = [
        f"p{plant},b{bee},2024-03-0{1 + bee % 2},{'XY'[plant % 2]}"
        for plant in range(4)
        for bee in range(5)
    ]
    (visits := tmp_path / "visits.csv").write_text("\n".join(["plant,bee,date,site", *rows]))
    assert [*Study(visits, project="bee", by="site").network.parts] == ["X", "Y"]
    with pytest.raises(zicore.ZicoreError, match="cannot be divided by 'day'"):
        Study(visits, project="bee", time="date", by="day")


def test_an_argument_of_the_wrong_kind_gets_its_remedy():
    study = Study("karate", blocks="club")
    with pytest.raises(zicore.ZicoreError, match=r"Network\.from_pandas"):
        Study(study.network.to_pandas())
    with pytest.raises(zicore.ZicoreError, match="Give its `network`"):
        zicore.forecast(study)
    with pytest.raises(zicore.ZicoreError, match="by name"):
        study.replace(exposure=np.ones((34, 34)))


def test_the_methods_put_covariates_and_exposure_into_words():
    sites = Study(FAULTS / "three-sites.csv", by="site", exposure="together")
    assert "scaled by the number of parts that held both" in sites.methods()
    methods = Study("karate", blocks="club", covariates="same(club)").methods()
    assert "had the covariate same(club)." in methods


def test_the_reader_does_not_take_a_saved_study_for_an_archive_of_tables(tmp_path):
    zicore.Study("karate").save(tmp_path / "club.zicore")
    with pytest.raises(zicore.ReadError, match="open_study"):
        zicore.read_network(tmp_path / "club.zicore")


def test_the_home_of_an_unknown_user_is_a_missing_file():
    with pytest.raises(zicore.ReadError, match="Check the path"):
        zicore.read_network("~no-such-user/edges.csv")
