"""Several of a distributor's files, in one zip and one after another."""

import io
import zipfile
from decimal import Decimal
from pathlib import Path

import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

from curves.files.contents import Answers
from curves.files.read import read_file
from curves.readings.series import read_series
from curves.readings.store import store_readings
from curves.rules.clock import Period, first_quarter
from curves.rules.readings import NO_VALUE, Quality, Readings, Record, Source, resolve
from tests.builders import rome
from tests.layouts import JUNE, POD, sii, sii_point

EXAMPLES = Path(__file__).parents[4] / "shared" / "specs" / "sii" / "examples"
DAY, NOW = Period.day_of(JUNE), rome("2025-09-01 08:00")


def flow(kwh, marks="", reason="", dated="", reactive="", point=POD):
    extra = f"<DataRilevazione>{dated}</DataRilevazione><Motivazione>{reason}</Motivazione>"
    body = f'{marks}<Ea E1="{kwh}">16</Ea><Erc E1="{reactive}">16</Erc>'
    return sii(sii_point(JUNE, body, point, extra), flow="RFO" if reason else "PDO")


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for index, text in enumerate(files):
            archive.writestr(f"{index:02}.xml", text)
    return buffer.getvalue()


def store(point, data):
    found = read_file(data, "delivery").points
    return sum(store_readings(point, each.readings, Source.DISTRIBUTOR, NOW) for each in found)


def first_value(series):
    return (series.energy_wh[0] // 1000, series.estimated[0]) if series.present[0] else None


NOT_VALIDATED, ESTIMATE, MEASUREMENT = (
    flow(9, "<Validato>N</Validato>"),
    flow(1, "<TipoDato>S</TipoDato>"),
    flow(2, reactive=7, point=f"{POD}7"),
)
CORRECTION = flow(4, reason=2, dated="10/07/2025")
WEAKEST_FIRST = [
    (NOT_VALIDATED, None),
    (ESTIMATE, (1, True)),
    (MEASUREMENT, (2, False)),
    (flow(3, reason=1, reactive=8), (3, False)),
    (CORRECTION, (4, False)),
    (flow("", reason=3, dated="01/08/2025"), None),
    (flow(5, reason=5, dated="01/08/2025"), (5, True)),
    (flow(6, reason=2, dated="01/08/2025"), (6, False)),
    (flow("", reason=3, dated="02/08/2025"), None),
]


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.integers(0, len(WEAKEST_FIRST) - 1), min_size=1, max_size=6))
def test_any_order_of_originals_corrections_and_estimates_gives_one_series(point, order):
    def series_after(deliveries):
        with transaction.atomic():
            for data in deliveries:
                store(point, data)
            series = read_series(point, DAY)
            transaction.set_rollback(True)
        return series

    files = [WEAKEST_FIRST[index][0] for index in order]
    apart, together = series_after(text.encode() for text in files), series_after([zipped(files)])

    assert first_value(apart) == first_value(together) == WEAKEST_FIRST[max(order)][1]
    assert apart.capacitive_varh[0] == together.capacitive_varh[0]


def test_an_original_after_its_correction_changes_nothing_and_is_kept_once(point):
    counts = [store(point, text.encode()) for text in (CORRECTION, MEASUREMENT, MEASUREMENT)]

    assert (counts, point.reading_days.count()) == ([1, 0, 0], 2)
    assert read_series(point, DAY).capacitive_varh[:2].tolist() == [7000, NO_VALUE]


def test_a_value_in_another_layout_corrects_a_correction_and_no_original_undoes_it(point):
    store(point, CORRECTION.encode())
    store_readings(point, Readings.of([first_quarter(JUNE)], 8000), Source.DISTRIBUTOR, NOW)
    store(point, MEASUREMENT.encode())

    assert first_value(read_series(point, DAY)) == (8, False)


def test_of_values_without_a_revision_the_later_stands_even_if_it_is_an_estimate():
    readings = Readings.of([first_quarter(JUNE)] * 2, [2000, 1000], quality=[Quality.MEASURED, Quality.ESTIMATED])

    assert first_value(resolve(Record.unstored(readings, Source.DISTRIBUTOR), DAY)) == (1, True)


def test_a_delivery_gives_curves_and_totals_and_names_the_rest():
    def register(day, kwh):
        block = sii_point(JUNE, f"<EaM>{kwh}</EaM>", "IT001E00000002", f"<DataMisura>{day}</DataMisura>")
        return sii(block, flow="PNO")

    files = [register("30/06/2025", 150), sii(flow="SMIS"), MEASUREMENT, register("31/05/2025", 100)]
    contents = read_file(zipped(files), "delivery.zip")

    assert [point.point_code for point in contents.points] == [POD]
    assert [(total.period, total.quantity) for total in contents.totals[0].totals] == [(Period.month_of(JUNE), 50)]
    assert ["01.xml" in note for note in contents.passed_over] == [True]


def test_a_file_with_only_things_to_pass_over_says_so():
    assert "Everything in flow.xml was passed over" in read_file(NOT_VALIDATED.encode(), "flow.xml").warnings[0]


def test_a_pod_with_a_15th_character_is_the_same_point_in_a_plain_table():
    rows = [f"point,start,kwh\n{POD},2025-06-16T00:00+02:00,1", f"{POD}7,2025-06-16T00:15+02:00,2\n"]

    (point,) = read_file("\n".join(rows).encode(), "own.csv", Answers(minutes=15)).points

    assert (point.point_code, point.readings.energy_wh.tolist()) == (POD, [1000, 2000])


@pytest.mark.skipif(not EXAMPLES.is_dir(), reason="The SII's examples are not here.")
def test_every_example_of_the_specification_is_read_or_passed_over_by_name():
    paths = sorted(EXAMPLES.rglob("*.xml"))
    assert paths
    for path in paths:
        contents, root = read_file(path.read_bytes(), path.name), etree.parse(path).getroot()
        constant = 1 if root.get("CodFlusso") in ("PDO", "RFO") else number(root.findtext(".//Ka"))
        cells = [number(text) for day in root.iter("Ea") for key, text in day.items() if key != "Dst"]
        registers = [number(each.text) for each in root.iter("EaM", *(f"EaF{band}" for band in range(1, 7)))]
        if cells:
            (point,) = contents.points
            assert point.readings.energy_wh.tolist() == [kwh * constant * 1000 for kwh in cells], path.name
        elif contents.registers:
            assert list(contents.registers[0].kwh.values()) == [kwh * constant for kwh in registers], path.name
        else:
            assert path.name in contents.passed_over[0]


def number(text):
    return Decimal(text.replace(",", "."))
