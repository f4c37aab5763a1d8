from collections import Counter
from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from python_calamine import CalamineWorkbook

from billing.accounts.excise import rows
from billing.accounts.excise_worksheet import excise_xlsx, points_without_address
from billing.contracts.editing import save_contract, set_terms
from billing.market.indices import set_indices
from billing.models import Contract, Line
from billing.rates.files import import_rates
from curves.readings.totals import store_totals
from curves.rules.clock import Period
from curves.rules.totals import Total
from tests.builders import make_contract, make_point, meter, rome, settle

pytestmark = pytest.mark.django_db
JANUARY = Period.month_of(date(2025, 1, 1))
IN_LECCO = {"address": "Via del Forno 3", "postcode": "23900", "city": "Lecco", "province": "LC"}
FIRST, SECOND = "Excise, up to 200,000 kWh", "Excise, above 200,000 kWh"
GAS_INDICES = {"cci": "0.4", "pcs": "38.52", "qoa": "0.01"}
RATES = """plans,from,item,unit,value,above,up_to,month_above,month_up_to
orobie,2025-01-01,excise,energy,0.0125,,200000,,
orobie,2025-01-01,excise,energy,0.0075,200000,,,1200000
orobie,2025-01-01,excise,flat,4820,,,1200000,
"""


@pytest.fixture
def rates():
    import_rates(RATES.encode(), "rates.csv")


def issue(day="2025-02-05"):
    settle(JANUARY.last_day, issue=True, now=rome(f"{day} 10:00"))


def billed(hourly_kwh=400, place=IN_LECCO, **terms):
    """January has 744 hours."""
    contract = make_contract(make_point(**place), **terms)
    meter(contract.point, JANUARY, hourly_kwh)
    issue()
    return contract


def by_step(year=2025):
    quantities, taxes = Counter(), Counter()
    for row in rows(year):
        quantities[row.step] += row.quantity
        taxes[row.step] += row.excise
    on_documents = Line.objects.filter(code="excise", document__year=year).values_list("amount_cents", flat=True)
    assert taxes.total() * 100 == sum(on_documents)
    return {step: (quantities[step], taxes[step]) for step in quantities if quantities[step] or taxes[step]}


def test_each_step_has_its_energy_and_its_tax(rates):
    billed()
    assert by_step() == {FIRST: (200_000, 2500), SECOND: (97_600, 732)}


def test_the_flat_amount_stands_for_the_energy_above_the_first_step(rates):
    billed(2000)
    assert by_step() == {FIRST: (200_000, 2500), "Excise, flat amount": (1_288_000, 4820)}


@pytest.mark.parametrize("terms", [{"excise_exempt": True}, {"excise_exempt_percent": 100}])
def test_a_wholly_exempt_contract_has_no_excise_line_but_is_counted(rates, terms):
    billed(**terms)
    assert by_step() == {"Exempt": (297_600, 0)}


def test_an_exempt_share_comes_off_before_the_steps(rates):
    billed(2000, excise_exempt_percent=10)
    assert by_step() == {FIRST: (200_000, 2500), "Excise, flat amount": (1_139_200, 4820), "Exempt share": (148_800, 0)}


def test_a_larger_exempt_share_moves_energy_out_of_the_top_step(rates):
    contract = billed(excise_exempt_percent=10)
    set_terms(contract, JANUARY.start, contract.plan_terms.latest.model_dump() | {"excise_exempt_percent": 25})
    issue("2025-03-05")
    assert by_step() == {FIRST: (200_000, 2500), SECOND: (23_200, 174), "Exempt share": (74_400, 0)}


def test_energy_without_a_rate_is_not_called_exempt():
    billed()
    assert by_step() == {"No excise billed": (297_600, 0)}


def test_a_correction_counts_for_its_difference_in_the_year_of_its_issue(rates):
    contract = billed(2000)
    before = by_step()
    meter(contract.point, JANUARY, 400, at=rome("2026-01-04"))
    issue("2026-01-05")
    assert by_step(2026) == {"Excise, flat amount": (-1_288_000, -4820), SECOND: (97_600, 732)}
    assert by_step() == before


def test_an_exemption_granted_late_moves_the_energy_only_once_it_is_issued(rates):
    contract = billed(100)
    set_terms(contract, JANUARY.start, contract.plan_terms.latest.model_dump() | {"excise_exempt": True})
    assert by_step() == {FIRST: (74_400, 930)}
    issue("2025-03-05")
    assert by_step() == {"Exempt": (74_400, 0)}


def test_billing_again_at_another_vat_rate_counts_no_energy_twice(rates):
    contract = billed(100)
    set_terms(contract, JANUARY.start, contract.plan_terms.latest.model_dump() | {"vat_percent": 10})
    issue("2025-03-05")
    assert Line.objects.filter(code="excise").count() == 3
    assert by_step() == {FIRST: (74_400, 930)}


def test_gas_is_counted_in_smc_and_its_surcharge_apart():
    table = "plans,from,item,unit,value\ngas_discount,2025-01-01,excise,volume,0.012\n"
    import_rates(f"{table}gas_discount,2025-01-01,regional_surcharge,volume,0.006".encode(), "rates.csv")
    point = make_point(commodity="gas", meter="single")
    contract = Contract(point=point, plan_code="gas_discount", start_date=JANUARY.start, last_date=JANUARY.last_day)
    save_contract(contract)
    set_terms(contract, JANUARY.start, {})
    set_indices({(name, JANUARY.start): Decimal(value) for name, value in GAS_INDICES.items()})
    store_totals(point, [Total(JANUARY, "F0", Decimal(3000))], rome("2025-02-02"))
    issue()
    assert {(row.unit, row.quantity, row.excise, row.surcharge) for row in rows(2025)} == {
        ("Smc", 3000, 36, 0),
        ("Smc", 0, 0, 18),
    }


def test_the_workbook_goes_by_the_points_province_and_names_a_point_without_one(rates):
    moved, unplaced = billed(100).point, billed(200, place={}).point
    moved.province = "CO"
    moved.save()
    book = CalamineWorkbook.from_filelike(BytesIO(excise_xlsx(2025)))
    assert book.get_sheet_by_name("Year").to_python()[1:] == [
        ["LC", "kWh", FIRST, 0.0125, 74_400, 930, 0],
        ["No address", "kWh", FIRST, 0.0125, 148_800, 1860, 0],
        ["Total", "kWh", "", "", 223_200, 2790, 0],
    ]
    assert book.get_sheet_by_name("By month").to_python()[1][:2] == [date(2025, 2, 1), JANUARY.start]
    assert book.get_sheet_by_name("No address").to_python()[1:] == [[unplaced.code, unplaced.member.name]]
    assert list(points_without_address()) == [unplaced]
    unplaced.province = "SO"
    unplaced.save()
    assert {row.province for row in rows(2025)} == {"LC", "SO"}
