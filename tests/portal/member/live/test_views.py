from datetime import date

import pytest
from django.urls import reverse

from billing.previews.outlook import week_outlook
from curves.readings.store import store_readings
from curves.rules.clock import Period, quarter_of
from curves.rules.readings import Readings, Source
from tests.builders import make_contract, make_point, meter, rome

PAST = Period(date(2025, 1, 1), date(2025, 1, 14))


@pytest.fixture
def visit(client, time_machine, point, viewer):
    def get(at, *, person=viewer, code=point.code, **request):
        time_machine.move_to(rome(at), tick=False)
        client.force_login(person)
        return client.get(reverse("live", args=[code]), **request)

    return get


def send(point, since, *quarters_kwh):
    first = quarter_of(rome(since))
    readings = Readings.of(range(first, first + len(quarters_kwh)), [kwh * 1000 for kwh in quarters_kwh])
    store_readings(point, readings, Source.TELEMETRY, rome(since))


# The plan is 400 kWh, and the tolerance from 300 to 450.
@pytest.mark.parametrize(
    ("quarters_kwh", "words"),
    [
        ((), ["Not read yet", "Hold 400 kW", "From 300.0 to 450.0 kW"]),
        ((100, 100), ["On course", "Hold 400 kW", "From 200.0 to 500.0 kW"]),
        ((150, 150), ["Running high", "Hold 200 kW", "From 0.0 to 300.0 kW"]),
        ((50,), ["Running low", "Hold 467 kW", "from 00:15 to 01:00"]),
        ((225, 225), ["Running high", "Hold 0 kW"]),
        ((225, 226), ["This hour will deviate"]),
    ],
)
def test_it_gives_the_power_to_hold_for_the_rest_of_the_hour(visit, point, quarters_kwh, words):
    meter(point, PAST)
    if quarters_kwh:
        send(point, "2025-01-14 00:00", *quarters_kwh)
    page = visit("2025-01-14 00:35").text
    assert [each for each in words if each not in page] == []
    assert "No readings since" not in page


def test_it_says_what_one_more_deviating_hour_costs(visit, point):
    meter(point, PAST)
    send(point, "2025-01-14 00:00", *[125] * 8)
    assert "One more deviating hour lowers this week's bonus by €17.53" in visit("2025-01-14 02:05").text


def test_a_silent_meter_and_a_gap_are_named(visit, point):
    meter(point, PAST, skip=[PAST.hour_count - 3])
    page = visit("2025-01-14 09:00").text
    assert "No readings since Tuesday 14 January 2025 at 00:00" in page
    assert "Readings are missing from 13/01/2025 21:00 to 13/01/2025 22:00" in page


def test_weeks_that_do_not_count_promise_nothing(visit, point):
    starting = make_contract(make_point(point.member), startup_months=3).point
    assert "is in start-up" in visit("2025-01-21 09:00", code=starting.code).text
    assert "is excluded from the weekly bonuses" in visit("2025-01-21 09:00").text
    assert "This is the contract's last hour" in visit("2025-12-31 23:30").text
    assert "no plan to follow today" in visit("2026-01-01 00:00").text


def test_a_refresh_answers_only_when_there_is_news(visit, point):
    seen = visit("2025-01-14 00:20").context["board"].fingerprint
    refresh = {"data": {"seen": seen}, "headers": {"HX-Request": "true"}}
    assert visit("2025-01-14 00:21", **refresh).status_code == 204
    send(point, "2025-01-14 00:00", 100)
    assert visit("2025-01-14 00:22", **refresh).text.startswith('<div id="live"')


def test_an_outsider_finds_nothing(visit, outsider):
    assert visit("2025-01-14 00:20", person=outsider).status_code == 404


def test_only_this_week_is_read_and_it_keeps_its_carry_over_and_the_last_reading(visit, point):
    contract = make_contract(make_point(point.member), startup_months=1)
    meter(contract.point, Period(date(2025, 1, 1), date(2025, 3, 1)))
    page = visit("2025-03-04 09:00", code=contract.point.code)
    board, from_the_start = page.context["board"], week_outlook(contract, rome("2025-03-04 09:00")).expected
    assert board.series.period == Period(date(2025, 3, 3), date(2025, 3, 11))
    assert board.expected == from_the_start
    assert board.expected.base_wh > 168 * 400_000
    assert "No readings since Saturday 1 March 2025 at 00:00" in page.text
