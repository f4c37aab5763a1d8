"""Form fields for the admin's own pages, in Unfold's dress."""

import re
from datetime import date
from typing import Any

import numpy as np
from django import forms
from django.contrib import admin
from django.contrib.admin.widgets import AutocompleteSelect
from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.formats import get_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold import widgets

from curves.refusals import Refusal
from curves.rules.clock import Ints
from portal.ui.pasted_curve.read import pasted_sheet, read_sheet

_MAYBE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_CAUSES_SHOWN = 8


class DayField(forms.DateField):
    """With the browser's own date picker."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs | {"widget": widgets.UnfoldAdminTextInputWidget({"type": "date"})})

    def prepare_value(self, value: Any) -> Any:
        return value.isoformat() if isinstance(value, date) else value

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not 1900 <= value.year < 2100:
            raise ValidationError(gettext("Check the year."))


class NumberField(forms.DecimalField):
    """In the page's language. A number input would follow the browser's, and can drop a comma without a word."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(localize=True, widget=widgets.UnfoldAdminTextInputWidget({"inputmode": "decimal"}), **kwargs)

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str) and _is_ambiguous(value.strip()):
            raise ValidationError(gettext("This could be read two ways. Leave out thousands marks."))
        return super().to_python(value)


class ReasonField(forms.CharField):
    def __init__(self) -> None:
        widget = widgets.UnfoldAdminTextareaWidget({"rows": 3})
        super().__init__(label=_("Reason"), help_text=_("The member sees this."), max_length=1000, widget=widget)


class FileField(forms.FileField):
    def __init__(self) -> None:
        super().__init__(label=_("File"), widget=widgets.UnfoldAdminFileFieldWidget, max_length=255)


class SearchField(forms.ModelChoiceField):  # type: ignore[type-arg]
    """One of too many to list, found by typing. The admin's search needs a foreign key that leads to them."""

    def __init__(self, model: type[Model], foreign_key: str, **kwargs: Any) -> None:
        key: Any = model._meta.get_field(foreign_key)
        super().__init__(key.related_model.objects.all(), widget=AutocompleteSelect(key, admin.site), **kwargs)


class PastedCurveField(forms.CharField):
    """A week as a spreadsheet copies it, read as the member's editor reads it. It cleans to 168 values in Wh."""

    def __init__(self) -> None:
        super().__init__(
            label=_("Hourly energy (kWh)"),
            help_text=_("Paste the week from Monday, as 7 rows of 24 values or 24 rows of 7, with no thousands marks."),
            widget=widgets.UnfoldAdminTextareaWidget({"rows": 8, "wrap": "off", "class": "staff-paste"}),
            strip=False,
        )

    def clean(self, value: Any) -> Ints:
        text = super().clean(value)
        if not re.search(r"[\t;]", text):
            text = "\n".join("\t".join(line.split()) for line in text.splitlines())
        try:
            week = read_sheet(pasted_sheet(text))
        except Refusal as refusal:
            raise ValidationError(list(refusal.causes[:_CAUSES_SHOWN])) from None
        # The editor shows what it assumed before that counts. This page stores at once.
        if week.assumptions:
            advice = gettext("Nothing is stored. Write each value with no thousands mark and at most two decimals.")
            raise ValidationError([*week.assumptions, advice])
        return np.array(list(week.values_wh.values()), np.int64)


def _is_ambiguous(number: str) -> bool:
    return bool(_MAYBE_THOUSANDS.fullmatch(number)) and get_format("DECIMAL_SEPARATOR") not in number
