from hypothesis import given
from hypothesis import strategies as st

from curves.rules.readings import Quality
from tests.layouts import JUNE, energies_of, portale_consumi, quarters_of, ramp, read, series


@given(series(), st.sampled_from(".,"))
def test_any_series_reads_back_unchanged_but_for_change_days_which_are_named(written, mark):
    days, energies = written
    changes = [day for day in days if len(quarters_of(day)) != 96]

    contents = read(portale_consumi(days, energies, mark))

    assert energies_of(contents) == {quarter: wh for quarter, wh in energies.items() if quarter not in ramp(*changes)}
    assert [warning.split()[3] for warning in contents.warnings] == [f"{day:%d/%m/%Y}" for day in changes]
    assert set(contents.points[0].readings.reactive_varh) == {2000}


def test_the_row_received_later_replaces_the_day_wherever_it_stands():
    corrected = dict.fromkeys(list(quarters_of(JUNE))[:90], 500)
    header, first = portale_consumi([JUNE], ramp(JUNE), received="17/06/2025")
    _, second = portale_consumi([JUNE], corrected, received="02/07/2025")
    _, registers = portale_consumi([JUNE], {}, received="03/07/2025")

    assert energies_of(read([header, first, second, registers])) == corrected
    assert energies_of(read([header, registers, second, first])) == corrected


def test_a_row_with_reason_3_cancels_its_day():
    readings = read(portale_consumi([JUNE], {}, reason="3")).points[0].readings

    assert (readings.quarter.tolist(), set(readings.quality)) == (list(quarters_of(JUNE)), {Quality.CANCELLED})
