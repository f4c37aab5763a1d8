"""Invoicing cycles, and when the schedule may close one."""

from datetime import date

from billing.rules.terms import Terms
from curves.rules.clock import Period, add_months
from curves.rules.terms import Dated

TELEMETRY_CLOSE_DAY = 10


def cycles(supplied: Period, terms: Dated[Terms]) -> list[Period]:
    """They run from the contract's first month, and the last one closes with the contract."""
    found, start = [], supplied.start
    while start < supplied.end:
        found.append(Period(start, add_months(start.replace(day=1), terms.on(start).invoice_months)) & supplied)
        start = found[-1].end
    return found


def last_month_closable_on_telemetry(today: date) -> date:
    """Without the distributor's readings, a month waits until the 10th of the next."""
    return add_months(today.replace(day=1), -1 if today.day >= TELEMETRY_CLOSE_DAY else -2)
