from datetime import date
from decimal import Decimal

import pytest

from billing.models import Rate
from billing.rates.sample import Sample, compared_bills

pytestmark = pytest.mark.django_db
# It has 720 hours, so 288,000 kWh at 400 kW.
APRIL = date(2026, 4, 1)


def rate(name, value, code="system", basis="energy", start=date(2026, 1, 1), plans=("orobie",), **fields):
    return Rate(code=code, name=name, basis=basis, value=Decimal(value), start_date=start, plans=list(plans), **fields)


def test_the_sample_pays_steps_power_and_vat_but_not_what_its_plan_includes():
    rates = [
        rate("Excise", "0.0125", "excise", up_to=200_000),
        rate("Excise", "0.0075", "excise", above=200_000),
        rate("Power", "30", basis="power"),
        rate("Network", "0.01", "network"),
        rate("", "10", "vat_reduced", "percent"),
    ]
    assert Sample.of("orobie", APRIL).bill(rates) == {
        "Power": 1000_00,
        "Excise": 2500_00 + 660_00,
        "Reduced VAT": 416_00,
    }


def test_a_line_that_cannot_be_worked_out_leaves_the_vat_unknown_too():
    rates = [rate("Peak", "0.3", "capacity", hours="peak"), rate("", "10", "vat_reduced", "percent")]
    assert Sample.of("orobie", APRIL).bill(rates) == {"Peak": None, "Reduced VAT": None}


def test_a_change_is_shown_for_the_class_and_month_that_it_reaches_and_once_for_like_plans():
    plans = ("orobie", "pun_hourly")
    before = [rate("ASOS", "0.04", plans=plans)]
    after = [*before, rate("ASOS", "0.01", start=APRIL, rate_class="VAL1", plans=plans)]
    [(sample, old, new)] = compared_bills(before, after)
    assert (sample.rate_class, sample.month.start) == ("VAL1", APRIL)
    assert (old, new) == ({"ASOS": 11520_00}, {"ASOS": 2880_00})


def test_a_rate_that_the_plan_includes_shows_an_unchanged_bill():
    before = [rate("ASOS", "0.04")]
    [(_sample, old, new)] = compared_bills(before, [*before, rate("Network", "1", "network", start=APRIL)])
    assert old == new == {"ASOS": 11520_00}
