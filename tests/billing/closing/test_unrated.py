from datetime import date

import pytest
from django.core.management import call_command

from billing.closing.unrated import billed_in, unrated_items
from billing.models import Document, InapplicableItem, Rate
from curves.rules.clock import Period
from tests.builders import make_contract, make_supplier, meter

pytestmark = pytest.mark.django_db
JANUARY = Period.month_of(date(2025, 1, 1))
USUAL = {"capacity", "system", "reactive", "reactive_fed", "excise"}


def unrated():
    return {row.code: row.contracts for row in unrated_items(billed_in(JANUARY))}


def test_with_no_rates_every_usual_item_is_named_but_those_in_the_plans_price(contract):
    assert unrated() == {code: [contract] for code in USUAL}


@pytest.mark.parametrize(
    ("fields", "counts"),
    [
        ({}, True),
        ({"value": 0}, True),
        ({"voltage": "MV", "rate_class": "VAL1"}, True),
        ({"voltage": "LV"}, False),
        ({"rate_class": "VAL2"}, False),
        ({"plans": ["pun_hourly"]}, False),
        ({"start_date": date(2025, 1, 15)}, False),
    ],
)
def test_a_rate_counts_only_if_it_reaches_the_contract(fields, counts):
    make_contract(voltage="MV", rate_class="VAL1")
    usual = {"code": "system", "basis": "energy", "value": 1, "plans": ["orobie"], "start_date": JANUARY.start}
    Rate.objects.create(**usual | fields)
    assert ("system" not in unrated()) == counts


def test_an_exempt_contract_needs_no_excise_and_a_month_billed_elsewhere_needs_nothing():
    exempt = make_contract(excise_exempt=True)
    make_contract(fields={"billed_through": JANUARY.last_day})
    assert unrated() == {code: [exempt] for code in USUAL - {"excise"}}


def test_a_statement_covers_its_plan_or_only_its_point(contract):
    other = make_contract()
    InapplicableItem.objects.create(plan_code="orobie", code="capacity")
    InapplicableItem.objects.create(plan_code="orobie", code="excise", point=contract.point)
    InapplicableItem.objects.create(plan_code="pun_hourly", code="system")
    found = unrated()
    assert (set(found), found["excise"], len(found["system"])) == (USUAL - {"capacity"}, [other], 2)


def test_the_command_warns_on_standard_error_and_still_issues(contract, capsys):
    make_supplier()
    meter(contract.point, JANUARY)
    call_command("settle", "--through", "2025-01-31", "--issue", "--processes", "1")
    assert f"no excise rate on the plan orobie, so none is billed to {contract.point.code}." in capsys.readouterr().err
    assert Document.objects.issued().exists()
