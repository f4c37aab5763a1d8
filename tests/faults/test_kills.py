"""Each victim is killed while it waits to write to a table, with the first half of its transaction written."""

import pytest

from tests.faults.site import Site
from tests.installation import eventually, kill

SETTLING = {"held": "billing_settlement", "written": "billing_charge"}
ISSUING = {"held": "billing_closing", "written": "billing_numberseries"}
LOADING = {"held": "curves_readingday", "written": "curves_curve"}


def kill_midway(site, wait, *command, held, written):
    with site.holding(held):
        victim = site.start(*command)
        wait(lambda: site.is_held_after_writing(written))
        kill(victim)
    assert site.count(written) == 0


def kill_stalled(site, *command, held, written):
    site.env["STALL_AT"] = f"{held} {written}"
    victim, sign = site.start(*command), site.home / "stalled"
    del site.env["STALL_AT"]
    eventually(lambda: sign.exists() or victim.poll() is not None)
    assert victim.poll() is None
    kill(victim)
    sign.unlink()
    assert site.count(written) == 0


def test_a_worker_killed_while_it_settles_and_again_while_it_issues(site, calm):
    kill_midway(site, site.tick_until, "worker", **SETTLING)
    kill_midway(site, site.tick_until, "worker", **ISSUING)
    site.start("worker")
    site.work_until_billed_like(calm)


@pytest.mark.parametrize("site", ["empty"], indirect=True)
def test_commands_killed_while_they_load_settle_and_issue(site, calm, book):
    kill_midway(site, eventually, "load", book, **LOADING)
    assert site.count("curves_member") == 0
    site.run("load", book)
    kill_midway(site, eventually, "settle", "--issue", **SETTLING)
    kill_midway(site, eventually, "settle", "--issue", **ISSUING)
    site.run("settle", "--issue")
    site.assert_billed_like(calm)


def test_commands_killed_on_the_embedded_database(tmp_path, calm, book):
    with Site(tmp_path / "home") as site:
        kill_stalled(site, "load", book, **LOADING)
        assert site.count("curves_member") == 0
        site.run("load", book)
        kill_stalled(site, "settle", "--issue", **SETTLING)
        kill_stalled(site, "settle", "--issue", **ISSUING)
        site.run("settle", "--issue")
        site.assert_billed_like(calm)
        assert site.rows("PRAGMA integrity_check") == [("ok",)]
