from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.db import connections

from curves.refusals import Refusal
from portal.management.base import OrobieCommand, process_count
from portal.queue.celery import app


class Command(OrobieCommand):
    help = "Run the background jobs that arrive through Redis."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--processes",
            type=process_count,
            default=2,
            metavar="N",
            help="how many jobs run at once (default: %(default)s)",
        )

    def run(self, **options: Any) -> None:
        start_celery("worker", f"--concurrency={options['processes']}", "--without-gossip", "--without-mingle")


def start_celery(*arguments: str) -> None:
    if not settings.REDIS_URL:
        raise Refusal("Set REDIS_URL first. Without it, `orobie serve` runs the jobs and their schedule itself.")
    connections.close_all()
    app.start(["--quiet", *arguments])
