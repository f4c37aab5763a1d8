from datetime import date

import pytest
from django.db.models import Sum
from django.urls import reverse
from django.utils import timezone

from billing.models import Line
from curves.planning.adjustments import planned_hours
from curves.rules.clock import Period, first_quarter
from portal.models import Mail
from portal.requests import handling
from portal.requests.kinds import KINDS
from tests.builders import make_contract, make_person, meter, settle
from tests.previews import effect_of


@pytest.fixture(autouse=True)
def _signed_in(client, staff):
    client.force_login(staff)


def test_the_preview_is_what_gets_credited_and_the_member_sees_the_reason(client):
    contract, day = make_contract(last=date(2025, 1, 31)), Period.day_of(date(2025, 1, 14))
    point = contract.point
    meter(point, contract.period)
    meter(point, day, 0)
    settle(contract.last_date, issue=True)
    url = reverse("admin:curves_supplypoint_adjust_curve", args=[point.pk]) + "?first=2025-01-14"
    typed = {f"h{hour}": "0" for hour in planned_hours(point, day)} | {"reason": "<b>Furnace</b>"}
    effect = effect_of(client.send(url, typed))
    gain_cents = -effect.net_cents
    assert any(change.new.startswith("14 January 2025, 00:00: 0") for change in effect.objects[0].fields)
    assert not point.adjustments.exists()
    client.post(url, typed)
    settle(contract.last_date)
    assert Line.objects.filter(document__sequence=None).aggregate(sum=Sum("amount_cents"))["sum"] == -gain_cents < 0
    record = client.get(reverse("admin:curves_curveadjustment_change", args=[point.adjustments.get().pk]))
    assert "Withdraw the adjustment" in record.text
    client.force_login(make_person(point.member))
    assert "&lt;b&gt;Furnace" in client.get(reverse("curve_week", args=[point.code, date(2025, 1, 13)])).text


@pytest.mark.parametrize(
    ("query", "cause"),
    [("first=x", "valid date"), ("first=2025-01-01&last=2025-03-01", "1 to 14"), ("first=2020-01-01", "not supplied")],
)
def test_days_that_cannot_be_adjusted_say_why(client, point, query, cause):
    assert cause in client.get(f"{reverse('admin:curves_supplypoint_adjust_curve', args=[point.pk])}?{query}").text


def test_withdrawing_an_accepted_adjustment_needs_a_reason_and_tells_the_member(client, staff, point, planner):
    now, week = timezone.now(), date(2025, 1, 13)
    details = {"hours": [[first_quarter(week) // 4, 0]]}
    asked = handling.ask(KINDS["breakdown"], point, details, "Furnace", [], by=planner, now=now)
    handling.accept(asked, {}, by=staff, now=now)
    url = reverse("admin:curves_curveadjustment_withdraw", args=[point.adjustments.get().pk])
    assert "required" in client.post(url).text
    assert effect_of(client.send(url, {"reason": "No such fault"})).mailed == [str(planner)]
    client.post(url, {"reason": "No such fault"})
    assert point.adjustments.get().withdrawn_by == staff
    assert "No such fault" in Mail.objects.get(person=planner, key__startswith="adjustment_withdrawn").body
    client.force_login(planner)
    page = client.get(reverse("member_request", args=[asked.pk])).text
    assert "No such fault" in page
    assert "request was accepted" not in page
    assert "Withdrawn by the supplier" in client.get(reverse("member_requests")).text
    assert "No such fault" in client.get(reverse("curve_week", args=[point.code, week])).text
