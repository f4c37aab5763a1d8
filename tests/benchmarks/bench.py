"""What the benchmarks of one database share."""

import time
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from tempfile import mkdtemp

import polars as pl

from tests.benchmarks.generated import YEAR, write_book
from tests.installation import Installation

POINT_YEARS = 100


class Bench:
    def __init__(self, folder, postgres_url, *, points=None):
        self.folder, self.postgres_url, self.points = folder, postgres_url, points

    @contextmanager
    def installation(self):
        """Empty, with its database prepared."""
        with Installation(Path(mkdtemp(dir=self.folder)), is_new=True) as installation:
            if self.postgres_url:
                installation.use_postgres(self.postgres_url)
            installation.run("export", "scores")
            yield installation

    def book(self, points=POINT_YEARS, period=YEAR):
        folder = self.folder / f"book-{points}-{period.start}-{period.end}"
        return folder if folder.exists() else write_book(folder, points, period)

    @cached_property
    def bare_parse_s(self):
        """The yardstick: the best of three bare parses of the 100 point-years, with their timestamps."""
        [path] = (self.book() / "readings").iterdir()
        return min(_bare_parse_s(path) for _ in range(3))


def _bare_parse_s(path):
    began = time.perf_counter()
    pl.read_csv(path).with_columns(pl.col("start").str.to_datetime("%Y-%m-%dT%H:%M%:z"))
    return time.perf_counter() - began
