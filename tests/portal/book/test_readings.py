from datetime import date

import pytest
from django.utils import timezone

from curves.models import SupplyPoint
from curves.readings.series import read_record
from curves.refusals import Refusal
from curves.rules.clock import Period
from portal.book.load import load_book
from tests.books import POINT, TOML, write_book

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


def test_of_two_files_with_one_quarter_hour_the_later_name_wins(book):
    assert load_only(book, a=QUARTERS, b=QUARTERS.replace(",12", ",13")) == 2
    assert stored_wh() == [8000, 13000]
    assert load_only(book, a=QUARTERS, b=QUARTERS.replace(",12", ",13")) == 0


def test_a_file_that_turns_unusual_after_its_first_point_is_stored_once(book):
    (book / "book.toml").write_text(f'{TOML}\n[[point]]\ncode = "B2"\nmember = "A1"\n')
    backwards = "B2,2025-01-31T08:15+01:00,1\nB2,2025-01-31T08:00+01:00,2\n"
    assert load_only(book, meter=QUARTERS + backwards) == 4
    assert stored_wh() == [8000, 12000]


def test_new_days_for_a_known_point_have_it_settled_again(book):
    load_only(book, meter=QUARTERS)
    before = SupplyPoint.objects.get().revision
    assert load_only(book, meter=QUARTERS.replace("01-31", "01-30")) == 2
    assert SupplyPoint.objects.get().revision > before


def test_an_older_book_takes_a_correction_back(book):
    for text in (QUARTERS, QUARTERS.replace(",12", ",13")):
        load_only(book, meter=text)
    assert load_only(book, meter=QUARTERS) == 1
    assert stored_wh() == [8000, 12000, 13000, 12000]


def stored_wh():
    return read_record(SupplyPoint.objects.get(code=POINT), Period.day_of(date(2025, 1, 31))).energy_wh.tolist()
