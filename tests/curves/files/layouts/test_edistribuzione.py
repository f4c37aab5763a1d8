from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.layouts import JUNE, MARCH, OCTOBER, causes_of, edistribuzione, energies_of, quarters_of, ramp, read, series

EARLY_JUNE = [date(2025, 6, 1) + timedelta(n) for n in range(3)]


@given(series(), st.sampled_from(",."), st.sampled_from(["%d/%m/%Y", "%d/%m/%Y 00:00", "%Y-%m-%d", "%m/%d/%y"]))
def test_any_series_reads_back_unchanged(written, mark, spelling):
    assert energies_of(read(edistribuzione(*written, mark, spelling))) == written[1]


def test_joined_downloads_read_as_one_newest_first_with_titles_and_totals():
    days = [OCTOBER - timedelta(1), OCTOBER, OCTOBER + timedelta(1)]
    header, *rows = edistribuzione(days, ramp(*days))
    title, total = ["Curva di carico 2025"], ["TOTALE", *["9"] * 96]

    contents = read([title, [cell.upper() for cell in header], *rows[:0:-1], total, title, header, *rows[2::-1]])

    assert energies_of(contents) == ramp(*days)
    assert (contents.layout, contents.from_distributor, contents.points[0].point_code) == (
        "e-distribuzione",
        True,
        None,
    )


def test_a_plant_idle_until_the_october_change_is_told_by_the_other_row():
    energies = {quarter: wh * (n >= 8) for n, (quarter, wh) in enumerate(ramp(OCTOBER).items())}
    header, summer, winter = edistribuzione([OCTOBER], energies)

    assert energies_of(read([header, winter, summer])) == energies


def test_an_october_day_in_one_row_is_named_as_a_gap():
    contents = read([*edistribuzione([JUNE], ramp(JUNE)), ["26/10/2025", *["1,5"] * 96]])

    assert energies_of(contents) == ramp(JUNE)
    assert "26/10/2025 is left as a gap" in contents.warnings[0]


def test_every_problem_is_named_with_its_line_and_column():
    rows = edistribuzione([MARCH, JUNE], ramp(MARCH, JUNE))
    rows[1][9], rows[2][1], rows[2][2] = "5", "n/a", "-1"
    rows += [["32/06/2025", *rows[2][1:]], rows[2][:50], [*rows[2], "7"]]

    assert sorted(cause.partition(": ")[0] for cause in causes_of(rows)) == [
        "file, line 2, column 02:00-02:15",
        "file, line 3, column 00:00-00:15",
        "file, line 3, column 00:15-00:30",
        "file, line 4, column Giorno",
        "file, line 5",
        "file, line 6",
    ]


def test_downloads_that_disagree_are_refused():
    rows = edistribuzione([JUNE], ramp(JUNE))

    (cause,) = causes_of([*rows, [rows[1][0], *["1"] * 96]])

    assert "line 3: Line 2 gives another value for 16/06/2025 00:00" in cause


@pytest.mark.parametrize("cells", [["1.234,5", "1.234"], ["1,234.5", "1,234"], ["1 234,5", "1234"]])
def test_thousands_marks_are_dropped(cells):
    header, row = edistribuzione([JUNE], {})

    assert list(energies_of(read([header, [row[0], *cells, *row[3:]]])).values()) == [1_234_500, 1_234_000]


@pytest.mark.parametrize("cells", [["1.234", "2.345"], ["1,234", "987"], ["129.600", "12,5"]])
def test_a_mark_that_may_be_thousands_or_decimals_is_refused(cells):
    header, row = edistribuzione([JUNE], {})

    assert "decimals or thousands" in causes_of([header, [row[0], *cells, *row[3:]]])[0]


def test_a_workbook_may_mix_typed_cells_and_text():
    header, _row = edistribuzione([JUNE], {})

    contents = read([header, ["2025-06-16T00:00:00", "1.234", "0,5"]], workbook=True)

    assert energies_of(contents) == dict(zip(quarters_of(JUNE), [1234, 500], strict=False))


def test_american_dates_are_told_by_their_running_on():
    assert energies_of(read(edistribuzione(EARLY_JUNE, ramp(*EARLY_JUNE), ".", "%m/%d/%y"))) == ramp(*EARLY_JUNE)


@pytest.mark.parametrize("dates", [["2025-01-06", "2025-02-06"], ["2025-12-06", "13/06/2025"], ["6/1/2025"]])
def test_dates_that_a_spreadsheet_may_have_turned_are_refused(dates):
    header, row = edistribuzione([JUNE], ramp(JUNE))

    assert "changed places" in causes_of([header, *([text, *row[1:]] for text in dates)], workbook=True)[0]


def test_a_file_of_unpublished_days_is_refused():
    assert "no readings" in causes_of(edistribuzione([JUNE], {}))[0]


def test_a_plain_table_is_left_to_others():
    assert read([["Giorno", "Ora", "kWh"], ["16/06/2025", "00:15", "3"]]) is None
