"""Generated books of any size. The same arguments give the same files."""

from datetime import date

import numpy as np
import polars as pl

from curves.rules.clock import Period, first_quarter
from tests.books import COMPANY
from tests.builders import vat_number

YEAR = Period(date(2025, 1, 1), date(2026, 1, 1))
DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# Two shifts on five days, in kWh an hour.
WEEK_KWH = np.array([[700 if day < 5 and 6 <= hour < 22 else 250 for hour in range(24)] for day in range(7)])
POINTS_A_FILE = 100

SUPPLIER = f'[supplier]\nname = "Energia Generata S.p.A."\nvat_number = "{vat_number(0)}"\n{COMPANY}\n'
FACTORY = """
[[member]]
code = "M{number:05}"
name = "Fabbrica {number} S.r.l."
vat_number = "{vat_number}"
{company}

[[person]]
email = "planner{number}@example.com"
name = "Energy manager"
member = "M{number:05}"
authorised = true

[[point]]
code = "{point}"
member = "M{number:05}"

[[contract]]
point = "{point}"
start = {period.start}
end = {period.last_day}
plan = "orobie"
[contract.terms]
max_power_kw = 1000
energy_price = 60
"""
# What some of every ten contracts have besides, by the last digit of their number.
GROUPED = (4, 5, 6)
FURTHER_TERMS = {
    **dict.fromkeys(GROUPED, "reference_price = 55"),
    7: "win_win = {{ alpha = 0.6 }}",
    8: "loyalty = [{{ from = {period.start}, to = {period.last_day} }}]",
    9: "off_peak_discount = true",
}
RATES = """item,unit,plans,from,value,above,up_to,month_above,month_up_to
system,power,orobie,{start},18.60,,,,
excise,energy,orobie,{start},0.0125,,200000,,
excise,energy,orobie,{start},0.0075,200000,,,1200000
excise,flat,orobie,{start},4820,,,1200000,
"""


def point_code(number):
    return f"IT888E{number:08}"


def write_book(folder, points, period=YEAR):
    """A member to a point, each with a typical curve and every quarter-hour of the period, and the rate tables."""
    numbers = range(1, points + 1)
    days = [f"{day},{','.join(map(str, hours))}" for day, hours in zip(DAYS, WEEK_KWH, strict=True)]
    header = "point,week,day," + ",".join(f"{hour:02}" for hour in range(24))
    (folder / "readings").mkdir(parents=True)
    (folder / "book.toml").write_text(SUPPLIER + "".join(_factory(n, period) for n in numbers))
    (folder / "rates.csv").write_text(_rates(period))
    (folder / "indices.csv").write_text(_indices(period))
    curves = (f"{point_code(n)},typical,{day}" for n in numbers for day in days)
    (folder / "curves.csv").write_text("\n".join([header, *curves, ""]))
    for first in range(0, points, POINTS_A_FILE):
        readings(numbers[first : first + POINTS_A_FILE], period).write_csv(folder / f"readings/{first:05}.csv")
    return folder


def _factory(number, period):
    text = FACTORY + FURTHER_TERMS.get(number % 10, "") + "\n"
    if number % 10 in GROUPED:
        text = text.replace("[[member]]", f'[[member]]\ngroup = "G{number // 10}"')
    return text.format(
        number=number, vat_number=vat_number(number), company=COMPANY, point=point_code(number), period=period
    )


def _rates(period):
    """Excise, and system charges whose rate on energy changes every three months."""
    changes = (f"system,energy,orobie,{month.start},0.04{month.start:%m},,,,\n" for month in period.months()[::3])
    return RATES.format(start=period.start) + "".join(changes)


def _indices(period):
    return "index,month,value\n" + "".join(f"ct,{month.start:%Y-%m},38.{month.start:%m}\n" for month in period.months())


def readings(numbers, period):
    planned_kwh = np.repeat(WEEK_KWH.ravel()[period.week_slots()] / 4, 4)
    seconds = (first_quarter(period.start) + np.arange(len(planned_kwh))) * 900
    starts = pl.from_epoch(pl.Series(seconds)).dt.replace_time_zone("UTC").dt.convert_time_zone("Europe/Rome")
    stamps = starts.dt.strftime("%Y-%m-%dT%H:%M%:z")
    return pl.concat(
        pl.DataFrame({"point": point_code(n), "start": stamps, "kwh": _strayed(planned_kwh, n), "quality": "measured"})
        for n in numbers
    )


def _strayed(planned_kwh, number):
    """Factories differ in how well they keep to their plan, so that every tier is earned by some."""
    noise = np.random.default_rng(number).normal(1, 0.02 + 0.02 * (number % 7), len(planned_kwh))
    return (planned_kwh * noise.clip(0.5, 1.4)).round(3)
