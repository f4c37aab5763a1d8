"""Closing a month: settle, mend, review, approve, issue. Settling and issuing run in the background."""

from collections import Counter
from contextlib import AbstractContextManager
from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Count, F, Min, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HttpResponseClientRefresh

from billing.closing import approval
from billing.closing.approval import State
from billing.closing.issuing import settling_faults
from billing.closing.review import UNUSUAL_PERCENT, MemberReview, review
from billing.closing.unrated import billed_in, unrated_items
from billing.documents.issue import ready_drafts
from billing.models import Closing, Contract, Document, Supplier
from curves import wording
from curves.models import Member
from curves.refusals import Refusal
from curves.rules.clock import DAY, Period, add_months, local_date
from portal.actions.effects import Effect
from portal.actions.guard import Preview, action
from portal.jobs.billing import issue_requested, settle_through
from portal.queue.enqueue import enqueue
from portal.staff.closing.blockers import blocked_page
from portal.staff.closing.progress import Progress, progress_of
from portal.staff.frame.pages import UseCasePage

MEMBERS_A_PAGE = 25
STEP_PERMISSIONS = {
    "settle": "billing.add_document",
    "approve": "billing.change_document",
    "leave_out": "billing.change_document",
    "issue": "billing.change_document",
    "automatic": "billing.change_supplier",
    "by_hand": "billing.change_supplier",
}
FILTERS = {
    "": _("All members"),
    "unusual": _("Worth a look"),
    "waiting": _("To approve"),
    "changed": _("Changed since approval"),
    "left_out": _("Left out"),
    "failed": _("Not issued"),
}


class StepForm(forms.Form):
    step = forms.ChoiceField(choices=[(step, step) for step in STEP_PERMISSIONS])
    member = forms.ModelChoiceField(Member.objects.all(), required=False)
    seen = forms.CharField(required=False)
    seen_included = forms.BooleanField(required=False)
    approved = forms.CharField(required=False)


