"""The readings folder of a book."""

from pathlib import Path

import numpy as np
import polars as pl

from curves.files.problems import MOST_SHOWN, Problems
from curves.files.text import decode
from curves.refusals import Refusal
from curves.rules.clock import QUARTER_S
from curves.rules.readings import MAX_QUARTER_WH, Quality, Readings

QUALITIES = {"measured": Quality.MEASURED.value, "estimated": Quality.ESTIMATED.value}


def read_readings(path: Path, name: str, problems: Problems) -> list[tuple[str, int, Readings]]:
    """Each point's code, the line on which it first appears, and its readings."""
    try:
        table = pl.read_csv(decode(path.read_bytes()).encode(), infer_schema=False, row_index_name="line")
    except pl.exceptions.PolarsError:
        raise Refusal("This is not a CSV table of point,start,kwh,quality.") from None
    if lacking := {"point", "start", "kwh"} - set(table.columns):
        raise Refusal(f"The header lacks {', '.join(sorted(lacking))}.")
    quality = pl.col("quality").fill_null("measured") if "quality" in table.columns else pl.lit("measured")
    stamps = [pl.col("start").str.to_datetime(form, strict=False) for form in ("%Y-%m-%dT%H:%M%:z", "%+")]
    table = table.filter(pl.any_horizontal(pl.exclude("line").is_not_null())).with_columns(
        line=pl.col("line") + 2,
        second=pl.coalesce(stamps).dt.epoch("s"),
        wh=(pl.col("kwh").cast(pl.Float64, strict=False) * 1000).round(),
        quality=quality.replace_strict(QUALITIES, default=None),
    )
    checks = {
        "The point is missing.": pl.col("point").is_not_null(),
        "start must be a quarter-hour with its offset, as 2026-01-31T08:15+01:00.": pl.col("second") % QUARTER_S == 0,
        "kwh must be a number, not negative, with a decimal point.": pl.col("wh").is_between(0, MAX_QUARTER_WH),
        "quality must be measured or estimated.": pl.col("quality").is_not_null(),
        "An earlier line has another value for this time.": pl.struct("point", "second").is_first_distinct()
        | ~pl.struct("point", "second", "wh").is_first_distinct(),
    }
    faults = [(line, cause) for cause, ok in checks.items() for line in table.filter(~ok.fill_null(False))["line"]]
    for line, cause in sorted(faults)[:MOST_SHOWN]:
        problems.add(name, line, cause)
    return (
        [] if faults else [(str(code), rows["line"][0], _readings(rows)) for (code,), rows in table.group_by("point")]
    )


def _readings(rows: pl.DataFrame) -> Readings:
    quarter = rows["second"].to_numpy() // QUARTER_S
    hourly = bool(np.all(quarter % 4 == 0))
    return Readings.of(quarter, rows["wh"].to_numpy(), quality=rows["quality"].to_numpy(), by_hour=hourly)
