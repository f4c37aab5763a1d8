from datetime import date, timedelta
from decimal import Decimal
from itertools import product
from random import Random

import pytest

from billing.models import Rate
from billing.rates.in_force import in_force_on, running_out, set_new_values
from billing.rates.store import read_rates
from billing.rules.pass_through import tables_at
from curves.refusals import Refusal

pytestmark = pytest.mark.django_db
JANUARY, MARCH, APRIL = date(2026, 1, 1), date(2026, 3, 1), date(2026, 4, 1)
PLANS = ["orobie", "pun_hourly"]


def rate(value="0.04", start=JANUARY, **fields):
    defaults = {"code": "system", "basis": "energy", "plans": PLANS}
    return Rate.objects.create(value=Decimal(value), start_date=start, **defaults | fields)


def rows(day):
    return in_force_on(day, list(Rate.objects.all()))


def billed(plan, voltage, day):
    """The values that settling would take."""
    tables = tables_at([each for each in read_rates(plan) if each.start_date <= day], voltage)
    return [table[-1].value for table in tables.values()]


@pytest.mark.parametrize("seed", range(15))
def test_a_new_value_reaches_exactly_the_plans_and_voltages_that_were_billed_the_old_one(seed):
    random = Random(seed)
    for number in range(1, 6):
        plans, voltage = random.sample(PLANS, random.randint(1, 2)), random.choice(["", "", "LV", "MV"])
        rate(number, JANUARY + timedelta(number), plans=plans, voltage=voltage)
    places = list(product(PLANS, ["LV", "MV", "HV"]))
    before = {place: billed(*place, MARCH) for place in places}
    old = random.choice(rows(MARCH)).rate
    set_new_values({row: Decimal(99) for row in rows(MARCH) if row.rate == old}, APRIL, None, "")
    for place in places:
        assert billed(*place, MARCH) == before[place]
        assert billed(*place, APRIL) == [99 if value == old.value else value for value in before[place]]


def test_a_new_rate_keeps_its_class_and_limits_but_not_the_old_last_day_or_note():
    rate(rate_class="VAL1", above=10, losses_percent=4, last_date=APRIL - timedelta(1), note="First quarter")
    set_new_values({rows(MARCH)[0]: Decimal("0.05")}, APRIL, None, "")
    new = Rate.objects.get(start_date=APRIL)
    assert (new.rate_class, new.above, new.losses_percent, new.last_date, new.note) == ("VAL1", 10, 4, None, "")


def test_a_value_from_a_rates_own_first_day_corrects_it():
    rate(last_date=APRIL)
    set_new_values({rows(MARCH)[0]: Decimal("0.05")}, JANUARY, None, "")
    assert list(Rate.objects.values_list("value", "last_date")) == [(Decimal("0.05"), APRIL)]


def test_one_bad_row_is_named_and_no_value_is_stored():
    rate()
    rate(22, code="vat_standard", basis="percent")
    with pytest.raises(Refusal, match=r"Standard VAT.*first day of a month"):
        set_new_values(dict.fromkeys(rows(MARCH), Decimal(1)), date(2026, 4, 2), None, "")
    assert Rate.objects.count() == 2


def test_a_row_that_another_has_replaced_by_the_date_is_refused():
    rate()
    rate("0.03", MARCH, voltage="MV")
    with pytest.raises(Refusal, match="Another rate, or none, is in force"):
        set_new_values({rows(JANUARY)[0]: Decimal(1)}, APRIL, None, "")


def test_the_look_ahead_names_only_what_nothing_follows_at_once():
    last = date(2026, 3, 31)
    rate(name="over", last_date=date(2026, 1, 31))
    rate(name="open")
    rate(name="far", last_date=date(2026, 12, 31))
    for name, start, fields in [
        ("followed", APRIL, {}),
        ("gap", date(2026, 4, 2), {}),
        ("half", APRIL, {"plans": ["orobie"]}),
    ]:
        rate(name=name, last_date=last)
        rate(name=name, start=start, **fields)
    found = {row.rate.name: row.plans for row in running_out(MARCH, list(Rate.objects.all()))}
    assert found == {"over": tuple(PLANS), "gap": tuple(PLANS), "half": ("pun_hourly",)}
