"""A period's data as CSV that the reader's spreadsheet opens as it is. What is unknown is an empty cell."""

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from curves.rules.clock import first_quarter, quarter_start
from portal.member.consumption.usage import Usage
from portal.ui.downloads import Columns, csv_text, kwh_cells


def hourly_csv(usage: Usage) -> str:
    hours = usage.comparison
    read = np.asarray(usage.series.present.reshape(-1, 4).any(axis=1))
    quality = np.select(
        [hours.complete & hours.estimated, hours.complete, read, usage.missing],
        [_("estimated"), _("measured"), _("incomplete"), _("missing")],
        "",
    )
    side = np.where(hours.deviation_wh > 0, _("above"), _("below"))
    return csv_text(
        {
            **_times(usage, quarters=4),
            _("Consumption (kWh)"): kwh_cells(hours.energy_wh, read),
            _("Quality"): quality.tolist(),
            _("Plan (kWh)"): kwh_cells(hours.plan_wh, usage.planned),
            _("Lower limit (kWh)"): kwh_cells(hours.lowest_wh, usage.planned),
            _("Upper limit (kWh)"): kwh_cells(hours.highest_wh, usage.planned),
            _("Deviation"): np.where(usage.deviating, side, "").tolist(),
        }
    )


def quarter_hourly_csv(usage: Usage) -> str:
    series = usage.series
    quality = np.select(
        [series.estimated, series.by_hour, series.present, np.repeat(usage.missing, 4)],
        [_("estimated"), _("share of an hourly reading"), _("measured"), _("missing")],
        "",
    )
    return csv_text(
        {
            **_times(usage, quarters=1),
            _("Consumption (kWh)"): kwh_cells(series.energy_wh, series.present),
            _("Quality"): quality.tolist(),
        }
    )


def _times(usage: Usage, quarters: int) -> Columns:
    """The start twice: with its UTC offset, which is never ambiguous, and as a spreadsheet reads a time."""
    period, calendar = usage.period, usage.calendar
    numbers = range(first_quarter(period.start), first_quarter(period.end), quarters)
    starts = [quarter_start(number).isoformat(timespec="minutes") for number in numbers]
    return {
        pgettext("of an interval", "Start"): starts,
        _("Local time"): [f"{start[8:10]}/{start[5:7]}/{start[:4]} {start[11:16]}" for start in starts],
        _("Band"): np.array(calendar.names)[np.repeat(calendar.bands(period), 4 // quarters)].tolist(),
    }
