"""Losses that go by the voltage, and the indexed price that a renewal proposes."""

from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from billing.contracts.editing import renewal_terms, save_contract, set_terms
from billing.market.indices import set_indices
from billing.models import Contract
from billing.plans.pun_hourly import PunTerms
from portal.book.parties import store_contract
from portal.book.stock import Stock
from portal.ui.terms.form import TermsForm
from tests import builders


def signed(plan, last=date(2025, 12, 31), **terms):
    point = builders.make_point(meter="single", commodity="heat" if plan.startswith("heat") else "electricity")
    contract = Contract(point=point, start_date=date(2025, 1, 1), last_date=last, plan_code=plan)
    save_contract(contract)
    set_terms(contract, contract.start_date, terms)
    return contract


def page(office, name, *args, **query):
    return office.get(reverse(f"admin:billing_contract_{name}", args=args), query)


@pytest.mark.parametrize(("voltage", "percent"), [(None, "10"), ("LV", "10"), ("MV", "3.8"), ("HV", "2")])
def test_losses_go_by_the_voltage_unless_they_are_given(voltage, percent):
    assert PunTerms(voltage=voltage).losses_percent == Decimal(percent)
    assert PunTerms(voltage=voltage, losses_percent=5).losses_percent == 5


def test_the_form_leaves_losses_to_the_voltage_only_for_a_new_contract():
    assert TermsForm(model=PunTerms).initial["losses_percent"] is None
    assert TermsForm(model=PunTerms, in_force=PunTerms()).initial["losses_percent"] == 10


def test_a_book_that_names_no_losses_leaves_the_stored_figure(db):
    contract = signed("pun_hourly", voltage="MV", losses_percent=10)
    values = {"point": contract.point.code, "start": contract.start_date, "terms": {"voltage": "MV"}}
    assert not store_contract(values, Stock(), None)
    assert Contract.objects.get().plan_terms.latest.losses_percent == 10


@pytest.mark.parametrize(
    ("change", "percent"), [({"payment_days": 60}, 10), ({"voltage": "HV"}, 2), ({"losses_percent": 4}, 4)]
)
def test_a_new_change_in_a_book_moves_the_stored_losses_only_with_the_voltage_or_by_name(db, change, percent):
    contract = signed("pun_hourly", voltage="MV", losses_percent=10)
    for count in (1, 2):
        changes = [{"from": date(2025, 3, 1), **change}, {"from": date(2025, 6, 1), "payment_days": 90}]
        values = {"point": contract.point.code, "start": contract.start_date, "terms": {"voltage": "MV"}}
        store_contract(values | {"changes": changes[:count]}, Stock(), None)
        terms = Contract.objects.get().plan_terms
        assert [terms.on(date(2025, month, 1)).losses_percent for month in (2, 3, 6)] == [10, percent, percent]


def test_staff_see_losses_that_differ_and_a_class_that_no_rate_names(office):
    differing = signed("pun_hourly", voltage="MV", losses_percent=10, rate_class="VAL9")
    usual = signed("pun_hourly", voltage="MV")
    assert list(page(office, "changelist", losses="unusual").context["cl"].result_list) == [differing]
    assert "has the class VAL9" in (text := page(office, "change", differing.pk).text)
    assert "The usual figure at its voltage is 3.8" in text
    assert "The usual figure at" not in page(office, "change", usual.pk).text


def test_a_renewal_proposes_the_power_price_of_its_first_day(office):
    contract = signed("heat_two_part", power_kw=100, power_price=60)
    assert "the agreed price, not indexed" in page(office, "renew", contract.pk).text
    set_indices({("istat", date(2024, 12, 1)): Decimal(120), ("istat", date(2025, 12, 1)): Decimal(123)})
    response = page(office, "renew", contract.pk)
    assert response.context["form"].initial["power_price"] == Decimal("61.5")
    assert "indexed to that day, is 61.50" in response.text


@pytest.mark.parametrize(("last", "amount"), [(date(2025, 9, 29), 2400), (date(2025, 9, 30), 2520)])
def test_a_renewal_from_1_october_takes_that_days_step(db, last, amount):
    gas = {("gas_reference", date(2024, 7, 1)): Decimal("0.80"), ("gas_reference", date(2025, 7, 1)): Decimal("0.84")}
    set_indices(gas | {("heat_network_gwh", date(year, 12, 1)): Decimal(20) for year in (2023, 2024)})
    assert renewal_terms(signed("heat_flat", last, yearly_amount=2400)).yearly_amount == amount
