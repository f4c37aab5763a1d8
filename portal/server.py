"""What each process of `orobie serve` loads."""

from django.conf import settings

from portal.jobs.embedded import start_embedded_jobs
from portal.wsgi import application

__all__ = ["application"]

if not settings.REDIS_URL:
    start_embedded_jobs()
