"""The one page that lengthens a contract or corrects its dates, and the questions that unlikely dates raise."""

from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.contracts.editing import correct_dates
from billing.models import Contract
from curves import wording
from curves.refusals import Refusal
from curves.rules.clock import DAY, Period, add_months, local_date
from portal.actions.guard import Preview
from portal.staff.frame.pages import ObjectPage
from portal.ui.fields import DayField, ReasonField

LIKELY_YEARS = 5


def doubts_about(period: Period, today: date) -> list[str]:
    """A slip in a year's digits makes a contract very long, or puts it far from today."""
    months = 12 * LIKELY_YEARS
    is_near = add_months(today, -months) <= period.end and period.start <= add_months(today, months)
    if is_near and period.end <= add_months(period.start, months):
        return []
    return [gettext("The contract would cover %(days)s. Check the years.") % {"days": wording.days(period)}]


class DatesForm(forms.Form):
    start_date = DayField(label=_("First day"))
    last_date = DayField(
        label=_("Agreed last day"), help_text=_("If the supply stops before the day that was agreed, use End early.")
    )
    billed_through = DayField(
        label=_("Billed elsewhere through"),
        help_text=_("The months up to this day are scored, but never issued here."),
        required=False,
    )
    reason = ReasonField()


class CorrectDates(ObjectPage[Contract]):
    slug = "dates"
    title = _("Lengthen or correct the dates")
    intro = _("The first day, and what was billed elsewhere, are fixed once a document has been issued.")
    icon = "date_range"
    permission = "billing.change_contract"
    form_class = DatesForm
    preview = Preview.ALWAYS
    undo = _("You can put the dates back on this same page, until a document that rests on them is issued.")

    def get_initial(self) -> dict[str, Any]:
        agreed = self.subject.agreed_period
        return {"start_date": agreed.start, "last_date": agreed.last_day, "billed_through": self.subject.billed_through}

    def carry_out(self, form: DatesForm) -> str:
        typed, contract = form.cleaned_data, self.subject
        if typed["last_date"] < typed["start_date"]:
            raise Refusal(gettext("The last day cannot be before the first."))
        agreed = Period.through(typed["start_date"], typed["last_date"])
        was_agreed, was_billed_through = contract.agreed_period, contract.billed_through
        correct_dates(contract, agreed, typed["billed_through"], typed["reason"])
        if agreed != was_agreed:
            self.effect.doubts += doubts_about(agreed, local_date(self.request.arrived_at))
        if agreed.end < was_agreed.end:
            self.effect.doubts.append(
                gettext("This says that the old last day was never agreed, and bonuses follow the new one.")
            )
        self._ask_about_billing(was_billed_through)
        return gettext("The contract is stored.")

    def _ask_about_billing(self, was_billed_through: date | None) -> None:
        contract = self.subject
        was, now = (
            min(max(day + DAY, contract.start_date), contract.period.end) if day else contract.start_date
            for day in (was_billed_through, contract.billed_through)
        )
        if now < was:
            text = gettext("These days were billed elsewhere, and would now be billed here too: %(days)s.")
            self.effect.doubts.append(text % {"days": wording.days(Period(now, was))})
        elif was < now:
            text = gettext("These days would never be billed here: %(days)s.")
            self.effect.doubts.append(text % {"days": wording.days(Period(was, now))})
