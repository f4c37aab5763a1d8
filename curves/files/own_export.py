"""A fast way through a clean `point,start,kwh,quality` file, which in a book may hold millions of rows."""

import codecs

import numpy as np
import polars as pl
from django.utils.translation import gettext as _

from curves.files.contents import Contents, PointReadings
from curves.files.dates import YEARS
from curves.files.plain.intervals import lengths_s
from curves.files.plain.stamps import HOUR_S
from curves.files.problems import place
from curves.rules.clock import QUARTER_S
from curves.rules.readings import MAX_QUARTER_WH, Quality, Readings

HEADERS = (b"point,start,kwh,quality", b"point,start,kwh")
SCHEMA = {
    "point": pl.Categorical(),
    "start": pl.Categorical(),
    "kwh": pl.Float64(),
    "quality": pl.Enum(["measured", "estimated"]),
}
STAMP_FORMS = ("%Y-%m-%dT%H:%M%:z", "%Y-%m-%dT%H:%M:%S%:z")


def read_bytes(data: bytes, name: str) -> Contents | None:
    """None for anything unusual, which the reader of plain tables then reads or reports."""
    header = data[:64].removeprefix(codecs.BOM_UTF8).partition(b"\n")[0].rstrip(b"\r")
    if header not in HEADERS:
        return None
    try:
        table = _parsed(data, header.decode().split(","))
    except pl.exceptions.PolarsError:
        return None
    if table.is_empty() or any(table.null_count().row(0)):
        return None
    points = []
    for (code,), rows in table.group_by("point", maintain_order=True):
        if not (code.isalnum() and code == code.upper()) or (readings := _readings(rows)) is None:
            return None
        points.append(PointReadings(code, readings, place(name, rows["line"][0])))
    return Contents(_("Plain table"), heading=header.decode(), points=points)


def _parsed(data: bytes, columns: list[str]) -> pl.DataFrame:
    """With nulls for what is not valid. Points share their stamps, so each is parsed once."""
    table = pl.read_csv(data, schema={column: SCHEMA[column] for column in columns})
    stamps = table["start"].unique().drop_nulls()
    text = pl.col("start").cast(pl.String)
    moment = pl.coalesce(text.str.to_datetime(form, strict=False, time_zone="UTC") for form in STAMP_FORMS)
    seconds = stamps.to_frame().select(pl.when(moment.dt.year().is_in(YEARS)).then(moment.dt.epoch("s"))).to_series()
    # A half rounds up even where the nearest float lies just below it.
    wh = (pl.col("kwh") * 1000 + 0.500001).floor()
    filled = table.with_row_index("line", offset=2).filter(pl.any_horizontal(pl.col(columns).is_not_null()))
    return filled.select(
        "line",
        "point",
        second=pl.col("start").to_physical().replace_strict(stamps.to_physical(), seconds, default=None),
        wh=pl.when(pl.col("kwh") >= 0, wh <= MAX_QUARTER_WH).then(wh).cast(pl.Int32),
        estimated=(pl.col("quality") == "estimated").fill_null(False) if "quality" in columns else pl.lit(False),
    )


def _readings(rows: pl.DataFrame) -> Readings | None:
    second = rows["second"].to_numpy()
    if (np.diff(second) <= 0).any():
        return None
    length_s, doubtful = lengths_s(second)
    by_hour = length_s == HOUR_S
    if doubtful.any() or not (by_hour | (length_s == QUARTER_S)).all() or (second % length_s).any():
        return None
    quality = np.where(rows["estimated"].to_numpy(), Quality.ESTIMATED, Quality.MEASURED)
    readings = Readings.of(second // QUARTER_S, rows["wh"].to_numpy(), quality=quality, by_hour=by_hour)
    return readings if (np.diff(readings.quarter) > 0).all() else None
