"""The command line: its JSON, its refusals, and what it writes."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import zicore
from tests import dense
from zicore.cli import main

FIT_KEYS = {
    "expected_edges",
    "model",
    "method",
    "blocks",
    "log_likelihood",
    "parameters",
    "aic",
    "bic",
    "expected_links",
    "converged",
}
MEASURES = {"spectral_gap", "clustering", "path_length", "excess_kurtosis"}

pytestmark = pytest.mark.usefixtures("nothing_downloaded")


@pytest.fixture
def run(capsys):
    def command(*arguments, code=0):
        assert main([str(argument) for argument in arguments]) == code
        return capsys.readouterr()

    return command


@pytest.fixture
def data(run):
    return lambda *arguments: json.loads(run(*arguments, "--json").out)


def test_summary(data):
    found = data("summary", "karate")
    assert (found["nodes"], found["links"], found["edges"], found["loops"]) == (34, 78, 231, 0)
    assert (found["density"], found["edges_per_pair"]) == pytest.approx((78 / 561, 231 / 561))
    assert {"directed", "excess_kurtosis", "notes"} < found.keys()


def test_datasets_say_what_is_at_hand(data):
    here = {row["code"] for row in data("datasets")["datasets"] if row["at_hand"]}
    assert here == {"HO", "HS12", "LyonSchool", "karate", "lesmis", "mite"}


def test_covariates_reach_every_command(run, tmp_path):
    flags = ["karate", "--covariate", "same(club)", "--blocks", "leiden", "--json"]
    fit = zicore.fit(zicore.load_dataset("karate"), "zi-dcsbm", covariates=["same(club)"])
    told = json.loads(run("fit", *flags).out)
    assert told["effects"][0]["estimate"] == fit.effects()["estimate"][0]
    assert {"covariate", "part", "error", "low", "high", "p_value"} <= told["effects"][1].keys()
    compared = json.loads(run("compare", *flags, "--realisations", "3").out)["models"]["zi-dcsbm"]
    (ranked,) = json.loads(run("rank", *flags, "--models", "zi-dcsbm").out)["models"]
    for row in (told, compared, ranked):
        assert row["log_likelihood"] == pytest.approx(fit.log_likelihood)
    run("report", *flags[:-1], "--realisations", "3", "-o", str(tmp_path / "report.html"))
    assert "covariates=" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_backbone_is_a_csv_that_opens_as_a_network(run):
    wanted = zicore.fit(zicore.load_dataset("HO"), "zi-dcsbm:mle").significant_pairs(0.01)
    printed = run("backbone", "HO", "--level", "0.01")
    assert zicore.read_network(printed.out.encode()).edges == wanted["count"].sum()
    assert "maximum likelihood" in printed.err
    told = json.loads(run("backbone", "HO", "--level", "0.01", "--json").out)
    assert [row["p_value"] for row in told["pairs"]] == wanted["p_value"].tolist()


def test_printed_blocks_are_read_back(run, data, tmp_path):
    printed = run("blocks", "lesmis", "--seed", 2, "--resolution", 2).out
    assert printed.startswith("node,block\n")
    (tmp_path / "blocks.csv").write_text(printed, encoding="utf-8")
    again = data("fit", "lesmis", "--model", "dcsbm", "--blocks", tmp_path / "blocks.csv")
    found = data("fit", "lesmis", "--model", "dcsbm", "--seed", 2, "--resolution", 2)
    assert again.pop("notes") == found.pop("notes")
    assert again == pytest.approx(found)
    assert again.keys() == FIT_KEYS


def test_compare_and_rank_give_the_librarys_numbers(data):
    found = data(
        "compare",
        "HO",
        "--blocks",
        "role",
        "--models",
        "sbm,zi-sbm:mle",
        "--realisations",
        20,
        "--seed",
        3,
    )
    network = zicore.load_dataset("HO")
    assert (
        found
        == zicore.compare(
            network, ["sbm", "zi-sbm:mle"], blocks="role", realisations=20, seed=3
        ).to_dict()
    )
    assert found["observed"].keys() == found["models"]["sbm"]["sd"].keys() == MEASURES
    ranked = data("rank", "karate", "--models", "gnp,zi-gnp,nb-gnp")["models"]
    assert [row["model"] for row in ranked] == ["zi-gnp", "nb-gnp", "gnp"]
    assert ranked[0].keys() >= FIT_KEYS


@pytest.mark.parametrize(
    "command",
    [
        "datasets",
        "summary karate",
        "fit karate",
        "rank karate --models gnp,zi-sbm",
        "compare karate --realisations 5",
    ],
)
def test_output_is_for_people_by_default(run, command):
    text = run(*command.split()).out
    assert len(text.splitlines()) > 3
    assert "{" not in text


def test_reading_flags_reach_the_reader(run, data, tmp_path):
    path = tmp_path / "trips.csv"
    path.write_text(
        "from,to,km,kind,when\na,b,1.5,bus,1\nb,a,2.5,bus,2\nb,c,0.5,tram,3\nc,c,1,bus,4\n"
    )
    flags = ["summary", path, "--count", "km", "--time", "when", "--unit", 0.5]
    assert data(*flags)["edges"] == 9
    assert data(*flags, "--where", "kind=bus", "--loops")["edges"] == 10
    assert data(*flags, "--directed")["links"] == 3
    assert data(*flags, "--window", 2, 3)["edges"] == 6
    assert "note: Left out 2 loops" in run(*flags).err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        ("a,a,3\n", "one node"),
        ("source,target,count\na,b,0\n", "no edge"),
        ("source,target,count\na,b,-3\n", "negative"),
    ],
)
def test_bad_files_exit_with_2(run, tmp_path, content, message):
    (tmp_path / "bad.csv").write_text(content)
    printed = run("summary", tmp_path / "bad.csv", code=2)
    assert message in printed.err
    assert not printed.out


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("summary nowhere.csv", "no file or dataset"),
        ("summary HS13", "HighSchool2013_proximity_net.csv.gz"),
        ("summary karate --unit 2", "apply to files"),
        ("summary karate --window 1 2", "no times"),
        ("summary HO --window soon later", "is no time"),
        ("fit karate --model best", "no model"),
        ("fit karate --blocks colour", "no attribute 'colour'"),
        ("fit karate --blocks nowhere.csv", "Cannot open"),
        ("compare karate --realisations -1", "Ask for 0"),
        ("report karate --realisations 0 -o .", "Check the path"),
        ("compare karate lesmis", "zicore contrast"),
        ("fit karate --unset colour", "no setting 'colour'"),
        ("fit karate --loops --unset loops", "both given and unset"),
        ("sample karate --realisations 0", "Ask for 1"),
        ("sample HO --realisations 90000", "at most"),
        ("sample karate -o drawn.xlsx", "End the name in"),
        ("backbone karate -o pairs.xlsx", "End the name in"),
        ("summary HO --window 07.12.2010 08.12.2010", "the day or the month first"),
        ("summary HO --window 2011 2012", "the times run from 2010-12-06"),
        ("sample karate --realisations 2 -o drawn.graphml", "drawn.graphml.zip"),
        ("summary ~nobody-by-this-name/a.csv", "no file or dataset"),
        ("summary karate --by file", "no column 'file'"),
        ("contrast karate lesmis --by day", "Drop --by"),
        ("blocks karate -o missing/", "it is a folder"),
        ("compare karate --seconds nan", "time budget"),
        ("app --port 0", "no port"),
    ],
)
def test_bad_arguments_exit_with_2(run, command, message):
    assert message in run(*command.split(), code=2).err


def test_reproduce_writes_the_papers_tables_for_what_is_at_hand(run, tmp_path):
    printed = run(
        "reproduce", "--out", tmp_path, "--realisations", 30, "--kurtosis-realisations", 60
    )
    assert "smaller chi-squared: holds on 3 of 3 datasets" in printed.out
    assert "Left out HS13" in printed.err
    table = pd.read_csv(tmp_path / "datasets.csv")
    assert table["Dataset"].tolist() == ["HS12", "LyonSchool", "HO"]
    assert table["M"].equals(table["M printed"])
    assert len(pd.read_csv(tmp_path / "figure-1b-density.csv")) == 50
    assert "Figure 4" in (tmp_path / "index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", ["blocks", "fit", "compare", "rank", "test", "backbone"])
def test_a_doubt_is_in_every_commands_json(run, tmp_path, command):
    rows = [f"a{one},b{other},{1 + one * other % 4}" for one in range(8) for other in range(9)]
    (path := tmp_path / "apart.csv").write_text("\n".join(["source,target,count", *rows]))
    few = {"compare": "--realisations=2", "rank": "--models=gnp", "test": "--replicates=1"}
    told = json.loads(run(command, str(path), "--json", few.get(command, "--seed=0")).out)
    assert told["doubts"] == json.loads(run("summary", str(path), "--json").out)["doubts"] != []


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with a log and each kind of table about it."""
    monkeypatch.chdir(tmp_path)
    rows = dense.planted(1, directed=True)[0].to_pandas()
    rows = pd.concat([rows, pd.DataFrame({"source": ["3"], "target": ["3"], "count": [2]})])
    rows.assign(time=range(len(rows))).to_csv("log.csv", index=False)
    nodes = pd.DataFrame({"node": range(24), "team": list("ab") * 12})
    nodes.to_csv("nodes.csv", index=False)
    nodes.assign(team=list("xyz") * 8).to_csv("blocks.csv", index=False)
    pairs = [(u, v, 1 + (u + v) % 3) for u in range(24) for v in range(24)]
    pd.DataFrame(pairs, columns=["source", "target", "hours"]).to_csv("pairs.csv", index=False)
    return tmp_path


