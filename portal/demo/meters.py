"""The demo's meters and distributor. Each report sends what has fallen due since the last, however long ago."""

from dataclasses import replace
from datetime import datetime

import numpy as np
from django.db import transaction
from django.db.models import Max

from curves.models import SupplyPoint
from curves.readings.store import store_readings
from curves.rules.clock import DAY, Period, first_quarter, local_date, quarter_of, quarter_start
from curves.rules.readings import Quality, Source
from portal.demo import folder, loads
from portal.demo.factories import FACTORIES, Factory
from portal.demo.loads import Plant
from portal.demo.story import Story


def report(now: datetime) -> None:
    if notes := folder.read_notes():
        report_story(Story(notes.first_run_date), now)


def report_story(story: Story, now: datetime) -> None:
    points = SupplyPoint.objects.in_bulk(
        [plant.code for factory in FACTORIES for plant in factory.plants], field_name="code"
    )
    for factory in FACTORIES:
        for plant in factory.plants:
            if point := points.get(plant.code):
                with transaction.atomic():
                    _send_telemetry(point, plant, factory, story, now)
                    _publish_months(point, plant, factory, story, now)


def _send_telemetry(point: SupplyPoint, plant: Plant, factory: Factory, story: Story, now: datetime) -> None:
    sent = point.reading_days.filter(source=Source.TELEMETRY)
    since = sent.aggregate(last=Max("first_quarter", default=first_quarter(story.telemetry_start_date)))["last"]
    supplied = story.supplied(factory)
    if not (days := Period.through(quarter_start(since).date(), local_date(now)) & supplied):
        return
    drawn = loads.readings(plant, days)
    due = (drawn.quarter >= since) & (drawn.quarter < quarter_of(now))
    for outage in story.outages(factory):
        due &= ~outage.covers(drawn.quarter)
        if outage.fetched_at and quarter_start(since) <= outage.fetched_at <= now:
            late = loads.readings(plant, Period.through(outage.start_at.date(), outage.end_at.date()))
            store_readings(point, late[outage.covers(late.quarter)], Source.TELEMETRY, outage.fetched_at)
    # As history: the meters went on reporting while the demo was stopped, so a pause excludes no week.
    store_readings(point, drawn[due], Source.TELEMETRY, now, as_history=True)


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
