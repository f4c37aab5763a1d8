from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.cache import cache
from django.db import connection
from django.test import Client
from django.utils import timezone

from curves import codes
from portal.people.tokens import count_unknown

RACERS = 8


@pytest.fixture(autouse=True)
def _empty_cache(transactional_db):
    """The flush between tests leaves this table alone."""
    yield
    cache.clear()


def race(attempt):
    start = Barrier(RACERS)

    def run(_):
        try:
            connection.ensure_connection()
            start.wait()
            return attempt()
        finally:
            connection.close()

    with ThreadPoolExecutor(RACERS) as pool:
        return list(pool.map(run, range(RACERS)))


def test_an_expired_lock_has_one_next_holder():
    for _ in range(3):
        cache.set("lock", "left by a crash", timeout=-5)
        assert sum(race(lambda: cache.add("lock", True))) == 1


def test_racing_sign_ins_get_no_more_than_five_guesses(viewer):
    pages = race(lambda: Client().post("/accounts/login/", {"login": viewer.email, "password": "a guess"}).text)
    assert 1 <= sum("Too many" not in page for page in pages) <= 5


def test_racing_guesses_at_a_personal_code_are_each_counted(planner):
    objections = race(lambda: codes.objection_to_code(planner, "wrong"))
    assert sum("is wrong" in objection for objection in objections) == codes.MAX_ATTEMPTS - 1


def test_racing_dead_tokens_share_one_limit():
    now = timezone.now()
    assert sum(race(lambda: sum(count_unknown("192.0.2.1", now) for _ in range(4)))) == 20
