from billing.models import Outage
from tests import builders

ADD = "/admin/billing/outage/add/"
TIMES = {"start_at_0": "2025-02-03", "start_at_1": "08:00", "end_at_0": "2025-02-03", "end_at_1": "09:00"}


def revisions(*points):
    for point in points:
        point.refresh_from_db()
    return [point.revision for point in points]


def test_recording_moving_and_deleting_a_black_out_has_its_points_settled_again(office):
    first, second = builders.make_point(), builders.make_point()
    office.post(ADD, TIMES | {"cause": "demand", "points": [first.pk]})
    outage = Outage.objects.get()
    assert (outage.start_at, revisions(first, second)) == (builders.rome("2025-02-03T08:00"), [1, 0])
    assert first.code in office.get("/admin/billing/outage/").text
    office.post(f"/admin/billing/outage/{outage.pk}/change/", TIMES | {"cause": "demand", "points": [second.pk]})
    assert revisions(first, second) == [2, 1]
    assert "supplypoint relationship" not in office.get(f"/admin/billing/outage/{outage.pk}/delete/").text
    office.post(f"/admin/billing/outage/{outage.pk}/delete/", {"post": "yes"})
    assert revisions(first, second) == [2, 2]


def test_a_black_out_that_ends_first_is_refused(office, point):
    response = office.post(ADD, TIMES | {"end_at_1": "07:00", "cause": "demand", "points": [point.pk]})
    assert "must end after it begins" in response.text
