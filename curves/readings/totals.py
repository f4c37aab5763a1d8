"""Storing meter totals and reading them back."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date, datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from curves import wording
from curves.actions import Action, recorded_as
from curves.models import MeterTotal, SupplyPoint
from curves.refusals import Refusal
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Period
from curves.rules.totals import Total, Totals

LONGEST_DAYS = 366
BANDS = ("F1", "F2", "F3")


def read_totals(point: SupplyPoint, period: Period) -> Totals:
    rows = point.totals.filter(replaced_at=None, start_date__lt=period.end, last_date__gte=period.start)
    return Totals([Total(row.period, row.band, row.quantity) for row in rows])


def objection_to(point: SupplyPoint, total: Total) -> str | None:
    if not 0 < total.period.day_count <= LONGEST_DAYS:
        return _("A total runs from its first day to its last, for a year at most.")
    if total.quantity < 0:
        return _("A total cannot be negative. Give the corrected total of those days.")
    if total.band not in (ALL_HOURS, *BANDS):
        return _("There is no band “%(band)s”. Write F1, F2 or F3, or leave it empty.") % {"band": total.band}
    if point.meter == SupplyPoint.Meter.DAILY and total.period.day_count > 1:
        return _("This meter is read daily. Give a total for each day.")
    if point.meter == SupplyPoint.Meter.BANDS and total.band == ALL_HOURS:
        return _("This meter counts by band. Name the band.")
    if point.meter in (SupplyPoint.Meter.SINGLE, SupplyPoint.Meter.DAILY) and total.band != ALL_HOURS:
        return _("This meter has no bands. Leave the band empty.")
    return None


@transaction.atomic
def store_totals(point: SupplyPoint, totals: Sequence[Total], now: datetime, *, from_registers: bool = False) -> int:
    """Say how many were new. A total replaces those that it covers; one that it covers only in part is refused."""
    if causes := [cause for total in totals if (cause := objection_to(point, total))]:
        raise Refusal(*dict.fromkeys(causes))
    point.lock()
    stored = {Total(row.period, row.band, row.quantity): row.pk for row in point.totals.filter(replaced_at=None)}
    given = set(totals)
    news = sorted(given - stored.keys())
    bands_on = _bands_by_day(given)
    replaced = [pk for old, pk in stored.items() if old not in given and _is_replaced(old, bands_on)]
    point.totals.filter(pk__in=replaced).update(replaced_at=now)
    MeterTotal.objects.bulk_create(
        MeterTotal(
            point=point,
            start_date=days.start,
            last_date=days.last_day,
            band=band,
            quantity=quantity,
            available_at=now,
            from_registers=from_registers,
        )
        for days, band, quantity in news
    )
    if news:
        point.mark_changed()
    return len(news)


@transaction.atomic
def store_all_totals(totals: Mapping[SupplyPoint, Sequence[Total]], now: datetime) -> int:
    """Those of several points, or none. Each cause of a refusal names its point."""
    count, causes = 0, []
    for point in sorted(totals, key=lambda point: point.pk):
        try:
            count += store_totals(point, totals[point], now)
        except Refusal as refusal:
            causes += [f"{point.code}: {cause}" for cause in refusal.causes]
    if causes:
        raise Refusal(*causes)
    return count


@transaction.atomic
@recorded_as(Action.WITHDRAW_TOTAL)
def withdraw_total(total: MeterTotal, now: datetime) -> None:
    """What it had replaced does not come back."""
    total.point.lock()
    if not MeterTotal.objects.filter(pk=total.pk, replaced_at=None).update(replaced_at=now):
        raise Refusal(_("This total was already replaced or withdrawn."))
    total.point.mark_changed()


def retire_totals(point: SupplyPoint, totals: Collection[Total], now: datetime) -> None:
    """Those that came from registers stop counting, and the entered totals that they had replaced count again.

    The caller holds the point's lock.
    """
    if not totals:
        return
    in_force = point.totals.filter(replaced_at=None)
    gone = [row for row in in_force.filter(from_registers=True) if Total(row.period, row.band, row.quantity) in totals]
    in_force.filter(pk__in=[row.pk for row in gone]).update(replaced_at=now)
    for row in gone:
        for entered in _sharing_with(row).filter(from_registers=False, replaced_at=row.available_at).order_by("-pk"):
            if not _sharing_with(entered).filter(replaced_at=None).exists():
                point.totals.filter(pk=entered.pk).update(replaced_at=None)
    point.mark_changed()


def _sharing_with(row: MeterTotal) -> QuerySet[MeterTotal]:
    """The point's totals that count some of the same hours."""
    rows = MeterTotal.objects.filter(point=row.point_id, start_date__lte=row.last_date, last_date__gte=row.start_date)
    return rows if row.band == ALL_HOURS else rows.filter(band__in=[row.band, ALL_HOURS])


def _bands_by_day(totals: set[Total]) -> dict[date, set[str]]:
    bands_on: dict[date, set[str]] = {}
    for total in sorted(totals):
        for day in total.period.days():
            bands = bands_on.setdefault(day, set())
            if bands and (total.band in bands or ALL_HOURS in {total.band, *bands}):
                raise Refusal(_("Two totals overlap on %(day)s. Remove one.") % {"day": wording.day(day)})
            bands.add(total.band)
    return bands_on


def _is_replaced(old: Total, bands_on: dict[date, set[str]]) -> bool:
    given = [bands_on.get(day, set()) for day in old.period.days()]
    covered = [bool(bands) and (old.band in bands or ALL_HOURS in {old.band, *bands}) for bands in given]
    if any(covered) and not all(covered):
        cause = _("The total of %(days)s is covered only in part. Give new totals for all those days.")
        raise Refusal(cause % {"days": wording.days(old.period)})
    return all(covered)
