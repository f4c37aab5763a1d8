"""Watching each point's readings. A point is read again only when it has changed, or when time alone could matter."""

from datetime import UTC, datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from curves.models import Alert, QualityCheck, ReadingDay, SupplyPoint, User
from curves.planning.deadlines import is_heading_for_late_deadline, next_deadline
from curves.quality.coverage import metered_points
from curves.readings.series import read_record, read_series
from curves.rules.alerts import Pulse, disagreements, pulse_of
from curves.rules.clock import DAY, WEEK, Period, local_date, midnight
from curves.rules.deadlines import tested_week
from curves.rules.readings import Source

# The distributor's readings of a month come during the next.
LOOK_BACK = 10 * WEEK
SECOND = timedelta(seconds=1)

Causes = dict[tuple[str, datetime], dict[str, int]]
"""By kind and start, the figures of each alert that should stand."""


def open_alerts() -> QuerySet[Alert]:
    return Alert.objects.filter(cleared_at=None, dismissed_at=None, point__meter=SupplyPoint.Meter.INTERVAL)


def dismiss_alerts(alerts: QuerySet[Alert], *, by: User, now: datetime) -> int:
    """They are not raised again while their cause lasts."""
    return open_alerts().filter(pk__in=alerts).update(dismissed_at=now, dismissed_by=by)


def points_to_check(now: datetime) -> QuerySet[SupplyPoint]:
    # Today's readings raise no revision, so a silent meter's return is looked for.
    reports = ReadingDay.objects.filter(
        point=OuterRef("pk"),
        date__gte=local_date(now),
        source=Source.TELEMETRY,
        batch=None,
        available_at__gte=OuterRef("quality_check__silent_since_at") + SECOND,
    )
    return metered_points().filter(
        Q(quality_check=None)
        | Q(quality_check__revision__lt=F("revision"))
        | Q(quality_check__due_at__lte=now)
        | Q(Exists(reports), quality_check__silent_since_at__isnull=False)
    )


@transaction.atomic
def check_point(point: SupplyPoint, now: datetime) -> None:
    """Raise the alerts that have a cause, clear those that no longer do, and note how the next deadline stands."""
    point.lock()
    point.refresh_from_db(fields=["revision"])
    today = local_date(now)
    recent_at = midnight(today - LOOK_BACK)
    lasting = point.alerts.filter(cleared_at=None)
    standing = list(lasting.filter(Q(dismissed_at=None) | Q(since_at__gte=recent_at) | Q(kind=Alert.Kind.SILENCE)))
    # An old alert's days are read too, with the week that showed how its meter used to report.
    period = Period.through(local_date(min([recent_at, *(each.since_at - WEEK for each in standing)])), today)
    record = read_record(point, period)

    known = {(each.kind, each.since_at) for each in standing}
    causes: Causes = {}
    for found in disagreements(record, period):
        key = Alert.Kind.DISAGREEMENT, midnight(found.day)
        if key[1] >= recent_at or key in known:
            causes[key] = {"telemetry_wh": found.telemetry_wh, "distributor_wh": found.distributor_wh}
    is_supplied = point.supplies.filter(start_date__lte=today, last_date__gte=today).exists()
    pulse = pulse_of(record) if is_supplied else None
    if silent_since_at := _silent_since(pulse, now):
        causes[Alert.Kind.SILENCE, silent_since_at] = {}
    _reconcile(point, standing, causes, now)

    outlook, changes_at = _deadline_outlook(point, now)
    moments = [midnight(today + DAY), changes_at, pulse.silent_at if pulse else None]
    due_at = min(moment for moment in moments if moment and moment > now)
    QualityCheck(point=point, revision=point.revision, due_at=due_at, silent_since_at=silent_since_at, **outlook).save()


def _silent_since(pulse: Pulse | None, now: datetime) -> datetime | None:
    # In UTC, since Python holds a moment of October's repeated hour unequal to itself in any other zone.
    return pulse.heard_at.astimezone(UTC) if pulse and pulse.silent_at and pulse.silent_at <= now else None


def _reconcile(point: SupplyPoint, standing: list[Alert], causes: Causes, now: datetime) -> None:
    new = dict(causes)
    for alert in standing:
        figures = new.pop((alert.kind, alert.since_at), {"cleared_at": now})
        if any(getattr(alert, name) != value for name, value in figures.items()):
            point.alerts.filter(pk=alert.pk).update(**figures)
    Alert.objects.bulk_create(
        Alert(point=point, kind=kind, since_at=since_at, raised_at=now, **figures)
        for (kind, since_at), figures in new.items()
    )


def _deadline_outlook(point: SupplyPoint, now: datetime) -> tuple[dict[str, Any], datetime | None]:
    """The check's fields about the next deadline, and the moment at which its test changes them."""
    if (deadline := next_deadline(point, now)) is None:
        return {}, None
    verdict = deadline.verdict
    changes_at = (verdict.closes_at if verdict.closes_at + SECOND > now else deadline.closes_at) + SECOND
    if verdict.final or not (verdict.moved or is_heading_for_late_deadline(point, deadline)):
        return {}, changes_at
    lacking_hours = max(0, verdict.required_hours - read_series(point, tested_week(deadline.week)).reliable_hours(now))
    return {"late_deadline_at": verdict.late_at, "has_moved": verdict.moved, "lacking_hours": lacking_hours}, changes_at