class CloseMonth(UseCasePage):
    slug = "close"
    title = _("Close a month")
    icon = "task_alt"
    permission = "billing.view_document"
    form_class = StepForm
    template_name = "staff/closing/month.html"

    @cached_property
    def ended_months(self) -> list[date]:
        """Latest first."""
        this_month = local_date(self.request.arrived_at).replace(day=1)
        first_day = Contract.objects.aggregate(first=Min("start_date", default=this_month))["first"]
        ended = Period(min(first_day, this_month - DAY).replace(day=1), this_month)
        return [month.start for month in reversed(ended.months())]

    @cached_property
    def month(self) -> Period:
        """A step must name its month: the latest may have become another since the page was opened."""
        chosen = self.request.GET.get("month", str(self.ended_months[0]) if self.request.method != "POST" else "")
        if chosen not in map(str, self.ended_months):
            raise Http404
        return Period.month_of(date.fromisoformat(chosen))

    @cached_property
    def progress(self) -> Progress:
        return progress_of(self.month, self.request.arrived_at, asked_to_settle="settling" in self.request.GET)

    def nearby_months(self) -> list[date]:
        """Offered as links: a choice that had not been applied yet could be taken for the month being issued."""
        nearby = add_months(self.month.start, -1), self.month.end
        return [month for month in nearby if month in self.ended_months]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "poll" not in request.GET:
            return super().get(request, *args, **kwargs)
        if self.progress.is_running:
            return render(request, "staff/closing/progress.html", {"view": self, "progress": self.progress})
        return HttpResponseClientRefresh()

    def as_action(self) -> AbstractContextManager[Effect]:
        """The page is the preview of every step but the one that gives up approving."""
        step = self.request.POST["step"]
        if step != "automatic":
            return action(self.request, self.title, back_url=self.here(), preview=Preview.ON_ITS_PAGE)
        title, undo = _("Issue automatically"), _("You can stop it at any time. What it has issued stays issued.")
        return action(self.request, title, back_url=self.here(), subjects=[Supplier], preview=Preview.ALWAYS, undo=undo)

    def carry_out(self, form: StepForm) -> str:
        step, member, month = form.cleaned_data["step"], form.cleaned_data["member"], self.month.start
        if not self.request.user.has_perm(STEP_PERMISSIONS[step]):
            raise PermissionDenied
        match step:
            case "settle":
                enqueue(settle_through, self.month.last_day.isoformat())
            case "approve":
                seen, now = form.cleaned_data["seen"], self.request.arrived_at
                included = form.cleaned_data["seen_included"]
                count = approval.approve(month, seen, self.request.user, now, member=member, seen_included=included)
                return _("Drafts approved: %(count)s.") % {"count": wording.number(count)}
            case "leave_out":
                if member is None:
                    raise Http404
                approval.leave_out(member, month)
                return _("%(member)s is left out until you approve it.") % {"member": member}
            case "issue":
                approval.request_issue(month, form.cleaned_data["approved"])
                enqueue(issue_requested)
            case _:
                return self._set_automatic(step == "automatic")
        return ""

    def here(self) -> str:
        """This page as it is filtered, with its month spelt out."""
        query = self.request.GET.copy()
        query["month"] = str(self.month.start)
        return f"{self.request.path}?{query.urlencode()}"

    def get_success_url(self) -> str:
        if self.request.POST["step"] == "settle":
            return f"{self.request.path}?month={self.month.start}&settling=1"
        return self.here()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        month, query = self.month.start, self.request.GET
        # Before the review, so that a draft which changes in between cannot be approved unseen.
        seen = approval.fingerprint(approval.drafts_of(month))
        approved = approval.fingerprint(approval.approved_drafts(month))
        members = review(month, local_date(self.request.arrived_at))
        counts = Counter(str(member.stage) for member in members)
        counts.update({"": len(members), "unusual": sum(member.is_unusual for member in members)})
        included = [member for member in members if member.stage != State.LEFT_OUT]
        to_approve = [member for member in included if not member.is_approved]
        to_issue = [member for member in included if member.is_approved and member.stage != State.QUEUED]
        blocked = blocked_page(month, query.get("blocked"), f"{self.request.path}?month={month}#blocked")
        unrated = unrated_items(billed_in(self.month))
        has_contracts, issued = Contract.objects.exists(), _issued_tally(month)
        is_settled = has_contracts and not self.progress.unsettled_contracts
        is_closed = is_settled and not blocked and not members and issued["count"] > 0
        return super().get_context_data(
            month=month,
            seen=seen,
            approved=approved,
            has_contracts=has_contracts,
            done={
                "settle": is_settled,
                "mend": is_settled and not unrated and not blocked,
                "approve": is_closed or (bool(included) and not to_approve),
                "issue": is_closed,
            },
            counts=dict(counts),
            ready=_tally(members),
            to_approve=_tally(to_approve),
            to_issue=_tally(to_issue),
            issued=issued,
            filters=[(key, name, counts[key]) for key, name in FILTERS.items() if counts[key]],
            page=Paginator(self._shown(members), MEMBERS_A_PAGE).get_page(query.get("page")),
            blocked=blocked,
            unrated=unrated,
            holds=[member.hold for member in members if member.hold],
            earlier_months=ready_drafts(month - DAY).dates("month", "month"),
            progress=self.progress,
            lacking_files=Closing.objects.filter(month=month).exclude(files_cause="").select_related("member")[:20],
            settling_faults=settling_faults(self.month.last_day)[:20],
            supplier=Supplier.objects.first(),
            unusual_percent=UNUSUAL_PERCENT,
            may={step: self.request.user.has_perm(needed) for step, needed in STEP_PERMISSIONS.items()},
            **kwargs,
        )

    def _shown(self, members: list[MemberReview]) -> list[MemberReview]:
        only, text = self.request.GET.get("only", ""), self.request.GET.get("q", "").strip().casefold()
        return [
            member
            for member in members
            if (only in ("", member.stage) or (only == "unusual" and member.is_unusual))
            and text in " ".join([member.code, member.name, *(draft.point_code for draft in member.drafts)]).casefold()
        ]

    def _set_automatic(self, automatic: bool) -> str:
        if (supplier := Supplier.objects.first()) is None:
            raise Refusal(_("Documents need the supplier's details. Enter them first."))
        supplier.issues_automatically = automatic
        supplier.save(update_fields=["issues_automatically"])
        return str(_("Issuing is now automatic.") if automatic else _("Issuing now waits for your approval."))


def _issued_tally(month: date) -> dict[str, int]:
    issued = Document.objects.issued().filter(month=month)
    return issued.aggregate(count=Count("pk"), total_cents=Sum(F("net_cents") + F("vat_cents"), default=0))


def _tally(members: list[MemberReview]) -> dict[str, int]:
    return {
        "count": sum(len(member.drafts) for member in members),
        "total_cents": sum(member.total_cents for member in members),
    }
