"""The list of analyses, their code, and the reports that they make."""

import re
from dataclasses import replace
from html.parser import HTMLParser
from importlib.resources import files
from pathlib import Path

import pandas as pd
import pytest

import zicore
from tests import dense
from tests.awkward import awkward
from tests.test_exports import odd_network
from zicore import analyses
from zicore.datasets import CATALOGUE
from zicore.output.references import OF_DATASETS, bibtex, cited_in
from zicore.study.asking import Answered, script, task_of
from zicore.study.report import make_report, report_of

FAULTS = Path(__file__).parent / "faults"
FILE, ATTRIBUTE = "it's <i>[a](b).csv", "x'); raise SystemExit('<u>"


class Outline(HTMLParser):
    """A report's tags, addresses and text, and its text under each heading of the second level."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.addresses, self.sections = [], "", [], {"": ""}
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        if self.tags[-1:] == ["h2"]:
            self.sections[data] = ""
        elif self.tags[-1:] != ["script"]:
            self.text += data
            self.sections[list(self.sections)[-1]] += data


@pytest.fixture
def study(tmp_path, monkeypatch):
    """A log and its table of nodes, whose names would be code or HTML if they were not escaped."""
    if not can_hold(tmp_path / FILE):
        pytest.skip("This file system takes no such name.")
    monkeypatch.chdir(tmp_path)
    rows = dense.planted(1)[0].to_pandas().assign(kind="=1+1", when=lambda rows: rows.index)
    rows.to_csv(FILE, index=False)
    pd.DataFrame({"node": range(24), ATTRIBUTE: [0, 1] * 12}).to_csv("nodes.csv", index=False)
    return zicore.Study(
        tmp_path / FILE,
        attributes=tmp_path / "nodes.csv",
        directed=True,
        time="when",
        where={"kind": "=1+1"},
        window=(5, 120),
        blocks=ATTRIBUTE,
        seed=4,
    )


def can_hold(path):
    try:
        path.touch()
    except OSError:
        return False
    return True


def answered(study, name, **options):
    *_, result = analyses.load(name).answer.run(task_of(study, name, options))
    return {name: Answered(result, options)}


def report_html(study, full=False, **options):
    return make_report(study, full, {"compare": options})


def leave_out(monkeypatch, *names):
    for name in names:
        analysis = analyses.load(name)
        monkeypatch.setattr(f"{analysis.package}.ANALYSIS", analysis._replace(most_pairs=5))


def executed(code):
    made = {}
    exec(code, made)
    return made


def test_the_code_gives_the_numbers_of_the_plain_library(study):
    models = ["dcsbm", "zi-dcsbm:mle"]
    made = executed(
        script(study, answered(study, "compare", models=models, realisations=30, draw=2))
    )
    network = zicore.Network.from_pandas(pd.read_csv(FILE).iloc[5:121, :3], directed=True)
    blocks = {node: node % 2 for node in range(24)}
    wanted = zicore.compare(network, models, blocks=blocks, realisations=30, seed=4)
    assert made["result"].to_dict() == wanted.to_dict()
    assert made["drawn"]["dcsbm"].to_pandas().equals(wanted.fits["dcsbm"].sample(6).to_pandas())


@pytest.mark.parametrize(
    ("name", "options", "variable"),
    [
        ("compare", {"models": "sbm,nb-sbm", "realisations": 3, "measures": "all"}, "result"),
        ("rank", {"models": ["gnp", "zi-sbm"], "criterion": "held-out"}, "ranking"),
        ("test", {"replicates": 3}, "test"),
        ("scorecard", {"models": ["gnp", "zi-sbm"], "realisations": 5}, "card"),
        ("explain", {"model": "clcm"}, "explanation"),
        ("explain", {"model": "clcm", "with_blocks": True}, "explanation"),
    ],
)
def test_each_analysis_has_code_that_gives_its_result(name, options, variable):
    study = zicore.Study("karate", resolution=0.5, seed=3, covariates=["same(club)"])
    own = answered(study, name, **options)
    assert executed(script(study, own))[variable].to_dict() == own[name].result.to_dict()


def test_one_script_holds_several_analyses():
    wanted = {"fit": {"model": "gnp"}, "backbone": {"model": "gnp"}, "sample": {"realisations": 2}}
    study = zicore.Study("karate")
    results = {name: answered(study, name, **options)[name] for name, options in wanted.items()}
    made = executed(script(study, results))
    assert len(made["backbone"]) == len(zicore.fit(made["net"], "gnp").significant_pairs()) > 0
    assert [drawn.nodes for drawn in made["drawn"]] == [34, 34]


def test_the_report_is_self_contained_and_keeps_names_as_text():
    network = replace(odd_network(), name="<i>x</i>.csv")
    page = Outline(report_html(zicore.Study(network, seed=7), realisations=10))
    assert not page.addresses
    assert not {"b", "i"} & set(page.tags)
    assert page.tags.count("figure") == 5
    verdict = zicore.compare(network, realisations=0, seed=7).verdict
    for words in ("<i>x</i>.csv", verdict, zicore.__version__, "seed=7"):
        assert words in page.text


@pytest.mark.filterwarnings("ignore::zicore.DoubtWarning")
def test_doubts_stand_first_in_the_report():
    doubt = "The ends <may> be other columns."
    study = zicore.Study(replace(odd_network(), doubts=(doubt,)))
    result = zicore.compare(study.network, realisations=0)
    text = Outline(report_of(study, {"compare": Answered(result)})).text
    assert text.index(doubt) < text.index(result.verdict)


def test_the_report_takes_the_latent_model_two_sides_and_all_measures():
    study = zicore.Study(awkward("two-mode"))
    text = Outline(report_html(study, models="sbm,latent", realisations=5, measures="all")).text
    assert text.count("does not apply") == 3
    for words in ("AIC and BIC do not apply", "pollinator", "Nestedness", "anonym"):
        assert words in text


def test_a_pages_report_names_only_the_choices_that_played_a_part():
    study = zicore.Study("karate", covariates=["same(club)"], resolution=0.5)
    text = Outline(report_of(study, answered(study, "explain", model="clcm"))).text
    for words in ("Pairs with the same club", "Zachary", "'clcm'"):
        assert words in text
    page = Outline(report_of(study, answered(study, "forecast", rank_pairs=False)))
    assert "does not use the study's covariates" in page.text
    assert "Leiden" not in page.text


@pytest.mark.slow
def test_the_full_report_says_what_its_code_gives(study, tmp_path):
    study, shares = study.replace(covariates=[f"same({ATTRIBUTE})"], blocks="leiden"), []
    study.report("report.html", full=True, progress=shares.append)
    assert shares == sorted(shares)
    assert len(set(shares)) > 20
    assert shares[-1] == 1

    html = Path("report.html").read_text(encoding="utf-8")
    page = Outline(html)
    assert tmp_path.name not in html
    assert not {"i", "u"} & set(page.tags)
    assert all(f'id="{address[1:]}"' in html for address in page.addresses)

    made = executed(page.sections["Code"].partition("names.")[2])
    names = {"result": "compare", "ranking": "rank", "card": "scorecard", "explanation": "explain"}
    for variable, name in (names | {"test": "test"}).items():
        analysis = analyses.load(name)
        assert made[variable].verdict in page.sections["Summary"]
        assert analysis.answer.methods(made[variable]) in page.sections["Methods"]
    assert "no parts" in page.sections["Summary"]

    listed = set(re.findall(r"@\w+\{([a-z]+)(\d{4}),", page.sections["References, as BibTeX"]))
    cited = re.findall(
        r"([A-Z][a-z]+)(?: and \w+| et al\.|'s)?,? \(?(\d{4})\b", page.sections["Methods"]
    )
    assert {(name.lower(), year) for name, year in cited} == listed
    assert {("casiraghi", "2025"), ("traag", "2019"), ("snijders", "1999")} < listed


def test_an_analysis_that_is_too_slow_or_does_not_apply_says_why(monkeypatch):
    leave_out(monkeypatch, "test", "scorecard", "rank")
    page = Outline(report_html(zicore.Study(FAULTS / "complete.csv"), full=True, realisations=2))
    assert "Run it by itself with `zicore test`" in page.sections["Summary"]
    assert page.sections["Summary"].count("no pair is empty") == 1
    assert "zicore.scorecard" not in page.sections["Code"]
    for unused in ("davison1997", "hoff2002", "schwarz1978"):
        assert unused not in page.text


@pytest.mark.slow
def test_the_summary_warns_of_pooled_sites_beside_a_finding_of_zero_inflation(monkeypatch):
    leave_out(monkeypatch, "scorecard")
    study = zicore.Study(FAULTS / "three-sites.csv")
    page = Outline(report_html(study, full=True, realisations=0))
    assert "Pooling may be the cause" in page.sections["Summary"]
    assert page.text.count("Pooling may be the cause") == 1


def test_the_code_draws_as_many_realisations_as_the_time_allowed(monkeypatch):
    leave_out(monkeypatch, "test", "scorecard", "rank", "forecast")
    monkeypatch.setattr("zicore.study.report._SECONDS", 1e-6)
    page = Outline(report_html(zicore.Study("karate"), full=True))
    drawn = int(re.search(r"realisations=(\d+)", page.sections["Code"])[1])
    assert 0 < drawn < 1000
    assert f"on {drawn} realisations" in page.sections["Methods"]
    page = Outline(report_html(zicore.Study("karate"), full=True, realisations=drawn + 50))
    assert f"realisations={drawn + 50}," in page.sections["Code"]


def test_a_mistake_in_the_options_is_no_reason_to_leave_the_comparison_out():
    with pytest.raises(zicore.ZicoreError, match="no model"):
        report_html(zicore.Study("karate"), full=True, models="best")


@pytest.mark.parametrize("code", CATALOGUE)
def test_each_dataset_has_the_references_of_its_credit(code):
    entries, credit = bibtex(OF_DATASETS[code]), CATALOGUE[code].credit
    assert re.findall(r"year = \{(\d+)\}", entries) == re.findall(r"\((\d{4})\)", credit)
    for volume in re.findall(r"volume = \{(\d+)\}", entries):
        assert re.search(rf" {volume}\b", credit)


def test_the_bibliography_is_well_formed():
    text = files("zicore.output").joinpath("references.bib").read_text(encoding="ascii")
    for entry in text.split("\n\n"):
        assert entry.count("{") == entry.count("}")
        year = re.fullmatch(r"@(?:article|book)\{[a-z]+(\d{4}),", entry.split("\n")[0])[1]
        assert f"year = {{{year}}}" in entry
        assert {"author", "title"} < set(re.findall(r"^  (\w+) = ", entry, re.MULTILINE))


def test_the_references_are_those_that_a_text_cites():
    text = "(Ash, 2001) (Gotelli and Colwell, 2001), as in (Good, 1953; Hoff et al., 2002)."
    assert cited_in(text) == ["gotelli2001", "good1953", "hoff2002"]
