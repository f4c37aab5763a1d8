from datetime import UTC, datetime, timedelta
from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from curves.files import plain
from curves.files.contents import Ambiguous, Answers
from curves.files.sheets import Sheet
from curves.files.text import rows_of
from curves.refusals import Refusal
from curves.rules.clock import ROME
from curves.rules.readings import Quality

MIDNIGHT = datetime(2026, 2, 16, tzinfo=ROME)
LOAD = [31, 28, 81, 48, 80, 41, 59, 87, 76, 33, 62, 21] * 6


def table(values, minutes=60, first=MIDNIGHT, heading="Energia kWh", newest_first=False):
    """A value of None is a row that is missing."""
    moments = (first.astimezone(UTC) + timedelta(minutes=minutes * n) for n in range(len(values)))
    rows = [
        f"{moment.astimezone(ROME):%Y-%m-%d %H:%M:%S};{value}"
        for moment, value in zip(moments, values, strict=True)
        if value is not None
    ]
    return "\n".join([f"Time;{heading}", *(rows[::-1] if newest_first else rows)])


def read(text, **answers):
    return plain.read(Sheet("log.csv", rows_of(text)), Answers(**{"stamps": "end", "values": "register"} | answers))


def kwh(text, minutes=60, first=MIDNIGHT, **answers):
    """Of each interval from `first` on, with None for a gap."""
    readings, found = read(text, **answers).points[0].readings, {}
    for quarter, wh in zip(readings.quarter.tolist(), readings.energy_wh.tolist(), strict=True):
        place = (quarter * 900 - int(first.timestamp())) // (minutes * 60)
        found[place] = found.get(place, 0) + wh
    assert min(found) >= 0
    return [found[n] / 1000 if n in found else None for n in range(max(found) + 1)]


def restarting(load, every):
    return [total for at in range(0, len(load), every) for total in accumulate(load[at : at + every])]


@settings(max_examples=120, deadline=None)
@given(
    load=st.lists(st.integers(0, 60), min_size=1, max_size=40) | st.lists(st.integers(100, 1900), min_size=1),
    opening=st.integers(0, 10**8),
    minutes=st.sampled_from([15, 60]),
    first=st.sampled_from([datetime(2026, *day, tzinfo=ROME) for day in [(3, 29), (10, 25), (6, 1)]]),
    stamps=st.sampled_from(["start", "end"]),
    newest_first=st.booleans(),
)
def test_a_register_made_from_any_series_reads_back_as_that_series(load, opening, minutes, first, stamps, newest_first):
    load = [0] * 16 + load
    opened = first - timedelta(minutes=minutes * (stamps == "start"))
    text = table(list(accumulate(load, initial=opening)), minutes, opened, newest_first=newest_first)

    assert kwh(text, minutes, first, stamps=stamps) == load


@settings(max_examples=80, deadline=None)
@given(
    load=st.lists(st.integers(20, 90), min_size=48, max_size=100),
    every=st.sampled_from([8, 12, 24]),
    hour=st.sampled_from([0, 6]),
)
def test_a_regular_restart_counts_from_zero_and_is_asked_about(load, every, hour):
    first = MIDNIGHT + timedelta(hours=hour)
    text = table(restarting(load, every), first=first + timedelta(hours=1))

    assert kwh(text, first=first) == load
    with pytest.raises(Ambiguous, match="--values"):
        read(text, values=None)


def test_a_restart_after_an_idle_day_shows_no_fall_and_still_counts():
    load = LOAD[:48] + [1] + [0] * 23 + LOAD[:24]
    assert kwh(table(restarting(load, 24), first=MIDNIGHT + timedelta(hours=1))) == load


def test_a_file_that_opens_within_a_shift_makes_no_restart_of_that_hour():
    values = restarting(LOAD, 8)[2:]
    assert kwh(table(values, first=MIDNIGHT + timedelta(hours=1))) == [None, *LOAD[3:]]


def test_a_restart_after_a_quiet_shift_is_no_row_that_dropped_out():
    load = ([5] * 8 + LOAD[:8] + LOAD[:8]) * 3
    assert kwh(table(restarting(load, 8), first=MIDNIGHT + timedelta(hours=1))) == load


def test_a_row_lost_at_the_restart_costs_only_its_own_hour():
    values = restarting(LOAD, 24)
    values[47] = None
    assert kwh(table(values, first=MIDNIGHT + timedelta(hours=1))) == [*LOAD[:47], None, *LOAD[48:]]


