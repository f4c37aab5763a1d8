"""Saving or deleting a row that settling reads makes the contracts due that it reaches, or used to reach.

Bulk writes and readings are not heard here: their use cases mark the points themselves, once for many rows.
"""

from collections.abc import Callable, Collection, Mapping
from datetime import date
from typing import Any

from django.db.models import Model, Q, signals

from billing.models import (
    Calendar,
    Contract,
    Declaration,
    IndexValue,
    LightingProfile,
    Maintenance,
    ManualLine,
    MeterCheck,
    Outage,
    PeakHours,
    PriceDay,
    Rate,
)
from curves.models import (
    Curve,
    CurveAdjustment,
    Import,
    MeterTotal,
    StatedMaximum,
    Supply,
    SupplyPoint,
    SupplyTerms,
    Waiver,
)
from curves.models.points import mark_all_changed
from curves.rules.clock import quarter_start

Reach = Callable[[Any, Any], Q]
"""The points that a change reaches, from the row before and after. One of them is None if it is new or deleted."""
NOWHERE = Q(pk__in=[])


def _through(lookup: str, field: str) -> Reach:
    return lambda *rows: Q(**{f"{lookup}__in": [getattr(row, field) for row in rows if row]})


def _supplied_since(field: str) -> Reach:
    return lambda *rows: Q(supplies__last_date__gte=min(getattr(row, field) for row in rows if row))


def _priced_by_market(since: date) -> Q:
    return Q(commodity=SupplyPoint.Commodity.ELECTRICITY, supplies__has_curves=False, supplies__last_date__gte=since)


def _differing_keys(field: str, *rows: Model | None) -> list[str]:
    before, after = (getattr(row, field, {}) for row in rows)
    return [key for key in before | after if before.get(key) != after.get(key)]


def _of_point(old: SupplyPoint | None, new: SupplyPoint | None) -> Q:
    if old and new and (old.member_id, old.commodity, old.meter) != (new.member_id, new.commodity, new.meter):
        return Q(pk=new.pk)
    return NOWHERE


def _of_calendar(*rows: Calendar | None) -> Q:
    if days := _differing_keys("holiday_lists", *rows):
        return Q(supplies__last_date__gte=min(days)) | _through("supplies__contract__calendar", "pk")(*rows)
    return _through("supplies__contract__calendar", "pk")(*rows)


def _of_lighting(*rows: LightingProfile | None) -> Q:
    old, new = rows
    quarters = new.hours | old.hours if old and new and old.name != new.name else _differing_keys("hours", *rows)
    return _priced_by_market(quarter_start(min(map(int, quarters))).date()) if quarters else NOWHERE


def _of_import(old: Import | None, new: Import | None) -> Q:
    if not (old and new) or old.state == new.state:
        return NOWHERE
    read = Q(pk__in=new.reading_days.values("point"))
    read |= Q(pk__in=StatedMaximum.objects.filter(batch=new).values("point"))
    earliest = PriceDay.objects.filter(batch=new).order_by("date").first()
    return read | _priced_by_market(earliest.date) if earliest else read


_its_point = _through("pk", "point_id")
REACHES: Mapping[type[Model], Reach] = {
    SupplyPoint: _of_point,
    Supply: _its_point,
    Contract: _its_point,
    SupplyTerms: _through("supplies", "supply_id"),
    Curve: _its_point,
    CurveAdjustment: _its_point,
    Waiver: _its_point,
    MeterTotal: _its_point,
    Import: _of_import,
    ManualLine: _through("supplies", "contract_id"),
    Declaration: _through("member", "member_id"),
    Maintenance: _its_point,
    MeterCheck: _its_point,
    Outage: _through("outages", "pk"),
    Rate: _supplied_since("start_date"),
    PeakHours: lambda *rows: Q(supplies__last_date__gte=date(min(row.year for row in rows if row), 1, 1)),
    IndexValue: _supplied_since("month"),
    PriceDay: lambda *rows: _priced_by_market(min(row.date for row in rows if row)),
    Calendar: _of_calendar,
    LightingProfile: _of_lighting,
}


def watch_inputs() -> None:
    for model in REACHES:
        signals.pre_save.connect(_before_save, model)
        signals.post_save.connect(_after_save, model)
        signals.pre_delete.connect(_before_delete, model)
    signals.m2m_changed.connect(_outage_points_changed, Outage.points.through)


def _stored(row: Model) -> Model | None:
    """The object may be stale, or hold expressions."""
    return type(row)._base_manager.filter(pk=row.pk).first() if row.pk else None


def _before_save(instance: Any, **_: Any) -> None:
    instance._input_before = _stored(instance)


def _after_save(sender: type[Model], instance: Model, **_: Any) -> None:
    old = vars(instance).pop("_input_before", None)
    _mark(REACHES[sender](old, _stored(instance) if old else instance))


def _before_delete(sender: type[Model], instance: Model, **_: Any) -> None:
    _mark(REACHES[sender](_stored(instance) or instance, None))


def _outage_points_changed(
    instance: Model, action: str, reverse: bool, pk_set: Collection[int] | None, **_: Any
) -> None:
    if action not in ("post_add", "post_remove", "pre_clear"):
        return
    if reverse:
        _mark(Q(pk=instance.pk))
    else:
        _mark(Q(outages=instance.pk) if pk_set is None else Q(pk__in=pk_set))


def _mark(points: Q) -> None:
    if points is not NOWHERE:
        mark_all_changed(SupplyPoint.objects.filter(points))
