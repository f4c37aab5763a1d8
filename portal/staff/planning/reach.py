"""Which days a new version of a curve takes over, in words for its preview."""

from datetime import datetime
from itertools import groupby

from django.utils.translation import gettext as _

from curves import wording
from curves.models import Curve
from curves.planning.plan import curve_supplies
from curves.rules.clock import Period, local_date
from curves.rules.in_force import in_force_on_each


def notes_on_reach(curve: Curve, now: datetime) -> list[str]:
    """Once it is stored: a sentence for each run of days, with the version that it replaces there."""
    days = [day for supply in curve_supplies(curve.point) for day in supply.period.days() if day >= curve.start_date]
    others = list(curve.point.curves.exclude(pk=curve.pk))
    by_day = zip(days, in_force_on_each(others, days), in_force_on_each([*others, curve], days), strict=True)
    notes, is_backdated = [], False
    for (before, after), run in groupby(by_day, lambda each: each[1:]):
        if after == curve:
            reached = [day for day, *_versions in run]
            notes.append(_replacing(before, curve, Period.through(reached[0], reached[-1])))
            is_backdated |= reached[0] < local_date(now)
    if not notes:
        return [_("It applies on no day for now, because other versions take precedence.")]
    if is_backdated:
        notes.append(_("It reaches days that have passed, so their bonuses are worked out again."))
    return notes


def _replacing(before: Curve | None, curve: Curve, days: Period) -> str:
    figures = {"days": wording.days(days), "new": wording.kwh(curve.values_wh.sum(), 0)}
    if before is None:
        return _("%(days)s: %(new)s a week, where there was no curve.") % figures
    return _("%(days)s: %(new)s a week, in place of the %(old)s of version %(number)s. Hours changed: %(count)s.") % {
        **figures,
        "old": wording.kwh(before.values_wh.sum(), 0),
        "number": before.number,
        "count": int((before.values_wh != curve.values_wh).sum()),
    }
