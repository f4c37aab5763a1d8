"""Facts for a plan, made by hand and without a database."""

from datetime import date
from decimal import Decimal

from billing.plans import PLANS
from billing.rules.charges import Due
from billing.rules.facts import Facts
from billing.rules.indices import Indices
from curves.rules.bands import ARERA
from curves.rules.clock import Period
from curves.rules.readings import Readings, Record, Source, resolve
from curves.rules.terms import Dated
from curves.rules.totals import Total, Totals

YEAR = Period(date(2025, 1, 1), date(2026, 1, 1))
JANUARY, FEBRUARY, MARCH, APRIL = YEAR.months()[:4]


def steady(**values):
    """Indices that never change, from 2023 to 2026."""
    months = Period(date(2023, 1, 1), date(2027, 1, 1)).months()
    return {(name, month.start): Decimal(value) for name, value in values.items() for month in months}


def total(period, quantity, band="F0"):
    return Total(period, band, Decimal(quantity))


def priced(code, month, *, totals=(), indices=(), supplied=YEAR, readings=None, prices=None, **terms):
    """A month's lines by code, followed by the band if there is one."""
    plan = PLANS[code]
    facts = Facts(
        supplied=supplied,
        terms=Dated(((supplied.start, plan.terms(**terms)),)),
        calendar=ARERA,
        series=resolve(Record.unstored(readings or Readings.of([], 0), Source.DISTRIBUTOR), supplied),
        indices=Indices(dict(indices)),
        has_interval_meter=readings is not None,
        totals=Totals(totals),
        read_prices=lambda period: prices or {},
    )
    return {f"{line.code} {line.part}".strip(): line for line in plan.price_month(facts, month)}


def cents(lines):
    return {name: line.amount_cents for name, line in lines.items() if isinstance(line, Due)}


def oil(level=1):
    """Quotes at which It equals `level`: at 7.4 dollars to the euro, a barrel's dollars are a tonne's euro."""
    base = {"gasoil": Decimal("558.337") * Decimal("7.4"), "btz": Decimal("321.787") * Decimal("7.4")}
    quotes = base | {"brent": Decimal("415.377")}
    return steady(eur_usd="7.4", **{fuel: quote * Decimal(level) for fuel, quote in quotes.items()})
