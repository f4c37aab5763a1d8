import csv
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from billing.rules.charges import Lack, Missing
from curves.rules.bands import ARERA
from curves.rules.clock import Period, first_quarter, quarter_of
from curves.rules.readings import Readings
from tests.billing.plans.sheets import cents, priced, total

DATA = Path(__file__).parents[4] / "shared" / "data"
TUESDAY, SUNDAY = Period.day_of(date(2025, 1, 14)), Period.day_of(date(2025, 1, 12))
DEAR_EVENING = [100] * 60 + [200] * 28 + [100] * 8


def one_day(day, quarter_prices, *, metered=True, **given):
    """A metered day draws 100 kWh in every hour."""
    first = first_quarter(day.start)
    prices = {first + place: Decimal(price) for place, price in enumerate(quarter_prices)}
    readings = Readings.of(first + np.arange(96), 25_000) if metered else None
    return priced("pun_hourly", day, supplied=day, prices=prices, readings=readings, **given)


def test_each_hour_pays_its_price_and_the_spread_of_its_band():
    lines = cents(one_day(TUESDAY, DEAR_EVENING, spread={"F1": 6, "F2": 5, "F3": 4}))
    # F1 has 7 hours at 106 and 4 at 206; F2 has 2 at 105 and 3 at 205; F3 has 8 at 104.
    assert [lines[f"energy F{band}"] for band in "123"] == [15_660, 8_250, 8_320]
    assert [lines[f"losses F{band}"] for band in "123"] == [1_566, 825, 832]


def test_a_negative_price_is_paid_to_the_member():
    lines = cents(one_day(SUNDAY, ["-15.20"] * 96))
    assert (lines["energy F3"], lines["losses F3"]) == (-2_400, -240)


def test_an_hour_costs_the_mean_of_its_quarters_however_its_energy_is_spread():
    first = first_quarter(SUNDAY.start)
    prices = {first + place: Decimal(price) for place, price in enumerate([40, 80, 120, 160] * 24)}
    readings = Readings.of(first + np.arange(96), [100_000, 0, 0, 0] * 24)
    lines = priced("pun_hourly", SUNDAY, supplied=SUNDAY, prices=prices, readings=readings)
    assert lines["energy F3"].price_eur == Fraction("105.2")


def test_one_total_pays_the_mean_weighted_by_the_clock():
    # The weights add up to 100, of which the evening has 56.
    lines = one_day(TUESDAY, DEAR_EVENING, metered=False, totals=[total(TUESDAY, 1000)])
    assert cents(lines) == {"energy F0": 16_120, "losses F0": 1_612}


@pytest.mark.parametrize(("on_totals", "mean"), [(True, 156), (False, Fraction(17 * 100 + 7 * 200, 24))])
def test_a_2g_meter_pays_the_weighted_mean_until_its_hours_count(on_totals, mean):
    assert one_day(SUNDAY, DEAR_EVENING, priced_on_totals=on_totals)["energy F3"].price_eur == mean + Fraction("5.2")


def test_one_unpriced_quarter_blocks_energy_and_losses_and_names_the_day():
    lacking = {name: line.missing for name, line in one_day(SUNDAY, [100] * 95).items()}
    assert lacking == dict.fromkeys(["energy", "losses"], Missing(Lack.PRICES, {"day": "2025-01-12"}))


@pytest.mark.skipif(not (DATA / "pun-2023-2025.csv").exists(), reason="needs the market's real prices")
def test_our_bands_give_the_means_that_the_market_published():
    def rows(name):
        return list(csv.DictReader((DATA / name).read_text().splitlines()))

    pun = {quarter_of(datetime.fromisoformat(row["start"])): float(row["eur_mwh"]) for row in rows("pun-2023-2025.csv")}
    published = rows("pun-published-band-means.csv")
    assert published
    for row in published:
        month = Period.month_of(date.fromisoformat(f"{row['month']}-01"))
        hourly = np.array([pun[first_quarter(month.start) + 4 * hour] for hour in range(month.hour_count)])
        for band, name in enumerate(ARERA.names):
            assert hourly[ARERA.bands(month) == band].mean() == pytest.approx(float(row[name]), abs=0.006), row
