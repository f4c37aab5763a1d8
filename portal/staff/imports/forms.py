from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.widgets import AutocompleteSelect
from django.utils.translation import gettext_lazy as _
from unfold.widgets import (
    UnfoldAdminRadioSelectWidget,
    UnfoldAdminSelectWidget,
    UnfoldAdminTextInputWidget,
    UnfoldBooleanWidget,
)

from curves.files.contents import Question
from curves.models import Import
from curves.models.imports import FILE_SOURCES
from portal.ui.fields import FileField

# Each field of `Answers`, for changing an answer that was given or remembered.
OPTIONS: dict[str, tuple[Any, dict[Any, Any]]] = {
    "stamps": (_("A time marks its interval's"), {"start": _("start"), "end": _("end")}),
    "unit": (_("Unit"), {unit.lower(): unit for unit in ("kWh", "Wh", "MWh", "kW", "W", "MW")}),
    "values": (_("The values are"), {"interval": _("each interval's own"), "register": _("a running total")}),
    "dates": (_("Dates"), {"dmy": _("day first"), "mdy": _("month first")}),
    "decimal": (_("Decimal mark"), {",": _("comma"), ".": _("point")}),
    "minutes": (_("Minutes in an interval"), {minutes: minutes for minutes in (1, 5, 15, 60)}),
    "repeat": (_("October's repeated hour is"), {"in-order": _("in its place"), "last": _("in the last columns")}),
    "column": (_("Column of the values"), {}),
    "timezone": (_("Time zone, if not Europe/Rome"), {}),
}


class ChoicesForm(forms.ModelForm[Import]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["source"].widget.choices = [("", _("As the file shows")), *FILE_SOURCES]

    class Meta:
        model = Import
        fields = ["point", "source", "as_history"]
        widgets = {
            "point": AutocompleteSelect(Import._meta.get_field("point"), admin.site),
            "source": UnfoldAdminSelectWidget,
            "as_history": UnfoldBooleanWidget,
        }


class UploadForm(ChoicesForm):
    file = FileField()
    field_order = ["file"]


class ReviewForm(ChoicesForm):
    """The open questions, and for a plain table every other option too."""

    is_right = forms.BooleanField(
        label=_("I have checked these figures, and they are right"), required=False, widget=UnfoldBooleanWidget
    )

    def __init__(self, *args: Any, questions: Sequence[Question], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.asked = {question.option: question for question in questions}
        for option in OPTIONS if questions or self.instance.heading else ():
            self.fields[option] = self._field(option)
            self.initial[option] = self.instance.answers.get(option)

    def questions(self) -> list[forms.BoundField]:
        return [self[option] for option in self.asked]

    def options(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in {*self.asked, "is_right"}]

    def answers(self) -> dict[str, Any]:
        return {option: answer for option, answer in self.cleaned_data.items() if option in OPTIONS and answer}

    def _field(self, option: str) -> forms.Field:
        label, choices = OPTIONS[option]
        coerce = int if option == "minutes" else str
        if (question := self.asked.get(option)) and question.choices:
            return forms.TypedChoiceField(
                label=question.text, choices=question.choices, coerce=coerce, widget=UnfoldAdminRadioSelectWidget
            )
        if not choices:
            return forms.CharField(label=label, required=False, widget=UnfoldAdminTextInputWidget)
        choices = {"": _("As the file shows"), **choices}
        return forms.TypedChoiceField(
            label=label, choices=choices, coerce=coerce, required=False, widget=UnfoldAdminSelectWidget
        )
