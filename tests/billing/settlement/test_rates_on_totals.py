from datetime import date

import pytest
from django.utils import timezone

from billing.contracts.editing import save_contract, set_terms
from billing.explanations.rates import EXPLANATIONS
from billing.models import Contract, Line
from billing.rates.files import import_rates
from billing.rules.charges import Due
from billing.settlement.facts import facts_of
from billing.settlement.rates import rate_charges
from curves.models import MeterTotal
from curves.refusals import Refusal
from curves.rules.clock import Period
from tests.builders import make_point

pytestmark = pytest.mark.django_db
JANUARY, FEBRUARY = (Period.month_of(date(2025, month, 1)) for month in (1, 2))
GAS = {"base_price": "0.4", "volume_coefficient": "1.02"}


def enter(plan, *rows):
    lines = ["plans,from,item,unit,value,above,up_to", *(f"{plan},{row}" for row in rows)]
    import_rates("\n".join(lines).encode(), "rates.csv")


def supplied(commodity, **quantities):
    point = make_point(commodity=commodity, meter="single")
    for name, quantity in quantities.items():
        month = {"january": JANUARY, "february": FEBRUARY}[name]
        MeterTotal.objects.create(
            point=point,
            start_date=month.start,
            last_date=month.last_day,
            band="F0",
            quantity=quantity,
            available_at=timezone.now(),
        )
    return point


def sign(point, plan, start=JANUARY.start, last=date(2025, 12, 31), **terms):
    contract = Contract(point=point, plan_code=plan, start_date=start, last_date=last)
    save_contract(contract)
    set_terms(contract, start, terms)
    return contract


def lines(contract, month=JANUARY):
    return list(rate_charges(contract, facts_of(contract, month.last_day), [month]))


def outcome(contract, month=JANUARY):
    return [line.amount_cents if isinstance(line, Due) else line.missing.lack for line in lines(contract, month)]


def test_a_total_is_shared_by_days_between_two_rates():
    enter("heat_single", "2025-01-01,system,energy,0.01,,", "2025-01-11,system,energy,0.02,,")
    assert outcome(sign(supplied("heat", january=3100), "heat_single")) == [1000 * 1, 2100 * 2]


@pytest.mark.parametrize(("terms", "expected"), [({}, ["power"]), ({"billed_power_kw": 15}, [15 * 200])])
def test_a_meter_of_totals_needs_an_agreed_power_and_has_no_reactive_line(terms, expected):
    enter("pun_hourly", "2025-01-01,system,power,24,,", "2025-01-01,reactive,reactive,0.01,33,")
    assert outcome(sign(supplied("electricity", january=3100), "pun_hourly", **terms)) == expected


@pytest.mark.parametrize(("rate_class", "expected"), [("", ["hourly"]), ("TOTALS", [3100])])
def test_a_meter_of_totals_has_no_peak_hours_and_needs_a_class_with_one_rate(rate_class, expected):
    rows = ("0.4,peak,", "0,peak,TOTALS", "0.01,,TOTALS")
    table = [
        "plans,from,item,unit,value,hours,class",
        *(f"pun_hourly,2025-01-01,capacity,energy,{row}" for row in rows),
    ]
    import_rates("\n".join(table).encode(), "rates.csv")
    assert outcome(sign(supplied("electricity", january=3100), "pun_hourly", rate_class=rate_class)) == expected


def test_flat_heat_without_totals_blocks_only_the_rates_that_need_them():
    enter(
        "heat_flat", "2025-01-01,metering,point,60,,", "2025-01-01,system,flat,7,,", "2025-01-01,system,energy,0.01,,"
    )
    assert set(outcome(sign(supplied("heat"), "heat_flat", yearly_amount=1200))) == {500, 700, "readings"}


def test_gas_is_billed_by_the_smc_except_for_what_its_price_includes():
    enter("gas_indexed", "2025-01-01,transport,volume,0.04,,", "2025-01-01,excise,volume,0.1,1000,")
    assert outcome(sign(supplied("gas", january=2000), "gas_indexed", **GAS)) == [(2040 - 1000) * 10]


@pytest.mark.parametrize("renewed", [False, True])
def test_the_steps_of_the_year_fill_up_across_months_and_renewals(renewed):
    enter("gas_indexed", "2025-01-01,excise,volume_ytd,0.1,,1500", "2025-01-01,excise,volume_ytd,0.2,1500,")
    point = supplied("gas", january=1000, february=1000)
    if renewed:
        sign(point, "gas_indexed", last=JANUARY.last_day, **GAS)
    contract = sign(point, "gas_indexed", start=(FEBRUARY if renewed else JANUARY).start, **GAS)
    # January's 1,020 Smc leave 480 of the first step.
    assert sorted(outcome(contract, FEBRUARY)) == [480 * 10, 540 * 20]
    line = Line(code="excise", figures=lines(contract, FEBRUARY)[0].figures)
    assert "follow 1,020\N{NO-BREAK SPACE}Smc drawn earlier" in EXPLANATIONS["excise"](line)


def test_a_gap_earlier_in_the_year_blocks_its_steps():
    enter("gas_indexed", "2025-01-01,excise,volume_ytd,0.1,,1500")
    assert outcome(sign(supplied("gas", february=1000), "gas_indexed", **GAS), FEBRUARY) == ["readings"]


@pytest.mark.parametrize(("plan", "unit"), [("gas_indexed", "energy"), ("orobie", "volume")])
def test_a_unit_must_suit_the_plan(plan, unit):
    with pytest.raises(Refusal, match="not billed in this unit"):
        enter(plan, f"2025-01-01,excise,{unit},0.1,,")
