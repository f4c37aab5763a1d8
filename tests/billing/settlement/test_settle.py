from collections import Counter
from datetime import date

import pytest
from django.db import IntegrityError

from billing.contracts.editing import save_contract, set_terms
from billing.models import Document, Line
from billing.settlement.settle import unsettled_contracts
from curves.rules.clock import Period
from tests.builders import make_contract, meter, rome, settle

JANUARY, FEBRUARY, MARCH = (Period.month_of(date(2025, month, 1)) for month in (1, 2, 3))


def billed(contract, month=None):
    lines = Line.objects.filter(document__contract=contract).exclude(document__sequence=None)
    sums = Counter()
    for line in lines.filter(month=month.start) if month else lines:
        sums[line.code] += line.amount_cents
    return {code: cents for code, cents in sums.items() if cents}


def test_a_month_kept_to_plan_gives_an_invoice_and_a_credit_note(contract, point):
    meter(point, JANUARY)
    settle(JANUARY.last_day, issue=True)
    # 744 hours of 0.4 MWh. Four weeks end in January: one of 48 MWh and three of 67.2.
    assert billed(contract) == {
        "energy": 1_785_600,
        "fixed_fee": 100_000,
        "programming_week": -(2496 + 3 * 3494),
        "regularity_week": -(3696 + 3 * 5174),
        "programming_month": -9226,
        "regularity_month": -13_690,
    }
    invoice, credit_note = Document.objects.issued()
    assert (invoice.kind, invoice.net_cents, invoice.vat_cents) == ("invoice", 1_885_600, 414_832)
    assert (credit_note.kind, credit_note.net_cents, credit_note.vat_cents) == ("credit_note", -55_112, -12_125)


def test_energy_above_110_per_cent_of_the_maximum_has_its_own_price(db):
    contract = make_contract(excess_price=100)
    meter(contract.point, JANUARY, [1100, 1600] + [0] * 742)
    settle(JANUARY.last_day, issue=True)
    assert billed(contract) == {"energy": 2200 * 6, "energy_excess": 500 * 10, "fixed_fee": 100_000}


def test_a_partly_supplied_month_prorates_its_fee_by_days(db):
    contract = make_contract(start=date(2025, 1, 22))
    meter(contract.point, JANUARY)
    settle(JANUARY.last_day, issue=True)
    assert billed(contract)["fixed_fee"] == round(100_000 * 10 / 31)


def test_new_terms_leave_the_past_as_it_was(contract, point):
    meter(point, Period(JANUARY.start, FEBRUARY.end))
    set_terms(contract, FEBRUARY.start, {"max_power_kw": 1000, "energy_price": 70})
    settle(FEBRUARY.last_day, issue=True)
    assert [billed(contract, month)["energy"] for month in (JANUARY, FEBRUARY)] == [744 * 2400, 672 * 2800]


def test_a_gap_holds_up_its_own_periods_and_no_others(contract, point):
    other = make_contract()
    meter(other.point, JANUARY)
    meter(point, Period(JANUARY.start, FEBRUARY.end), skip=[200])
    settle(FEBRUARY.last_day, issue=True)
    assert billed(contract, JANUARY) == {}
    assert billed(contract, FEBRUARY)["energy"] == 672 * 2400
    assert billed(other)["energy"] == 744 * 2400
    assert "from 09/01/2025 08:00 to 09/01/2025 09:00" in str(contract.blockers.first())
    assert not contract.scores.filter(start_date=date(2025, 1, 6)).exists()
    meter(point, JANUARY)
    settle(FEBRUARY.last_day, issue=True)
    assert billed(contract, JANUARY) == billed(other, JANUARY)


def test_without_a_curve_energy_is_billed_and_the_bonuses_wait(db):
    contract = make_contract(typical_kwh=None)
    meter(contract.point, JANUARY)
    settle(JANUARY.last_day, issue=True)
    assert set(billed(contract)) == {"energy", "fixed_fee"}
    assert "typical curve" in str(contract.blockers.first())


def test_months_billed_elsewhere_are_scored_but_never_issued(db):
    contract = make_contract(fields={"billed_through": JANUARY.last_day})
    meter(contract.point, Period(JANUARY.start, FEBRUARY.end))
    settle(FEBRUARY.last_day, issue=True)
    assert contract.scores.filter(span="month").count() == 2
    assert {document.month for document in contract.documents.all()} == {FEBRUARY.start}


def test_an_unfinished_cycle_stays_in_draft(db):
    contract = make_contract(invoice_months=2)
    meter(contract.point, Period(JANUARY.start, MARCH.end))
    settle(MARCH.last_day, issue=True)
    assert {document.period for document in contract.documents.issued()} == {Period(JANUARY.start, FEBRUARY.end)}
    assert {document.start_date for document in contract.documents.drafts()} == {MARCH.start}


def test_a_correction_issues_the_difference_and_names_the_original(contract, point):
    meter(point, JANUARY)
    settle(JANUARY.last_day, issue=True)
    original = Document.objects.issued().first()
    meter(point, Period.day_of(date(2025, 1, 28)), 410)
    settle(JANUARY.last_day, issue=True)
    line = Line.objects.get(code="energy", corrects=original)
    assert (line.amount_cents, float(line.quantity - line.previous_quantity)) == (240 * 6, 0.24)


def test_a_difference_joins_the_next_regular_document(contract, point):
    meter(point, Period(JANUARY.start, FEBRUARY.end))
    settle(JANUARY.last_day, issue=True)
    meter(point, Period.day_of(date(2025, 1, 28)), 410)
    settle(FEBRUARY.last_day, issue=True)
    assert Document.objects.filter(kind="invoice").count() == 2
    assert Line.objects.get(code="energy", corrects__isnull=False).document.month == FEBRUARY.start


def test_ending_a_contract_early_credits_what_was_billed_beyond_its_end(contract, point):
    meter(point, Period(JANUARY.start, FEBRUARY.end))
    settle(FEBRUARY.last_day, issue=True)
    contract.agreed_last_date, contract.last_date = contract.last_date, JANUARY.last_day
    save_contract(contract)
    settle(FEBRUARY.last_day, issue=True)
    assert billed(contract, FEBRUARY) == {}


def test_settling_again_or_through_an_earlier_day_changes_nothing(contract, point):
    meter(point, Period(JANUARY.start, MARCH.end))
    settle(JANUARY.last_day, issue=True)
    settle(MARCH.last_day)
    before = list(Line.objects.values()), list(contract.scores.values())
    point.mark_changed()
    settle(JANUARY.last_day, issue=True)
    assert (list(Line.objects.values()), list(contract.scores.values())) == before


def test_a_sweep_finds_only_contracts_with_something_new(contract, point):
    make_contract()
    settle(date(2025, 1, 7))
    meter(point, Period.day_of(date(2025, 1, 8)), at=rome("2025-01-08 23:59"))
    assert not unsettled_contracts(date(2025, 1, 11))
    assert unsettled_contracts(date(2025, 1, 12)).count() == 2
    meter(point, Period.day_of(date(2025, 1, 2)))
    assert list(unsettled_contracts(date(2025, 1, 11))) == [contract]


def test_the_database_refuses_overlapping_contracts(point):
    make_contract(point, start=date(2026, 1, 1), last=date(2026, 12, 31))
    with pytest.raises(IntegrityError):
        make_contract(point, start=date(2024, 1, 1), last=date(2025, 1, 1))
