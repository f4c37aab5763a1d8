"""January 2025 on totals: 1,000 kWh at one PUN for every hour."""

from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from django.utils import translation
from python_calamine import CalamineWorkbook

from billing.contracts.editing import save_contract, set_terms
from billing.documents.workbook import statement_workbook
from billing.explanations import explain
from billing.market.prices import store_prices
from billing.models import Contract, Line, Statement
from curves.readings.totals import store_totals
from curves.rules.clock import Period, first_quarter
from curves.rules.totals import Total
from tests.builders import make_contract, make_member, make_point, meter, rome, settle

pytestmark = pytest.mark.django_db
JANUARY = Period.month_of(date(2025, 1, 1))


def price(eur_mwh):
    store_prices(dict.fromkeys(range(first_quarter(JANUARY.start), first_quarter(JANUARY.end)), Decimal(eur_mwh)))


def read(point, kwh):
    store_totals(point, [Total(JANUARY, "F0", Decimal(kwh))], rome("2025-02-01 09:00"))


def close(day=3):
    settle(JANUARY.last_day, issue=True, now=rome(f"2025-02-{day:02} 09:00"))


def bill(meter_kind="single", member=None):
    point = make_point(member or make_member(language="en"), meter=meter_kind)
    contract = Contract(point=point, start_date=JANUARY.start, last_date=date(2025, 12, 31), plan_code="pun_hourly")
    save_contract(contract)
    set_terms(contract, JANUARY.start, {})
    price(-20)
    read(point, 1000)
    close()
    return point


def causes():
    return {line.causes for line in Line.objects.exclude(corrects=None) if line.quantity}


def test_a_corrected_total_is_blamed_on_the_readings():
    read(bill(), 1200)
    close(4)
    assert causes() == {"readings"}


def test_a_corrected_pun_is_blamed_on_the_prices():
    bill()
    price(90)
    close(4)
    assert causes() == {"prices"}


def test_a_line_on_account_says_so_and_its_true_up_is_no_error():
    point = bill("interval")
    with translation.override("en"):
        assert explain(Line.objects.get(code="energy")).startswith("Provisional: billed on account")
    meter(point, JANUARY, 2)
    close(4)
    assert {line.causes for line in Line.objects.exclude(corrects=None)} == {"final"}


def test_the_workbook_of_a_member_with_two_plans_has_hours_and_totals():
    member = make_member(language="en")
    meter(make_contract(make_point(member)).point, JANUARY)
    bill(member=member)
    book = CalamineWorkbook.from_filelike(BytesIO(statement_workbook(Statement.objects.get())))
    totals, hours, summary = (book.get_sheet_by_name(name).to_python() for name in ("Meter totals", "Hours", "Summary"))
    assert totals[1][7:] == [1000, "kWh"]
    assert len(hours) == 1 + 31 * 24
    assert summary[2][0] == "Every line comes out as it was issued."
