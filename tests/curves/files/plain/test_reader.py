from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from curves.files import plain
from curves.files.contents import Ambiguous, Answers
from curves.files.sheets import Sheet
from curves.files.text import rows_of
from curves.refusals import Refusal
from curves.rules.clock import first_quarter

EIGHT = first_quarter(date(2026, 1, 31)) + 32
CHANGES = [datetime(2026, 3, 29, 1, tzinfo=UTC), datetime(2026, 10, 25, 1, tzinfo=UTC)]


def read(text, **answers):
    return plain.read(Sheet("log.csv", rows_of(text)), Answers(**answers))


def energy(text, **answers):
    readings = read(text, **answers).points[0].readings
    return dict(zip(readings.quarter.tolist(), readings.energy_wh.tolist(), strict=True))


@settings(max_examples=150, deadline=None)
@given(
    change=st.sampled_from(CHANGES),
    zone=st.sampled_from(["Europe/Rome", "Europe/London", "Asia/Seoul"]),
    minutes=st.sampled_from([5, 15, 60]),
    marks=st.sampled_from(["start", "end", "end by the old clock", "both"]),
    form=st.sampled_from(["%Y-%m-%dT%H:%M%z", "%d/%m/%Y %H.%M", "%m/%d/%y %I:%M:%S %p", "%d %b %Y;%H:%M"]),
    unit=st.sampled_from(["kWh", "Wh", "MWh", "kW"]),
    mark=st.sampled_from(",."),
    newest_first=st.booleans(),
    overlapping=st.booleans(),
    pattern=st.lists(st.none() | st.integers(0, 10**7), max_size=5),
)
def test_any_series_reads_back_unchanged(
    change, zone, minutes, marks, form, unit, mark, newest_first, overlapping, pattern
):
    step, tz, count = timedelta(minutes=minutes), ZoneInfo(zone), 8 * 60 // minutes
    scale = {"kWh": Decimal("0.001"), "Wh": 1, "MWh": Decimal("0.000001"), "kW": Decimal(60 // minutes) / 1000}[unit]
    values = ([7, 3, 5, *pattern] * count)[:count]
    rows, hours_or_quarters = [], {}
    for n, wh in enumerate(values):
        start = change + (n - count // 2) * step
        begins, ends = start.astimezone(tz), (start + step).astimezone(tz)
        if marks == "end by the old clock":
            ends = datetime.fromisoformat(begins.isoformat()) + step
        stamps = {"start": [begins], "both": [begins, ends]}.get(marks, [ends])
        value = "" if wh is None else f"{Decimal(wh) * scale:,.6f}".translate({44: ".", 46: ","} if mark == "," else {})
        rows.append(";".join([*(stamp.strftime(form) for stamp in stamps), value]))
        hours_or_quarters.setdefault(int(start.timestamp()) // 900, []).append(wh)
    names = {"start": ["START"], "both": ["Dalle", "Alle"]}.get(marks, ["Fine"])
    header = ";".join([*(f"Data;{name}" if ";" in form else name for name in names), f"Prelievo [{unit}]"])
    downloads = [rows, rows[count // 8 :]] if overlapping else [rows]
    text = "".join(
        "\n".join(["Stampato il;01/12/2026 10:31", header, *(part[::-1] if newest_first else part), "Totale;1", ""])
        for part in downloads
    )
    found = energy(text, timezone=zone, values="interval")
    expected = {quarter: sum(parts) for quarter, parts in hours_or_quarters.items() if None not in parts}
    span = 4 if minutes == 60 else 1
    assert {quarter: sum(found[quarter + n] for n in range(span)) for quarter in list(found)[::span]} == expected


def test_all_open_questions_are_asked_together():
    text = "Time;Value\n01/02/2026 08:00;1.234\n01/02/2026 09:00;987"
    with pytest.raises(Ambiguous) as asked:
        read(text)
    assert {each.option for each in asked.value.questions} == {"unit", "decimal", "dates", "stamps", "minutes"}
    assert asked.value.heading == "time,value"
    found = energy(text, unit="kw", decimal=",", dates="dmy", stamps="start", minutes=15)
    assert found == {EIGHT + 96: 308_500, EIGHT + 100: 246_750}


def test_one_of_several_columns_must_be_named():
    text = "start,A1_kwh,A10_kwh\n2026-01-31 08:15,1,2"
    with pytest.raises(Ambiguous, match="--column A1_kwh"):
        read(text)
    assert energy(text, column="a1") == {EIGHT + 1: 1000}


@pytest.mark.parametrize("midnight", ["31/01/2026 00:00", "31/01/2026 24:00"])
def test_midnight_may_carry_the_date_of_the_day_it_ends(midnight):
    text = f"date,kWh\n31/01/2026 23:45,1\n{midnight},2\n01/02/2026 00:15,3"
    assert energy(text) == {EIGHT + 62: 1000, EIGHT + 63: 2000, EIGHT + 64: 3000}


def test_the_interval_may_change_within_a_file():
    clocks = [f"0{hour}:00" for hour in range(9)] + ["08:15", "08:30"]
    found = energy("start,kW\n" + "".join(f"2026-01-31 {clock},4\n" for clock in clocks))
    assert found == dict.fromkeys(range(EIGHT - 32, EIGHT + 3), 1000)


def test_all_problems_are_reported_with_line_and_column():
    rows = ["08:00,1", "08:15,-2", "08:30,lots", "08:00,4", "08:75,1", "09:00,3,5"]
    with pytest.raises(Refusal) as refused:
        read("start,kwh\n" + "".join(f"2026-01-31 {row}\n" for row in rows))
    places = [cause.split(":")[0].removeprefix("log.csv, line ") for cause in refused.value.causes]
    assert places == ["3, column kwh", "4, column kwh", "5, column kwh", "6, column start", "7"]


def test_a_repeated_hour_given_once_is_left_as_a_gap():
    contents = read("start,kwh\n" + "".join(f"2026-10-25 0{hour}:00,4\n" for hour in range(9)))
    assert len(contents.points[0].readings) == 8 * 4
    assert "line 4" in contents.warnings[0]


def test_a_members_download_keeps_consumption_and_quality():
    rows = enumerate(["4,000;misurata", "1,000;incompleta", ";mancante", "8,000;stimata"])
    text = "Inizio;Ora locale;Fascia;Consumo (kWh);Qualità;Programma (kWh);Limite inferiore (kWh);Scostamento\n"
    text += "".join(f"2026-01-31T0{hour}:00+01:00;31/01/2026 0{hour}:00;F3;{row};9,000;0,500;\n" for hour, row in rows)
    readings = read(text).points[0].readings
    assert (readings.energy_wh.tolist(), readings.quality.tolist()) == ([1000] * 4 + [2000] * 4, [1] * 4 + [2] * 4)


def test_reactive_energy_is_kept_and_prices_may_be_negative():
    readings = read("start,kW,kvar,Leading kvar\n2026-01-31 08:15,8,4,1").points[0].readings
    assert readings.reactive_varh.tolist() == [1000]
    assert read("start,eur_mwh\n2026-01-31T08:15+01:00,-1.250").prices[0].eur_mwh == Decimal("-1.25")


@pytest.mark.parametrize("row", ["Start (UTC),Usage K Wh\n2026-01-31 07:15", "Start (UTC+02:00),kWh\n2026-01-31 09:15"])
def test_the_header_may_name_the_clock_and_spell_the_unit_loosely(row):
    assert energy(f"{row},2") == {EIGHT + 1: 2000}


def test_a_days_total_under_a_bare_date_is_not_read_as_midnight():
    text = "Data;kWh\n30/01/2026 23:45;5\n30/01/2026;480\n31/01/2026 00:00;6\n31/01/2026 00:15;7"
    with pytest.raises(Refusal, match=r"line 3.*a date but no time"):
        read(text, stamps="start")


def test_a_time_zone_named_only_in_a_title_is_asked_about():
    text = "All times in UTC\nTime;kWh\n31/01/2026 07:00;5\n31/01/2026 07:15;6\n31/01/2026 07:30;4"
    with pytest.raises(Ambiguous, match="--timezone"):
        read(text, stamps="start")
    assert energy(text, stamps="start", timezone="UTC")[EIGHT] == 5000
