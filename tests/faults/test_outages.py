"""The services around a site fail and come back. No process of the site is restarted."""

import resource
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest

from tests.faults.book import LAST_MINUTE, MONTHS, POINTS, WEEK
from tests.faults.servers import MailServer
from tests.installation import answers, eventually

QUEUE_A_TICK = "from portal.queue.enqueue import enqueue; from portal.jobs.tick import tick; enqueue(tick)"


def test_redis_and_postgresql_restart_under_a_close_while_members_confirm(site, calm, postgres):
    on_page, through_api, _ = calm.planners
    site.start("worker")
    url = site.serve("serve", "--processes", 2)

    def confirm(kwh):
        return {each.send(url, kwh).outcome() for each in (on_page, through_api)}

    with site.holding("billing_settlement"):
        site.tick_until(lambda: site.is_held_after_writing("billing_charge"))
        site.redis.freeze()
        assert confirm(501) == {"accepted"}
        assert "Could not queue" in site.attempt("shell", "--no-imports", "--command", QUEUE_A_TICK).stderr
        site.redis.close()
        assert confirm(502) == {"accepted"}
    site.redis.start()

    with site.holding("billing_closing"):
        site.tick_until(lambda: site.is_held_after_writing("billing_numberseries"))
        assert confirm(503) == {"accepted"}
        postgres.crash()
    try:
        assert not answers(f"{url}/health")
        assert confirm(504) == {"status 500"}
    finally:
        postgres.start()
    assert confirm(505) == {"accepted"}

    site.work_until_billed_like(calm)
    assert site.count(f"curves_curve WHERE start_date = '{WEEK}'") == 2 * 4


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="only Linux can limit the files of a running process")
def test_the_file_store_fills_and_the_mail_server_fails(site, calm):
    mail_server = site.enter_context(closing(MailServer(fault="hangs up")))
    # Python would keep the half of a compiled module that fitted.
    site.env |= {"EMAIL_URL": mail_server.url, "PYTHONDONTWRITEBYTECODE": "1"}
    worker = site.start("worker", "--processes", 1)
    (child,) = eventually(lambda: Path(f"/proc/{worker.pid}/task/{worker.pid}/children").read_text().split())
    roomy = resource.prlimit(int(child), resource.RLIMIT_FSIZE)
    resource.prlimit(int(child), resource.RLIMIT_FSIZE, (1000, roomy[1]))

    site.tick_until(lambda: site.count("billing_closing WHERE files_cause LIKE '%too large%'") == POINTS * MONTHS)
    assert site.recorded_files() == set()
    resource.prlimit(int(child), resource.RLIMIT_FSIZE, roomy)
    site.work_until_billed_like(calm)
    assert site.stored_files() == site.recorded_files()

    statement_mail = "portal_mail WHERE key LIKE 'statement_ready:%'"
    site.tick_until(lambda: site.count(f"{statement_mail} AND failures > 0") == POINTS * MONTHS)
    mail_server.fault = "refuses"
    site.set_clock(LAST_MINUTE + timedelta(minutes=10))
    site.tick_until(lambda: site.count(f"{statement_mail} AND last_error LIKE '%451%'") == POINTS * MONTHS)
    assert site.count("portal_mail WHERE sent_at IS NOT NULL") == 0
    mail_server.fault = None
    site.set_clock(LAST_MINUTE + timedelta(minutes=20))
    site.tick_until(lambda: not site.count("portal_mail WHERE sent_at IS NULL"))
    assert len(mail_server.taken) == site.count("portal_mail")
