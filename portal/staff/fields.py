"""Form fields for the admin's own pages, in Unfold's dress."""

import re
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np
from django import forms
from django.core.exceptions import ValidationError
from django.utils.dates import WEEKDAYS
from django.utils.formats import get_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold import widgets

from curves.rules.clock import Ints
from curves.rules.units import to_wh

_NUMBER = re.compile(r"-?[0-9]{1,9}(?:[.,][0-9]{1,3})?")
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


class PastedCurveField(forms.CharField):
    """Seven rows of 24 kWh, as a spreadsheet copies them. It cleans to 168 values in Wh."""

    def __init__(self) -> None:
        super().__init__(
            label=_("Hourly energy (kWh)"),
            help_text=_("Paste 7 rows, Monday to Sunday, of 24 values each, with no headings and no thousands marks."),
            widget=widgets.UnfoldAdminTextareaWidget({"rows": 8, "wrap": "off", "class": "staff-paste"}),
            strip=False,
        )

    def clean(self, value: Any) -> Ints:
        rows = [_cells(line) for line in super().clean(value).splitlines() if line.strip()]
        if len(rows) != len(WEEKDAYS):
            raise ValidationError(
                gettext("A curve has 7 rows, one a day. Rows found: %(count)s.") % {"count": len(rows)}
            )
        if causes := [cause for day, cells in enumerate(rows) for cause in _objections(day, cells)]:
            raise ValidationError(causes[:_CAUSES_SHOWN])
        return np.array([to_wh(Decimal(cell.replace(",", "."))) for cells in rows for cell in cells], np.int64)


def _is_ambiguous(number: str) -> bool:
    return bool(_MAYBE_THOUSANDS.fullmatch(number)) and get_format("DECIMAL_SEPARATOR") not in number


def _cells(line: str) -> list[str]:
    separator = next((mark for mark in "\t;" if mark in line), None)
    return [cell.strip() for cell in line.rstrip(" \t;").split(separator)]


def _objections(day: int, cells: list[str]) -> list[str]:
    if len(cells) != 24:
        cause = gettext("%(day)s needs 24 values, parted by tabs, semicolons or spaces. Values found: %(count)s.")
        return [cause % {"day": WEEKDAYS[day], "count": len(cells)}]
    causes = []
    for hour, cell in enumerate(cells):
        where = {"hour": f"{WEEKDAYS[day]} {hour:02}:00", "value": cell[:20]}
        if not _NUMBER.fullmatch(cell):
            causes.append(gettext("%(hour)s: “%(value)s” is not a number of kWh with at most 3 decimals.") % where)
        elif _is_ambiguous(cell):
            causes.append(gettext("%(hour)s: “%(value)s” could be read two ways. Leave out thousands marks.") % where)
    return causes
