"""The preview's table of roles."""

import pytest

from tests.dashboard.test_pages import choose, lines, words
from tests.dashboard.test_uploads import preview
from zicore.dashboard.roles import with_role
from zicore.readers import Files, ReadOptions, inspect_files

MAILS = lines(
    "date,time,from,to,cc,count,more,site"
    " / 2024-03-05,9:15,ash,elm,oak,2,1,A / 2024-03-06,9:30,elm,oak,yew,3,0,A"
    " / 2024-03-07,9:45,ash,oak,elm,5,2,B / 2024-03-08,9:50,oak,yew,ash,7,1,B"
)
GIVEN = {"source": "from", "target": "to", "count": "count", "time": "date+time"}


def changed(options, column, chosen):
    given = ReadOptions.of(options)
    reading = inspect_files(Files((("mails", MAILS),)), given)
    return ReadOptions.of(options | with_role(reading, column, chosen)).given()


@pytest.mark.parametrize(
    ("column", "chosen", "changes"),
    [
        ("cc", "target", {"target": "cc"}),
        ("cc", "target ,", {"target": "to,cc"}),
        ("cc", "source +", {"source": "from+cc"}),
        ("to", "source", {"source": "to", "target": "from"}),
        ("count", "unused", {"count": "rows"}),
        ("more", "count ,", {"count": "count,more"}),
        ("time", "unused", {"time": "none"}),
        ("site", "by", {"by": "site"}),
        ("site", "within", {"source": "site+from", "target": "site+to"}),
    ],
)
def test_a_column_gets_the_role_that_is_chosen_and_the_others_keep_theirs(column, chosen, changes):
    assert changed(GIVEN, column, chosen) == GIVEN | changes


@pytest.mark.parametrize(
    ("column", "chosen"), [("site", "by"), ("cc", "target ,"), ("site", "within")]
)
def test_a_role_can_be_taken_back(column, chosen):
    assert changed(changed(GIVEN, column, chosen), column, "unused") == GIVEN


def test_the_page_shows_cells_as_text_and_reads_the_file_anew_when_a_role_is_changed():
    app = preview(lines("from,to,count,<b>age</b> / a,b,2,30 / b,c,3,<i>4</i> / a,c,4,5"))
    roles = [box.value for box in app.selectbox if box.label.startswith("Role of")]
    assert roles == ["source", "target", "count", "unused"]
    shown = "".join(element.proto.body for element in app.get("html"))
    assert "&lt;b&gt;age" in shown
    assert "<i>" not in shown
    assert "3 links and 9 edges" in words(app)
    assert "3 links and 3 edges" in words(choose(app, "Role of count", "unused"))
