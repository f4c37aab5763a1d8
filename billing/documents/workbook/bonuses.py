"""The sheet of bonuses: a row for each, from its hours to its tier and amount."""

from collections.abc import Sequence
from fractions import Fraction

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from billing.documents.workbook.hours import DEVIATING, DEVIATION, ENERGY, PLAN, Hours
from billing.documents.workbook.sheet import COUNT, EUROS, EXACT, KWH, Cell, Column, Formula, Sheet, to_the_cent
from billing.rules.bonuses import Bonus, Result, Status
from billing.rules.money import to_euros
from billing.wording import STATUSES, charge_name
from curves import wording
from curves.rules.clock import Period
from curves.rules.units import to_kwh, to_mwh

Earned = dict[tuple[str, Period], tuple[Formula, Formula]]
"""The quantity and price of a bonus's line, by code and period."""
_FIRST_TIER_COLUMN = 13


def bonus_columns(results: Sequence[Result]) -> list[Column]:
    columns = [
        Column(_("Supply point"), width=18),
        Column(_("Bonus"), width=36),
        Column(_("Period"), width=34),
        Column(_("Status"), width=12),
        Column(_("Consumption (kWh)"), KWH, 16),
        Column(_("Plan (kWh)"), KWH, 16),
        Column(_("Distance from the plan (kWh)"), KWH),
        Column(_("Deviating hours"), COUNT),
        Column(f"{_('Irregularity')} (%)", "0.0000"),
        Column(_("Carried over (kWh)"), KWH),
        Column(_("Base, MWh"), EXACT),
        Column(f"{_('Rate')} (€/MWh)", EXACT),
        Column(f"{_('Amount')} (€)", EUROS),
    ]
    for place in range(max((len(bonus.steps) for result in results for bonus in result.bonuses), default=0)):
        tier = {"number": place + 1}
        columns.append(Column(_("Tier %(number)s: up to") % tier, EUROS, 11))
        columns.append(Column(_("Tier %(number)s: €/MWh") % tier, EXACT, 11))
    return columns


def write_bonuses(sheet: Sheet, hours: Hours) -> Earned:
    earned: Earned = {}
    for result in hours.evidence.results:
        for bonus, measure_column in zip(result.bonuses, "HI", strict=True):
            row, counted = sheet.next_row, result.status == Status.COUNTED
            sheet.append(
                hours.evidence.point_code,
                charge_name(bonus.code),
                wording.days(result.period),
                str(STATUSES[result.status]),
                *(_measures(hours, result, row) if result.scored else ()),
                *(_earnings(result, bonus, f"{measure_column}{row}", row) if counted else ()),
            )
            if counted:
                earned[bonus.code, result.period] = (
                    Formula(sheet.reference(f"K{row}"), to_mwh(bonus.base_wh)),
                    Formula(f"-{sheet.reference(f'L{row}')}", -bonus.rate_eur_mwh),
                )
    return earned


def _measures(hours: Hours, result: Result, row: int) -> list[Cell]:
    tally = result.tally
    sums_wh = {ENERGY: tally.actual_wh, PLAN: tally.planned_wh, DEVIATION: tally.deviation_wh}
    return [
        *(Formula(f"ROUND({hours.sum(column, result.scored)},3)", to_kwh(wh)) for column, wh in sums_wh.items()),
        Formula(hours.sum(DEVIATING, result.scored), tally.deviating_hours),
        # A spreadsheet holds text to be above every number, so energy drawn with none planned reaches no tier.
        Formula(
            f'IF(F{row}>0,ROUND(100*G{row}/F{row},12),IF(G{row}>0,"-",0))',
            "-" if tally.irregularity is None else tally.irregularity * 100,
        ),
    ]


def _earnings(result: Result, bonus: Bonus, measure: str, row: int) -> list[Cell]:
    rate = "0"
    for place in reversed(range(len(bonus.steps))):
        limit, paid = (f"{xl_col_to_name(_FIRST_TIER_COLUMN + 2 * place + side)}{row}" for side in (0, 1))
        rate = f"IF({measure}<={limit},{paid},{rate})"
    return [
        to_kwh(result.carried_wh),
        Formula(f"(E{row}+J{row})/1000", to_mwh(bonus.base_wh)),
        Formula(rate, bonus.rate_eur_mwh),
        Formula(to_the_cent(f"K{row}*L{row}"), to_euros(bonus.earned_cents)),
        *(figure for step in bonus.steps for figure in (step.up_to, Fraction(step.rate_eur_mwh))),
    ]
