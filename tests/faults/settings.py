"""The real settings, with a clock that the tests set. It stands still, so no outcome depends on a machine's speed."""

import os
import sys
from datetime import UTC, datetime

from django.db.backends.signals import connection_created
from django.utils import timezone

from portal.hosting.home_folder import home_folder
from tests.faults.stall import stall_at


def _now():
    moment = datetime.fromisoformat((home_folder() / "clock").read_text())
    if log := os.environ.get("CLOCK_LOG"):
        with open(log, "a") as readers:  # noqa: PTH123
            readers.write(f"{sys._getframe(1).f_globals['__name__']}\n")
    return moment.astimezone(UTC)


# Only Django's clock, which is the product's. Celery's timers and the sockets' keep real time.
timezone.now = _now

if tables := os.environ.get("STALL_AT"):
    connection_created.connect(stall_at(*tables.split()), weak=False)

from portal.settings import *  # noqa: E402, F403
