from decimal import Decimal

import pytest
from django.utils import timezone

from billing.contracts.editing import save_contract, set_terms
from billing.market.indices import set_indices
from billing.market.prices import store_prices
from billing.models import Contract, Line
from billing.plans import PLANS
from curves.readings.totals import store_totals
from curves.rules.clock import Period, first_quarter
from tests.billing.plans.sheets import FEBRUARY, JANUARY, YEAR, oil, steady, total
from tests.builders import make_point, meter, settle

pytestmark = pytest.mark.django_db


def sign(code, meter_kind, totals, **terms):
    point = make_point(commodity=PLANS[code].commodity, meter=meter_kind)
    contract = Contract(point=point, plan_code=code, start_date=YEAR.start, last_date=YEAR.last_day)
    save_contract(contract)
    set_terms(contract, YEAR.start, terms)
    store_totals(point, totals, timezone.now())
    return contract


def issued_energy_cents(through):
    settle(through.last_day, issue=True)
    lines = Line.objects.filter(code="energy", month=JANUARY.start, document__issued_date__isnull=False)
    return sum(line.amount_cents for line in lines)


def test_a_month_billed_on_account_is_trued_up_when_its_hours_arrive():
    contract = sign("pun_hourly", "interval", [total(JANUARY, 70_000), total(FEBRUARY, 1)])
    store_prices(dict.fromkeys(range(first_quarter(JANUARY.start), first_quarter(FEBRUARY.end)), Decimal("94.80")))
    assert issued_energy_cents(JANUARY) == 700_000
    meter(contract.point, JANUARY, 100)
    assert issued_energy_cents(FEBRUARY) == 744_000


def test_the_latest_calorific_value_serves_until_the_months_own_is_published():
    sign("gas_indexed", "single", [total(JANUARY, 100_000), total(FEBRUARY, 1)], base_price="0.355", base_qe="0.251288")
    set_indices(oil() | {key: value for key, value in steady(pcs="38.1").items() if key[1] < JANUARY.start})
    assert issued_energy_cents(JANUARY) == 3_550_000
    set_indices({("pcs", JANUARY.start): Decimal("38.52")})
    assert issued_energy_cents(FEBRUARY) == 3_589_134


@pytest.mark.parametrize(
    ("code", "terms", "invoices"),
    [
        ("gas_discount", {"expected_smc": 9_999}, 1),
        ("gas_discount", {"expected_smc": 10_000}, 2),
        ("fuel_indexed", {"voltage": "LV", "billed_power_kw": 30}, 1),
        ("fuel_indexed", {"voltage": "LV", "billed_power_kw": 31}, 2),
    ],
)
def test_small_points_are_invoiced_every_two_months(code, terms, invoices):
    contract = sign(code, "single", [total(Period(JANUARY.start, FEBRUARY.end), 590)], **terms)
    set_indices(steady(cci="0.4", qoa=0, pcs=38, brent=100, gasoil=900, btz=600, atz=500, eur_usd=1))
    for month in (JANUARY, FEBRUARY):
        settle(month.last_day, issue=True)
    assert contract.documents.issued().count() == invoices
    assert Line.objects.filter(code="energy", document__in=contract.documents.issued()).count() == 2
