import os
from datetime import UTC, datetime

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
# `orobie` has loaded Django already, and a job needs no URL or template check.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

# Every task states its name, because failed jobs and waiting messages keep that name when its code moves.
TICK = "portal.jobs.tick.tick"
TICK_S = 60

app = Celery(
    "orobie",
    include=["portal.jobs.tick"],
    task_cls="portal.queue.failures:WatchedTask",
)
app.config_from_object("django.conf:settings", namespace="CELERY")
# A busy worker must not hold back a job that an idle one could take.
app.conf.worker_prefetch_multiplier = 1
# A plain interval, never a local crontab or an ETA: each tick works out from the database what is due.
app.conf.beat_schedule = {
    "tick": {
        "task": TICK,
        "schedule": TICK_S,
        "options": {"expires": TICK_S},
        # So that the first tick comes at start-up.
        "last_run_at": datetime.fromtimestamp(0, UTC),
    }
}
