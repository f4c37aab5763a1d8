from datetime import date
from decimal import Decimal

import pytest

from curves.files.dates import parse_date
from curves.files.numbers import decimal_mark_of, parse_number


@pytest.mark.parametrize(("text", "mark"), [("1.234,5", ","), ("1,234.5", "."), ("1 234,50", ","), ("1.2345E+03", ".")])
def test_numbers_are_read_in_any_spelling(text, mark):
    assert parse_number(text, mark) == Decimal("1234.5")


@pytest.mark.parametrize("text", ["1,5", "0,123", "12,34,567", "1.2.3", "NaN", "1_000", "", "1e999"])
def test_a_misplaced_mark_is_an_error(text):
    with pytest.raises(ValueError):  # noqa: PT011
        parse_number(text, ".")


@pytest.mark.parametrize(("cell", "mark"), [("1.234", None), ("0,234", ","), ("1.5", "."), ("1.234.567", ",")])
def test_only_a_cell_with_one_reading_shows_the_decimal_mark(cell, mark):
    assert decimal_mark_of(["12", cell, "text"]) == mark


@pytest.mark.parametrize(
    "text",
    ["2026-03-04", "4/3/26", "04.03.2026 00:00", "20260304", "4-mar-26", "mercoledì 4 marzo 2026", "Mar 4th, 2026"],
)
def test_dates_are_read_in_any_spelling(text):
    assert parse_date(text) == parse_date("3/4/2026", "mdy") == date(2026, 3, 4)


@pytest.mark.parametrize("text", ["30/02/2026", "04/03/2026 08:00", "4 foo 2026", "12.5", "1/1/0001"])
def test_what_is_not_a_date_is_an_error(text):
    with pytest.raises(ValueError):  # noqa: PT011
        parse_date(text)


def test_a_vast_run_of_spaces_does_not_stall_a_date():
    assert parse_date("1" + " " * 1_000_000 + "March 2026").isoformat() == "2026-03-01"
