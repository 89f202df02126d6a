"""Dividing a network on the Data page, and its contrast on the Forecast page."""

import pandas as pd
import pytest

from tests.browser import ROOT
from tests.dashboard.test_pages import checked, control, visit, words

SITES = ROOT / "tests" / "faults" / "three-sites.csv"


@pytest.mark.slow
def test_from_pooled_sites_to_who_was_there_and_a_contrast():
    app = visit("data", SITES.read_bytes())
    assert "hardly overlap" in words(app)
    control(app, "Divide by").set_value("site")
    app = checked(app)
    sizes = next(table.value for table in app.dataframe if "Part" in table.value)
    visits = pd.read_csv(SITES).groupby("site")["visits"].sum()
    assert sizes.set_index("Part")["Edges"].to_dict() == visits.to_dict()

    control(app, "Allow for who was there").set_value(True)
    app = checked(app)
    assert "exposure together" in words(app)
    control(app, "Divide by").set_value("")
    app = checked(app)
    assert "Nothing was changed" in words(app)
    assert control(app, "Divide by").value == "site"

    app = checked(app.switch_page("pages/forecast.py"))
    assert "121 of the 205 empty pairs" in words(app)
    control(app, "Parts to compare").set_value(["A", "C"])
    control(app, "Each edge is an independent").set_value(True)
    app = checked(app)
    made = {}
    exec(app.code[-1].value.replace(repr("mine.csv"), repr(str(SITES))), made)
    assert [*made["contrast"].networks] == ["A", "C"]
    assert "interval" in made["forecast"].verdict
    for result in (made["contrast"], made["forecast"]):
        assert result.verdict in words(app)


@pytest.mark.slow
def test_too_many_parts_are_explained_on_the_page():
    assert "at most 60 parts" in words(visit("forecast", dataset="HO", by="hour"))
