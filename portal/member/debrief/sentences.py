"""A recurring cause in words."""

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from curves.rules.causes import Cause, Habit
from curves.rules.units import to_kwh
from curves.wording import number

EVERY = (
    gettext_lazy("on Mondays"),
    gettext_lazy("on Tuesdays"),
    gettext_lazy("on Wednesdays"),
    gettext_lazy("on Thursdays"),
    gettext_lazy("on Fridays"),
    gettext_lazy("on Saturdays"),
    gettext_lazy("on Sundays"),
)
SENTENCES = {
    Habit.STARTS_LATER: gettext_lazy("%(days)s work starts %(time)s later than planned"),
    Habit.STARTS_EARLIER: gettext_lazy("%(days)s work starts %(time)s earlier than planned"),
    Habit.ENDS_LATER: gettext_lazy("%(days)s work ends %(time)s later than planned"),
    Habit.ENDS_EARLIER: gettext_lazy("%(days)s work ends %(time)s earlier than planned"),
    Habit.ABOVE: gettext_lazy("%(days)s you draw about %(power)s kW more than planned %(hours)s"),
    Habit.BELOW: gettext_lazy("%(days)s you draw about %(power)s kW less than planned %(hours)s"),
}


def sentence(cause: Cause) -> str:
    figures = {
        "days": _days(cause.days),
        "time": ngettext("an hour", "%(count)s hours", cause.moved_hours) % {"count": cause.moved_hours},
        "power": number(to_kwh(cause.mean_offset_wh), 0),
        "hours": hours_of(cause),
    }
    return str(capfirst(str(SENTENCES[cause.habit]) % figures))


def hours_of(cause: Cause) -> str:
    if len(cause.hours) == 24:
        return _("all day")
    return _("between %(start)s and %(end)s") % {
        "start": f"{cause.hours.start:02}:00",
        "end": f"{cause.hours.stop:02}:00",
    }


def _days(days: tuple[int, ...]) -> str:
    named = {tuple(range(7)): _("every day"), tuple(range(5)): _("from Monday to Friday"), (5, 6): _("at weekends")}
    if days in named:
        return named[days]
    *first, last = (str(EVERY[day]) for day in days)
    return _("%(first)s and %(last)s") % {"first": ", ".join(first), "last": last} if first else last
