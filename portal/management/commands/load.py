from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from portal.book.folder import PARTS
from portal.book.load import load_book
from portal.management.base import OrobieCommand


class Command(OrobieCommand):
    help = "Load a book of members, contracts, curves and readings, all or nothing. Loading it again changes nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", type=Path, metavar="DIR", help=f"a folder with any of {', '.join(PARTS)}")

    def run(self, **options: Any) -> None:
        folder = options["folder"]
        changed = load_book(folder, timezone.now(), self.progress, self.say)
        if not any((folder / part).exists() for part in PARTS):
            self.say(f"Nothing was loaded: {folder} holds none of {', '.join(PARTS)}.")
            return
        summary = ", ".join(f"{what}: {count:,}" for what, count in changed.items() if count)
        self.say(f"Loaded. New or changed {summary}." if summary else "Loaded. Nothing was new.")
