from decimal import Decimal

import pytest

from curves.files.numbers import decimal_mark_of, doubtful_mark, parse_number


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


@pytest.mark.parametrize(("text", "mark"), [("1.234", "."), ("+12,345", ","), ("0.234", None), ("1234.567", None)])
def test_a_mark_before_three_digits_may_part_thousands(text, mark):
    assert doubtful_mark(text) == mark
