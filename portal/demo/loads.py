"""What a generated plant draws: a function of the plant and the time alone, whenever and however it is asked."""

from dataclasses import dataclass
from datetime import date
from zlib import crc32

import numpy as np
from numpy.typing import ArrayLike, NDArray

from curves.rules.bands import ARERA
from curves.rules.clock import DAY, WEEK, Ints, Period, first_quarter, monday_of
from curves.rules.readings import Readings

Floats = NDArray[np.float64]
Stint = tuple[float, float, float]
"""From and to which clock hour, and at what share of the maximum power. Past 24 it runs into the next day."""

DAY_QUARTERS = 96
HOTTEST_DAY_OF_YEAR = 205
STOPPAGE_QUARTERS = 12


@dataclass(frozen=True)
class Plant:
    code: str
    name: str
    max_power_kw: int
    idle: float
    """The share of the maximum power that is drawn with nobody at work."""
    workday: tuple[Stint, ...]
    saturday: tuple[Stint, ...] = ()
    cooling: float = 0.03
    """The share that is added on the hottest afternoon."""
    closes_in_august: bool = True
    order_swing: float = 0.06
    """How far a week's production strays from the usual. A planner can know this in advance."""
    unrest: float = 0.03
    """How far days, hours and quarter-hours stray from their week. Nobody can."""
    stoppages_a_week: float = 0.3
    reactive_ratio: float = 0.3
    monday_delay_hours: int = 0
    """How late the week really starts, which its planner has not noticed."""

    def is_closed(self, day: date) -> bool:
        return ARERA.is_holiday(day) or (self.closes_in_august and day in august_shutdown(day.year))


def august_shutdown(year: int) -> Period:
    start = monday_of(date(year, 8, 12))
    return Period(start, start + 2 * WEEK)


def chance(plant: Plant, subject: str, index: ArrayLike) -> Floats:
    """Evenly spread from 0 to 1, and always the same for one index (SplitMix64), so that any stretch can be redrawn."""
    bits = np.atleast_1d(index).astype(np.uint64) + np.uint64(crc32(f"{plant.code} {subject}".encode()) << 32)
    for factor, shift in ((0x9E3779B97F4A7C15, 30), (0xBF58476D1CE4E5B9, 27), (0x94D049BB133111EB, 31)):
        bits *= np.uint64(factor)
        bits ^= bits >> np.uint64(shift)
    return np.asarray(bits / 2.0**64)


def readings(plant: Plant, period: Period) -> Readings:
    """Every quarter-hour of the period."""
    quarter = np.arange(first_quarter(period.start), first_quarter(period.end))
    day = np.repeat(np.arange(period.day_count), [4 * Period.day_of(each).hour_count for each in period.days()])
    on_clock = day * DAY_QUARTERS + np.repeat(period.week_slots() % 24, 4) * 4 + quarter % 4

    unrest = sum(_wobble(plant, f"unrest {span}", quarter // span) for span in (1, 4, 32))
    stopped = chance(plant, "stoppage", quarter // STOPPAGE_QUARTERS) < (
        plant.stoppages_a_week * STOPPAGE_QUARTERS / (7 * DAY_QUARTERS)
    )
    production = _production(plant, period, delay_hours=plant.monday_delay_hours)[on_clock] * np.where(stopped, 0.35, 1)
    share = (production + _background(plant, period)[on_clock]) * (1 + plant.unrest * unrest)

    energy_wh = share * plant.max_power_kw * 1000 / 4
    # Lightly loaded motors and transformers have the worse power factor.
    ratio = plant.reactive_ratio * (1.25 - 0.4 * share + 0.05 * _wobble(plant, "reactive", quarter))
    return Readings.of(quarter, energy_wh.round(), reactive_varh=(energy_wh * ratio).round(), fed_reactive_varh=0)


def expected_curve(plant: Plant, week: date, *, with_closures: bool) -> Ints:
    """What someone who knows the week's orders would plan, in round kWh."""
    days = Period.week_of(week)
    share = _production(plant, days, with_closures=with_closures) + _background(plant, days)
    step_kwh = 10 if plant.max_power_kw >= 1000 else 5
    steps = (share.reshape(-1, 4).mean(axis=1) * plant.max_power_kw / step_kwh).round().astype(np.int64)
    return np.asarray(np.minimum(steps * step_kwh, plant.max_power_kw) * 1000)


def _wobble(plant: Plant, subject: str, index: ArrayLike) -> Floats:
    return 2 * chance(plant, subject, index) - 1


def _production(plant: Plant, period: Period, *, with_closures: bool = True, delay_hours: int = 0) -> Floats:
    """Shares of the maximum power, on a clock with 96 quarter-hours in every day."""
    days = Period(period.start - DAY, period.end).days()
    orders = 1 + plant.order_swing * _wobble(plant, "orders", [monday_of(day).toordinal() for day in days])
    share = np.zeros((len(days) + 1) * DAY_QUARTERS)
    for place, day in enumerate(days):
        if day.weekday() == 6 or (with_closures and plant.is_closed(day)):
            continue
        today = share[place * DAY_QUARTERS :]
        for from_hour, to_hour, level in plant.saturday if day.weekday() == 5 else plant.workday:
            today[round(from_hour * 4) : round(to_hour * 4)] += level * orders[place]
        if day.weekday() == 0 and delay_hours:
            today[: round((plant.workday[0][0] + delay_hours) * 4)] = 0
    # Machines take half an hour to come up and to run down.
    ramped = 0.55 * share + 0.3 * np.roll(share, 1) + 0.15 * np.roll(share, 2)
    return np.asarray(ramped[DAY_QUARTERS:-DAY_QUARTERS])


def _background(plant: Plant, period: Period) -> Floats:
    """What runs whether or not anything is made, on the same clock."""
    day_of_year = np.array([day.timetuple().tm_yday for day in period.days()])
    summer = (1 + np.cos(2 * np.pi * (day_of_year - HOTTEST_DAY_OF_YEAR) / 365)) / 2
    afternoon = 0.7 + 0.3 * np.cos(2 * np.pi * (np.arange(DAY_QUARTERS) / 4 - 15) / 24)
    return np.asarray(plant.idle + plant.cooling * np.outer(0.2 + 0.8 * summer, afternoon).ravel())
