"""Storing what a delivery states beside its curves: maxima, and the registers from which band totals follow.

A month's total is the rise between two registers, which usually come in two deliveries. So every register is kept, and
the totals are worked out again whenever one comes or goes.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal

from django.db.models import QuerySet

from curves import wording
from curves.files.contents import Register, StatedPower
from curves.files.meter_registers import totals_between
from curves.models import Import, RegisterReading, StatedMaximum, SupplyPoint
from curves.models.imports import IN_EFFECT
from curves.readings.totals import retire_totals, store_totals
from curves.refusals import Refusal
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Period
from curves.rules.totals import Total


@dataclass
class Statements:
    """Of one point."""

    registers: list[Register] = field(default_factory=list)
    maxima: list[StatedPower] = field(default_factory=list)


def unstored(point: SupplyPoint, stated: Statements, batch: Import | None) -> Statements:
    """What this import has not stored yet. Another's does not count, because that one may be withdrawn."""
    if not (stated.registers or stated.maxima):
        return stated
    own = {"point": point, "batch": batch}
    registers = [_as_register(row, "") for row in RegisterReading.objects.filter(**own)]
    known = [(each.day, each.kwh, each.estimated, each.revision) for each in registers]
    maxima = set(StatedMaximum.objects.filter(**own).values_list("month", "kw", "estimated", "revision"))
    return Statements(
        [each for each in stated.registers if (each.day, each.kwh, each.estimated, each.revision) not in known],
        [each for each in stated.maxima if (each.month, each.kw, each.estimated, each.revision) not in maxima],
    )


def store_stated(point: SupplyPoint, stated: Statements, batch: Import | None, now: datetime) -> int:
    """Say how many were new. Call it within `totals_kept_up`."""
    news = unstored(point, stated, batch)
    shared = {"point": point, "batch": batch, "available_at": now}
    RegisterReading.objects.bulk_create(
        RegisterReading(
            day=each.day,
            kwh={band: str(kwh) for band, kwh in each.kwh.items()},
            constant=each.constant,  # type: ignore[misc]  # The field is typed as never null.
            estimated=each.estimated,
            revision=each.revision,
            **shared,
        )
        for each in news.registers
    )
    StatedMaximum.objects.bulk_create(
        StatedMaximum(month=each.month, kw=each.kw, estimated=each.estimated, revision=each.revision, **shared)
        for each in news.maxima
    )
    if count := len(news.registers) + len(news.maxima):
        point.mark_changed()
    return count


def points_stated_by(batch: Import) -> QuerySet[SupplyPoint]:
    registers, maxima = (each.objects.filter(batch=batch).values("point") for each in (RegisterReading, StatedMaximum))
    return SupplyPoint.objects.filter(pk__in=registers) | SupplyPoint.objects.filter(pk__in=maxima)


@contextmanager
def totals_kept_up(points: Iterable[SupplyPoint], now: datetime) -> Iterator[list[str]]:
    """Within a transaction, make the totals follow what the block does to these points' registers.

    Only what changes is touched, so a total that staff have replaced stays replaced. Once the block has ended, the
    list says which totals could not be stored, and why.
    """
    before = {}
    for point in sorted(points, key=lambda point: point.pk):
        point.lock()
        before[point] = totals_from_registers(point)
    causes: list[str] = []
    yield causes
    for point, old in before.items():
        new = totals_from_registers(point)
        retire_totals(point, old - new, now)
        for period in sorted({total.period for total in new - old}):
            try:
                store_totals(point, [total for total in new - old if total.period == period], now, from_registers=True)
            except Refusal as refusal:
                causes += [f"{point.code}, {wording.days(period)}: {cause}" for cause in refusal.causes]


def totals_from_registers(point: SupplyPoint, more: Iterable[Register] = ()) -> set[Total]:
    if point.meter == SupplyPoint.Meter.INTERVAL:
        return set()
    rows = RegisterReading.objects.filter(IN_EFFECT, point=point).order_by("batch__received_at", "pk")
    given = [replace(each, point_code=point.code) for each in more]
    every = [*(_as_register(row, point.code) for row in rows), *given]
    totals = [total for part in totals_between(every) for total in part.totals]
    if point.meter == SupplyPoint.Meter.BANDS:
        return set(totals)
    summed: dict[Period, Decimal] = defaultdict(Decimal)
    for total in totals:
        summed[total.period] += total.quantity
    return {Total(period, ALL_HOURS, quantity) for period, quantity in summed.items()}


def _as_register(row: RegisterReading, code: str) -> Register:
    kwh = {band: Decimal(text) for band, text in row.kwh.items()}
    return Register(code, row.day, kwh, estimated=row.estimated, revision=row.revision, constant=row.constant)