READ = ["log.csv", "--attributes", "nodes.csv", "--pair-table", "pairs.csv", "--time", "time"]
CHOICES = {
    "directed": ["--directed"],
    "loops": ["--loops"],
    "window": ["--window", 20, 900],
    "seed": ["--seed", 5],
    "blocks": ["--blocks", "team"],
    "covariate": ["--covariate", "log(hours)"],
    "exposure": ["--exposure", "hours"],
}


def choices(without=None):
    return [word for name, words in CHOICES.items() if name != without for word in words]


def test_a_saved_study_gives_the_same_numbers_with_the_files_gone(run, data, folder):
    commands = [["fit", "--model", "clcm"], ["compare", "--realisations", 3], ["backbone"]]
    before = [data(name, *READ, *choices(), *own) for name, *own in commands]
    run("save", *READ, *choices(), "-o", "work.zicore")
    for path in folder.glob("*.csv"):
        path.unlink()
    assert [data(name, "work.zicore", *own) for name, *own in commands] == before
    assert data("inspect", "work.zicore")["readings"][0]["nodes"] == 24
    assert "does not use the study's covariates" in run("summary", "work.zicore").err
    assert "cannot be joined" in run("summary", "work.zicore", "work.zicore", code=2).err


@pytest.mark.parametrize(
    ("setting", "flags"),
    [
        ("directed", ["--undirected"]),
        ("seed", ["--seed", 0]),
        ("blocks", ["--blocks", "leiden"]),
        *((name, ["--unset", name]) for name in ("loops", "window", "covariate", "exposure")),
    ],
)
def test_only_a_flag_that_is_given_overrides_what_was_saved(run, data, folder, setting, flags):
    run("save", *READ, *choices(), "--with-files", "-o", "work.zicore")
    own = ["--models", "sbm", "--realisations", 2]
    changed = data("compare", "work.zicore", *flags, *own)
    plain = flags if setting == "directed" else []
    assert changed == data("compare", *READ, *choices(without=setting), *plain, *own)
    assert changed != data("compare", "work.zicore", *own)


