"""The preview of an upload: what it shows, what can be changed in it, and what it leaves alone."""

import io

import pandas as pd
import pytest

from tests.dashboard.test_pages import (
    button,
    checked,
    choose,
    control,
    figures,
    go,
    lines,
    offer,
    visit,
    words,
)
from zicore.readers import ReadOptions

CALLS = lines("source,target,weight / ash,elm,7 / elm,oak,2 / oak,fir,4 / elm,ash,1")
SITES = lines("source,target,weight,site / a,b,2,north / b,c,3,south / a,c,4,north")
DATES = lines("from,to,date / a,b,05/03/2024 / b,c,06/03/2024 / a,b,07/03/2024")


def click(app, label):
    return checked(button(app, label).click())


def preview(data):
    return click(visit("data", data), "Change how it is read")


def test_a_sure_reading_goes_straight_on():
    app = offer(visit("data", dataset="karate"), CALLS, accepted=False)
    assert "Edges m: 14" in words(app)


def test_a_doubt_puts_the_preview_before_any_verdict():
    app = visit("compare", DATES, accepted=False)
    assert "Is mine.csv read right?" in words(app)
    assert "3 nodes, 2 links and 3 edges" in words(app)
    assert "--" not in app.warning[0].value.replace("\\", "").replace("\u2060", "")
    assert figures(app) == 0
    choose(go(app, "data"), "Dates such as", False)
    assert "2024-07-03" in words(click(app, "Use this reading"))
    assert not app.warning


def test_another_reading_is_one_click_away():
    app = visit("data", lines("from,to,weight / a,b,0.5 / b,c,1.5"), accepted=False)
    assert "not a whole number" in words(app)
    assert button(app, "Use this reading").disabled
    assert "Edges m: 4" in words(click(click(app, "Try this"), "Use this reading"))


def test_the_preview_says_what_each_direction_gives():
    app = preview(CALLS)
    ways = ["Undirected: 3 links and 14 edges", "Directed: 4 links and 14 edges"]
    assert control(app, "Direction").options == ways
    assert "Links M: 4" in words(click(choose(app, "Direction", True), "Use this reading"))


def test_the_header_row_can_be_chosen():
    app = preview(lines("source,target,weight / a,b,2 / b,c,3 / c,a,4"))
    assert control(app, "Header row").value == 1
    assert "2 links" in words(choose(app, "Header row", 2))
    assert control(app, "Header row").value == 2


@pytest.mark.parametrize(
    ("data", "label", "value", "said"),
    [
        (CALLS, "Unit", 2.0, "3 links and 8 edges"),
        (CALLS + b"ash,ash,5\n", "Edges from a node", True, "4 links and 19 edges"),
        (CALLS + b"ash,fir,<5\n", "Withheld", False, "3 links and 14 edges"),
    ],
    ids=["unit", "loops", "unobserved"],
)
def test_an_option_holds_once_it_is_accepted(data, label, value, said):
    app = choose(preview(data), label, value)
    assert said in words(app)
    click(click(app, "Use this reading"), "Change how it is read")
    assert control(app, label).value == value


def test_unix_times_take_a_zone():
    rows = " / ".join(f"a,{'bc'[n % 2]},{1709589600 + 600 * n}" for n in range(4))
    app = choose(preview(lines(f"source,target,time / {rows}")), "Time zone", "Australia/Sydney")
    assert "zone Australia/Sydney" in words(click(app, "Use this reading"))


def test_a_draft_has_no_sidebar_for_another_network_and_outlasts_a_second_upload():
    app = offer(visit("data", CALLS), DATES, "first.csv", accepted=False)
    assert [box.label for box in app.sidebar.selectbox] == ["Network"]
    assert not app.sidebar.get("download_button")
    first = app.query_params["dataset"]
    assert "Is second.csv" in words(offer(app, DATES + b"a,c,08/03/2024", "second.csv", False))
    assert "Is first.csv" in words(choose(app, "Network", first))
    assert "Edges m: 14" in words(click(app, "Discard"))
    assert "To check: second.csv" in control(app, "Network").options


def test_mending_a_refused_role_keeps_a_direction_that_was_set_meanwhile():
    app = choose(preview(SITES), "Role of site", "time")
    assert app.error
    assert control(app, "Role of site").value == "time"
    choose(choose(app, "Direction", True), "Role of site", "unused")
    assert "· directed" in words(click(app, "Use this reading"))


@pytest.mark.parametrize("refused", [b"", b"source,target,weight\na,b,-2"], ids=["empty", "table"])
def test_a_refusal_follows_nobody_to_another_page_or_network(refused):
    app = offer(visit("data", CALLS), refused)
    assert app.error
    assert not choose(app, "Network", "karate").error
    assert offer(app, refused).error
    assert not go(app, "explore").error
    assert "Karate" in words(app)


def test_a_filter_in_force_shows_its_values():
    app = choose(choose(preview(SITES), "Filter rows by", "site"), "Keep only", ["north"])
    assert "rows where site is north" in words(click(app, "Use this reading"))
    click(go(go(app, "explore"), "data"), "Change how it is read")
    assert control(app, "Keep only where site").value == ["north"]


def test_a_new_sheet_keeps_the_projection():
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        for sheet, authors in (("spring", "ash elm ash oak"), ("autumn", "ash elm oak fir")):
            rows = {"paper": ["p", "p", "q", "q"], "author": authors.split()}
            pd.DataFrame(rows).to_excel(writer, sheet_name=sheet, index=False)
    app = choose(choose(preview(book.getvalue()), "Sheet", "spring"), "Project on", "author")
    assert "3 nodes, 2 links" in words(app)
    assert "4 nodes, 2 links" in words(choose(app, "Sheet", "autumn"))
    assert "projected on author" in words(click(app, "Use this reading"))


def test_a_reading_that_does_not_suit_the_study_stays_in_the_preview():
    app = choose(visit("data", DATES.replace(b"05/", b"25/")), "To", "2024-03-07")
    choose(click(app, "Change how it is read"), "Role of date", "unused")
    assert "Nothing was changed" in click(app, "Use this reading").error[0].value
    assert "window" in words(click(app, "Discard"))


def test_every_option_of_the_reader_has_a_control():
    names = set()
    for data in (DATES, lines("paper,author / p,ash / p,elm / q,ash / q,oak")):
        names |= set(preview(data).session_state["held by widgets"])
    # Two are roles of columns, and the sheet and the filter have tests of their own.
    missing = {option for option in vars(ReadOptions()) if f"reading {option}" not in names}
    assert missing == {"by", "count_back", "sheet", "where"}
