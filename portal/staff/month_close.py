"""Settling and issuing a month. Both run as background jobs; the page shows how things stand."""

from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.db.models import Count, F, Min, Sum
from django.http import Http404
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from billing.documents.issue import ready_drafts, statements_to_issue
from billing.models import Blocker, Contract, Supplier
from billing.settlement.settle import unsettled_contracts
from curves import wording
from curves.refusals import Refusal
from curves.rules.clock import DAY, Period, add_months, local_date
from portal.jobs.billing import issue, settle_through
from portal.jobs.queue import enqueue
from portal.staff.pages import UseCasePage

ROWS_SHOWN = 200


class StepForm(forms.Form):
    step = forms.ChoiceField(choices=[("settle", "settle"), ("issue", "issue")])


class CloseMonth(UseCasePage):
    slug = "close"
    title = _("Close a month")
    icon = "task_alt"
    permission = "billing.view_document"
    step_permissions = {"settle": "billing.add_document", "issue": "billing.change_document"}
    form_class = StepForm
    template_name = "staff/month_close.html"

    @cached_property
    def ended_months(self) -> list[date]:
        """Latest first."""
        this_month = local_date(self.request.arrived_at).replace(day=1)
        first_day = Contract.objects.aggregate(first=Min("start_date", default=this_month))["first"]
        ended = Period(min(first_day, this_month - DAY).replace(day=1), this_month)
        return [month.start for month in reversed(ended.months())]

    @cached_property
    def month(self) -> Period:
        chosen = self.request.GET.get("month") or str(self.ended_months[0])
        if chosen not in map(str, self.ended_months):
            raise Http404
        return Period.month_of(date.fromisoformat(chosen))

    def nearby_months(self) -> list[date]:
        """Offered as links: a choice that had not been applied yet could be taken for the month being issued."""
        nearby = add_months(self.month.start, -1), self.month.end
        return [month for month in nearby if month in self.ended_months]

    def carry_out(self, form: StepForm) -> str:
        step = form.cleaned_data["step"]
        if not self.request.user.has_perm(self.step_permissions[step]):
            raise PermissionDenied
        return self._settle() if step == "settle" else self._issue()

    def get_success_url(self) -> str:
        return f"{self.request.path}?month={self.month.start}"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        drafts = ready_drafts(self.month.last_day)
        blockers = Blocker.objects.filter(month__lte=self.month.start).exclude(month__lte=F("contract__billed_through"))
        return super().get_context_data(
            month=self.month.start,
            unsettled_count=unsettled_contracts(self.month.last_day).count(),
            ready=drafts.aggregate(count=Count("pk"), total_cents=Sum(F("net_cents") + F("vat_cents"), default=0)),
            drafts=drafts.select_related("member", "contract__point").order_by("month", "member__code", "-kind")[
                :ROWS_SHOWN
            ],
            blocker_count=blockers.count(),
            blockers=blockers.select_related("contract__point__member")[:ROWS_SHOWN],
            rows_shown=ROWS_SHOWN,
            may={step: self.request.user.has_perm(needed) for step, needed in self.step_permissions.items()},
            **kwargs,
        )

    def _settle(self) -> str:
        enqueue(settle_through, self.month.last_day.isoformat())
        return _("Settling through %(day)s has started. Refresh to see the drafts.") % {
            "day": wording.day(self.month.last_day)
        }

    def _issue(self) -> str:
        if not Supplier.objects.exists():
            raise Refusal(_("Documents need the supplier's details. Enter them first."))
        if not (statements := statements_to_issue(ready_drafts(self.month.last_day))):
            raise Refusal(_("No draft is ready. Settle the month first."))
        for member_id, month in statements:
            enqueue(issue, member_id, month.isoformat())
        return ngettext(
            "Issuing %(count)s statement has started. Drafts leave this page as they are issued.",
            "Issuing %(count)s statements has started. Drafts leave this page as they are issued.",
            len(statements),
        ) % {"count": len(statements)}
