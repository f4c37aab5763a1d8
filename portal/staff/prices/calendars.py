"""Band calendars and the holiday list. Everything is stored through `billing.market.calendars`."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget, UnfoldAdminTextInputWidget, UnfoldBooleanWidget

from billing.contracts.editing import save_contract
from billing.market.calendars import DEFAULT_NAME, calendar_of, save_calendar, set_holidays
from billing.models import Calendar, Contract, Document
from curves import wording
from curves.band_wording import DAY_KINDS, band_hours
from curves.refusals import Refusal
from curves.rules.bands import ARERA, Holidays
from curves.rules.clock import DAY, local_date
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.http import Request
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.staff.prices.asking import ALSO_LATER
from portal.ui.fields import DayField, SearchField

_LEAP_YEAR = 2024


def _items(text: str) -> list[str]:
    return re.findall(r"[^\s,;]+", text)


def _written(days: Iterable[tuple[int, int]]) -> str:
    return ", ".join(f"{day}/{month}" for month, day in sorted(days))


def _only_in(holidays: Holidays, other: Holidays) -> str:
    easter = str(_("Easter Monday")) if holidays.easter_monday and not other.easter_monday else ""
    return ", ".join(filter(None, [_written(holidays.days - other.days), easter]))


class HolidaysForm(forms.Form):
    since = DayField(
        label=_("From"),
        help_text=_("Earlier days and later lists stay as they are. A month already issued gets a correction."),
    )
    days = forms.CharField(
        label=_("Holidays"),
        help_text=_("The whole list, as day/month: 1/1, 6/1, 25/4."),
        max_length=600,
        widget=UnfoldAdminTextInputWidget,
    )
    easter_monday = forms.BooleanField(label=_("Easter Monday too"), required=False, widget=UnfoldBooleanWidget)

    def clean_days(self) -> frozenset[tuple[int, int]]:
        days = set()
        for item in _items(self.cleaned_data["days"]):
            try:
                day, month = map(int, item.split("/"))
                date(_LEAP_YEAR, month, day)
            except (ValueError, OverflowError):
                cause = _("“%(text)s” is not a day of the year. Write day/month, as 25/4.")
                raise ValidationError(cause % {"text": item[:20]}) from None
            days.add((month, day))
        return frozenset(days)


class EditHolidays(UseCasePage):
    slug = "holidays"
    title = _("Change the holidays")
    intro = _("A holiday is off-peak all day, in the default calendar (ARERA 181/06) and in every other.")
    icon = "event"
    permission = "billing.change_calendar"
    form_class = HolidaysForm
    template_name = "staff/holidays.html"
    preview = Preview.ALWAYS
    undo = _("To undo this, give the earlier list from the same day.")

    def subjects(self) -> Sequence[Subject]:
        return [Calendar]

    def get_initial(self) -> dict[str, Any]:
        tomorrow = local_date(self.request.arrived_at) + DAY
        holidays = calendar_of(None).holidays_on(tomorrow)
        return {"since": tomorrow, "days": _written(holidays.days), "easter_monday": holidays.easter_monday}

    def carry_out(self, form: HolidaysForm) -> str:
        given = form.cleaned_data
        old, new = calendar_of(None).holidays_on(given["since"]), Holidays(given["days"], given["easter_monday"])
        if not set_holidays(given["since"], new):
            raise Refusal(str(_("These holidays already apply on that day. Nothing has changed.")))
        self.effect.told_in_notes.append("billing.calendar")
        # The form starts from tomorrow's list, which may not be that of the day chosen.
        for text, days in (
            (_("From %(day)s these become holidays: %(days)s."), _only_in(new, old)),
            (_("From %(day)s these are no longer holidays: %(days)s."), _only_in(old, new)),
        ):
            if days:
                self.effect.notes.append(text % {"day": wording.day(given["since"]), "days": days})
        self.effect.notes.append(str(ALSO_LATER))
        return _("The new holidays apply from %(day)s.") % {"day": wording.day(given["since"])}

    def get_success_url(self) -> str:
        return self.request.path

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        dated = [(None, ARERA.holidays_on(date.min)), *calendar_of(None).holiday_changes]
        lists = [(since, _written(holidays.days), holidays.easter_monday) for since, holidays in dated]
        return super().get_context_data(lists=lists, **kwargs)


class GridForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=60, widget=UnfoldAdminTextInputWidget)
    bands = forms.CharField(
        label=_("Bands"),
        help_text=_("In order, as F1, F2, F3, F4. The last is off-peak, and takes the whole of a holiday."),
        max_length=60,
        widget=UnfoldAdminTextInputWidget,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for row, kind in enumerate(DAY_KINDS):
            for hour in range(24):
                label = f"{kind} {hour:02}:00"
                widget = forms.TextInput({"aria-label": label})
                self.fields[f"band_{row}_{hour}"] = forms.CharField(label=label, max_length=6, widget=widget)

    def hours(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(f"{hour:02}–{hour + 1:02}", [self[f"band_{row}_{hour}"] for row in range(3)]) for hour in range(24)]

    def store(self, calendar: Calendar) -> str:
        given = self.cleaned_data
        grid = [[given[f"band_{row}_{hour}"].upper() for hour in range(24)] for row in range(3)]
        save_calendar(calendar, given["name"], _items(given["bands"].upper()), grid)
        return str(_("The calendar is stored."))


def _initial(bands: list[str], grid: Iterable[Iterable[int]]) -> dict[str, Any]:
    cells = {f"band_{row}_{hour}": bands[band] for row, day in enumerate(grid) for hour, band in enumerate(day)}
    return {"bands": ", ".join(bands), **cells}


def _described(calendar: Calendar) -> str:
    return f"{calendar.name} · {band_hours(calendar.bands, calendar.grid)}"


class NewCalendar(UseCasePage):
    slug = "new"
    title = _("New calendar")
    intro = _("It starts as a copy of the default one. A contract uses it once you assign it.")
    icon = "add"
    permission = "billing.add_calendar"
    form_class = GridForm
    template_name = "staff/band_grid.html"
    extra_context = {"day_kinds": DAY_KINDS}

    def get_initial(self) -> dict[str, Any]:
        return _initial(list(ARERA.names), ARERA.grid)

    def carry_out(self, form: GridForm) -> str:
        return form.store(Calendar())


class EditCalendar(ObjectPage[Calendar]):
    slug = "bands"
    title = _("Change the bands")
    intro = _("Its contracts are settled again from their first day. A month already issued gets a correction.")
    permission = "billing.change_calendar"
    form_class = GridForm
    template_name = "staff/band_grid.html"
    extra_context = {"day_kinds": DAY_KINDS}
    preview = Preview.ALWAYS
    undo = _("To undo this, change the bands back.")

    def get_initial(self) -> dict[str, Any]:
        return {"name": self.subject.name, **_initial(self.subject.bands, self.subject.grid)}

    def carry_out(self, form: GridForm) -> str:
        calendar = self.subject
        before = _described(calendar)
        outcome = form.store(calendar)
        self.effect.told_in_notes.append("billing.calendar")
        self.effect.notes += [
            _("The bands were: %(bands)s") % {"bands": before},
            _("They become: %(bands)s") % {"bands": _described(calendar)},
            str(ALSO_LATER),
        ]
        return outcome


class AssignmentForm(forms.Form):
    contract = SearchField(Document, "contract", label=_("Contract"))
    calendar = forms.ModelChoiceField(
        Calendar.objects.filter(is_default=False),
        label=_("Band calendar"),
        required=False,
        empty_label=DEFAULT_NAME,
        widget=UnfoldAdminSelectWidget,
    )


class AssignCalendar(UseCasePage):
    slug = "assign"
    title = _("Assign to a contract")
    intro = _("The contract is settled again from its first day. A month already issued gets a correction.")
    icon = "contract"
    permission = "billing.change_contract"
    form_class = AssignmentForm
    preview = Preview.ALWAYS
    undo = _("To undo this, assign the earlier calendar again.")

    def subjects(self) -> Sequence[Subject]:
        return [self.given["contract"]]

    def carry_out(self, form: AssignmentForm) -> str:
        contract = form.cleaned_data["contract"]
        contract.calendar = form.cleaned_data["calendar"]
        save_contract(contract)
        self.effect.notes.append(str(ALSO_LATER))
        return str(_("The contract is stored."))


@admin.register(Calendar)
class CalendarAdmin(RecordAdmin):
    purpose = _("Time bands other than ARERA's F1, F2 and F3, for the contracts that agree their own.")
    when_empty = _("Every contract uses ARERA's bands. Add a calendar only for a contract that has other ones.")
    pages = [EditHolidays, NewCalendar, AssignCalendar, EditCalendar]
    list_display = fields = ["name", "shown_bands"]
    search_fields = ["name"]
    related_lists = [(Contract, "calendar")]

    def get_queryset(self, request: Request) -> QuerySet[Calendar]:
        return Calendar.objects.filter(is_default=False)

    @admin.display(description=_("Bands"))
    def shown_bands(self, calendar: Calendar) -> str:
        return band_hours(calendar.bands, calendar.grid)
