"""The demo's meters and distributor. Each report sends what has fallen due since the last, however long ago."""

from dataclasses import replace
from datetime import UTC, date, datetime

import numpy as np
from django.db import transaction
from django.db.models import F, IntegerField, Max
from django.db.models.functions import Length

from curves.models import SupplyPoint
from curves.readings.store import store_readings
from curves.readings.telemetry import GatewayBatch, GatewayReading, receive_batch
from curves.rules.clock import DAY, QUARTER_S, Period, first_quarter, local_date, quarter_of, quarter_start
from curves.rules.readings import Quality, Readings, Source
from curves.rules.units import to_kwh
from portal.demo import folder, loads, utilities
from portal.demo.factories import FACTORIES, LOST_PHASE_PLANT, Factory
from portal.demo.loads import Plant
from portal.demo.story import Story

LIVE_QUARTERS = 4


def report(now: datetime) -> None:
    if notes := folder.read_notes():
        report_story(Story(notes.first_run_date), now)


def report_story(story: Story, now: datetime) -> None:
    points = SupplyPoint.objects.in_bulk(
        [plant.code for factory in FACTORIES for plant in factory.plants], field_name="code"
    )
    for factory in FACTORIES:
        for plant in factory.plants:
            if (point := points.get(plant.code)) and point.meter == SupplyPoint.Meter.INTERVAL:
                with transaction.atomic():
                    _send_telemetry(point, plant, factory, story, now)
                    _publish_months(point, plant, factory, story, now)
    utilities.report(story, now)


def lost_phase_date(story: Story) -> date:
    """The last working day before the first run's month, on which one meter misses a phase and reads a third low."""
    days = Period.month_of(story.telemetry_start_date).days()
    return max(day for day in days if day.weekday() < 5 and not LOST_PHASE_PLANT.is_closed(day))


def _send_telemetry(point: SupplyPoint, plant: Plant, factory: Factory, story: Story, now: datetime) -> None:
    sent = point.reading_days.filter(source=Source.TELEMETRY)
    beyond = Max(F("first_quarter") + Length("flags"), output_field=IntegerField())
    since = sent.aggregate(beyond=beyond)["beyond"] or first_quarter(story.telemetry_start_date)
    supplied = story.supplied(factory)
    if not (days := Period.through(quarter_start(since).date(), local_date(now)) & supplied):
        return
    drawn = _metered(plant, days, story)
    due = (drawn.quarter >= since) & (drawn.quarter < quarter_of(now))
    for outage in story.outages(factory):
        due &= ~outage.covers(drawn.quarter)
        if outage.fetched_at and quarter_start(since) <= outage.fetched_at <= now:
            late = _metered(plant, Period.through(outage.start_at.date(), outage.end_at.date()), story)
            _post(point, late[outage.covers(late.quarter)], outage.fetched_at)
    live = drawn.quarter >= quarter_of(now) - LIVE_QUARTERS
    # As history: the meters went on reporting while the demo was stopped, so a pause excludes no week.
    store_readings(point, drawn[due & ~live], Source.TELEMETRY, now, as_history=True)
    _post(point, drawn[due & live], now)


def _metered(plant: Plant, days: Period, story: Story) -> Readings:
    drawn = loads.readings(plant, days)
    if plant == LOST_PHASE_PLANT:
        lost = days.quarters_of(Period.day_of(lost_phase_date(story)))
        for values in (drawn.energy_wh, drawn.reactive_varh):
            values[lost] = values[lost] * 2 // 3
    return drawn


def _post(point: SupplyPoint, drawn: Readings, now: datetime) -> None:
    """As a gateway does, short of the HTTP request."""
    readings = [
        GatewayReading(
            point=point.code,
            start=datetime.fromtimestamp(int(quarter) * QUARTER_S, UTC),
            kwh=to_kwh(energy_wh),
            kvarh=to_kwh(reactive_varh),
            fed_kvarh=to_kwh(fed_varh),
        )
        for quarter, energy_wh, reactive_varh, fed_varh in zip(
            drawn.quarter, drawn.energy_wh, drawn.reactive_varh, drawn.fed_reactive_varh, strict=True
        )
    ]
    if readings:
        receive_batch(GatewayBatch(readings=readings), SupplyPoint.objects.all(), now)


def _publish_months(point: SupplyPoint, plant: Plant, factory: Factory, story: Story, now: datetime) -> None:
    supplied = story.supplied(factory)
    published = point.reading_days.filter(source=Source.DISTRIBUTOR)
    last_date = published.aggregate(last=Max("date", default=supplied.start - DAY))["last"]
    for month in Period(last_date + DAY, supplied.end).months():
        if (published_at := story.published_at(factory, month)) > now:
            return
        drawn = loads.readings(plant, month)
        for outage in story.outages(factory):
            if outage.fetched_at is None and (lost := outage.covers(drawn.quarter)).any():
                drawn = replace(drawn, quality=np.where(lost, Quality.ESTIMATED, drawn.quality))
        store_readings(point, drawn, Source.DISTRIBUTOR, published_at, as_history=True)