def test_a_register_read_just_after_its_restart_loses_the_hour_before():
    values = [total for at in (0, 24, 48) for total in accumulate(LOAD[at : at + 23], initial=0)]
    assert kwh(table(values)) == [*LOAD[:23], None, *LOAD[24:47], None, *LOAD[48:71]]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([58000, 58030, 0, 58100, 58120], [30, None, None, 20]),
        ([50, 80, 0, 0, 0, 200, 220], [30, None, None, None, None, 20]),
        ([58000, 58030, 58070, 0, 0], [30, 40]),
        ([0, 0, 58000, 58030, 58070], [None, None, 30, 40]),
        ([58000, 58030, 60, 80, 120], [30, None, 20, 40]),
        ([58000, 58030, 0, 20, 60], [30, None, 20, 40]),
        ([100, 130, 58000, 58020, 58060], [30, None, 20, 40]),
        ([100, 130, 65535, 65535, 200, 240], [30, None, None, None, 40]),
        ([400, 400, 400, 58000, 58000], [0, 0, None, 0]),
    ],
)
def test_any_other_fall_and_an_impossible_jump_are_gaps_with_a_warning(values, expected):
    assert kwh(table(values)) == expected
    assert "falls or jumps" in read(table(values)).warnings[0]


def test_a_meter_replaced_at_midnight_is_no_restart():
    first = MIDNIGHT - timedelta(hours=2)
    assert kwh(table([58000, 58030, 58070, 25, 60], first=first), first=first) == [30, 40, None, 35]


def test_a_missing_row_is_a_gap_unless_the_quarter_hour_is_known_without_it():
    assert kwh(table([10, 20, None, 50, 55, 70], 15), 15) == [10, None, None, 5, 15]
    assert kwh(table([10, None, 12, 15, 16, 17, 19], 5), 15) == [5, 4]


def test_a_few_seconds_of_drift_are_forgiven():
    text = "Time;kWh\n2026-02-16 00:00:04;10\n2026-02-16 00:14:58;13\n2026-02-16 00:30:11;20"
    assert kwh(text, 15) == [3, 7]


def test_rows_off_the_quarter_hour_give_estimates():
    text = table([100, 130, 190, 220], 15, MIDNIGHT - timedelta(minutes=5))
    assert kwh(text, 15) == [20 + 20, 40 + 10]
    assert set(read(text).points[0].readings.quality) == {Quality.ESTIMATED}


def test_an_estimated_reading_taints_both_its_intervals_and_reactive_energy_is_a_rise_too():
    rows = ["10;5;reale", "20;6;stimato", "35;8;reale", "40;11;reale"]
    readings = read(table(rows, 15, heading="kWh;kvarh;Stato")).points[0].readings
    assert readings.quality.tolist() == [Quality.ESTIMATED, Quality.ESTIMATED, Quality.MEASURED]
    assert readings.reactive_varh.tolist() == [1000, 2000, 3000]


def test_power_is_no_register():
    with pytest.raises(Refusal, match="not of power"):
        read(table([1, 2, 3], heading="kW"))


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("kWh", list(accumulate(LOAD[:14], initial=900))),
        ("kWh", list(accumulate(LOAD[:8]))),
        ("kWh", ["58210,5"] * 4),
        ("kWh", [58210, 58247, 58303, 0, 58365, 58413]),
        ("kWh", [58210, 58247, 58303, 58336, 69, 93, 121]),
        ("kWh", [210, 247, 303, 336, 58069, 58093, 58121]),
        ("kWh", ["418,75"] * 5 + ["420,10", "423,02"]),
        ("Lettura kWh", [12, 12, 12]),
        ("Prelevata kWh;Immessa kWh", ["418;902", "418;904", "418;907", "418;911"]),
    ],
)
def test_what_may_be_a_register_is_asked_about(heading, values):
    with pytest.raises(Ambiguous, match="--values"):
        read(table(values, 15, heading=heading), values=None)
    assert read(table(values, 15, heading=heading), values="interval").points


@pytest.mark.parametrize("heading", ["kWh", "Total kWh", "Meter reading (kWh)"])
def test_an_ordinary_load_is_not_asked_about(heading):
    assert kwh(table(LOAD, first=MIDNIGHT + timedelta(hours=1), heading=heading), values=None) == LOAD
