"""Every kind of mail that a person can choose. A new one is an entry here and `templates/mail/<name>.txt`."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from portal.mail.news import bonuses, bulletins, overdue, planning, statements
from portal.mail.news.base import News


@dataclass(frozen=True)
class Kind:
    name: str
    title: StrOrPromise
    description: StrOrPromise
    facts: Callable[[datetime], QuerySet[Any]]
    """The recent rows that may be news, each annotated with a `stage`. A row is looked at once in each stage."""
    news: Callable[[Any, datetime], News | None]
    on_for_everyone: bool = False
    """Otherwise it starts on only for those who may change curves."""
    only_authorised: bool = False
    only_on_request: bool = False
    """It starts off for everyone."""


KINDS = {
    kind.name: kind
    for kind in [
        Kind(
            "reminder",
            _("Deadline reminder"),
            _("The day before the deadline, only if nobody has planned the week."),
            planning.contracts_near_deadline,
            planning.reminder,
            only_authorised=True,
        ),
        Kind(
            "deadline_moved",
            _("Deadline moved to Friday"),
            _("When missing readings give you more time to plan."),
            planning.moved_deadlines,
            planning.deadline_moved,
        ),
        Kind(
            "deadline_extended",
            _("Deadline extended by the supplier"),
            _("With the new deadline and the reason."),
            planning.running_extensions,
            planning.deadline_extended,
        ),
        Kind(
            "receipt",
            _("Receipt for a curve"),
            _("For each new version, whoever confirmed it."),
            planning.new_versions,
            planning.receipt,
        ),
        Kind(
            "tier_at_risk",
            _("Tier at risk"),
            _("When one more deviating hour would lower this week's bonus."),
            bonuses.metered_contracts,
            bonuses.tier_at_risk,
        ),
        Kind(
            "weekly_result",
            _("Weekly result"),
            _("What last week earned, once its readings are in."),
            bonuses.contracts_with_result,
            bonuses.weekly_result,
            on_for_everyone=True,
        ),
        Kind(
            "statement_ready",
            _("Statement ready"),
            _("When a month's invoices and credit notes are issued."),
            statements.new_statements,
            statements.statement_ready,
            on_for_everyone=True,
        ),
        Kind(
            "payment_overdue",
            _("Payment reminder"),
            _("When an invoice is still open 5, 15 and 30 days after its due date."),
            overdue.invoices_at_a_stage,
            overdue.payment_overdue,
            on_for_everyone=True,
        ),
        Kind(
            "risk_bulletin",
            _("Black-out risk bulletin"),
            _("Every week, and every day while the risk is high."),
            bulletins.bulletin_in_force,
            bulletins.risk_bulletin,
            only_on_request=True,
        ),
    ]
}
