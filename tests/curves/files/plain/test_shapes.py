from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from curves.files import plain
from curves.files.contents import Ambiguous, Answers
from curves.files.read import read_file
from curves.files.sheets import Sheet
from curves.files.text import rows_of
from curves.refusals import Refusal
from curves.rules.clock import ROME, first_quarter

WINTER, SHORT, LONG = date(2026, 1, 31), date(2026, 3, 29), date(2026, 10, 25)
EIGHT = first_quarter(WINTER) + 32
ONE, OTHER = "IT999E00000001", "IT999E00000002"


def read(lines, **answers):
    return plain.read(
        Sheet("log.csv", rows_of("\n".join(lines))), Answers(**{"values": "interval", "repeat": "in-order"} | answers)
    )


def series(point, span=1):
    quarters, wh = point.readings.quarter.tolist(), point.readings.energy_wh.tolist()
    return {quarters[n]: sum(wh[n : n + span]) for n in range(0, len(wh), span)}


def energy(lines, span=1, **answers):
    return series(read(lines, **answers).points[0], span)


def row(*cells):
    return ";".join(map(str, cells))


def kwh(wh):
    return f"{Decimal(wh) / 1000:.4f}".replace(".", ",")


def at(start):
    return f"{start.astimezone(ROME):%d.%m.%Y %H:%M}"


def by_day(values):
    days = {}
    for start, wh in values.items():
        days.setdefault(f"{start.astimezone(ROME):%d/%m/%Y}", []).append(kwh(wh))
    return days


def two_dates(values, step):
    return ["Zeitraum;kWh", *(row(f"{at(start)} - {at(start + step)}", kwh(wh)) for start, wh in values.items())]


def one_date(values, step):
    return ["Periodo;kWh", *(row(f"{at(start)}-{at(start + step)[-5:]}", kwh(wh)) for start, wh in values.items())]


def numbered(values, step):
    rows = (row(day, n, cell) for day, cells in by_day(values).items() for n, cell in enumerate(cells, 1))
    return [row("Data", "Ora" if step.seconds == 3600 else "Quarto d'ora", "kWh"), *rows]


