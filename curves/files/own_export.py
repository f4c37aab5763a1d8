"""A fast way through a clean `point,start,kwh,quality` file, which in a book may hold millions of rows.

It is parsed a piece at a time, and only nine bytes of each row are kept until the row's point is asked for.
"""

import codecs
import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import BinaryIO

import numpy as np
import polars as pl
from django.utils.translation import gettext as _

from curves.files import limits
from curves.files.contents import Contents, PointReadings
from curves.files.dates import YEARS
from curves.files.plain.intervals import lengths_s
from curves.files.plain.registers.signs import RISES_THAT_SHOW
from curves.files.problems import place
from curves.rules.clock import HOUR_S, QUARTER_S
from curves.rules.readings import MAX_QUARTER_WH, Quality, Readings

HEADERS = ("point,start,kwh,quality", "point,start,kwh")
SCHEMA = {"point": pl.String(), "start": pl.String(), "kwh": pl.Float64(), "quality": pl.String()}
TIME_FORMS = ("%Y-%m-%dT%H:%M%:z", "%Y-%m-%dT%H:%M:%S%:z")
PIECE_BYTES = 4_000_000
KEPT = np.dtype([("quarter", "i4"), ("wh", "i4"), ("is_estimated", "?")])


class Unusual(Exception):
    """The file is left to the reader of plain tables, which reads it or says what is wrong."""


@dataclass
class _Kept:
    first_line: int
    rows: bytearray = field(default_factory=bytearray)


def read_bytes(data: bytes, name: str) -> Contents | None:
    """None for anything unusual, such as values that may be a register's."""
    try:
        points = list(read_points(io.BytesIO(data), name))
    except Unusual:
        return None
    if any(_seldom_falls(point.readings) for point in points):
        return None
    return Contents(_("Plain table"), heading=_header(io.BytesIO(data)), points=points)


def read_points(file: BinaryIO, name: str) -> Iterator[PointReadings]:
    """May raise `Unusual` even after the first points."""
    header, line = _header(file), 2
    by_code: dict[str, _Kept] = {}
    while piece := file.read(PIECE_BYTES):
        piece += file.readline()
        try:
            table = pl.read_csv(f"{header}\n".encode() + piece, schema={key: SCHEMA[key] for key in header.split(",")})
            _keep(_parsed(table, line), by_code)
        except pl.exceptions.PolarsError:
            raise Unusual from None
        line += table.height
        limits.check_table(name, rows=line - 1, cells=(line - 1) * table.width)
    if not by_code or not all(code.isalnum() and code == code.upper() for code in by_code):
        raise Unusual
    for code in list(by_code):
        kept = by_code.pop(code)
        yield PointReadings(code, _readings(kept), place(name, kept.first_line))


def _seldom_falls(readings: Readings) -> bool:
    """A load falls about as often as it rises. An hour's first quarter stands for the hour."""
    wh = readings.energy_wh[~readings.by_hour | (readings.quarter % 4 == 0)]
    steps = np.diff(wh[wh > 0].astype(np.int64))
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    return len(readings) > RISES_THAT_SHOW and rises > 0 and (falls - 1) * 3 <= rises


def _header(file: BinaryIO) -> str:
    header = file.readline(64).removeprefix(codecs.BOM_UTF8).rstrip(b"\r\n").decode("latin-1")
    if header not in HEADERS:
        raise Unusual
    return header


def _parsed(table: pl.DataFrame, first_line: int) -> pl.DataFrame:
    """Without blank lines, and with nulls for what is not valid."""
    filled = table.lazy().with_row_index("line", first_line).filter(pl.any_horizontal(pl.exclude("line").is_not_null()))
    quality = pl.col("quality").fill_null("measured") if "quality" in table.columns else pl.lit("measured")
    # A half rounds up even where the nearest float lies just below it.
    wh = (pl.col("kwh") * 1000 + 0.500001).floor()
    rows = filled.select(
        "line",
        "point",
        day=pl.col("start").str.head(10),
        time=pl.col("start").str.slice(10),
        wh=pl.when(pl.col("kwh") >= 0, wh <= MAX_QUARTER_WH).then(wh).cast(pl.Int32),
        is_estimated=pl.when(quality.is_in(["measured", "estimated"])).then(quality == "estimated"),
    ).collect()
    if any(rows.null_count().row(0)):
        raise Unusual
    # There are few distinct days and times of day, so each is parsed once.
    days, times = rows["day"].unique(), rows["time"].unique()
    dates = days.str.to_date("%Y-%m-%d")
    moments = pl.select(
        pl.coalesce(("1970-01-01" + times).str.to_datetime(form, strict=False, time_zone="UTC") for form in TIME_FORMS)
    ).to_series()
    if not dates.dt.year().is_in(YEARS).all() or moments.has_nulls() or (moments.dt.epoch("s") % QUARTER_S != 0).any():
        raise Unusual
    return rows.with_columns(
        quarter=pl.col("day").replace_strict(days, dates.dt.epoch("s") // QUARTER_S, return_dtype=pl.Int32)
        + pl.col("time").replace_strict(times, moments.dt.epoch("s") // QUARTER_S, return_dtype=pl.Int32)
    )


def _keep(table: pl.DataFrame, by_code: dict[str, _Kept]) -> None:
    if table.is_empty():
        return
    rows = np.empty(table.height, KEPT)
    for column in KEPT.names or ():
        rows[column] = table[column].to_numpy()
    points = table.with_row_index().group_by("point", maintain_order=True).agg("index", pl.first("line"), pl.len())
    grouped, start = rows.take(points["index"].explode().to_numpy()), 0
    for code, line, count in points.drop("index").iter_rows():
        by_code.setdefault(code, _Kept(line)).rows += grouped[start : start + count].tobytes()
        start += count


def _readings(kept: _Kept) -> Readings:
    rows = np.frombuffer(kept.rows, KEPT)
    second = rows["quarter"].astype(np.int64) * QUARTER_S
    if (np.diff(second) <= 0).any():
        raise Unusual
    length_s, doubtful = lengths_s(second)
    by_hour = length_s == HOUR_S
    if doubtful.any() or not (by_hour | (length_s == QUARTER_S)).all() or (second[by_hour] % HOUR_S).any():
        raise Unusual
    quality = np.where(rows["is_estimated"], Quality.ESTIMATED, Quality.MEASURED)
    readings = Readings.of(rows["quarter"], rows["wh"], quality=quality, by_hour=by_hour)
    if (np.diff(readings.quarter) <= 0).any():
        raise Unusual
    return readings
