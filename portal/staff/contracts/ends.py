"""The two ways a contract ends: renewed, or cut short."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from billing.contracts import editing as contracts
from billing.models import Contract
from curves import wording
from portal.staff.frame.pages import ObjectPage
from portal.ui.fields import DayField
from portal.ui.terms.form import TermsForm


class RenewalForm(TermsForm):
    last_date = DayField(label=_("Last day"))


class Renew(ObjectPage[Contract]):
    slug = "renew"
    title = _("Renew")
    icon = "autorenew"
    permission = "billing.add_contract"
    template_name = "staff/contracts/renew.html"

    @classmethod
    def is_offered_for(cls, subject: Contract) -> bool:
        return contracts.renewal_of(subject) is None

    def get_form(self, form_class: Any = None) -> RenewalForm:
        options = self.get_form_kwargs() | {"initial": {"last_date": contracts.renewal_period(self.subject).last_day}}
        return RenewalForm(model=self.subject.plan.terms, in_force=contracts.renewal_terms(self.subject), **options)

    def carry_out(self, form: RenewalForm) -> str:
        self.renewal = contracts.renew(self.subject, form.cleaned_data["last_date"], form.values)
        return _("The contract is renewed for %(days)s.") % {"days": wording.days(self.renewal.period)}

    def get_success_url(self) -> str:
        return self.model_admin.url("change", self.renewal.pk)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(first_day=self.subject.period.end, **kwargs)


class EndingForm(forms.Form):
    last_date = DayField(label=_("Last day of supply"))


class EndEarly(ObjectPage[Contract]):
    slug = "end"
    title = _("End early")
    intro = _("The agreed last day stays on record. You see what will be corrected before anything changes.")
    icon = "event_busy"
    permission = "billing.change_contract"
    form_class = EndingForm
    template_name = "staff/contracts/end.html"

    def form_valid(self, form: EndingForm) -> HttpResponse:
        """Only a day whose effects have been shown is stored."""
        day = form.cleaned_data["last_date"]
        if self.request.POST.get("seen") == str(day) or contracts.objection_to_ending(self.subject, day):
            return super().form_valid(form)
        effects = contracts.effects_of_ending(self.subject, day)
        return self.render_to_response(self.get_context_data(form=form, seen=day, effects=effects))

    def carry_out(self, form: EndingForm) -> str:
        contracts.end_early(self.subject, form.cleaned_data["last_date"])
        return _("The contract ends on %(day)s.") % {"day": wording.day(form.cleaned_data["last_date"])}
