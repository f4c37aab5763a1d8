from datetime import date

from curves.rules.clock import Period
from tests import builders


def test_an_irregularity_just_over_a_tier_is_not_shown_as_within_it(office, point):
    # 20.004 kWh off a curve of 400 is 5.001 %.
    builders.meter(point, Period.month_of(date(2025, 1, 1)), 420.004)
    builders.settle(date(2025, 1, 31))
    assert "5.01" in office.get("/admin/billing/score/").text
