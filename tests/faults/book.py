"""The generated book of the fault tests, as it stands in the last minute before a deadline."""

from datetime import date

from curves.rules.clock import Period
from tests.benchmarks import generated
from tests.books import COMPANY, edit
from tests.builders import rome, vat_number

POINTS, MONTHS = 3, 2
METERED = Period(date(2025, 1, 1), date(2025, 3, 3))
WEEK = date(2025, 3, 10)
LAST_MINUTE, TOO_LATE = rome("2025-03-05 15:59:30"), rome("2025-03-05 16:00:01")


def write_book(folder):
    toml = generated.write_book(folder, POINTS, METERED) / "book.toml"
    edit(toml, "[supplier]\n", "[supplier]\nissues_automatically = true\n")
    for _ in range(POINTS):
        edit(toml, f"end = {METERED.last_day}", "end = 2025-12-31")
    return folder


def write_newcomers(folder, count):
    """Members whose supply starts in the week to be planned, so that they cost no settlement."""
    period = Period.week_of(WEEK)
    factories = (
        generated.FACTORY.format(
            number=n, vat_number=vat_number(n), company=COMPANY, point=generated.point_code(n), period=period
        )
        for n in range(POINTS + 1, POINTS + 1 + count)
    )
    folder.mkdir()
    (folder / "book.toml").write_text("".join(factories))
    return folder


def write_fresh_readings(path):
    """Two days of every metered point, which no document covers yet. Returns the number of quarter-hours."""
    readings = generated.readings(range(1, POINTS + 1), Period(METERED.end, date(2025, 3, 5)))
    readings.write_csv(path)
    return len(readings)