def day_rows(values, step):
    header = row("Giorno", *(f"H{n + 1} (kWh)" for n in range(timedelta(hours=25) // step)))
    return [header, *(row(day, *cells) for day, cells in by_day(values).items())]


def across(values, step):
    ranges = (f"{start.isoformat()}/{(start + step).isoformat()}" for start in values)
    fed = row("grid_return", "kWh", *[1] * len(values))
    return [row("type", "unit", *ranges), fed, row("grid_consumption", "kWh", *map(kwh, values.values()))]


def directions(values, step):
    rows = ((row(at(start), "Einspeisung", 3), row(at(start), "Bezug", kwh(wh))) for start, wh in values.items())
    return ["Von;Richtung;kWh", *(each for pair in rows for each in pair)]


def phases(values, step):
    rows = (
        row(at(start), kwh(wh // 3), 230, kwh(wh // 2), kwh(wh - wh // 3 - wh // 2)) for start, wh in values.items()
    )
    return ["Inizio;L1 kWh;L1 V;L2 kWh;L3 kWh", *rows]


def side_by_side(values, step):
    return [f"Inizio;{ONE}_kWh;{OTHER}_kWh", *(row(at(start), kwh(wh), "") for start, wh in values.items())]


def window(values, step):
    asked = at(min(values)), at(max(values) + step)
    return ["From;To;Start time;kWh", *(row(*asked, at(start), kwh(wh)) for start, wh in values.items())]


def totalled(values, step):
    return [*two_dates(values, step), row("", kwh(sum(values.values())))]


@pytest.mark.parametrize(
    "shape", [two_dates, one_date, numbered, day_rows, across, directions, phases, side_by_side, window, totalled]
)
@settings(max_examples=12, deadline=None, derandomize=True)
@given(
    day=st.sampled_from([WINTER, SHORT, LONG]),
    days_after=st.integers(0, 1),
    span=st.sampled_from([1, 4]),
    pattern=st.lists(st.integers(1, 10**7), max_size=4),
)
def test_a_series_reads_back_from_every_shape(shape, day, days_after, span, pattern):
    quarters = range(first_quarter(day), first_quarter(day + timedelta(1 + days_after)), span)
    expected = dict(zip(quarters, [7000, 3000, 5000, *pattern] * len(quarters), strict=False))
    values = {datetime.fromtimestamp(quarter * 900, UTC): wh for quarter, wh in expected.items()}
    assert energy(shape(values, timedelta(minutes=15 * span)), span) == expected


@pytest.mark.parametrize(
    "cells",
    [
        "2026-01-31 08:00:00 to 2026-01-31 08:15:00",
        "31/01/2026 08:00 \N{EN DASH} 31/01/2026 08:15",
        "2026-01-31 08:00-2026-01-31 08:15",
        "31.01.2026 08:00 bis 08:15 Uhr",
        "31/01/2026 08:00:00 (CET) - 31/01/2026 08:15:00 (CET)",
        "2026-01-31T07:00Z/2026-01-31T07:15Z",
        "01/31/2026 8:00 AM - 8:15 AM",
        "dal 31/01/2026 08:00 al 31/01/2026 08:15",
        "da 31/01/2026 08:00 a 31/01/2026 08:15",
        "vom 31.01.2026 08:00 bis 31.01.2026 08:15",
        "31/01/2026;08:00:00-08:14:59",
        "31/01/2026;dalle 8.00 alle 8.15",
    ],
)
def test_a_start_and_an_end_may_share_a_cell(cells):
    assert energy(["Data;Periodo;kWh" if ";" in cells else "Periodo;kWh", row(cells, 2)]) == {EIGHT: 2000}


def test_an_offset_is_not_taken_for_an_end():
    assert energy(["Start;kWh", "2026-01-31T02:15-05:00;2", "2026-01-31T04:30-03:00;1"]) == {
        EIGHT + 1: 2000,
        EIGHT + 2: 1000,
    }


def test_a_few_numbered_hours_may_be_starts_or_ends():
    lines = ["Data;Ora;kWh", *(row("31/01/2026", hour, 9 - hour % 2) for hour in range(8, 13))]
    with pytest.raises(Ambiguous, match="--stamps"):
        read(lines)
    assert min(energy(lines, stamps="start")) == EIGHT
    assert min(energy(lines, stamps="end")) == EIGHT - 4


def test_quarters_may_be_numbered_within_their_hour():
    rows = (row("25/10/2026", n // 4 + 1, n % 4 + 1, n % 7) for n in range(100))
    assert energy(["Datum;Stunde;Viertelstunde;Wh", *rows]) == {first_quarter(LONG) + n: n % 7 for n in range(100)}


def test_a_few_numbered_periods_need_their_length():
    lines = ["Date;Period;kWh", "2026-01-31;33;2", "2026-01-31;34;1"]
    with pytest.raises(Ambiguous, match="--minutes"):
        read(lines)
    assert energy(lines, minutes=15) == {EIGHT: 2000, EIGHT + 1: 1000}


@pytest.mark.parametrize(
    ("day", "hours", "cause"),
    [("31/01/2026", range(1, 26), "from 1 to 24"), ("25/10/2026", [1, 2, 3, 25, *range(4, 25)], "do not show how")],
)
def test_an_hour_25_out_of_place_is_refused(day, hours, cause):
    with pytest.raises(Refusal, match=cause):
        read(["Data;Ora;kWh", *(row(day, hour, 1 + hour % 3) for hour in hours)])


@pytest.mark.parametrize(
    "labels",
    [
        range(24),
        [f"Ora {n + 1}" for n in range(24)],
        [f"{n:02}:00" for n in range(24)],
        [f"{(n + 1) % 24}:00" for n in range(24)],
        [f"{n:02}-{n + 1:02}" for n in range(24)],
        [f"{n:02}:00 - {n + 1:02}:00" for n in range(24)],
    ],
)
@pytest.mark.parametrize("padding", ["", 0])
def test_a_days_row_may_head_its_hours_in_many_ways_and_pad_the_one_skipped(labels, padding):
    values = [1 + n % 5 for n in range(23)]
    lines = [row("POD", "Data", *labels, "Totale"), row(ONE, "29/03/2026", *values[:2], padding, *values[2:], 66)]
    point = read(lines, unit="kwh").points[0]
    assert point.point_code == ONE
    assert series(point, 4) == {first_quarter(SHORT) + 4 * n: 1000 * value for n, value in enumerate(values)}


def test_a_short_day_padded_in_two_places_is_refused():
    with pytest.raises(Refusal, match="do not show how"):
        read([row("Data", *range(1, 25)), row("29/03/2026", 4, 5, 0, *[6] * 20, 0)], unit="kwh")


def test_days_may_run_across_and_hours_down():
    lines = ["Ora;30/01/2026;31/01/2026", *(row(f"{n:02}:00", 1 + n % 3, 5 + n % 2) for n in range(24))]
    found = energy(lines, 4, unit="kwh")
    assert (len(found), found[EIGHT - 96], found[EIGHT]) == (48, 3000, 5000)


def test_two_dates_in_a_title_are_not_times_across():
    assert energy(["Periodo;01/01/2026;31/01/2026", "Inizio;kWh;V", "31/01/2026 08:15;2;230"]) == {EIGHT + 1: 2000}


@pytest.mark.parametrize(
    ("drawn", "other"),
    [("A+", "A-"), ("Import", "Export"), ("1-1:1.29.0", "1-1:2.29.0"), ("Attiva prelevata", "Reattiva prelevata")],
)
def test_only_the_rows_of_energy_drawn_are_read(drawn, other):
    lines = ["Start;Type;Value;Unit", f"2026-01-31 08:15;{other};9;kWh", f"2026-01-31 08:15;{drawn};2;kWh"]
    assert energy(lines) == {EIGHT + 1: 2000}
    assert other in read(lines).warnings[0]
    with pytest.raises(Refusal, match="No row is of active energy drawn"):
        read(lines[:2])


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("F1 kWh;F2 kWh;F3 kWh", ";6;"),
        ("Bezug HT [kWh];Bezug NT [kWh];Einspeisung HT [kWh];Einspeisung NT [kWh]", "6;0;1;1"),
        ("Phase A kW;Phase B kW;Phase C kW", "20;8;-4"),
        ("Active energy Wh (A);Active energy Wh (B);Active energy Wh (C)", "1000;2000;3000"),
        ("F1 kWh;F2 kWh;F3 kWh;Totale kWh", "6;0;0;6"),
        ("Tensione L1;Tensione L2;Tensione L3;kWh", "230;231;229;6"),
    ],
)
def test_bands_and_phases_count_once(headings, cells):
    assert energy([row("Inizio", headings), row("31/01/2026 08:15", cells)]) == {EIGHT + 1: 6000}


@pytest.mark.parametrize(
    "headings",
    ["L1 V;L2 V;L3 V", "L1;L2;L3", "L1 kWh;L2 kWh;x", "Forno A kWh;Forno B kWh;Forno C kWh", "HT kWh;NT kWh;Total kWh"],
)
def test_columns_that_may_not_add_up_are_asked_about(headings):
    with pytest.raises(Ambiguous, match="--column"):
        read([row("Inizio", headings), "31/01/2026 08:15;10;20;70"])


def test_an_empty_band_among_zeros_is_a_gap():
    lines = ["Inizio;F1 kWh;F2 kWh;F3 kWh", "31/01/2026 08:00;0;;0", "31/01/2026 08:15;0;2;0"]
    assert energy(lines) == {EIGHT + 1: 2000}


def test_the_peaks_of_bands_are_not_added():
    with pytest.raises(Ambiguous, match="--column"):
        read(["Inizio;F1 kW;F2 kW;F3 kW", "31/01/2026 08:15;10;20;70"])


def test_numbers_that_are_not_times_are_not_read_as_times():
    assert read([row("Data", *(f"Linea {n + 1} kWh" for n in range(24))), row("31/01/2026", *[5] * 24)]) is None
    assert read(["Data;Ore;Periodo;kWh", "30/01/2026;;30;900", "31/01/2026;;96;700"]) is None
    rows = (row("31/01/2026", n + 1, n // 6 + 1, 1 + n % 3) for n in range(24))
    assert energy(["Data;Ora;Periodo;kWh", *rows], 4) == {EIGHT - 32 + 4 * n: 1000 * (1 + n % 3) for n in range(24)}


def test_a_missing_phase_is_a_gap_and_one_phase_can_be_asked_for():
    lines = ["Inizio;L1 kWh;L2 kWh;L3 kWh", "31/01/2026 08:00;1;;3", "31/01/2026 08:15;2;2;3"]
    assert energy(lines) == {EIGHT + 1: 7000}
    assert energy(lines, column="L1") == {EIGHT: 1000, EIGHT + 1: 2000}


def test_points_side_by_side_keep_their_own_values():
    lines = [f"Inizio;Forno {ONE} (kWh);Uffici {OTHER} (kWh);Totale (kWh)", "31/01/2026 08:15;1;2;3"]
    found = {point.point_code: series(point) for point in read(lines).points}
    assert found == {ONE: {EIGHT + 1: 1000}, OTHER: {EIGHT + 1: 2000}}
    with pytest.raises(Ambiguous, match="--column"):
        read([f"Inizio;{ONE} kWh;{OTHER} kW", "31/01/2026 08:15;1;2"])


def test_a_last_row_is_checked_against_the_sum():
    lines = ["Von;kWh", "31.01.2026 08:00;5,5", "31.01.2026 08:15;2,5"]
    assert not read([*lines, "Summe;8,0"]).warnings
    assert "not the sum" in read([*lines, "Summe;9,0"]).warnings[0]
    with pytest.raises(Refusal, match="line 4"):
        read([*lines, ";9,0"])


@pytest.mark.parametrize("span", [1, 4])
@pytest.mark.parametrize("repeated", [0, 77])
def test_a_days_row_warns_until_told_where_its_repeated_hour_is(span, repeated):
    hour = 4 // span
    values = [repeated if n // hour == 3 else 1 + n % 7 for n in range(25 * hour)]
    written = [*values[: 3 * hour], *values[4 * hour :], *values[3 * hour : 4 * hour]]
    lines = [row("Data", *range(1, 25 * hour + 1)), row("25/10/2026", *written)]
    unsettled = read(lines, unit="wh", repeat=None)
    assert "--repeat" in unsettled.warnings[0]
    assert list(series(unsettled.points[0], span).values()) == written
    for repeat, expected in (("last", values), ("in-order", written)):
        found = energy(lines, span, unit="wh", repeat=repeat)
        assert found == {first_quarter(LONG) + span * n: wh for n, wh in enumerate(expected)}


def test_a_status_after_each_point_speaks_of_that_point_alone():
    lines = [f"Inizio;{ONE} kWh;Stato;{OTHER} kWh;Stato", "31/01/2026 08:00;1;Reale;2;Mancante"]
    points = read([*lines, "31/01/2026 08:15;3;Mancante;4;Reale"]).points
    assert {point.point_code: series(point) for point in points} == {ONE: {EIGHT: 1000}, OTHER: {EIGHT + 1: 4000}}


@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize(("heading", "point"), [("", ""), ("point,", f"{ONE},")])
def test_a_register_under_our_own_headings_is_asked_about(heading, point, minutes):
    starts = (datetime(2026, 1, 31, tzinfo=ROME) + timedelta(minutes=minutes * n) for n in range(24))
    rows = (f"{point}{start.isoformat()},{5000 + 9 * n + n * n % 7}" for n, start in enumerate(starts))
    data = "\n".join([f"{heading}start,kwh", *rows]).encode()
    with pytest.raises(Ambiguous, match="--values"):
        read_file(data, "log.csv")
    assert read_file(data, "log.csv", Answers(values="interval")).points
