"""What the commands share. Data goes to standard output, and everything else to standard error."""

import csv
import os
import signal
import sys
from argparse import ArgumentTypeError
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from datetime import date
from typing import Any, TypeVar

from django.core.management.base import BaseCommand, CommandError
from django.db import InterfaceError, OperationalError

from curves.refusals import Refusal
from curves.spreadsheets import as_text
from portal.audit.actors import Actor, acting
from portal.hosting.prepare import prepare_database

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


def process_count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a number of processes. Give 1 or more.")
    return int(text)


class OrobieCommand(BaseCommand):
    requires_system_checks = []
    # Django's own options still work, but would bury a command's in its help.
    suppressed_base_arguments = {
        *("--version", "--verbosity", "--settings", "--pythonpath", "--traceback", "--no-color", "--force-color")
    }
    uses_database = True

    @property
    def name(self) -> str:
        return f"orobie {self.__module__.rpartition('.')[2]}"

    def run(self, **options: Any) -> None:
        raise NotImplementedError

    def run_from_argv(self, argv: list[str]) -> None:
        """A failure is told under the command's name. Django would name the class of the exception."""
        try:
            super().run_from_argv([*argv[:2], "--traceback", *argv[2:]])
        except CommandError as fault:
            if "--traceback" in argv:
                raise
            self.stderr.write(f"{self.name}: {fault}")
            sys.exit(fault.returncode)
        except KeyboardInterrupt:
            self.say(f"\n{self.name}: stopped. It is safe to run it again.")
            sys.exit(128 + signal.SIGINT)

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            if self.uses_database:
                prepare_database()
            with acting(Actor("command", self.name)):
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

    def waiting(self, description: str) -> AbstractContextManager[object]:
        if not self.stderr.isatty():
            return nullcontext()
        from rich.console import Console

        return Console(stderr=True).status(description)

    def print_table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> int:
        """Say how many rows there were."""
        writer = csv.writer(self.stdout, lineterminator="\n")
        writer.writerow(header)
        count = 0
        for row in rows:
            writer.writerow(map(as_text, row))
            count += 1
        return count
