"""A point's last twelve months, whichever contracts supplied them."""

from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from billing.documents.typeset import Section
from curves import wording
from curves.rules.bands import BandCalendar
from curves.rules.readings import Series
from curves.rules.units import to_mwh


def history_section(year: Series, calendar: BandCalendar) -> Section:
    months = [year[month] for month in year.period.months()]
    top_wh = max(int(month.hourly_wh.sum()) for month in months) or 1
    total = _("%(energy)s MWh in all.") % {"energy": wording.number(to_mwh(year.hourly_wh.sum()), 3)}
    partial = any(month.present.any() and not month.present.all() for month in months)
    return {
        "template": "history",
        "title": _("The last twelve months, MWh"),
        "names": [*calendar.names, _("Total")],
        "months": [_month(month, top_wh, calendar) for month in months],
        "note": " ".join([total, _("* Readings cover only part of the month.")] if partial else [total]),
    }


def _month(month: Series, top_wh: int, calendar: BandCalendar) -> dict[str, Any]:
    """A month with no readings has dashes, never zeros."""
    bands_wh = list(calendar.totals(month.period, month.hourly_wh).values())
    read = bool(month.present.any())
    return {
        "label": date_format(month.period.start, "M y") + ("*" if read and not month.present.all() else ""),
        "heights": [energy_wh / top_wh for energy_wh in bands_wh],
        "figures": [wording.number(to_mwh(wh), 1) if read else "–" for wh in (*bands_wh, sum(bands_wh))],
    }
