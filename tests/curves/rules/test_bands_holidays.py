from datetime import date

from curves.rules.bands import ARERA
from curves.rules.clock import Period


def test_the_holidays_are_ten_fixed_days_and_easter_monday():
    year = Period.through(date(2026, 1, 1), date(2026, 12, 31))
    holidays = " ".join(f"{day.day}/{day.month}" for day in year.days() if ARERA.is_holiday(day))
    assert holidays == "1/1 6/1 6/4 25/4 1/5 2/6 15/8 1/11 8/12 25/12 26/12"
