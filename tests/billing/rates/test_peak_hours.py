from datetime import UTC, datetime
from io import BytesIO

import pytest
from xlsxwriter import Workbook

from billing.rates.peak_hours import import_peak_hours, read_peak_hours
from curves.refusals import Refusal
from curves.rules.clock import quarter_of

pytestmark = pytest.mark.django_db
FIVE_PM = quarter_of(datetime(2026, 11, 16, 16, tzinfo=UTC))


def load(*rows, header="start"):
    return import_peak_hours("\r\n".join([header, *rows]).encode("utf-8-sig"), "peak-hours.csv")


@pytest.mark.parametrize(
    "start",
    ["2026-11-16T17:00+01:00", "2026-11-16T16:00Z", "2026-11-16 17:00:00", "16/11/2026 17:00", "16/11/26 17.00"],
)
def test_an_hour_reads_the_same_however_it_is_written(start):
    load(start, start, header="Inizio")
    assert read_peak_hours() == {2026: [FIVE_PM]}


def test_a_workbook_reads_like_a_text_file():
    starts = [datetime.fromisoformat(f"2026-11-{each}:00") for each in ("16T17", "17T00")]
    with Workbook(file := BytesIO(), {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        book.add_worksheet().write_column(0, 0, ["start", *starts])
    import_peak_hours(file.getvalue(), "peak-hours.xlsx")
    assert read_peak_hours() == {2026: [FIVE_PM, FIVE_PM + 7 * 4]}


def test_a_file_replaces_only_its_own_years_by_italian_time():
    load("2026-11-16 18:00", "2026-12-31T23:00Z")
    assert [each.year for each in load("2026-11-16 17:00")] == [2026]
    assert load("2026-11-16 17:00") == []
    assert {year: len(hours) for year, hours in read_peak_hours().items()} == {2026: 1, 2027: 1}


@pytest.mark.parametrize(
    "start", ["2026-11-16", "2026-11-16 17:15", "16/11/2026 24:00", "2026-10-25 02:00", "2026-03-29 02:00", "soon"]
)
def test_what_is_not_plainly_an_hour_is_refused_and_nothing_is_stored(start):
    with pytest.raises(Refusal, match=start):
        load("2026-11-16 17:00", start)
    assert read_peak_hours() == {}


def test_a_file_without_hours_is_refused():
    with pytest.raises(Refusal, match="no hours"):
        load()
