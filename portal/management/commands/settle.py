from datetime import date
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from billing.documents.files import make_files, statements_lacking_files
from billing.documents.issue import issue_month, ready_drafts, statements_to_issue
from billing.models import Blocker, Document
from billing.settlement.settle import last_ended_day, settle_contract, unsettled_contracts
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
        contracts = list(unsettled_contracts(through).values_list("pk", flat=True))
        for contract_id in self.progress(contracts, "Settling"):
            settle_contract(contract_id, through, now)
        self.say(f"Contracts settled through {through}: {len(contracts)}.")
        self.name_blockers(through)
        if options["issue"]:
            self.issue(through)
        self.say(f"Drafts waiting: {Document.objects.drafts().count()}.")

    def name_blockers(self, through: date) -> None:
        blockers = Blocker.objects.filter(month__lte=through).select_related("contract__point")
        named = {f"{each.contract.point.code} {each.month:%Y-%m} is waiting. {each}" for each in blockers}
        for text in sorted(named):
            self.say(text)

    def issue(self, through: date) -> None:
        drafts, count = ready_drafts(through), 0
        for member_id, month in self.progress(statements_to_issue(drafts), "Issuing"):
            count += len(issue_month(member_id, month, timezone.now(), among=drafts))
        for statement in self.progress(list(statements_lacking_files()), "Making files"):
            make_files(statement)
        self.say(f"Documents issued: {count}.")
