"""Stamp duty belongs to an invoice, not to a month: it is never due, and so never corrected."""

from decimal import Decimal

from billing.models import Line
from billing.rules.charges import Unit
from billing.rules.money import to_euros
from billing.rules.taxes import STAMP_DUTY, stamp_duty_cents
from curves.rules.clock import Period


def with_stamp_duty(lines: list[Line], cycle: Period) -> list[Line]:
    if not (cents := stamp_duty_cents((line.vat_percent, line.amount_cents) for line in lines)):
        return lines
    stamp = Line(
        month=cycle.last_month,
        code=STAMP_DUTY,
        start_date=cycle.start,
        last_date=cycle.last_day,
        quantity=Decimal(1),
        unit=Unit.EACH.value,
        price_eur=to_euros(cents),
        amount_cents=cents,
        vat_percent=Decimal(0),
    )
    return [*lines, stamp]
