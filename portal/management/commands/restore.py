from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from curves.refusals import Refusal
from portal.backup.restore import restore
from portal.management.base import OrobieCommand


class Command(OrobieCommand):
    help = "Fill an empty installation from an archive of `orobie backup`, made on either database."
    # It migrates to the archive's own state first.
    uses_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="the archive")
        parser.add_argument(
            "--key-is-lost",
            action="store_true",
            help="go on without the archive's secret key, and void every personal code",
        )

    def run(self, **options: Any) -> None:
        path = options["file"]
        try:
            manifest, codes = restore(path, key_is_lost=options["key_is_lost"])
        except OSError as fault:
            raise Refusal(f"{path} was not restored: {fault}. Check its name, and the file store.") from None
        self.say(f"Restored the backup of {manifest.made_at:%Y-%m-%d %H:%M} UTC. {manifest.summary()}")
        if codes:
            self.say(f"Personal codes voided: {codes}. Issue new ones in the admin, under People.")
        for name in manifest.missing_files:
            self.say(f"{name} was already missing when the backup was made.")
