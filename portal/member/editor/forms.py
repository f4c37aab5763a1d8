from functools import cached_property

import numpy as np
from django import forms
from django.utils.formats import get_format
from django.utils.translation import gettext_lazy as _

from curves.models import Curve
from curves.planning.submit import name_hours
from curves.rules.clock import WEEK_HOURS, Ints
from curves.rules.in_force import Reach
from portal.ui.pasted_curve.typed import OTHER_MARK, Fault, read_wh

FAULTS = {
    Fault.EMPTY: _("Every hour needs a value, 0 if nothing is drawn. Fill in %(hours)s."),
    Fault.NOT_A_NUMBER: _("Type energy as a number of kWh, such as 1234%(mark)s5. Correct %(hours)s."),
    Fault.AMBIGUOUS: _(
        "A number like 1%(other)s500 or 1%(mark)s500 can be read in two ways. "
        "Write 1500 for thousands or 1%(mark)s5 for decimals in %(hours)s."
    ),
    Fault.TOO_FINE: _("Energy is kept to the Wh, so three decimals at most. Correct %(hours)s."),
}


class VersionField(forms.IntegerField):
    def __init__(self) -> None:
        super().__init__(required=False, min_value=0, max_value=2**31 - 1)


class CurveForm(forms.Form):
    """The choices that go with a curve, and its 168 cells, `h0` to `h167`, which are reported together."""

    reach = forms.ChoiceField(
        label=_("How long does this curve apply?"),
        choices=[choice for choice in Curve.REACHES if choice[0] != Reach.TYPICAL],
        widget=forms.RadioSelect,
        error_messages=dict.fromkeys(
            ["required", "invalid_choice"], _("Choose whether the curve is for this week only or until changed again.")
        ),
    )

    based_on = VersionField()
    # The newer version that the review showed, and that the person chose to confirm over.
    overrules = VersionField()

    @property
    def base(self) -> int | None:
        """The version that the work began from, even when the rest of the form is at fault."""
        return None if "based_on" in self.errors else self.cleaned_data["based_on"]

    @property
    def decimal_mark(self) -> str:
        return str(get_format("DECIMAL_SEPARATOR"))

    @cached_property
    def texts(self) -> list[str]:
        """As typed, but with the marks swapped if the person has switched language since."""
        switched = self.data.get("decimal_mark") == OTHER_MARK[self.decimal_mark]
        marks = str.maketrans(OTHER_MARK if switched else {})
        return [self.data.get(f"h{slot}", "").translate(marks) for slot in range(WEEK_HOURS)]

    @cached_property
    def cells(self) -> list[int | Fault]:
        return [read_wh(text, self.decimal_mark) for text in self.texts]

    @property
    def values_wh(self) -> Ints:
        """An unreadable cell counts as 0, so that the others can still be checked."""
        return np.array([0 if isinstance(cell, Fault) else cell for cell in self.cells], np.int64)

    @property
    def one_week(self) -> bool:
        return bool(self.cleaned_data["reach"] == Reach.ONE_WEEK)

    @property
    def causes(self) -> list[str]:
        return [str(message) for messages in self.errors.values() for message in messages]

    def clean(self) -> None:
        marks = {"mark": self.decimal_mark, "other": OTHER_MARK[self.decimal_mark]}
        for fault, message in FAULTS.items():
            if len(slots := np.flatnonzero([cell is fault for cell in self.cells])):
                self.add_error(None, message % {"hours": name_hours(slots), **marks})
