"""The black-outs of book.toml. One is known again by its start and any of its points."""

from datetime import datetime
from typing import Any

from billing.contracts.outages import save_outage
from billing.models import Outage
from billing.rules.outages import Cause
from portal.book.records import BadKeys, store
from portal.book.stock import Stock

TIME_KEYS = {"start": "start_at", "end": "end_at"}


def store_blackout(values: dict[str, Any], stock: Stock, now: datetime) -> bool:
    codes = values.pop("points", [])
    faults = {
        key: "Write a time with its offset and no quotes, as 2026-01-31T08:45:00+01:00."
        for key in TIME_KEYS
        if not (isinstance(moment := values.get(key), datetime) and moment.tzinfo and 1900 <= moment.year < 2100)
    }
    if not isinstance(codes, list) or not codes:
        faults["points"] = 'List the points\' codes, as ["IT001E00000001"].'
    if values.get("cause") not in list(Cause):
        faults["cause"] = f"Write one of {', '.join(Cause)}."
    if faults:
        raise BadKeys(faults)
    points = {stock.point(code) for code in codes}
    known = Outage.objects.filter(start_at=values["start"], points__in=points).first()
    outage = known or Outage()
    if store(outage, values, TIME_KEYS, lambda row: save_outage(row, points)):
        return True
    if set(outage.points.all()) == points:
        return False
    save_outage(outage, points)
    return True
