"""What the commands share. Data goes to standard output, and everything else to standard error."""

import csv
import os
import sys
from argparse import ArgumentTypeError
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, TypeVar

from django.core.management.base import BaseCommand, CommandError
from django.db import InterfaceError, OperationalError

from curves.refusals import Refusal
from curves.spreadsheets import as_text
from portal.audit.actors import Actor, acting
from portal.management.prepare import prepare_database

T = TypeVar("T")


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a date. Write it as 2026-01-31.") from None


def iso_month(text: str) -> date:
    try:
        return date.fromisoformat(f"{text}-01")
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a month. Write it as 2026-01.") from None


class OrobieCommand(BaseCommand):
    requires_system_checks = []
    uses_database = True

    def run(self, **options: Any) -> None:
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            if self.uses_database:
                prepare_database()
            with acting(Actor("command", f"orobie {self.__module__.rpartition('.')[2]}")):
                self.run(**options)
        except Refusal as refusal:
            raise CommandError("\n".join(["refused.", *refusal.causes])) from None
        except (InterfaceError, OperationalError) as fault:
            raise CommandError(f"the database failed: {fault}\nCheck DATABASE_URL and OROBIE_HOME.") from None
        except BrokenPipeError:
            # The reader, such as `head`, has seen enough.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

    def say(self, text: str) -> None:
        self.stderr.write(text, style_func=str)

    def progress(self, items: Iterable[T], description: str) -> Iterable[T]:
        if not self.stderr.isatty():
            return items
        from rich.console import Console
        from rich.progress import track

        return track(items, description, console=Console(stderr=True), transient=True)

    def print_table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        writer = csv.writer(self.stdout, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(map(as_text, row) for row in rows)
