"""Everyone confirms in the last minute, while an import and a settlement run.

A held lock keeps the server from storing any curve until the deadline has passed, as the slowest machine would.
"""

from collections import Counter
from datetime import UTC

import pytest

from tests.faults.book import LAST_MINUTE, POINTS, TOO_LATE, WEEK, write_fresh_readings, write_newcomers
from tests.faults.site import Site
from tests.installation import eventually

DOUBLE_CLICKS = LATECOMERS = 10
CURVES = f"""
    SELECT point.code, curve.confirmed_at FROM curves_curve curve
    JOIN curves_supplypoint point ON point.id = curve.point_id WHERE start_date = '{WEEK}'
"""


@pytest.fixture
def embedded_site(book, tmp_path):
    with Site(tmp_path / "home") as site:
        site.run("load", book)
        yield site


def rush(site, calm, count, processes):
    site.run("load", write_newcomers(site.home / "newcomers", count - POINTS))
    planners = site.enrol()
    quarter_hours = write_fresh_readings(fresh := site.home / "fresh.csv")
    (log := site.home / "clock.log").touch()
    site.env["CLOCK_LOG"] = str(log)

    def clock_readings(module):
        return log.read_text().split().count(module)

    with site.holding("curves_curve, curves_readingday, billing_settlement"):
        commands = [site.start("import", fresh), site.start("settle", "--issue")]
        url = site.serve("serve", "--processes", processes)
        eventually(lambda: all(clock_readings(f"portal.management.commands.{name}") for name in ("import", "settle")))
        earlier = clock_readings("portal.hosting.arrivals")
        unfinished = [planner.send(url, 700, withheld=1) for planner in planners[:2]]
        in_time = [planner.send(url, 500) for planner in planners + planners[:DOUBLE_CLICKS]]
        eventually(lambda: clock_readings("portal.hosting.arrivals") >= earlier + len(in_time))
        site.set_clock(TOO_LATE)
        late = [planner.send(url, 600) for planner in planners[:LATECOMERS]]
        assert site.rows(CURVES) == []
        assert [command.poll() for command in commands] == [None, None]

    assert Counter(each.outcome() for each in in_time) == {"accepted": count + DOUBLE_CLICKS}
    assert Counter(each.outcome() for each in unfinished + late) == {"late": 2 + LATECOMERS}
    stored = site.rows(CURVES)
    assert sorted(point for point, _ in stored) == [planner.point for planner in planners]
    assert {str(moment)[:19] for _, moment in stored} == {f"{LAST_MINUTE.astimezone(UTC):%F %T}"}
    assert [command.wait() for command in commands] == [0, 0]
    assert site.rows("SELECT changed_count FROM curves_import") == [(quarter_hours,)]
    site.assert_billed_like(calm)


def test_500_confirm_in_the_last_minute_on_postgresql_and_redis(site, calm):
    rush(site, calm, 500, processes=2)


def test_50_confirm_in_the_last_minute_on_the_embedded_database(embedded_site, calm):
    rush(embedded_site, calm, 50, processes=1)
