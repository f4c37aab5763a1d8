from datetime import date

import pytest

from curves.files.dates import parse_date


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
