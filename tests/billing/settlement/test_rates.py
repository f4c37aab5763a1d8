from dataclasses import replace
from datetime import date
from decimal import Decimal

import numpy as np
import pytest
import time_machine
from django.utils import timezone

from billing.contracts.editing import BadTerms, set_terms
from billing.explanations import explain
from billing.models import Document, Line, Rate
from billing.rates.files import import_rates
from billing.rates.store import delete_rate, read_rates
from billing.rules.pass_through import pass_through, tables_at
from billing.rules.taxes import stamp_duty_cents
from billing.settlement.facts import facts_of
from billing.settlement.rates import usage_of
from curves.readings.store import store_readings
from curves.rules.bands import ARERA
from curves.rules.clock import Period, first_quarter
from curves.rules.readings import Readings, Source
from tests.builders import make_contract, meter, rome, settle

pytestmark = pytest.mark.django_db
JANUARY, FEBRUARY = (Period.month_of(date(2025, month, 1)) for month in (1, 2))
DECLARATION = {"intent_protocol": "24121012345678901-000001", "intent_date": date(2025, 1, 2)}
EXCISE = ("excise,energy,0.0125,,200000,,", "excise,energy,0.0075,200000,,,1200000", "excise,flat,4820,,,1200000,")


def enter(more_headings, *rows):
    since = ("", "") if "from" in more_headings else ("from,", "2025-01-01,")
    lines = [f"plans,{since[0]}item,unit,value,{more_headings}", *(f"orobie,{since[1]}{row}" for row in rows)]
    import_rates("\n".join(lines).encode(), "rates.csv")


def metered(hourly_kwh=400, **terms):
    contract = make_contract(**terms)
    meter(contract.point, JANUARY, hourly_kwh)
    return contract


def issued(code):
    settle(JANUARY.last_day, issue=True)
    lines = Line.objects.filter(code=code).exclude(document__sequence=None).order_by("pk")
    return [line.amount_cents for line in lines]


def test_rates_per_point_per_kw_and_per_kwh_are_a_line_each():
    enter("voltage", "system,point,600,", "system,power,24,MV", "system,power,99,LV", "system,energy,0.04,")
    metered([900] + [400] * 743, voltage="MV")
    # 298,100 kWh at 0.04; a twelfth of 600; a peak of 900 kW at 2 a month.
    assert issued("system") == [1_192_400, 5000, 180_000]
    assert (
        explain(Line.objects.get(unit="kW-month"))
        == "The month's peak of 900 kW, at a twelfth of €24.00 per kW a year."
    )


