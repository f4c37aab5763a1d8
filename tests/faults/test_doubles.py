from tests.installation import eventually

WAITING_CLOSES = "pg_stat_activity WHERE wait_event_type = 'Lock' AND application_name = 'close'"


def test_two_beats_and_two_closes_at_once(site, calm):
    with site.holding("billing_settlement"):
        site.start("beat")
        site.start("beat")
        eventually(lambda: site.redis.client.llen("celery") >= 2)
        site.start("worker", "--processes", 2)
        site.env["PGAPPNAME"] = "close"
        closes = [site.start("settle", "--issue") for _ in range(2)]
        eventually(lambda: site.count(WAITING_CLOSES) == 2 and site.count("pg_locks WHERE NOT granted") > 2)
    site.tick_until(lambda: None not in [close.poll() for close in closes])
    assert [close.returncode for close in closes] == [0, 0]
    site.work_until_billed_like(calm)
    assert site.rows("SELECT name, error FROM portal_failedjob") == []
