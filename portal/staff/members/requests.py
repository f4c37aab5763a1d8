"""Members' requests: reading one with its effect, and accepting, quoting or declining it."""

from contextlib import AbstractContextManager
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from curves.refusals import Refusal
from portal.actions.effects import Effect
from portal.actions.guard import Preview, action
from portal.http import Request
from portal.models import MemberRequest
from portal.requests import handling
from portal.requests.base import QuotedKind
from portal.requests.kinds import KINDS
from portal.staff.frame.base import Link, RecordAdmin
from portal.staff.frame.pages import ObjectPage
from portal.ui.fields import ReasonField


def _case(request: Request, asked: MemberRequest) -> dict[str, Any]:
    kind = KINDS[asked.kind]
    context = {"asked": asked, "kind": kind, "summary": kind.summary(asked), "evidence": kind.evidence(asked)}
    try:
        return context | {"preview": asked.is_waiting and kind.preview(asked, request.arrived_at)}
    except Refusal as refusal:
        return context | {"obstacles": refusal.causes}


class Answer(ObjectPage[MemberRequest]):
    permission = handling.READING
    template_name = "staff/requests/answer.html"

    @classmethod
    def is_offered_for(cls, subject: MemberRequest) -> bool:
        return subject.is_waiting

    def admit(self) -> None:
        super().admit()
        if not handling.may_answer(self.request.user, self.subject):
            raise PermissionDenied

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**_case(self.request, self.subject), **kwargs)


class Accept(Answer):
    slug = "accept"
    title = _("Accept the request")
    intro = _("It takes effect at once, and the member is told by mail.")
    icon = "check"

    @classmethod
    def is_offered_for(cls, subject: MemberRequest) -> bool:
        return subject.is_waiting and not isinstance(KINDS[subject.kind], QuotedKind)

    def get_form_class(self) -> type[forms.BaseForm]:
        return KINDS[self.subject.kind].acceptance_form

    def as_action(self) -> AbstractContextManager[Effect]:
        shown: dict[str, Any] = {"preview": Preview.ALWAYS, "undo": KINDS[self.subject.kind].undo}
        return action(self.request, self.title, back_url=self.back_url(), subjects=self.subjects(), **shown)

    def carry_out(self, form: forms.BaseForm) -> str:
        handling.accept(self.subject, form.cleaned_data, by=self.request.user, now=self.request.arrived_at)
        answered = MemberRequest.objects.get(pk=self.subject.pk)
        self.effect.notes.append(KINDS[answered.kind].summary(answered))
        self.effect.told_in_notes.append(answered._meta.label_lower)
        return str(_("The quote is sent.") if answered.is_quoted else _("The request is accepted."))


class Quote(Accept):
    slug = "quote"
    title = _("Give a quote")
    intro = _("The member is told by mail. It takes effect only if an authorised person accepts it in time.")
    icon = "request_quote"

    @classmethod
    def is_offered_for(cls, subject: MemberRequest) -> bool:
        return subject.is_waiting and isinstance(KINDS[subject.kind], QuotedKind)


class DeclineForm(forms.Form):
    reason = ReasonField()


class Decline(Answer):
    slug = "decline"
    title = _("Decline the request")
    intro = _("The member is told by mail, with your reason. This cannot be undone, but the member can ask again.")
    icon = "close"
    preview = Preview.ON_ITS_PAGE
    form_class = DeclineForm

    def carry_out(self, form: DeclineForm) -> str:
        handling.decline(self.subject, form.cleaned_data["reason"], by=self.request.user, now=self.request.arrived_at)
        return str(_("The request is declined."))


class WithdrawQuote(Answer):
    slug = "withdraw_quote"
    title = _("Withdraw the quote")
    intro = _("The member is told by mail, with your reason. You can then give another quote, or decline the request.")
    icon = "undo"
    preview = Preview.ON_ITS_PAGE
    form_class = DeclineForm

    @classmethod
    def is_offered_for(cls, subject: MemberRequest) -> bool:
        return subject.is_quoted

    def carry_out(self, form: DeclineForm) -> str:
        handling.withdraw_quote(self.subject, form.cleaned_data["reason"], now=self.request.arrived_at)
        return str(_("The quote is withdrawn, and the request is waiting again."))


@admin.register(MemberRequest)
class RequestAdmin(RecordAdmin):
    purpose = _("What members have asked for. Open a waiting request to answer it.")
    when_empty = _("No member has asked for anything yet. You will be told by mail when one does.")
    list_display = ["kind_title", "member", "point", "asked_at", "status_text"]
    list_select_related = ["point__member"]
    list_filter = ["status"]
    search_fields = ["point__code", "point__name", "point__member__name", "message"]
    fields = ["kind_title", "member", "point", "asked_by", "asked_at", "status_text"]
    change_form_before_template = "staff/requests/case.html"
    pages = [Accept, Quote, Decline, WithdrawQuote]

    def get_queryset(self, request: Request) -> QuerySet[MemberRequest]:
        return MemberRequest.objects.open_to(request.user)

    @admin.display(description=_("kind"), ordering="kind")
    def kind_title(self, asked: MemberRequest) -> str:
        return str(KINDS[asked.kind].title)

    @admin.display(description=_("member"), ordering="point__member__name")
    def member(self, asked: MemberRequest) -> str:
        return asked.point.member.name

    @admin.display(description=_("status"), ordering="status")
    def status_text(self, asked: MemberRequest) -> str:
        return handling.status_text(asked, timezone.now())

    def get_fields(self, request: Request, obj: MemberRequest | None = None) -> list[str]:
        return [*self.fields, *(["closed_by", "closed_at", "answer"] if obj and not obj.is_waiting else [])]

    def object_links(self, request: Request, subject: MemberRequest) -> list[Link]:
        return super().object_links(request, subject) if handling.may_answer(request.user, subject) else []

    def object_context(self, request: Request, subject: MemberRequest) -> dict[str, Any]:
        return _case(request, subject)
