from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext_lazy as _

from curves.models import Member
from curves.planning.shutdowns import Shutdown
from curves.rules.clock import Period

CHECK_THE_YEAR = _("Check the year: it must be between 2000 and 2098.")


def _day_field(label: Any) -> forms.DateField:
    years = [MinValueValidator(date(2000, 1, 1), CHECK_THE_YEAR), MaxValueValidator(date(2098, 12, 31), CHECK_THE_YEAR)]
    return forms.DateField(label=label, validators=years, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))


class ClosureForm(forms.Form):
    start_date = _day_field(_("First day closed"))
    last_date = _day_field(_("Last day closed"))
    point = forms.MultipleChoiceField(
        label=_("Where"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"invalid_choice": _("This point is not one of your company's.")},
    )
    note = forms.CharField(label=_("Note (optional)"), max_length=120, required=False)

    def __init__(self, member: Member, data: Any = None) -> None:
        self.member, self.points = member, list(member.points.all())
        super().__init__(data, initial={"point": [point.code for point in self.points]}, label_suffix="")
        choices = [(point.code, point.name or point.code) for point in self.points]
        self.fields["point"].choices = choices  # type: ignore[attr-defined]

    def clean_point(self) -> list[str]:
        if len(self.points) > 1 and not self.cleaned_data["point"]:
            raise forms.ValidationError(_("Choose at least one point."))
        return list(self.cleaned_data["point"])

    @property
    def shutdown(self) -> Shutdown:
        data = self.cleaned_data
        chosen = [point for point in self.points if point.code in data["point"]]
        days = Period.through(data["start_date"], data["last_date"])
        return Shutdown(self.member, days, () if chosen == self.points else chosen, data["note"])
