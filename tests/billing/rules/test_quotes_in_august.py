from datetime import date

import pytest

from billing.rules.quotes import august_break
from curves.rules.clock import Period


@pytest.mark.parametrize(("year", "first", "last"), [(2029, 6, 19), (2027, 9, 22), (2024, 12, 25)])
def test_the_break_is_the_two_whole_weeks_nearest_to_the_middle_of_august(year, first, last):
    """The 16th is a Thursday, a Monday and a Friday: the earliest break, a central one and the latest."""
    assert august_break(year) == Period.through(date(year, 8, first), date(year, 8, last))
