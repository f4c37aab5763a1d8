import pytest
from django.utils import timezone

from curves.refusals import Refusal
from portal.book.load import load_book
from tests.books import POINT, write_book

CORRECTION = f"point,start,kwh\n{POINT},2025-02-01T08:00+01:00,8\n{POINT},2025-02-01T09:00+01:00,12\n"
QUARTERS = f"point,start,kwh\n{POINT},2025-01-31T08:00+01:00,8\n{POINT},2025-01-31T08:15+01:00,12\n"


@pytest.fixture
def book(db, tmp_path):
    return write_book(tmp_path / "book")


def load_only(book, **files):
    for path in (book / "readings").iterdir():
        path.unlink()
    for name, text in files.items():
        (book / f"readings/{name}.csv").write_text(text)
    return load_book(book, timezone.now())["quarter-hours"]


def test_a_few_rows_on_the_hour_take_the_interval_of_stored_readings(book):
    load_book(book, timezone.now())
    assert load_only(book, correction=CORRECTION) == 8


def test_a_few_rows_on_the_hour_take_the_interval_of_the_books_other_files(book):
    assert load_only(book, correction=CORRECTION, meter=QUARTERS) == 4


def test_with_nothing_to_go_by_a_column_of_minutes_is_needed(book):
    with pytest.raises(Refusal, match=r"correction\.csv.*column called minutes"):
        load_only(book, correction=CORRECTION)
    assert load_only(book, correction=f"point,start,kwh,minutes\n{POINT},2025-02-01T08:00+01:00,8,60\n") == 4


def test_any_layout_that_names_its_point_loads(book):
    assert load_only(book, meter=f"POD;Data;Dalle;Alle;kWh\n{POINT};31/01/2025;08:00;09:00;1,5\n") == 4
    with pytest.raises(Refusal, match=r"meter\.csv.*named point"):
        load_only(book, meter="start,kwh\n2025-01-31T08:15+01:00,1\n")
