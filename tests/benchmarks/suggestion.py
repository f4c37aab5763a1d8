"""What suggested curves earn: python -m tests.benchmarks.suggestion FACTORIES.csv [HOLIDAYS]

The file has a `start` column, and a column of kWh by quarter-hour for each factory, through one calendar year.
"""

import sys
import time
from datetime import date
from math import floor

import django
import numpy as np
import polars as pl

from billing.rules.bonuses import Scoring
from billing.rules.terms import BonusTerms
from curves.rules.clock import DAY, WEEK, Period, first_quarter, monday_of
from curves.rules.deviations import compare
from curves.rules.readings import Readings, Record, Source, resolve
from curves.rules.terms import Dated


def median_of_four_weeks(readings, week, holidays):
    past = Period(week - 5 * DAY - 4 * WEEK, week - 5 * DAY)
    hourly_wh, slots = resolve(Record.unstored(readings, Source.TELEMETRY), past).hourly_wh, past.week_slots()
    return np.array([np.median(hourly_wh[slots == slot]) for slot in range(168)]).round().astype(np.int64)


def suggested(readings, week, holidays):
    from curves.planning.suggest import suggest_from_readings

    return suggest_from_readings(readings, week, holidays).values_wh


def earned_eur_mwh(readings, planner, holidays):
    """All six bonuses, on a contract from the first Monday of March, with PM just above the highest hour."""
    year = readings.period
    supplied = Period(monday_of(date(year.start.year, 3, 7)), year.end)
    whole = resolve(Record.unstored(readings, Source.TELEMETRY), year)
    terms = Dated(((supplied.start, BonusTerms(max_power_kw=floor(whole.hourly_wh.max() / 1000) + 1)),))
    plan_wh = np.concatenate([planner(readings, week.start, holidays)[week.week_slots()] for week in supplied.weeks()])
    hours = compare(whole[supplied], plan_wh, terms)
    cents = sum(result.earned_cents for result in Scoring(supplied, supplied, terms, hours, ()).results())
    return cents / 100 / (hours.energy_wh.sum() / 1e6)


def measure(path, region):
    """For each planner, the euro per MWh of each factory and the seconds of CPU in all."""
    from curves.planning.suggest import civil_holidays

    table = pl.read_csv(path, infer_schema_length=None)
    quarters = first_quarter(date.fromisoformat(table["start"][0][:10])) + np.arange(len(table))
    factories = [Readings.of(quarters, (column * 1000).round().to_numpy()) for column in table.drop("start")]
    holidays, found = civil_holidays(region, factories[0].period), {}
    for planner in (median_of_four_weeks, suggested):
        began = time.process_time()
        rates = np.array([earned_eur_mwh(readings, planner, holidays) for readings in factories])
        found[planner] = rates, time.process_time() - began
    return found[median_of_four_weeks], found[suggested]


if __name__ == "__main__":
    import os

    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    (baseline, _), (ours, seconds) = measure(sys.argv[1], sys.argv[2] if sys.argv[2:] else "DE-BW")
    sys.stdout.write(
        f"median of four weeks  {baseline.mean():.3f} euro/MWh\n"
        f"suggestion            {ours.mean():.3f} euro/MWh\n"
        f"ratio                 {ours.mean() / baseline.mean():.3f}\n"
        f"better, worse         {(ours > baseline).sum()}, {(ours < baseline).sum()} of {len(ours)} factories\n"
        f"a week takes          {seconds / len(ours) / 43 * 1000:.0f} ms of CPU\n"
    )