@pytest.mark.parametrize("command", ["report", "save", "sample", "backbone", "blocks"])
@pytest.mark.parametrize("name", ["log.csv", "nodes.csv", "pairs.csv", "blocks.csv", "work.zicore"])
def test_no_output_may_be_an_input(run, folder, monkeypatch, command, name):
    Path("work.zicore").write_bytes(zicore.Study("karate").to_bytes())
    monkeypatch.setattr("zicore.cli.inputs.Study", None)  # so no work can have begun
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setenv("USERPROFILE", str(folder))
    Path("linked.csv").hardlink_to(name)
    before = Path(name).read_bytes()
    given = [name] if name == "work.zicore" else [*READ, "--blocks", "blocks.csv"]
    for out in (name, folder / name, f"new/../{name}", f"~/{name}", "linked.csv"):
        assert "one of the inputs" in run(command, *given, "-o", out, code=2).err
    assert Path(name).read_bytes() == before


@pytest.mark.parametrize("command", ["blocks", "backbone", "sample"])
def test_a_file_holds_what_would_be_printed(run, folder, command):
    assert not run(command, "lesmis", "-o", "out/table.csv").out
    assert Path("out/table.csv").read_text(encoding="utf-8") == run(command, "lesmis").out
    if command != "sample":
        printed = run(command, "lesmis", "--json", "-o", "out/all.json").out
        assert json.loads(Path("out/all.json").read_text(encoding="utf-8")) == json.loads(printed)


