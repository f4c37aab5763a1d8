from datetime import date

from billing.models import Outage
from curves.rules.clock import Period
from tests import builders
from tests.previews import effect_of, ticket_of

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


def test_neither_a_double_click_nor_a_second_tab_stores_a_black_out_twice(office, point):
    typed = TIMES | {"cause": "demand", "points": [point.pk]}
    first_tab, second_tab = (typed | ticket_of(office.get(ADD)) for _ in range(2))
    office.post(ADD, first_tab)
    assert "done already" in office.post(ADD, first_tab, follow=True).text
    assert "already covers" in office.post(ADD, second_tab).text
    assert Outage.objects.count() == 1


def test_deleting_a_black_out_first_shows_the_indemnity_that_it_takes_back(office):
    contract = builders.make_contract(last=date(2025, 2, 28))
    builders.meter(contract.point, contract.period)
    builders.meter(contract.point, Period.day_of(date(2025, 2, 3)), [0 if hour == 8 else 400 for hour in range(24)])
    office.post(ADD, TIMES | {"cause": "demand", "points": [contract.point.pk]})
    builders.settle(contract.last_date, issue=True)
    effect = effect_of(office.send(f"/admin/billing/outage/{Outage.objects.get().pk}/delete/", {"post": "yes"}))
    # 0.4 MWh at 400 euros, besides what the hour does to the bonuses.
    assert effect.net_cents >= 16_000
    assert effect.needs_reason
    assert Outage.objects.exists()
