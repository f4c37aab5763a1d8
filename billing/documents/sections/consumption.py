"""A point's month against its plan, by the readings known when the statement is made."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from billing import wording as billing_wording
from billing.documents.sections.charts import daily_chart, hourly_chart
from billing.documents.sections.scores import irregularity
from billing.documents.typeset import Section
from billing.models import Contract
from billing.rules.charges import Missing
from curves import wording
from curves.planning.plan import NoCurve, compare_with_plan
from curves.rules.readings import Series
from curves.rules.units import to_mwh


def consumption_section(contract: Contract, series: Series, point_name: str) -> Section:
    heading = {
        "template": "consumption",
        "title": _("Consumption and plan"),
        "subtitle": wording.days(series.period),
        "point": point_name,
    }
    try:
        hours = compare_with_plan(contract, series)
    except NoCurve as lack:
        return heading | {
            "charts": None,
            "note": _("No curve is in force on %(day)s.") % {"day": wording.day(lack.day)},
        }
    tally, notes = hours.tally(), []
    if gaps := series.gaps():
        notes.append(billing_wording.missing(Missing.readings(gaps)))
    if estimated := int(hours.estimated.sum()):
        text = ngettext("%(count)s hour is estimated.", "%(count)s hours are estimated.", estimated)
        notes.append(text % {"count": wording.number(estimated)})
    return heading | {
        "note": " ".join(notes),
        "facts": [
            (_("Consumption"), f"{wording.number(to_mwh(tally.actual_wh), 3)} MWh"),
            (_("Planned"), f"{wording.number(to_mwh(tally.planned_wh), 3)} MWh"),
            (_("Deviating hours"), f"{wording.number(tally.deviating_hours)} / {wording.number(tally.hours)}"),
            (_("Irregularity"), irregularity(tally)),
        ],
        "charts": {
            "daily": daily_chart(hours) | {"title": _("Day by day, kWh")},
            "hourly": hourly_chart(hours) | {"title": _("Hour by hour, kWh")},
            "legend": {
                "consumption": _("Consumption"),
                "plan": _("Planned"),
                "tolerance": _("Tolerance band"),
                "deviation": _("Deviating hours"),
                "gap": _("Missing readings") if gaps else "",
            },
        },
    }
