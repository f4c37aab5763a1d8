"""Released functions that the project no longer needs, each in terms of what replaced it."""

from typing import Any


def unit_of_point(point: Any) -> str:
    return str(point.unit)


def unit_of_contract(contract: Any) -> str:
    return str(contract.point.unit)
