from datetime import date

import pytest

from billing.rules.quotes import Limit, answer_due, limits_on
from curves.rules.bands import ARERA


@pytest.mark.parametrize(
    ("day", "limits"),
    [
        ("2025-03-25", []),
        ("2025-03-26", [Limit.TOO_LATE]),
        ("2025-04-24", []),
        ("2025-04-25", [Limit.TOO_LATE]),  # Liberation Day.
        ("2025-05-23", []),
        ("2025-05-24", [Limit.TOO_LATE]),  # The 25th is a Sunday.
        ("2025-10-25", []),  # A Saturday.
        ("2025-12-23", []),
        ("2025-12-24", [Limit.WINTER_BREAK]),
        ("2026-01-06", [Limit.WINTER_BREAK]),
        ("2026-01-07", []),
        ("2025-08-10", []),
        ("2025-08-11", [Limit.AUGUST_BREAK]),
        ("2025-08-24", [Limit.AUGUST_BREAK]),
        ("2025-08-25", []),
    ],
)
def test_each_date_limit_starts_and_ends_on_its_day(day, limits):
    assert limits_on(date.fromisoformat(day), ARERA, asked_this_month=1, is_suspended=False) == limits


def test_every_cause_is_listed():
    limits = limits_on(date(2025, 12, 27), ARERA, asked_this_month=2, is_suspended=True)
    assert limits == [Limit.ASKED_TWICE, Limit.TOO_LATE, Limit.WINTER_BREAK, Limit.SUSPENDED]


def test_the_five_working_days_skip_weekends_and_holidays():
    # Easter Monday is the 21st, and Liberation Day the 25th.
    assert answer_due(date(2025, 4, 17), ARERA) == date(2025, 4, 28)
