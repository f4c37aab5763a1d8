"""What is waiting for staff. Each count takes one query, and is made only for those who may open its list."""

from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.accounts.balances import overdue_members
from billing.documents.holds import expiring, holds
from billing.documents.issue import ready_drafts
from billing.models import Contract, Declaration
from curves.models import Import, SupplyPoint, User
from curves.quality.alerts import open_alerts
from curves.quality.coverage import HAS_GAPS, metered_points
from curves.rules.clock import DAY, local_date
from portal.http import Request
from portal.imports.rereading import imports_that_are
from portal.imports.waiting import waiting_data
from portal.models import AccessRequest, FailedJob, MemberRequest
from portal.staff.frame.sidebar import Entry
from portal.staff.today.filters import ending, unplanned, without_contract, without_typical_curve


class Found(NamedTuple):
    number: int
    query: str
    """What makes the list show exactly these."""


class Chore(NamedTuple):
    entry: Entry
    hint: StrOrPromise
    find: Callable[[date], Found]
    hidden: Callable[[User], int] = lambda staff: 0
    """How many of those the list keeps from this person."""

    def found_for(self, staff: User, today: date) -> Found:
        found = self.find(today)
        return found._replace(number=found.number - self.hidden(staff))


def _months_to_close(today: date) -> Found:
    months = list(ready_drafts(today.replace(day=1) - DAY).dates("month", "month"))
    return Found(len(months), f"month={months[0]}" if months else "")


def _held_members(today: date) -> Found:
    held = holds(ready_drafts(today.replace(day=1) - DAY), today)
    return Found(len({hold.member for hold in held}), f"month={held[0].month}" if held else "")


CHORES = [
    Chore(
        Entry(_("Points with next week unplanned"), "edit_calendar", "curves.supplypoint"),
        _("An earlier curve applies unless they confirm one."),
        lambda today: Found(unplanned(SupplyPoint.objects.all(), today).count(), "next_week=unplanned"),
    ),
    Chore(
        Entry(_("Meters with gaps"), "grid_on", "curves.qualitycheck"),
        _("Silent now, or short of readings for the next deadline."),
        lambda today: Found(metered_points().filter(HAS_GAPS).count(), "only=gaps"),
    ),
    Chore(
        Entry(_("Open alerts"), "notifications", "curves.alert"),
        _("Silent meters, and sources that disagree."),
        lambda today: Found(open_alerts().count(), ""),
    ),
    Chore(
        Entry(_("Requests waiting"), "inbox", "portal.memberrequest"),
        _("Breakdowns, meter checks, maintenance and fixed-price quotes."),
        lambda today: Found(MemberRequest.objects.waiting().count(), "status__exact=waiting"),
        lambda staff: MemberRequest.objects.waiting().closed_to(staff).count(),
    ),
    Chore(
        Entry(_("Access requests waiting"), "key", "portal.accessrequest"),
        _("Authorisations and new personal codes."),
        lambda today: Found(AccessRequest.objects.waiting().count(), "status__exact=waiting"),
    ),
    Chore(
        Entry(_("Files waiting for a person"), "upload_file", "curves.import"),
        _("Their readings count once you confirm them."),
        lambda today: Found(Import.objects.filter(state=Import.State.WAITING).count(), "state__exact=waiting"),
    ),
    Chore(
        Entry(_("Data waiting for a point"), "hourglass_top", "curves.waitingdata"),
        _("Add the point, or dismiss them."),
        lambda today: Found(waiting_data().count(), ""),
    ),
    Chore(
        Entry(_("Imports that would now read differently"), "sync", "curves.import"),
        _("Their stored values count until you read them again, or withdraw them."),
        lambda today: Found(
            imports_that_are(Import.Rereading.DIFFERS, Import.Rereading.UNREADABLE).count(),
            "state__exact=done&rereading__in=differs,unreadable",
        ),
    ),
    Chore(
        Entry(_("Points with no contract"), "contract", "curves.supplypoint"),
        _("Nothing is planned or billed until Billing enters one."),
        lambda today: Found(without_contract(SupplyPoint.objects.all()).count(), "lacks=contract"),
    ),
    Chore(
        Entry(_("Points with no typical curve"), "timeline", "curves.supplypoint"),
        _("Agree it from the member's checklist."),
        lambda today: Found(without_typical_curve(SupplyPoint.objects.all(), today).count(), "lacks=curve"),
    ),
    Chore(
        Entry(_("Months to close"), "task_alt", "billing.document", "close"),
        _("With drafts ready to issue. The oldest opens first."),
        _months_to_close,
    ),
    Chore(
        Entry(_("Exporters whose drafts are held"), "front_hand", "billing.document", "close"),
        _("Enter a declaration of intent, or choose VAT."),
        _held_members,
    ),
    Chore(
        Entry(_("Exporters with no declaration for next year"), "public", "billing.declaration"),
        _("January's invoice for December already needs it."),
        lambda today: Found(expiring(Declaration.objects.all(), today).count(), "renewal=due"),
    ),
    Chore(
        Entry(_("Members with overdue invoices"), "account_balance", "billing.account"),
        _("After payments and credit notes."),
        lambda today: Found(overdue_members(today).count(), "balance=overdue"),
    ),
    Chore(
        Entry(_("Contracts about to end"), "contract", "billing.contract"),
        _("Within 60 days, with no renewal."),
        lambda today: Found(ending(Contract.objects.all(), today).count(), "renewal=due"),
    ),
    Chore(
        Entry(_("Failed jobs"), "error", "portal.failedjob"),
        _("Background work whose last run broke off."),
        lambda today: Found(FailedJob.objects.count(), ""),
    ),
]


def todays_work(request: Request) -> list[tuple[Chore, Found]]:
    today = local_date(request.arrived_at)
    return [(chore, chore.found_for(request.user, today)) for chore in CHORES if chore.entry.is_open_to(request)]