def test_a_failed_write_leaves_the_old_file(run, folder, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    before = {path: path.read_bytes() for path in folder.iterdir()}
    monkeypatch.setattr("os.fsync", full)
    assert "the disk is full" in run("blocks", "karate", "-o", "blocks.csv", code=2).err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def links(network):
    return {(frozenset((u, v)), n) for u, v, n in network.to_pandas().itertuples(index=False)}


@pytest.mark.parametrize("source", ["karate", "mite"])
def test_realisations_are_the_librarys_in_each_format(run, folder, source):
    fit = zicore.fit(zicore.load_dataset(source), "zinb-sbm", seed=2)
    wanted = [links(fit.sample(seed)) for seed in (2, 3, 4)]
    command = ["sample", source, "--model", "zinb-sbm", "--seed", 2]
    run(*command, "-o", "one.graphml")
    assert links(zicore.read_network("one.graphml")) == wanted[0]
    for name in ("all.csv", "all.zip", "all.graphml.zip"):
        run(*command, "--realisations", 3, "-o", name)
    parts = zicore.read_network("all.csv", by="realisation").parts
    assert [links(part) for part in parts.values()] == wanted
    with pytest.warns(zicore.DoubtWarning, match="one of 3 separate networks"):
        first = zicore.read_network("all.csv")
    second = zicore.read_network("all.csv", where={"realisation": 2})
    assert [links(first), links(second)] == wanted[:2]
    assert (second.nodes, second.sides, second.doubts) == (fit.network.nodes, fit.network.sides, ())
    for name, ending in (("all.zip", ".csv"), ("all.graphml.zip", ".graphml")):
        with zipfile.ZipFile(name) as archive:
            members = [name for name in archive.namelist() if name != "nodes.csv"]
            assert all(member.endswith(ending) for member in members)
            assert [links(zicore.read_network(archive.read(one))) for one in members] == wanted


def test_scorecard_and_explain_give_the_librarys_results(data):
    network = zicore.load_dataset("karate")
    card = zicore.scorecard(network, ["gnp", "zi-sbm"], realisations=10)
    assert data("scorecard", "karate", "--models=gnp,zi-sbm", "--realisations=10") == card.to_dict()
    assert data("explain", "karate")["verdict"] == zicore.explain(network).verdict
    assert data("explain", "karate", "--blocks", "club") == (
        zicore.explain(network, blocks="club").to_dict()
    )


def test_a_dataset_takes_parts_and_their_exposure(data):
    network = zicore.load_dataset("HO").divided("day")
    told = data("fit", "HO", "--model", "clcm", "--by", "day", "--exposure", "together")
    wanted = zicore.fit(network, "clcm", exposure="together")
    assert told["log_likelihood"] == wanted.log_likelihood
    assert told["expected_edges"] == pytest.approx(network.edges)


def test_two_files_are_joined_unless_they_are_contrasted(run, data, folder):
    Path("other.csv").write_text(Path("log.csv").read_text())
    printed = run("compare", "log.csv", "other.csv", "--realisations", 0, "--json")
    assert "`zicore contrast`" in printed.err
    edges = data("summary", "log.csv")["edges"]
    assert json.loads(printed.out)["models"]["dcsbm"]["expected_edges"] == pytest.approx(2 * edges)
    apart = zicore.contrast([zicore.load_dataset(code) for code in ("karate", "lesmis")])
    assert data("contrast", "karate", "lesmis")["verdict"] == apart.verdict


def test_a_contrast_tells_saved_studies_apart_and_keeps_the_doubts_of_each(run, data, folder):
    for name, day in {"tuesday": "2010-12-07", "wednesday": "2010-12-08"}.items():
        run("save", "HO", "--blocks", "role", "--window", day, day, "-o", f"{name}.zicore")
    parts = data("contrast", "tuesday.zicore", "wednesday.zicore")["parts"]
    assert [part["part"] for part in parts] == ["tuesday.zicore", "wednesday.zicore"]
    doubtful = Path(__file__).parent / "faults" / "own-messages.csv"
    assert (
        data("contrast", "karate", doubtful)["doubts"] == data("summary", doubtful)["doubts"] != []
    )


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("2010 2010", "2010-01-01 2010-12-31"), ("20101207 20101207", "2010-12-07 2010-12-07")],
)
def test_a_window_of_a_dated_log_takes_digits_as_dates(data, typed, meant):
    one, other = (data("summary", "HO", "--window", *bounds.split()) for bounds in (typed, meant))
    assert one["edges"] == other["edges"]


