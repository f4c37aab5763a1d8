"""Reading and editing band calendars. With nothing stored, every contract has ARERA's."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from django.db import transaction
from django.db.models import Q, Subquery
from django.utils.translation import gettext as _

from billing.models import Calendar, Contract
from curves.actions import Action, recorded_as
from curves.models import SupplyPoint
from curves.refusals import Refusal
from curves.rules.bands import ALL_HOURS, ARERA, BandCalendar, Holidays, week_of_days
from curves.rules.clock import Period

DEFAULT_NAME = "ARERA 181/06"
MOST_BANDS = 6
_BAND_NAME = re.compile(r"[A-Z][A-Z0-9]{0,5}")


def calendar_of(contract: Contract | None) -> BandCalendar:
    """In one query. Without a contract, the default calendar."""
    own_id = contract.calendar_id if contract else None
    return _combined(list(Calendar.objects.filter(Q(is_default=True) | Q(pk=own_id))))


def calendar_over(point: SupplyPoint, period: Period) -> BandCalendar:
    """That of the point's last contract in the period, also in one query."""
    contracts = Contract.objects.filter(point=point, start_date__lt=period.end, last_date__gte=period.start)
    own = Subquery(contracts.order_by("-start_date").values("calendar")[:1])
    return _combined(Calendar.objects.filter(Q(is_default=True) | Q(pk=own)))


def _combined(calendars: Iterable[Calendar]) -> BandCalendar:
    calendar = ARERA
    for stored in calendars:
        if stored.is_default:
            changes = tuple(
                (date.fromisoformat(since), Holidays(frozenset(map(tuple, each["days"])), each["easter_monday"]))
                for since, each in sorted(stored.holiday_lists.items())
            )
            calendar = replace(calendar, holiday_changes=changes)
        else:
            calendar = replace(calendar, names=tuple(stored.bands), week=week_of_days(*stored.grid))
    return calendar


@transaction.atomic
@recorded_as(Action.SET_HOLIDAYS)
def set_holidays(since: date, holidays: Holidays) -> bool:
    """Give the whole list from a day on, and say whether that changed anything. Earlier days keep theirs."""
    stored = Calendar.objects.select_for_update().get_or_create(is_default=True, defaults={"name": DEFAULT_NAME})[0]
    if calendar_of(None).holidays_on(since) == holidays:
        return False
    stored.holiday_lists[since.isoformat()] = {"days": sorted(holidays.days), "easter_monday": holidays.easter_monday}
    stored.save()
    return True


@transaction.atomic
def save_calendar(calendar: Calendar, name: str, bands: Sequence[str], grid: Sequence[Sequence[str]]) -> None:
    """`grid` names the band of each hour of a working day, of Saturday and of Sunday."""
    if causes := _objections(bands, grid):
        raise Refusal(*causes)
    if name == DEFAULT_NAME or Calendar.objects.filter(name=name).exclude(pk=calendar.pk).exists():
        raise Refusal(_("Another calendar has this name. Choose a different one."))
    calendar.name, calendar.bands = name, list(bands)
    calendar.grid = [[bands.index(band) for band in day] for day in grid]
    calendar.save()


def _objections(bands: Sequence[str], grid: Sequence[Sequence[str]]) -> list[str]:
    if not 2 <= len(set(bands)) == len(bands) <= MOST_BANDS:
        return [_("Give from 2 to %(most)s bands, each once.") % {"most": MOST_BANDS}]
    if ALL_HOURS in bands or not all(map(_BAND_NAME.fullmatch, bands)):
        return [_("A band's name is a letter and up to five more letters or digits. F0 is kept for all hours.")]
    used = {band for day in grid for band in day}
    unknown = _("The grid has “%(band)s”, which is not one of the bands. Add it to them, or correct the grid.")
    unused = _("No hour is in band %(band)s. Give it some, or leave it out.")
    return [
        *(unknown % {"band": band} for band in sorted(used.difference(bands))),
        *(unused % {"band": band} for band in bands[:-1] if band not in used),
    ]
