from typing import Any

from portal.management.base import OrobieCommand
from portal.management.commands.worker import start_celery


class Command(OrobieCommand):
    help = "Run the schedule: a tick each minute, through Redis. A second one does no harm."

    def run(self, **options: Any) -> None:
        start_celery("beat", "--scheduler=celery.beat:Scheduler")
