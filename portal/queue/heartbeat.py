"""When the last tick ran. It takes beat, the broker and a worker to make one, so it vouches for all three."""

from datetime import datetime, timedelta

from django.core.cache import cache

STALE_AFTER = timedelta(minutes=5)
_KEY = "last-tick"


def note_tick(now: datetime) -> None:
    cache.set(_KEY, now, timeout=None)


def last_tick() -> datetime | None:
    noted: datetime | None = cache.get(_KEY)
    return noted


def is_stale(tick: datetime | None, now: datetime) -> bool:
    return tick is None or now - tick > STALE_AFTER
