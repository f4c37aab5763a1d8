from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from curves.refusals import Refusal
from portal.backup.back_up import back_up
from portal.backup.keys import KEY_FILE
from portal.management.base import OrobieCommand


class Command(OrobieCommand):
    help = "Write the database and the stored files into one archive. The site can keep running."
    # It must not migrate what it is about to save.
    uses_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a ZIP file that does not exist yet")

    def run(self, **options: Any) -> None:
        path = options["file"]
        try:
            manifest = back_up(path, timezone.now())
        except OSError as fault:
            raise Refusal(f"{path} was not written: {fault}. Check its folder, and the file store.") from None
        self.say(f"Wrote {path}. {manifest.summary()}")
        if KEY_FILE in manifest.sha256:
            self.say("It holds the secret key and personal data, so keep it private.")
        else:
            self.say("OROBIE_SECRET_KEY is not in it. Keep a copy apart: personal codes need it.")
        if manifest.missing_files:
            raise CommandError("\n".join(["the rest is saved, but the file store lacks:", *manifest.missing_files]))
