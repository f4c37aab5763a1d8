"""What the reader asked to see. All of it is in the URL."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from curves.rules.clock import DAY, WEEK, Period
from portal.converters import DATES
from portal.member.consumption.spans import Span

# Whole weeks, so that a Monday is compared with a Monday.
YEAR_OF_WEEKS = 52 * WEEK


class Compare(TextChoices):
    NOTHING = "", _("No comparison")
    PREVIOUS = "previous", _("Previous period")
    LAST_YEAR = "last-year", _("A year before")
    CHOSEN = "chosen", _("Another period")


@dataclass(frozen=True)
class Selection:
    span: Span
    day: date
    compare: Compare = Compare.NOTHING
    other_day: date | None = None

    @property
    def period(self) -> Period:
        return self.span.around(self.day)

    @property
    def other_period(self) -> Period | None:
        match self.compare:
            case Compare.NOTHING:
                return None
            case Compare.LAST_YEAR:
                return Period(self.period.start - YEAR_OF_WEEKS, self.period.end - YEAR_OF_WEEKS)
            case Compare.CHOSEN if self.other_day:
                return self.span.around(self.other_day)
        return self.span.around(self.period.start - DAY)

    def query(self, **changes: Any) -> str:
        """The query string of this selection, with those changes. A value of None is left out."""
        wanted = replace(self, **changes)
        against = wanted.other_day if wanted.compare is Compare.CHOSEN else None
        values = {"span": wanted.span, "date": wanted.day, "compare": wanted.compare, "against": against}
        return "?" + urlencode({name: value for name, value in values.items() if value})


class DayField(forms.DateField):
    default_error_messages = {"invalid": _("Write the date as YYYY-MM-DD, in a year from 2000 to 2099.")}

    def validate(self, value: date | None) -> None:
        if value and value not in DATES:
            raise forms.ValidationError(self.error_messages["invalid"])


class SelectionForm(forms.Form):
    span = forms.ChoiceField(
        choices=Span.choices,
        required=False,
        error_messages={"invalid_choice": _("The span must be “day”, “week”, “month” or “year”.")},
    )
    date = DayField(required=False, input_formats=["%Y-%m-%d"])
    compare = forms.ChoiceField(
        choices=Compare.choices,
        required=False,
        error_messages={"invalid_choice": _("The comparison must be “previous”, “last-year” or “chosen”.")},
    )
    against = DayField(required=False, input_formats=["%Y-%m-%d"])


def selection_of(form: SelectionForm, default_day: date) -> Selection:
    given = form.cleaned_data
    return Selection(
        Span(given["span"] or Span.WEEK), given["date"] or default_day, Compare(given["compare"]), given["against"]
    )
