"""A month's consumption by band, with what was measured and what was estimated apart."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from billing import wording as billing_wording
from billing.documents.typeset import Section
from billing.models import Line
from billing.rules.charges import Missing
from curves import wording
from curves.rules.bands import BandCalendar
from curves.rules.readings import Series
from curves.rules.units import to_kwh, to_mwh


def bands_section(month: Series, lines: Sequence[Line], calendar: BandCalendar) -> Section:
    """`lines` are the contract's in this statement, in order of issue."""
    estimated_wh = (month.energy_wh * month.estimated).reshape(-1, 4).sum(axis=1)
    all_wh, estimated = calendar.totals(month.period, month.hourly_wh), calendar.totals(month.period, estimated_wh)
    total_wh = sum(all_wh.values())

    def row(name: str, energy_wh: int, estimated_wh: int) -> list[str]:
        share = wording.percent(Decimal(100 * energy_wh) / total_wh, 1) if total_wh else "–"
        parts_wh = (energy_wh - estimated_wh, estimated_wh, energy_wh)
        return [name, *(wording.number(to_kwh(wh), 3) for wh in parts_wh), share]

    return {
        "template": "bands",
        "title": _("Consumption by band, %(month)s") % {"month": wording.month(month.period.start)},
        "head": [_("Band"), _("Measured, kWh"), _("Estimated, kWh"), _("Total, kWh"), _("Share")],
        "rows": [row(name, all_wh[name], estimated[name]) for name in calendar.names],
        "total": row(_("Total"), total_wh, sum(estimated.values())),
        "note": _note(month, lines),
    }


def _note(month: Series, lines: Sequence[Line]) -> str:
    if gaps := month.gaps():
        return billing_wording.missing(Missing.readings(gaps))
    own = (line for line in lines if line.code in ("energy", "energy_excess") and line.period == month.period)
    billed_mwh = sum({line.key: line.quantity for line in own}.values(), Decimal(0))
    if not billed_mwh or round(billed_mwh, 6) == to_mwh(month.hourly_wh.sum()):
        return ""
    text = _("Readings have been corrected since these documents billed %(energy)s MWh. The table has the new ones.")
    return text % {"energy": wording.number(billed_mwh)}
