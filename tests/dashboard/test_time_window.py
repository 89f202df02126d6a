"""The slider of the time window."""

from tests.dashboard.test_pages import checked, control, visit, words

LOG = "time,source,target\n" + "".join(
    f"2024-03-04T{hour:02d}:00:00+11:00,a,{other}\n" for hour in range(8, 16) for other in "bc"
)


def test_the_slider_and_the_typed_ends_follow_each_other_on_the_local_clock():
    def slider():
        return next(one for one in app.select_slider if one.label == "Time window")

    app = visit("data", LOG.encode())
    everything = "2024-03-04 08:00", "2024-03-04 15:00"
    assert slider().value == everything
    checked(slider().set_range("2024-03-04 09:00", "2024-03-04 12:00"))
    assert "Edges m: 8" in words(app)
    assert control(app, "To").value == "2024-03-04 12:00"
    checked(control(app, "From").set_value("10:30"))
    assert slider().value == ("2024-03-04 10:00", "2024-03-04 12:00")
    assert "Edges m: 4" in words(app)
    assert "Edges m: 16" in words(checked(slider().set_range(*everything)))
