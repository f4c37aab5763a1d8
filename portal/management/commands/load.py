from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from portal.book.load import load_book
from portal.management.base import OrobieCommand


class Command(OrobieCommand):
    help = "Load a book, all or nothing. Loading it again changes nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", type=Path, metavar="DIR")

    def run(self, **options: Any) -> None:
        changed = load_book(options["folder"], timezone.now(), self.progress)
        summary = ", ".join(f"{what}: {count:,}" for what, count in changed.items() if count)
        self.say(f"Loaded. New or changed {summary}." if summary else "Loaded. Nothing was new.")
