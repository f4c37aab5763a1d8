"""Loading a book of 100 point-years, whose readings are one CSV file, and then loading it again."""

from pathlib import Path

import polars  # noqa: F401 - loading it is start-up, for the bare parse too.
from django.db import connection
from django.utils import timezone

from portal.book.load import load_book
from tests.benchmarks.bench import POINT_YEARS
from tests.benchmarks.generated import YEAR
from tests.benchmarks.measuring import Figure, measured

READINGS = POINT_YEARS * YEAR.hour_count * 4


def figures(bench):
    book, parse_s = bench.book(), bench.bare_parse_s
    with bench.installation() as installation:
        empty_bytes = measured(installation, database_bytes).result
        first = measured(installation, load, book)
        grown_bytes = measured(installation, database_bytes).result - empty_bytes
        again = measured(installation, load, book)
    assert (first.result["quarter-hours"], again.result) == (READINGS, {})
    yield Figure("Bare parse", parse_s, "s", detail=f"{READINGS:,} readings")
    yield Figure("Load", first.seconds / parse_s, "× the parse", 5, f"{first.seconds:.2f} s")
    yield Figure("Load the same book again", again.seconds / parse_s, "× the parse", 5, f"{again.seconds:.2f} s")
    yield Figure("Peak memory", max(first.peak_mb, again.peak_mb), "MB", 1000)
    yield Figure("Growth of the whole database", grown_bytes / READINGS, "bytes a reading", 8)


def load(book):
    return +load_book(book, timezone.now())


def database_bytes():
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_database_size(current_database())")
            return cursor.fetchone()[0]
        cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return Path(connection.settings_dict["NAME"]).stat().st_size
