"""Entering what is billed beside the supply: manual lines, maintenance contracts and meter checks."""

from datetime import date, datetime

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from billing.models import Contract, Maintenance, ManualLine, MeterCheck
from curves.actions import Action, recorded_as
from curves.models import User
from curves.refusals import Refusal
from curves.rules.clock import local_date

REASON_LENGTH = 200


@transaction.atomic
def add_manual_line(contract: Contract, amount_cents: int, reason: str, *, by: User, now: datetime) -> ManualLine:
    """Net of VAT, and negative in the member's favour. It goes on the contract's next document."""
    reason = " ".join(reason.split())
    causes = [] if reason else [_("Give a reason. The member will see it.")]
    if len(reason) > REASON_LENGTH:
        causes.append(_("Keep the reason within %(count)s characters.") % {"count": REASON_LENGTH})
    if not amount_cents:
        causes.append(_("Give an amount other than zero."))
    if contract.billed_through and contract.billed_through >= contract.last_date:
        causes.append(_("This contract was billed elsewhere to its end. Add the line to the one that follows it."))
    if causes:
        raise Refusal(*causes)
    with recorded_as(Action.ADD_MANUAL_LINE, reason):
        return contract.manual_lines.create(
            month=_next_month_to_issue(contract),
            amount_cents=amount_cents,
            reason=reason,
            entered_by=by,
            entered_at=now,
        )


@transaction.atomic
@recorded_as(Action.REVERSE_MANUAL_LINE)
def reverse_manual_line(line: ManualLine, now: datetime) -> None:
    """It leaves its draft or, if it was issued, the next document takes it back."""
    if not ManualLine.objects.filter(pk=line.pk, reversed_at=None).update(reversed_at=now):
        raise Refusal(_("This line has already been reversed."))
    line.contract.point.mark_changed()


@transaction.atomic
def save_maintenance(maintenance: Maintenance) -> None:
    maintenance.point.lock()
    if objection := objection_to_maintenance(maintenance):
        raise Refusal(objection)
    maintenance.save()


def objection_to_maintenance(maintenance: Maintenance) -> str | None:
    if maintenance.waived_months > maintenance.months:
        return _("The months waived cannot be more than the contract lasts.")
    for other in maintenance.point.maintenance.exclude(pk=maintenance.pk):
        if other.period & maintenance.period:
            return _("These days overlap the contract %(other)s.") % {"other": other}
    return None


@transaction.atomic
def save_meter_check(check: MeterCheck, now: datetime) -> None:
    if objection := objection_to_check(check, local_date(now)):
        raise Refusal(objection)
    check.save()


def objection_to_check(check: MeterCheck, today: date) -> str | None:
    if check.outcome == MeterCheck.Outcome.PENDING:
        return None
    if not (day := check.checked_date) or not check.requested_date <= day <= today:
        return _("Give the day of the check, between the request and today.")
    if check.outcome == MeterCheck.Outcome.FAULT:
        return None
    if check.cost_eur is None:
        return _("Give the cost to recharge, or 0 to waive it.")
    if not check.point.supplies.filter(start_date__lte=day, last_date__gte=day).exists():
        return _("The point had no contract on that day. Recharge the cost with a manual line.")
    return None


def _next_month_to_issue(contract: Contract) -> date:
    """Or the last one, where everything has been issued: the line then goes out as a correction."""
    issued_through = contract.documents.issued().aggregate(last=Max("last_date"))["last"]
    closed = max(issued_through or date.min, contract.billed_through or date.min)
    months = contract.period.months()
    return next((month for month in months if month.start > closed), months[-1]).start.replace(day=1)
