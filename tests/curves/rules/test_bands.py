from datetime import date

from curves.rules.bands import ARERA
from curves.rules.clock import Period


def bands_of(day):
    return "".join(ARERA.names[band][1] for band in ARERA.bands(Period.day_of(day)))


def test_bands_follow_the_weekday():
    assert bands_of(date(2025, 6, 6)) == "3" * 7 + "2" + "1" * 11 + "2" * 4 + "3"
    assert bands_of(date(2025, 6, 7)) == "3" * 7 + "2" * 16 + "3"
    assert bands_of(date(2025, 6, 8)) == "3" * 24


def test_band_holidays_are_not_the_civil_ones():
    assert bands_of(date(2025, 4, 21)) == bands_of(date(2025, 6, 2)) == "3" * 24
    assert "1" in bands_of(date(2027, 10, 4))
