from datetime import date

import numpy as np
import pytest

from billing.previews.outlook import week_outlook
from curves.rules.clock import Period
from tests.builders import make_contract, meter, rome

MONDAY = date(2025, 1, 13)
NOW = rome("2025-01-14 00:10")


def read_monday(point, deviating):
    meter(point, Period(date(2025, 1, 1), MONDAY))
    meter(point, Period.day_of(MONDAY), np.where(np.arange(24) < deviating, 500, 400))


# 168 hours of 400 kWh are 67.2 MWh, and each deviating hour adds 0.1.
@pytest.mark.parametrize(
    ("deviating", "spare", "loss_cents"), [(0, 2, 3494 - 1747), (2, 0, 3505 - 1752), (6, 0, 881), (7, None, 0)]
)
def test_the_tier_is_valued_on_the_whole_weeks_expected_energy(contract, deviating, spare, loss_cents):
    read_monday(contract.point, deviating)
    outlook = week_outlook(contract, NOW)
    assert (outlook.deviating_hours, outlook.spare_hours, outlook.loss_cents) == (deviating, spare, loss_cents)


def test_a_week_that_does_not_count_has_no_outlook(contract):
    assert week_outlook(make_contract(startup_months=3), NOW) is None
    assert week_outlook(contract, rome("2025-01-21 10:00")) is None  # Excluded for lack of readings.
    assert week_outlook(contract, rome("2026-01-01 10:00")) is None
