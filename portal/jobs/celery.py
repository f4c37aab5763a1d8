import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

TICK_S = 60

app = Celery("orobie", include=["portal.jobs.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
# A plain interval, never a local crontab or an ETA: each tick works out from the database what is due.
app.conf.beat_schedule = {
    "tick": {"task": "portal.jobs.tasks.tick", "schedule": TICK_S, "options": {"expires": TICK_S}}
}