def test_a_resolution_that_plays_no_part_is_said(run):
    assert "plays no part" in run("fit", "karate", "--blocks", "club", "--resolution", 2).err
    assert "plays no part" not in run("fit", "karate", "--resolution", 2).err


@pytest.mark.skipif(sys.platform == "win32", reason="There the server is a child process.")
@pytest.mark.parametrize(
    ("arguments", "opening"),
    [
        ("", {}),
        ("hs12 --seed 0 --prepare", {"dataset": "HS12", "seed": 0, "prepare": 1}),
        (
            "log.csv --undirected --loops",
            {"dataset": "upload", "file": "log.csv", "direction": "undirected", "loops": 1},
        ),
    ],
)
def test_the_app_is_handed_what_was_given_without_loading_the_engine(folder, arguments, opening):
    code = (
        "import os, sys; from zicore.cli import main; "
        "os.execv = lambda *_: print(os.environ['ZICORE_OPENING']); "
        "main(['app', *sys.argv[1:]]); assert 'numpy' not in sys.modules"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", code, *arguments.split()],
        env=os.environ | {"PYTHONPATH": str(Path(zicore.__file__).parents[1])},
    )
    if "file" in opening:
        opening = opening | {"file": str((folder / "log.csv").resolve())}
    assert json.loads(printed) == opening


def test_a_mistake_in_the_flags_is_told_without_loading_the_engine():
    code = (
        "import atexit, sys; from zicore.cli import main; "
        "atexit.register(lambda: print(*{'numpy', 'inspect'} & set(sys.modules))); "
        "main(['scorecard', 'HO', '--realisations', 'many'])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout.strip()) == (2, "")
    assert "--realisations" in done.stderr
