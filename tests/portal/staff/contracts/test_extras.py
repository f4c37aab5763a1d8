from datetime import date

from django.urls import reverse

from billing.models import ManualLine, MeterCheck
from curves.rules.clock import Period
from tests.previews import ticket_of


def test_staff_add_a_credit_and_reverse_it(office, contract):
    typed = {"sign": -1, "amount_eur": "12.50", "reason": "Goodwill"}
    office.post(reverse("admin:billing_contract_add_manual_line", args=[contract.pk]), typed)
    line = ManualLine.objects.get(amount_cents=-1250)
    assert (
        "Goodwill"
        in office.post(
            reverse("admin:billing_manualline_reverse", args=[line.pk]), {"reason": "Wrong member"}, follow=True
        ).text
    )
    assert ManualLine.objects.get().reversed_at


def test_staff_record_a_check_and_must_give_its_cost(office, point):
    office.post(
        reverse("admin:billing_metercheck_add"),
        {"point": point.pk, "requested_date": "2025-01-07", "outcome": "pending"},
    )
    url = reverse("admin:billing_metercheck_change", args=[MeterCheck.objects.get().pk])
    typed = {"requested_date": "2025-01-07", "checked_date": "2025-01-20", "outcome": "no_fault"}
    assert "Give the cost" in office.post(url, typed).text
    office.post(url, typed | {"cost_eur": "180"})
    assert MeterCheck.objects.get().cost_eur == 180


def test_staff_enter_a_maintenance_contract(office, point):
    typed = {"point": point.pk, "start_date": "2025-01-01", "months": 36, "waived_months": 12, "monthly_fee_eur": "90"}
    office.post(reverse("admin:billing_maintenance_add"), typed)
    assert point.maintenance.get().paid_period == Period(date(2026, 1, 1), date(2028, 1, 1))
    again = office.post(reverse("admin:billing_maintenance_add"), typed)
    assert "These days overlap" in again.text
    assert again.context["adminform"].form["monthly_fee_eur"].value() == "90"


def test_a_double_click_stores_one_line_and_one_check(office, contract):
    line = {"sign": 1, "amount_eur": "12.50", "reason": "Seals"}
    check = {"point": contract.point_id, "requested_date": "2025-01-07", "outcome": "pending"}
    for url, typed in (
        (reverse("admin:billing_contract_add_manual_line", args=[contract.pk]), line),
        (reverse("admin:billing_metercheck_add"), check),
    ):
        sent = typed | ticket_of(office.get(url))
        office.post(url, sent)
        office.post(url, sent)
    assert (ManualLine.objects.count(), MeterCheck.objects.count()) == (1, 1)
