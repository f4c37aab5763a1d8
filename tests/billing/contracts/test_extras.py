from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from billing.contracts.extras import add_manual_line, reverse_manual_line, save_maintenance, save_meter_check
from billing.explanations import explain
from billing.models import Line, Maintenance, MeterCheck
from curves.refusals import Refusal
from curves.rules.clock import Period
from tests.builders import make_contract, meter, settle

JANUARY, FEBRUARY, MARCH = date(2025, 1, 31), date(2025, 2, 28), date(2025, 3, 31)


@pytest.fixture
def metered(contract):
    meter(contract.point, Period.through(contract.start_date, MARCH))
    return contract


def test_a_manual_line_joins_the_next_document_and_its_reversal_the_one_after(metered, staff):
    settle(JANUARY, issue=True)
    entry = add_manual_line(metered, -5000, "Goodwill", by=staff, now=timezone.now())
    settle(FEBRUARY, issue=True)
    reverse_manual_line(entry, timezone.now())
    settle(MARCH, issue=True)
    credit, reversal = Line.objects.filter(code="manual")
    assert (str(credit), credit.amount_cents, credit.document.last_date) == ("Goodwill", -5000, FEBRUARY)
    assert (reversal.amount_cents, reversal.document.last_date, reversal.causes) == (5000, MARCH, "reversed")
    assert reversal.corrects == credit.document
    with pytest.raises(Refusal, match="already"):
        reverse_manual_line(entry, timezone.now())


@pytest.mark.parametrize(("cents", "reason", "cause"), [(0, "Why", "zero"), (1, " ", "reason"), (1, "x" * 201, "200")])
def test_a_manual_line_needs_an_amount_and_a_reason(contract, staff, cents, reason, cause):
    with pytest.raises(Refusal, match=cause):
        add_manual_line(contract, cents, reason, by=staff, now=timezone.now())


def test_maintenance_is_free_for_a_year_then_prorated_and_follows_a_renewal(db):
    point = make_contract(last=date(2025, 3, 10)).point
    make_contract(point, start=date(2025, 3, 11))
    meter(point, Period.through(date(2025, 1, 1), MARCH))
    save_maintenance(Maintenance(point=point, start_date=date(2024, 2, 15), monthly_fee_eur=Decimal(310)))
    settle(MARCH)
    lines = Line.objects.filter(code="maintenance").order_by("start_date")
    assert [line.amount_cents for line in lines] == [15500, 10000, 21000]
    assert "14 of 28" in explain(lines[0])
    with pytest.raises(Refusal, match="overlap"):
        save_maintenance(Maintenance(point=point, start_date=date(2027, 2, 14), monthly_fee_eur=1))


@pytest.mark.parametrize(("outcome", "cents"), [("no_fault", [18000]), ("fault", []), ("pending", [])])
def test_a_meter_check_is_recharged_only_if_it_finds_no_fault(metered, outcome, cents):
    days = {"requested_date": date(2025, 1, 7), "checked_date": date(2025, 1, 20)}
    save_meter_check(MeterCheck(point=metered.point, outcome=outcome, cost_eur=180, **days), timezone.now())
    settle(JANUARY)
    lines = Line.objects.filter(code="meter_check")
    assert [line.amount_cents for line in lines] == cents
    assert all("20 January 2025" in explain(line) for line in lines)
