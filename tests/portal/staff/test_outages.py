from datetime import date
from decimal import Decimal

from django.urls import reverse

from billing.models import Contract, Outage
from tests import builders
from tests.portal.staff.test_contracts import change_terms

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
    office.post(f"/admin/billing/outage/{outage.pk}/delete/", {"post": "yes"})
    assert revisions(first, second) == [2, 2]


def test_a_black_out_that_ends_first_is_refused(office, point):
    response = office.post(ADD, TIMES | {"end_at_1": "07:00", "cause": "demand", "points": [point.pk]})
    assert "must end after it begins" in response.text


def test_win_win_and_loyalty_are_typed_in_shown_and_kept(office, contract):
    typed = {"win_win.alpha": "0.6", "loyalty.0.from": "2023-01-01", "loyalty.0.to": "2025-12-31"}
    change_terms(office, contract, "2025-01-01", typed)
    change_terms(office, contract, "2025-06-01", {"monthly_fee": "5"})
    terms = Contract.objects.get().plan_terms.latest
    assert (terms.monthly_fee, terms.win_win.alpha, terms.win_win.reference) == (5, Decimal("0.6"), 41)
    assert [window.last_day for window in terms.loyalty] == [date(2025, 12, 31)]
    assert "1 January 2023" in office.get(reverse("admin:billing_contract_change", args=[contract.pk])).text


def test_half_a_collar_is_refused(office, contract):
    response = change_terms(office, contract, "2025-01-01", {"win_win.alpha": "0.6", "win_win.floor": "30"})
    assert "A collar needs its floor" in response.text
