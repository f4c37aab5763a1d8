"""Changing a contract's terms from a day on, and withdrawing such a change."""

from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.http import Http404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.contracts.changes import change_terms, differing, withdraw_change
from billing.contracts.editing import checked_terms, stored_terms
from billing.models import Contract
from curves import wording
from curves.refusals import Refusal
from curves.rules.clock import local_date
from portal.actions.guard import Preview
from portal.requests.handling import follow_terms
from portal.staff.frame.pages import ObjectPage
from portal.ui.fields import ReasonField
from portal.ui.terms.form import TermsForm
from portal.ui.terms.timeline import differences_in_words, timeline


class DatedTermsForm(TermsForm):
    applies_from = forms.TypedChoiceField(coerce=date.fromisoformat, widget=forms.HiddenInput)
    # A form that was refused as stale is sent again with old values in the fields that nobody touched.
    filled_from = forms.JSONField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, days: list[date], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["applies_from"].choices = [(str(day), wording.day(day)) for day in days]  # type: ignore[attr-defined]
        if in_force := kwargs.get("in_force"):
            self.initial["filled_from"] = in_force.model_dump(mode="json")


class ChangeTerms(ObjectPage[Contract]):
    """The day is chosen by a link, so that the form always holds the terms of the day that it changes."""

    slug = "terms"
    title = _("Change terms from a date")
    icon = "edit_calendar"
    permission = "billing.change_contract"
    template_name = "staff/contracts/change_terms.html"
    preview = Preview.ALWAYS
    undo = _("You can correct the terms again, or withdraw a change on the contract's page.")

    @cached_property
    def days(self) -> list[date]:
        return [month.start for month in self.subject.period.months()]

    @cached_property
    def proposed_day(self) -> date:
        """The one asked for, or else the next on which terms can change."""
        today = local_date(self.request.arrived_at)
        named = self.request.POST.get("applies_from") or self.request.GET.get("from")
        asked = [day for day in self.days if str(day) == named]
        return min(asked or (day for day in self.days if day > today), default=self.days[-1])

    def get_form(self, form_class: Any = None) -> DatedTermsForm:
        options = self.get_form_kwargs() | {"initial": {"applies_from": self.proposed_day.isoformat()}}
        dated = self.subject.plan_terms
        in_force = dated.on(self.proposed_day) if dated.changes else None
        return DatedTermsForm(model=self.subject.plan.terms, in_force=in_force, days=self.days, **options)

    def carry_out(self, form: DatedTermsForm) -> str:
        day, before = form.cleaned_data["applies_from"], stored_terms(self.subject)
        # In full, so that a term which was emptied counts as edited.
        typed, shown = checked_terms(self.subject, form.values), form.cleaned_data["filled_from"]
        edited = set(differing(checked_terms(self.subject, shown), typed)) if shown else None
        if not change_terms(self.subject, day, typed.model_dump(include=edited)):
            raise Refusal(gettext("These are the terms already stored. Nothing has changed."))
        follow_terms(self.subject, now=self.request.arrived_at)
        self.effect.notes += differences_in_words(before, stored_terms(self.subject), self.subject.period)
        return gettext("The new terms apply from %(day)s.") % {"day": wording.day(day)}


class WithdrawalForm(forms.Form):
    reason = ReasonField()


class WithdrawChange(ObjectPage[Contract]):
    slug = "withdraw_terms"
    title = _("Withdraw a change of terms")
    permission = "billing.change_contract"
    form_class = WithdrawalForm
    template_name = "staff/contracts/withdraw_terms.html"
    preview = Preview.ALWAYS
    undo = _("The contract's history keeps what the change held. To bring it back, change the terms again.")

    @classmethod
    def is_offered_for(cls, subject: Contract) -> bool:
        """Each change in the timeline has its own link."""
        return False

    @cached_property
    def day(self) -> date:
        """The one asked for, or else that of the latest change."""
        if (asked := self.request.GET.get("from")) is None:
            return max((row.start_date for row in self.subject.terms.all()), default=self.subject.start_date)
        try:
            return date.fromisoformat(asked)
        except ValueError:
            raise Http404 from None

    def carry_out(self, form: WithdrawalForm) -> str:
        before = stored_terms(self.subject)
        withdraw_change(self.subject, self.day, form.cleaned_data["reason"])
        follow_terms(self.subject, now=self.request.arrived_at)
        self.effect.notes += differences_in_words(before, stored_terms(self.subject), self.subject.period)
        return gettext("The change of %(day)s is withdrawn.") % {"day": wording.day(self.day)}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        shown = [change for change in timeline(self.subject) if change.since == self.day]
        return super().get_context_data(change=next(iter(shown), None), **kwargs)
