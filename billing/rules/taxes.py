"""VAT that follows a table, and stamp duty."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import TypeVar

from billing.rules.rates import VAT_CODES, DatedRate
from billing.rules.terms import Terms
from curves.rules.terms import Dated

T = TypeVar("T", bound=Terms)
STAMP_DUTY = "stamp_duty"
STAMP_DUTY_CENTS = 200
STAMP_DUTY_ABOVE_CENTS = 7747


def stamp_duty_cents(lines: Iterable[tuple[Decimal, int]]) -> int:
    """Of one document, whose lines are given as (VAT percent, cents)."""
    without_vat_cents = sum(cents for percent, cents in lines if not percent)
    return STAMP_DUTY_CENTS if without_vat_cents > STAMP_DUTY_ABOVE_CENTS else 0


def with_dated_vat(terms: Dated[T], rates: Iterable[DatedRate]) -> Dated[T]:
    """Where terms follow a VAT table, its rate replaces their own from the table's first day."""
    table = sorted((rate for rate in rates if rate.item.code in VAT_CODES), key=lambda rate: rate.start_date)

    def on(day: date) -> T:
        own = terms.on(day)
        started = [rate for rate in table if rate.item.code == own.vat_follows and rate.start_date <= day]
        return own.model_copy(update={"vat_percent": started[-1].value}) if started else own

    if not any(own.vat_follows for _, own in terms.changes):
        return terms
    first_day = terms.changes[0][0]
    days = {day for day, _ in terms.changes} | {rate.start_date for rate in table if rate.start_date > first_day}
    return Dated(tuple((day, on(day)) for day in sorted(days)))