def test_a_partly_supplied_month_prorates_the_agreed_power():
    enter("note", "capacity,power,12,")
    metered(start=date(2025, 1, 22), billed_power_kw=620)
    assert issued("capacity") == [620 * 100 * 10 // 31]


def test_what_the_price_includes_is_not_billed_again_but_is_on_other_plans():
    enter("losses_percent", "network,energy,0.01,", "dispatching,energy,0.02,10", "capacity,energy,0.005,10")
    contract = metered()
    assert (issued("network"), issued("dispatching"), issued("capacity")) == ([], [], [297_600 // 2])
    usage = replace(usage_of(contract, facts_of(contract, JANUARY.last_day), JANUARY), included=())
    tables = tables_at(read_rates("orobie"), usage.terms.voltage)
    elsewhere = {due.code: due.amount_cents for due in pass_through(tables, usage)}
    assert elsewhere == {"network": 297_600, "dispatching": 327_360 * 2, "capacity": 327_360 // 2}
    assert read_rates("another") == ()


def test_a_rate_that_changes_within_a_month_splits_its_line():
    enter("from", "system,energy,0.01,2024-10-01", "system,energy,0.02,2025-01-11")
    metered()
    assert issued("system") == [10 * 9600, 21 * 9600 * 2]
    assert [line.period.day_count for line in Line.objects.filter(code="system")] == [10, 21]


def test_a_split_month_has_its_step_once():
    enter("from,up_to", "excise,energy,0.01,2025-01-01,31000", "excise,energy,0.02,2025-01-11,31000")
    metered()
    assert issued("excise") == [10_000, 42_000]


@pytest.mark.parametrize(
    ("kwh", "cents"),
    [
        (199_996, [249_995]),
        (200_000, [250_000]),
        (200_004, [250_000, 3]),
        (1_200_000, [250_000, 750_000]),
        (1_200_001, [250_000, 482_000]),
    ],
)
def test_excise_at_its_steps(kwh, cents):
    enter("above,up_to,month_above,month_up_to", *EXCISE)
    metered([kwh - 743 * 200] + [200] * 743)
    assert issued("excise") == cents
    assert all(explain(line) for line in Line.objects.filter(code="excise"))


def test_an_exempt_point_pays_no_excise():
    enter("above,up_to,month_above,month_up_to", *EXCISE)
    metered(excise_exempt=True)
    assert issued("excise") == []


def test_a_table_that_has_run_out_blocks_only_its_line():
    enter("from,to", "system,energy,0.01,2024-01-01,2024-12-31", "system,point,120,2024-01-01,")
    contract = metered()
    assert (issued("system"), issued("fixed_fee")) == ([1000], [100_000])
    assert "“System charges” has no rate for" in str(contract.blockers.get())


def test_what_was_issued_stands_when_its_table_is_cut_short():
    enter("to", "system,energy,0.01,")
    metered()
    assert issued("system") == [297_600]
    enter("to", "system,energy,0.01,2025-01-15")
    assert issued("system") == [297_600]


def test_an_estimate_is_marked_and_trued_up():
    enter("from,to,estimate", "system,energy,0.01,2024-01-01,2024-12-31,yes")
    metered()
    assert issued("system") == [297_600]
    assert explain(Line.objects.get(code="system")).startswith("Estimated")
    enter("note", "system,energy,0.0125,")
    assert issued("system") == [297_600, 74_400]


def test_deleting_a_table_takes_its_lines_back():
    enter("note", "system,point,120,")
    metered()
    issued("system")
    delete_rate(Rate.objects.get())
    assert issued("system") == [1000, -1000]


def test_a_rate_by_voltage_waits_for_the_contracts():
    enter("voltage", "system,point,120,MV")
    contract = metered()
    assert issued("system") == []
    assert "voltage" in str(contract.blockers.get())


def test_reactive_energy_is_billed_in_two_tiers_in_f1_and_f2():
    enter("above,up_to", "reactive,reactive,0.01,33,75", "reactive,reactive,0.02,75,")
    bands = np.repeat(ARERA.bands(JANUARY), 4)
    quarters = first_quarter(JANUARY.start) + np.arange(len(bands))
    readings = Readings.of(quarters, 100_000, reactive_varh=np.array([90_000, 50_000, 95_000])[bands])
    store_readings(make_contract().point, readings, Source.DISTRIBUTOR, timezone.now(), as_history=True)
    # 21 working days and 4 Saturdays: 92,400 kWh in F1 at 90 %, and 67,600 kWh in F2 at 50 %.
    assert issued("reactive") == [924 * 42, 924 * 15 * 2, 676 * 17]
    assert explain(Line.objects.filter(code="reactive").first()) == (
        "F1: 83,160\xa0kvarh against 92,400\xa0kWh."
        " The part above 33% up to 75% of the active energy costs €0.01 per kvarh."
    )


def test_missing_reactive_readings_matter_only_where_a_rate_applies():
    contract = metered(voltage="MV")
    enter("above,voltage", "reactive,reactive,0.01,33,LV")
    assert issued("energy") == [1_785_600]
    assert not contract.blockers.exists()
    enter("above,voltage", "reactive,reactive,0.01,33,MV")
    assert (issued("energy"), issued("reactive")) == ([1_785_600], [])
    assert {blocker.code for blocker in contract.blockers.all()} == {"reactive"}
    assert "missing in F1 (quarter-hours: 924)" in str(contract.blockers.first())


def test_vat_follows_its_table_and_falls_on_excise_too():
    enter(
        "from", "vat_reduced,percent,10,2024-01-01", "vat_reduced,percent,12,2025-02-01", "excise,flat,100,2024-01-01"
    )
    contract = metered(0, vat_follows="vat_reduced")
    meter(contract.point, FEBRUARY, 0)
    settle(FEBRUARY.last_day, issue=True)
    invoices = Document.objects.filter(kind="invoice").order_by("month")
    assert [(each.net_cents, each.vat_cents) for each in invoices] == [(110_000, 11_000), (110_000, 13_200)]


@time_machine.travel(rome("2025-02-04"))
def test_an_exporters_invoice_has_stamp_duty_which_no_correction_takes_back():
    contract = metered(**DECLARATION)
    assert issued("stamp_duty") == [200]
    invoice = Document.objects.get(kind="invoice")
    assert (invoice.net_cents, invoice.vat_cents) == (1_885_800, 0)
    assert invoice.lines.get(code="energy").intent_protocol == DECLARATION["intent_protocol"]
    meter(contract.point, JANUARY, 390)
    assert (issued("energy"), issued("stamp_duty")) == ([1_785_600, -44_640], [200])


@pytest.mark.parametrize(("untaxed_cents", "duty_cents"), [(7747, 0), (7748, 200)])
def test_stamp_duty_counts_only_amounts_without_vat(untaxed_cents, duty_cents):
    assert stamp_duty_cents([(Decimal(22), 100_000), (Decimal(0), untaxed_cents)]) == duty_cents


def test_a_declaration_needs_its_date(contract):
    with pytest.raises(BadTerms, match="needs its date"):
        set_terms(
            contract,
            FEBRUARY.start,
            {"max_power_kw": 1, "energy_price": 1, "intent_protocol": DECLARATION["intent_protocol"]},
        )
