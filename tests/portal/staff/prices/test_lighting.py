from datetime import date
from decimal import Decimal

from billing.market.lighting import read_profile
from billing.market.prices import store_prices
from billing.models import Blocker, Charge
from billing.settlement.lacks import lacks_of, open_months
from curves.rules.clock import Period, first_quarter, quarter_start
from tests import builders
from tests.portal.staff.quality.test_totals import enter, post, supplied

JANUARY = Period.month_of(date(2025, 1, 1))


QUARTERS = range(first_quarter(JANUARY.start), first_quarter(JANUARY.end))


def lacks_of_next_close(today):
    return lacks_of(open_months(today), today)


def test_lighting_waits_for_each_hour_of_its_profile_and_is_weighted_by_it(office):
    enter(office, supplied("pun_hourly", lighting_profile="lamps"), 1000)
    store_prices({quarter: Decimal(40 if quarter_start(quarter).hour < 6 else 200) for quarter in QUARTERS})
    rows = [f"{hour.isoformat()},{9 if hour.hour < 6 else 0}" for hour in map(quarter_start, QUARTERS[::4])]

    def load(rows):
        post(office, "billing_lightingprofile_load", name="lamps", file="\n".join(["start,kWh", *rows]))
        builders.settle(JANUARY.last_day)

    load(rows[:-24])
    blocker = Blocker.objects.get(code="energy")
    assert blocker.figures["hour"].startswith("2025-01-31T00:00")
    assert "lamps" in str(blocker)
    assert list(lacks_of_next_close(JANUARY.end)) == [("profile", "lamps", JANUARY.start)]
    load(rows[-24:])
    assert Charge.objects.get(code="energy").amount_cents == 4000 + 520
    assert lacks_of_next_close(JANUARY.end) == {}


def test_the_form_settles_what_a_profiles_file_leaves_open(office):
    file = "\n".join(["start;energy", *(f"02/01/2025 {hour:02}:00;1.250" for hour in range(24))])
    post(office, "billing_lightingprofile_load", name="lamps", file=file, dates="mdy", decimal=",", unit="wh")
    first = first_quarter(date(2025, 2, 1))
    assert read_profile("lamps") == dict.fromkeys(range(first, first + 96, 4), 1250)
