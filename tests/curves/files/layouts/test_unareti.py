import pytest
from hypothesis import given
from hypothesis import strategies as st

from curves.rules.readings import NO_VALUE, Quality
from tests.layouts import JUNE, OCTOBER, POD, causes_of, energies_of, ramp, read, series, unareti


@given(series(), st.sampled_from(".,"), st.booleans(), st.sampled_from([("CONSUMO_", "Unareti"), ("", "Duereti")]))
def test_any_series_reads_back_unchanged(written, mark, padded, distributor):
    contents = read(unareti(*written, mark, padded, distributor[0]))

    assert (energies_of(contents), contents.layout, contents.warnings) == (written[1], distributor[1], [])


@pytest.mark.parametrize("spell", [lambda t: str(int(t)), lambda t: f"{int(t):,}", lambda t: f"{t[:2]}:{t[2:4]}:00"])
def test_resaved_overlapping_downloads_read_the_same(spell):
    header, *rows = unareti([OCTOBER], ramp(OCTOBER))
    rows = [[code.lower(), "26/10/2025", spell(time), *rest] for code, _, time, *rest in rows]

    contents = read([header, *rows[::-1], header, *rows])

    assert (energies_of(contents), contents.points[0].point_code) == (ramp(OCTOBER), POD)


def test_a_change_day_of_96_rows_leaves_the_missing_hour_as_a_gap():
    rows = unareti([OCTOBER], ramp(OCTOBER), padded=False)
    del rows[13:17]

    assert energies_of(read(rows)) == {q: wh for n, (q, wh) in enumerate(ramp(OCTOBER).items()) if not 12 <= n < 16}


def test_points_estimates_and_reactive_energy_are_kept():
    header = unareti([], {})[0]
    rows = [
        [POD, "20250616", "0", "2", "10.5", "3.25", "0.5", "E"],
        [POD, "20250616", "0", "2", "99", "", "", "S"],
        ["IT001E00000002", "20250616", "0", "2", "7", "", "", "s"],
    ]

    first, second = (point.readings for point in read([header, *rows]).points)

    assert (first.energy_wh[0], first.reactive_varh[0], first.fed_reactive_varh[0]) == (10_500, 3250, 500)
    assert (second.quality[0], second.reactive_varh[0]) == (Quality.ESTIMATED, NO_VALUE)


def test_energy_under_the_wrong_flag_is_not_dropped_silently():
    rows = unareti([JUNE], ramp(JUNE))
    rows[5][3] = "1"

    contents = read(rows)

    assert len(energies_of(contents)) == 95
    assert "line 6: Rows left out" in contents.warnings[0]


def test_every_bad_cell_of_a_row_is_named():
    causes = causes_of([unareti([], {})[0], ["IT?", "20250616", "1000", "7", "x", "", "", "Q"]])

    columns = {cause.partition("column ")[2].partition(":")[0] for cause in causes}
    assert columns == {"POD", "ORA", "FL_ORA_LEGALE", "CONSUMO_ATTIVA_PRELEVATA", "TIPO_DATO"}


def test_a_missing_column_is_named():
    assert "FL_ORA_LEGALE is missing" in causes_of([row[:3] + row[4:] for row in unareti([JUNE], ramp(JUNE))])[0]


@pytest.mark.parametrize("workbook", [False, True])
def test_decimal_points_taken_for_thousands_by_a_spreadsheet_are_refused(workbook):
    header, *rows = unareti([JUNE], ramp(JUNE))
    rows = [[*row[:4], str(wh), *row[5:]] for row, wh in zip(rows, ramp(JUNE).values(), strict=True)]

    assert "dropped the decimal points" in causes_of([header, *rows], workbook)[0]


@pytest.mark.parametrize("spelling", ["20.250.616", "20,250,616", "20250616.0"])
def test_a_date_formatted_as_a_number_is_read_under_a_row_of_units(spelling):
    header, *rows = unareti([JUNE], ramp(JUNE))
    units = ["-", "-", "-", "-", "kWh", "kvarh", "kvarh", "-"]

    assert energies_of(read([header, units, *([row[0], spelling, *row[2:]] for row in rows)])) == ramp(JUNE)
