"""The two ways a contract ends: renewed, or cut short."""

from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _

from billing.contracts import editing as contracts
from billing.models import Contract
from billing.rules.charges import Lacking
from billing.term_wording.plans import terms_of
from billing.wording import missing
from curves import wording
from curves.rules.clock import local_date
from portal.actions.guard import Preview
from portal.staff.contracts.dates import doubts_about
from portal.staff.frame.pages import ObjectPage
from portal.ui.fields import DayField, ReasonField
from portal.ui.terms.form import TermsForm


class RenewalForm(TermsForm):
    last_date = DayField(label=_("Last day"))


class Indexing(NamedTuple):
    """What the page says of the terms that follow an index."""

    sentences: list[str]
    is_doubt: bool = False


class Renew(ObjectPage[Contract]):
    slug = "renew"
    title = _("Renew")
    icon = "autorenew"
    permission = "billing.add_contract"
    template_name = "staff/contracts/renew.html"
    preview = Preview.ALWAYS
    undo = _("You can delete a contract until something is issued for it. After that, correct it or end it early.")

    @classmethod
    def is_offered_for(cls, subject: Contract) -> bool:
        return contracts.renewal_of(subject) is None

    def get_form(self, form_class: Any = None) -> RenewalForm:
        options = self.get_form_kwargs() | {"initial": {"last_date": contracts.renewal_period(self.subject).last_day}}
        return RenewalForm(model=self.subject.plan.terms, in_force=contracts.renewal_terms(self.subject), **options)

    def carry_out(self, form: RenewalForm) -> str:
        self.renewal = contracts.renew(self.subject, form.cleaned_data["last_date"], form.values)
        self.effect.doubts += doubts_about(self.renewal.period, local_date(self.request.arrived_at))
        if self.indexing.is_doubt:
            self.effect.doubts += self.indexing.sentences
        return _("The contract is renewed for %(days)s.") % {"days": wording.days(self.renewal.period)}

    def get_success_url(self) -> str:
        return self.model_admin.url("change", self.renewal.pk)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(first_day=self.subject.period.end, indexing=self.indexing.sentences, **kwargs)

    @cached_property
    def indexing(self) -> Indexing:
        try:
            indexed = contracts.indexed_at_renewal(self.subject)
        except Lacking as lacking:
            way_out = _("So the form proposes the agreed price, not indexed. Enter the index, or a price of your own.")
            return Indexing([f"{missing(lacking.missing)} {way_out}"], is_doubt=True)
        agreed, words = self.subject.plan_terms.on(self.subject.last_date), terms_of(self.subject.plan.terms)
        text = _("%(term)s: the agreed %(old)s, indexed to that day, is %(new)s. The form proposes it.")
        return Indexing(
            [
                text % {"term": words[name].heading, "old": wording.price(old), "new": wording.price(new)}
                for name, new in indexed.items()
                if new != (old := getattr(agreed, name))
            ]
        )


class EndingForm(forms.Form):
    last_date = DayField(label=_("Last day of supply"))


class EndEarly(ObjectPage[Contract]):
    slug = "end"
    title = _("End early")
    intro = _("The agreed last day stays on record. You see what will be corrected before anything changes.")
    icon = "event_busy"
    permission = "billing.change_contract"
    form_class = EndingForm
    preview = Preview.ALWAYS
    undo = _("You can undo an early end on the contract's page, unless another contract has taken its days.")

    def carry_out(self, form: EndingForm) -> str:
        day = form.cleaned_data["last_date"]
        self.effect.notes += contracts.effects_of_ending(self.subject, day)
        contracts.end_early(self.subject, day)
        return _("The contract ends on %(day)s.") % {"day": wording.day(day)}


class UndoingForm(forms.Form):
    reason = ReasonField()


class UndoEarlyEnd(ObjectPage[Contract]):
    slug = "undo_end"
    title = _("Undo the early end")
    intro = _("The contract runs to its agreed last day again.")
    icon = "undo"
    permission = "billing.change_contract"
    form_class = UndoingForm
    preview = Preview.ALWAYS
    undo = _("You can end it early again.")

    @classmethod
    def is_offered_for(cls, subject: Contract) -> bool:
        return subject.agreed_last_date is not None

    def carry_out(self, form: UndoingForm) -> str:
        contracts.undo_early_end(self.subject, form.cleaned_data["reason"])
        return _("The contract ends on %(day)s.") % {"day": wording.day(self.subject.last_date)}
