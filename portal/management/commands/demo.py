import os
from functools import partial
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.utils import timezone

from curves.rules.clock import local_date
from portal.demo import consortium, folder, meters, people
from portal.demo.sites import SITES
from portal.hosting.prepare import prepare_database
from portal.management.commands import serve


class Command(serve.Command):
    help = "Serve a generated consortium, in a folder of its own. OROBIE_DEMO_PASSWORD sets its password."
    # Not before the folder has proved to be the demo's.
    uses_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--reset", action="store_true", help="discard the demo's data and generate it from today")
        parser.add_argument("--prepare-only", action="store_true", help="generate the data, and do not serve it")

    def run(self, **options: Any) -> None:
        folder.check_is_ours()
        if not options["prepare_only"]:
            serve.require_free_port(options["host"], options["port"])
        serve.link_to_port(options["port"])
        notes = self._prepare(reset=options["reset"])
        self._print_sign_ins(notes)
        if not options["prepare_only"]:
            super().run(**options)

    def _prepare(self, *, reset: bool) -> folder.Notes:
        now, kept = timezone.now(), folder.read_notes()
        fresh = folder.Notes(first_run_date=local_date(now), password=kept.password if kept else people.draw_password())
        if reset or kept is None:
            folder.clear()
            folder.write_notes(fresh)
        prepare_database()
        if kept and consortium.exists():
            meters.report(now)
            return kept
        self.say(f"Generating a consortium in {settings.HOME}")
        folder.write_notes(fresh)
        consortium.generate(now, progress=partial(self.progress, description="Issuing statements"), sites=SITES)
        return fresh

    def _print_sign_ins(self, notes: folder.Notes) -> None:
        password = os.environ.get("OROBIE_DEMO_PASSWORD") or notes.password
        sign_ins = people.restore_sign_ins(password, notes.codes)
        notes.codes = {each.email: each.code for each in sign_ins}
        folder.write_notes(notes)
        self.stdout.write(f"\n{'Sign in as':<23}{'Personal code':<15}Who")
        for each in sign_ins:
            self.stdout.write(f"{each.email:<23}{each.code or '-':<15}{each.role}")
        self.stdout.write(f"\nPassword for all: {password}\n\n")
        self.stdout.flush()
