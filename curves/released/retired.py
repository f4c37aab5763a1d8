"""Released functions that the project no longer needs, each in terms of what replaced it."""

from datetime import date
from typing import Any

from curves.rules.clock import Period, twelve_months_to


def unit_of_point(point: Any) -> str:
    return str(point.unit)


def unit_of_contract(contract: Any) -> str:
    return str(contract.point.unit)


def twelve_months_to_day(day: date) -> Period:
    return twelve_months_to(Period.month_of(day))
