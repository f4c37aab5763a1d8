"""Worked by hand on a steady 400 kWh an hour: 297.6 MWh in January 2025 and 268.8 in February."""

from datetime import date
from decimal import Decimal

import numpy as np
import pytest

from billing.contracts.editing import BadTerms
from billing.contracts.outages import save_outage
from billing.explanations import explain
from billing.market.indices import set_indices
from billing.models import Blocker, Charge, Outage
from billing.plans.orobie import accrued
from billing.settlement.facts import facts_of
from curves.readings.store import store_readings
from curves.rules.clock import Period, quarter_of
from curves.rules.readings import Quality, Readings, Source
from tests.builders import make_contract, make_point, meter, rome, settle

pytestmark = pytest.mark.django_db

JANUARY, FEBRUARY, MARCH, APRIL = Period(date(2025, 1, 1), date(2025, 5, 1)).months()
WINTER = Period(JANUARY.start, FEBRUARY.end)
COLLAR = {"floor": 38, "ceiling": 44, "alpha": "0.8", "alpha_inner": "0.5", "beta_inner": "0.25", "beta": "0.75"}
WINDOW = {"from": date(2022, 3, 1), "to": FEBRUARY.last_day, "earlier_mwh": 1000}


def supply(period=WINTER, point=None, hourly_kwh=400, skip=(), **terms):
    contract = make_contract(point, period.start, period.last_day, **terms)
    meter(contract.point, period, hourly_kwh, skip=skip)
    return contract


def cents(code, through=APRIL.last_day):
    settle(through)
    return [line.amount_cents for line in Charge.objects.filter(code=code).order_by("month", "part")]


def lacks(code):
    return [blocker.lack for blocker in Blocker.objects.filter(code=code)]


def explanation(code):
    return explain(Charge.objects.get(code=code))


def fuel_costs(*costs):
    set_indices({("ct", month.start): Decimal(cost) for month, cost in zip(WINTER.months(), costs, strict=False)})


def read(point, start, end, energy_wh, **options):
    quarters = np.arange(quarter_of(rome(start)), quarter_of(rome(end)), 4 if options.get("by_hour") else 1)
    store_readings(point, Readings.of(quarters, energy_wh, **options), Source.DISTRIBUTOR, rome("2025-05-02"))


def record(point, start, end, cause="demand"):
    save_outage(Outage(cause=cause, start_at=rome(start), end_at=rome(end)), [point])


def black_out(point, start, end, cause="demand"):
    read(point, start, end, 0)
    record(point, start, end, cause)


@pytest.mark.parametrize(
    ("option", "cost", "eur_mwh"),
    [
        ({"alpha": "0.5"}, 39, "-1"),
        ({"alpha": "0.5"}, 50, "0"),
        (COLLAR, 40, "-0.5"),
        (COLLAR, 36, "-3.1"),
        (COLLAR, 41, "0"),
        (COLLAR, 43, "0.5"),
        (COLLAR, 46, "2.25"),
    ],
)
def test_win_win_shares_the_way_from_the_reference(option, cost, eur_mwh):
    supply(win_win=option)
    fuel_costs(cost, cost)
    assert cents("win_win") == [56_640 * Decimal(eur_mwh)]


def test_win_win_weighs_the_index_by_consumption_on_the_real_last_day():
    supply(win_win={"alpha": "0.5"}, fields={"agreed_last_date": date(2025, 12, 31)})
    fuel_costs(31, 42)
    assert cents("win_win") == [-135_360]  # 0.5 x (10 x 297.6 - 1 x 268.8)
    assert "Refund per MWh: 0.5 × 4.77966102." in explanation("win_win")


def test_a_missing_index_blocks_only_win_win():
    supply(win_win={"alpha": "0.5"})
    fuel_costs(39)
    assert (cents("win_win"), lacks("win_win"), len(cents("energy"))) == ([], ["index"], 2)


@pytest.mark.parametrize(
    "terms",
    [
        {"win_win": {"alpha": "0.5", "floor": 30}},
        {"win_win": COLLAR | {"reference": 50}},
        {"loyalty": [WINDOW | {"to": date(2020, 1, 1)}]},
        {"loyalty": [WINDOW, WINDOW]},
    ],
)
def test_terms_that_contradict_themselves_are_refused(terms):
    with pytest.raises(BadTerms):
        make_contract(**terms)


@pytest.mark.parametrize(("first", "second"), [([WINDOW], []), ([], [WINDOW]), ([WINDOW], [WINDOW])])
def test_loyalty_spans_contracts_and_is_paid_once(first, second):
    point = supply(JANUARY, loyalty=first).point
    supply(FEBRUARY, point, loyalty=second)
    assert cents("loyalty") == [-56_704]  # 1,566.4 x 0.362
    assert "566.4 MWh metered and 1,000 MWh" in explanation("loyalty")


