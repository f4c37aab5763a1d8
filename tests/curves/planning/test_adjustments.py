from datetime import date

import pytest

from curves.planning.adjustments import adjust_curve, withdraw_adjustment
from curves.planning.plan import hourly_curve
from curves.refusals import Refusal
from curves.rules.clock import Period, quarter_of
from tests.builders import rome

NOW = rome("2025-11-03 09:00")


def hour(text):
    return quarter_of(rome(text)) // 4


def test_one_of_octobers_two_hours_is_lowered_until_withdrawn_and_no_later_week_inherits_it(point, staff):
    days = Period(date(2025, 10, 26), date(2025, 11, 3))
    adjustment = adjust_curve(point, {hour("2025-10-26 02:00") + 1: 5}, "Breakdown", staff, NOW)
    assert hourly_curve(point, days).tolist() == [400_000] * 3 + [5] + [400_000] * (days.hour_count - 4)
    withdraw_adjustment(adjustment, NOW)
    assert set(hourly_curve(point, days)) == {400_000}


@pytest.mark.parametrize(
    ("when", "value_wh", "reason", "cause"),
    [
        ("2025-10-20 08:00", 400_000, "Fault", "only lowers"),
        ("2025-10-20 08:00", -1, "Fault", "only lowers"),
        ("2025-10-20 08:00", 0, " ", "reason"),
        ("2025-11-10 08:00", 0, "Fault", "still open"),
        ("2024-12-31 08:00", 0, "Fault", "not supplied"),
    ],
)
def test_refusals_name_their_cause_and_store_nothing(point, staff, when, value_wh, reason, cause):
    with pytest.raises(Refusal, match=cause):
        adjust_curve(point, {hour(when): value_wh}, reason, staff, NOW)
    assert not point.adjustments.exists()
