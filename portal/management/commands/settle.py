from datetime import date, datetime
from functools import partial
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from billing.closing.issuing import issue_all, settle_apart, settling_faults
from billing.closing.unrated import drafted_through, unrated_items
from billing.documents.holds import holds
from billing.documents.issue import ready_drafts
from billing.models import Blocker, Contract, Document
from billing.settlement.settle import last_ended_day, settle_all
from curves.rules.clock import local_date
from portal.management.base import OrobieCommand, iso_date, process_count
from portal.management.processes import in_processes, usable_cores

MOST_PROCESSES_BY_DEFAULT = 4
# Fewer would not repay starting it.
CONTRACTS_A_PROCESS = 10
POINTS_NAMED = 3


class Command(OrobieCommand):
    help = "Score and price every period that has ended, into drafts."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--through", type=iso_date, metavar="DATE", help="the last day to settle (default: yesterday)"
        )
        parser.add_argument(
            "--issue", action="store_true", help="number and freeze the drafts that are ready, for good"
        )
        parser.add_argument(
            "--processes",
            type=process_count,
            default=min(usable_cores(), MOST_PROCESSES_BY_DEFAULT),
            metavar="N",
            help="the most processes to settle in (default: %(default)s)",
        )

    def run(self, **options: Any) -> None:
        if not Contract.objects.exists():
            self.say("There are no contracts yet. Load a book with `orobie load DIR`, or enter one in the admin.")
            return
        now = timezone.now()
        through = options["through"] or last_ended_day(now)
        if through > last_ended_day(now):
            self.say(f"{through} has not ended yet, so this settles through yesterday.")
            through = last_ended_day(now)
        count = settle_all(through, now, partial(self.settle_round, options["processes"]))
        self.say(f"Contracts settled through {through}: {count}.")
        self.name_blockers(through)
        troubles = [f"{each.contract.point.code} was not settled. {each}" for each in settling_faults(through)]
        if options["issue"]:
            self.warn_of_unrated_items(through)
            troubles += self.issue(through)
        for hold in holds(ready_drafts(through), local_date(now)):
            self.say(f"{hold.member.code} {hold.month:%Y-%m} is held. {hold.cause}")
        drafts = Document.objects.drafts()
        self.say(f"Drafts waiting: {drafts.count()}.")
        if not options["issue"] and drafts.filter(is_ready=True).exists():
            self.say("Review and issue them in the admin, or run this again with --issue.")
        if troubles:
            raise CommandError("\n".join(["the rest is done, but:", *troubles]))

    def settle_round(self, most_processes: int, contract_ids: list[int], through: date, now: datetime) -> list[int]:
        processes = min(most_processes, len(contract_ids) // CONTRACTS_A_PROCESS)
        with in_processes(partial(settle_apart, through=through, now=now), contract_ids, processes) as went_well:
            outcomes = zip(self.progress(contract_ids, "Settling"), went_well, strict=True)
            return [contract_id for contract_id, is_settled in outcomes if not is_settled]

    def name_blockers(self, through: date) -> None:
        blockers = Blocker.objects.filter(month__lte=through).select_related("contract__point")
        named = {f"{each.contract.point.code} {each.month:%Y-%m} is waiting. {each}" for each in blockers}
        for text in sorted(named):
            self.say(text)

    def warn_of_unrated_items(self, through: date) -> None:
        unrated = unrated_items(drafted_through(through))
        for row in unrated:
            points = sorted({contract.point.code for contract in row.contracts})
            more = f" and {len(points) - POINTS_NAMED} more" if len(points) > POINTS_NAMED else ""
            named = ", ".join(points[:POINTS_NAMED]) + more
            self.say(f"Warning: no {row.code} rate on the plan {row.plan_code}, so none is billed to {named}.")
        if unrated:
            self.say("Enter these rates, or state under Close a month that they do not apply.")

    def issue(self, through: date) -> list[str]:
        count, troubles = issue_all(through, timezone.now(), self.progress)
        self.say(f"Documents issued: {count}.")
        return troubles