def test_loyalty_lapses_if_supply_ends_first():
    supply(JANUARY, loyalty=[WINDOW])
    assert cents("loyalty") == []


def test_a_gap_in_an_earlier_contract_blocks_loyalty():
    supply(FEBRUARY, supply(JANUARY, skip=[5]).point, loyalty=[WINDOW])
    assert (cents("loyalty"), lacks("loyalty"), len(cents("energy"))) == ([], ["readings"], 1)


@pytest.mark.parametrize(("sunday_kwh", "expected"), [(900, -27_429), (100, 0)])
def test_off_peak_pays_for_each_point_above_the_typical_curve(sunday_kwh, expected):
    # F3 has 72 of the week's 168 hours, and 40.8 of its 79.2 MWh: (40.8 - 79.2 x 72 / 168) x 100 x 0.4.
    week = Period.week_of(date(2025, 1, 13))
    supply(week, hourly_kwh=np.repeat([400] * 6 + [sunday_kwh], 24), off_peak_discount=True)
    assert cents("off_peak") == [expected]
    assert "against 42.8571%" in explanation("off_peak")


def test_a_projection_runs_on_the_months_so_far():
    contract = supply(win_win={"alpha": "0.5"}, loyalty=[WINDOW], off_peak_discount=True)
    fuel_costs(39)
    lines = accrued(facts_of(contract, JANUARY.last_day), JANUARY)
    assert {line.code: line.amount_cents for line in lines} == {"win_win": -29_760, "loyalty": -46_973, "off_peak": 0}


def test_a_black_out_pays_five_hours_in_a_row_within_the_years_first_twenty():
    point = supply().point
    black_out(point, "2025-02-03T06:00", "2025-02-03T14:00")
    black_out(point, "2025-02-04T06:00", "2025-02-04T14:00", "fault")
    black_out(point, "2025-02-05T06:00", "2025-02-05T16:00")
    black_out(point, "2025-02-06T06:00", "2025-02-06T09:00")
    black_out(point, "2025-02-07T06:00", "2025-02-07T07:00")
    assert cents("blackout") == [-80_000, -80_000, -32_000, 0]  # 160 euro an hour


def test_only_quarter_hours_measured_at_zero_count_and_a_break_starts_a_new_run():
    point = supply().point
    read(point, "2025-02-03T06:00", "2025-02-03T10:00", 0)
    read(point, "2025-02-03T10:15", "2025-02-03T14:15", 0)
    read(point, "2025-02-03T14:15", "2025-02-03T15:00", 0, quality=Quality.ESTIMATED)
    record(point, "2025-02-03T05:00", "2025-02-03T15:00")
    assert cents("blackout") == [-128_000]


def test_an_hourly_meter_uses_its_hours():
    point = supply().point
    read(point, "2025-02-03T08:00", "2025-02-03T11:00", [0, 0, 2], by_hour=True)
    record(point, "2025-02-03T08:30", "2025-02-03T11:00")
    assert cents("blackout") == [-32_000]


def test_a_missing_or_blacked_out_reference_day_gives_way_even_before_the_contract():
    point = make_point()
    for day, energy_wh in {"01-06": 500_000, "01-13": 100_000, "01-27": 100_000}.items():
        read(point, f"2025-{day}T08:00", f"2025-{day}T09:00", energy_wh)
    supply(FEBRUARY, point)
    black_out(point, "2025-02-10T20:00", "2025-02-10T21:00", "fault")
    black_out(point, "2025-02-17T08:00", "2025-02-17T09:00")
    assert cents("blackout") == [-32_000]  # the mean of 400, 400, 400 and 2,000 kWh
    assert "6 January 2025, 13 January 2025, 27 January 2025, 3 February 2025" in explanation("blackout")


def test_reference_days_follow_the_clock_and_an_outage_is_paid_in_the_month_it_began():
    spring = Period(MARCH.start, APRIL.end)
    point = supply(spring, hourly_kwh=np.where(spring.week_slots() % 24 == 23, 800, 400)).point
    black_out(point, "2025-03-31T23:00", "2025-04-01T01:00")
    assert cents("blackout", MARCH.last_day) == [-48_000]
    assert Charge.objects.get(code="blackout").month == MARCH.start


def test_too_few_reference_days_block_only_the_indemnity():
    black_out(supply(JANUARY).point, "2025-01-14T08:00", "2025-01-14T09:00")
    assert (cents("blackout"), lacks("blackout"), len(cents("energy"))) == ([], ["readings"], 1)


@pytest.mark.parametrize(("end", "expected"), [("2025-01-01T02:00", [-16_000]), ("2025-01-01T20:00", [])])
def test_a_gap_in_an_earlier_outage_blocks_only_if_it_could_use_up_the_year(end, expected):
    point = supply(skip=range(20)).point
    record(point, "2025-01-01T00:00", end)
    black_out(point, "2025-02-10T08:00", "2025-02-10T09:00")
    assert cents("blackout") == expected
