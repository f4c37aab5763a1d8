"""What each process of `orobie serve` loads."""

from django.conf import settings

from portal import wsgi
from portal.hosting.arrivals import Reception
from portal.queue.embedded import start_embedded_jobs

application = Reception(wsgi.application)

if not settings.REDIS_URL:
    start_embedded_jobs()
