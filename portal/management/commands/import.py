from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.template.loader import render_to_string
from django.utils import timezone

from curves.files.disk import bytes_of
from curves.models import Import, SupplyPoint
from curves.refusals import Refusal
from curves.rules.readings import Source
from portal.imports.batches import accept, carry_out, earlier_import, keep_original, new_import
from portal.imports.interpret import interpret
from portal.imports.points import points_named
from portal.imports.preview import preview
from portal.management.base import OrobieCommand
from portal.management.file_options import add_file_options, answers_from

SOURCES = {"distributor": Source.DISTRIBUTOR.value, "telemetry": Source.TELEMETRY.value}


class Command(OrobieCommand):
    help = (
        "Import a file of readings or prices. A refused file stores nothing, and the same file again changes nothing."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="CSV, Excel, XML or a zip of them")
        parser.add_argument("--point", metavar="CODE", help="the supply point, if the file names none")
        parser.add_argument(
            "--source",
            choices=SOURCES,
            help="whose readings they are (default: the distributor's in its own layouts, else telemetry)",
        )
        parser.add_argument(
            "--history",
            action="store_true",
            help="for a point that is moving in: first values count as available as soon as they were measured",
        )
        parser.add_argument("--dry-run", action="store_true", help="show the preview and store nothing")
        parser.add_argument(
            "--accept-unusual",
            action="store_true",
            help="import a total that is several times larger or smaller than the point's history",
        )
        add_file_options(parser)

    def run(self, **options: Any) -> None:
        data, now = bytes_of(options["file"]), timezone.now()
        batch = new_import(
            data,
            options["file"].name,
            Import.Channel.COMMAND,
            now,
            point=_point(options["point"]),
            source=SOURCES.get(options["source"]),
            as_history=options["history"],
            answers={option: answer for option, answer in asdict(answers_from(options)).items() if answer},
        )
        if earlier := earlier_import(batch):
            self.take_up(earlier, dry_run=options["dry_run"])
            return
        seen = preview(interpret(batch, data, now))
        self.say(render_to_string("imports/preview.txt", {"batch": batch, "seen": seen}).strip())
        if options["dry_run"]:
            self.say("Nothing was stored. Run it without --dry-run to import this.")
            return
        if seen.doubts and not options["accept_unusual"]:
            raise Refusal(*seen.doubts, "If the figures are right, add --accept-unusual.")
        keep_original(batch, data)
        accept(batch, seen, now)
        self.finish(batch)

    def take_up(self, earlier: Import, *, dry_run: bool) -> None:
        if earlier.state == Import.State.DONE:
            self.say(f"This file was imported before, as number {earlier.pk}. Nothing has changed.")
            return
        self.say(f"The import of this file, number {earlier.pk}, has begun and is not finished.")
        if not dry_run:
            self.finish(earlier)

    def finish(self, batch: Import) -> None:
        carry_out(batch.pk, timezone.now, self.progress)
        batch.refresh_from_db()
        if batch.state == Import.State.REFUSED:
            raise Refusal(*batch.notes)
        self.say(f"Imported as number {batch.pk}. New or changed values: {batch.changed_count:,}.")


def _point(code: str | None) -> SupplyPoint | None:
    point = points_named([code.upper()]).get(code.upper()) if code else None
    if code and point is None:
        raise Refusal(f"There is no supply point {code}. Check --point, or add the point first.")
    return point
