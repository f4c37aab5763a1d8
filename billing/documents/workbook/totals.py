"""The sheet of meter totals, each shared by days among the months that it spans."""

from fractions import Fraction

from django.utils.translation import gettext as _

from billing.documents.metered import volume_coefficient
from billing.documents.workbook.evidence import Evidence
from billing.documents.workbook.sheet import COUNT, EXACT, KWH, Column, Formula, Sheet
from billing.models import Contract
from curves import wording
from curves.rules.clock import Period

Shares = list[tuple[Period, str, Formula]]
"""The days, band and cell of each row: kWh, or Smc of gas."""


def total_columns() -> list[Column]:
    return [
        Column(_("Supply point"), width=18),
        Column(_("Period"), width=34),
        Column(_("Band"), width=7),
        Column(_("The meter's total"), KWH, 16),
        Column(_("Days of the total"), COUNT),
        Column(_("Days in this period"), COUNT),
        Column(_("Volume coefficient"), EXACT),
        Column(_("Quantity"), KWH, 16),
        Column(_("Unit"), width=8),
    ]


def write_totals(sheet: Sheet, contract: Contract, evidence: Evidence) -> Shares:
    shares: Shares = []
    for month in evidence.series.period.months():
        coefficient = volume_coefficient(contract, month)
        for period, band, quantity in evidence.totals:
            if days := period & month:
                row, share = sheet.next_row, Fraction(quantity) * days.day_count / period.day_count * coefficient
                sheet.append(
                    *(evidence.point_code, wording.days(days), band),
                    *(quantity, period.day_count, days.day_count, coefficient),
                    Formula(f"D{row}*F{row}/E{row}*G{row}", share),
                    contract.point.unit,
                )
                shares.append((days, band, Formula(sheet.reference(f"H{row}"), share)))
    return shares
