"""Storing the market's prices, and reading them back by quarter-hour."""

import json
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from itertools import compress, count

from django.db.models import TextField
from django.db.models.functions import Cast

from billing.models import Contract, PriceDay
from curves.files.contents import Price
from curves.models import Import, SupplyPoint
from curves.models.imports import IN_EFFECT
from curves.models.points import mark_all_changed
from curves.rules.clock import Period, first_quarter, quarter_start


def read_prices(period: Period) -> dict[int, Decimal]:
    return decode_prices(stored_prices(period))


def stored_prices(period: Period) -> list[tuple[date, str]]:
    """Each day's prices as JSON text, with corrections after what they correct."""
    rows = PriceDay.objects.filter(IN_EFFECT, date__gte=period.start, date__lt=period.end).order_by("pk")
    return list(rows.values_list("date", Cast("prices", TextField())))


def decode_prices(rows: Iterable[tuple[date, str]]) -> dict[int, Decimal]:
    found: dict[int, Decimal] = {}
    for day, stored in rows:
        texts = json.loads(stored)
        quarters = compress(count(first_quarter(day)), texts)
        found.update(zip(quarters, map(Decimal, filter(None, texts)), strict=True))
    return found


def by_quarter(prices: Iterable[Price]) -> dict[int, Decimal]:
    return {price.quarter + part: price.eur_mwh for price in prices for part in range(price.quarters)}


def period_of(prices: dict[int, Decimal]) -> Period:
    return Period.around(min(prices), max(prices))


def new_prices(prices: dict[int, Decimal]) -> dict[int, Decimal]:
    """Those that are missing from the stored ones, or differ."""
    return dict(prices.items() - read_prices(period_of(prices)).items()) if prices else {}


def store_prices(prices: dict[int, Decimal], batch: Import | None = None) -> None:
    days: dict[date, list[str | None]] = {}
    for quarter, price in prices.items():
        day = quarter_start(quarter).date()
        if day not in days:
            days[day] = [None] * (4 * Period.day_of(day).hour_count)
        days[day][quarter - first_quarter(day)] = str(price)
    PriceDay.objects.bulk_create(PriceDay(date=day, prices=texts, batch=batch) for day, texts in days.items())
    if prices:
        mark_priced_by_market(period_of(prices).start)


def mark_priced_by_market(since: date) -> None:
    """Have those points settled again whose plan may read the PUN."""
    contracts = Contract.objects.filter(has_curves=False, last_date__gte=since, point__commodity="electricity")
    mark_all_changed(SupplyPoint.objects.filter(pk__in=contracts.values("point")))
