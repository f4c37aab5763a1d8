from datetime import date
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from billing.closing.issuing import issue_all, settle_all_apart, settling_faults
from billing.models import Blocker, Document
from billing.settlement.settle import last_ended_day
from portal.management.base import OrobieCommand, iso_date


class Command(OrobieCommand):
    help = "Score and price every period that has ended, into drafts."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--through", type=iso_date, metavar="DATE", help="the last day to settle (yesterday)")
        parser.add_argument("--issue", action="store_true", help="issue the drafts that are ready")

    def run(self, **options: Any) -> None:
        now = timezone.now()
        through = options["through"] or last_ended_day(now)
        if through > last_ended_day(now):
            self.say(f"{through} has not ended yet, so this settles through yesterday.")
            through = last_ended_day(now)
        count = settle_all_apart(through, now, self.progress)
        self.say(f"Contracts settled through {through}: {count}.")
        self.name_blockers(through)
        troubles = [f"{each.contract.point.code} was not settled. {each}" for each in settling_faults(through)]
        if options["issue"]:
            troubles += self.issue(through)
        self.say(f"Drafts waiting: {Document.objects.drafts().count()}.")
        if troubles:
            raise CommandError("\n".join(["the rest is done, but:", *troubles]))

    def name_blockers(self, through: date) -> None:
        blockers = Blocker.objects.filter(month__lte=through).select_related("contract__point")
        named = {f"{each.contract.point.code} {each.month:%Y-%m} is waiting. {each}" for each in blockers}
        for text in sorted(named):
            self.say(text)

    def issue(self, through: date) -> list[str]:
        count, troubles = issue_all(through, timezone.now(), self.progress)
        self.say(f"Documents issued: {count}.")
        return troubles
