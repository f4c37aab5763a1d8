"""The lines that staff have entered: maintenance fees, meter checks and manual lines."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from billing.models import Contract, Maintenance, ManualLine, MeterCheck
from billing.rules.charges import Due, Unit, monthly_fee
from billing.rules.facts import Facts
from billing.rules.money import to_euros
from curves.rules.clock import Period


def maintenance_fees(contract: Contract, facts: Facts[Any], months: list[Period]) -> Iterator[Due]:
    for maintenance in Maintenance.objects.filter(point=contract.point_id):
        paid = maintenance.paid_period
        for days in filter(None, (month & paid for month in months)):
            fee = monthly_fee("maintenance", days, maintenance.monthly_fee_eur)
            figures = {**fee.figures, "since": str(maintenance.start_date), "waived_months": maintenance.waived_months}
            yield replace(fee, part=str(maintenance.pk), figures=figures)


def meter_checks(contract: Contract, facts: Facts[Any], months: list[Period]) -> Iterator[Due]:
    for check in MeterCheck.objects.filter(point=contract.point_id, outcome=MeterCheck.Outcome.NO_FAULT):
        if (day := check.checked_date) and check.cost_eur and any(day in month for month in months):
            figures = {"requested": str(check.requested_date)}
            yield Due("meter_check", Period.day_of(day), 1, Unit.EACH, check.cost_eur, str(check.pk), figures)


def manual_lines(contract: Contract, facts: Facts[Any], months: list[Period]) -> Iterator[Due]:
    supplied = contract.period.months()
    for line in ManualLine.objects.filter(contract=contract, reversed_at=None):
        # If the contract has since been cut short, its last month takes the line.
        month = next((month for month in supplied if month.last_day >= line.month), supplied[-1])
        if month in months:
            figures = {"label": line.reason}
            yield Due("manual", month, 1, Unit.EACH, to_euros(line.amount_cents), str(line.pk), figures)
