"""Batches from a meter gateway, which give the same series however late, often or out of order they come."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Literal, NamedTuple

import numpy as np
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from pydantic import AwareDatetime, BaseModel, Field

from curves import wording
from curves.models import SupplyPoint
from curves.readings.packing import Row, layers, pack, unpack_as_stored
from curves.readings.store import add_rows
from curves.refusals import Refusal
from curves.rules.clock import QUARTER_S, Ints, local_date, quarter_of
from curves.rules.coverage import MAX_REVISION, Coverage
from curves.rules.readings import MAX_QUARTER_WH, NO_VALUE, Readings, Source
from curves.rules.terms import CurveTerms
from curves.rules.units import to_kwh

MAX_READINGS = 10_000
MAX_AGE = timedelta(days=730)


class GatewayReading(BaseModel, frozen=True, extra="forbid"):
    point: str = Field(max_length=40, description="The supply point's code.", examples=["IT999E00000101"])
    start: AwareDatetime = Field(description="The start of the interval, with its UTC offset.")
    minutes: Literal[15, 60] = Field(default=15, description="The length of the interval.")
    kwh: Decimal = Field(description="Active energy drawn in the measured time.", examples=["312.450"])
    kvarh: Decimal | None = Field(default=None, description="Inductive reactive energy drawn.")
    fed_kvarh: Decimal | None = Field(default=None, description="Inductive reactive energy fed into the grid.")
    measured_seconds: int | None = Field(default=None, description="How much of the interval was measured, if not all.")
    revision: int = Field(default=0, description="Raise it to correct a value that was sent before.")

    @property
    def coverage(self) -> Coverage:
        interval_s = 60 * self.minutes
        return Coverage(interval_s if self.measured_seconds is None else self.measured_seconds, interval_s)

    @property
    def energies(self) -> dict[str, Decimal | None]:
        return {"kwh": self.kwh, "kvarh": self.kvarh, "fed_kvarh": self.fed_kvarh}


class GatewayBatch(BaseModel, frozen=True, extra="forbid"):
    readings: list[GatewayReading] = Field(description=f"Up to {MAX_READINGS:,}, of any points and in any order.")


class GatewayReceipt(BaseModel, frozen=True):
    stored: int = Field(description="Readings put on record, including any that a better one outranks.")
    repeated: int = Field(description="Readings that were on record already.")


class _News(NamedTuple):
    values: Readings
    rank: Ints
    reading_count: int
    contradictions: set[int]
    """The places in the batch of readings that differ from another of the same rank."""


@transaction.atomic
def receive_batch(batch: GatewayBatch, reachable: QuerySet[SupplyPoint], now: datetime) -> GatewayReceipt:
    """Store all of a batch or none. `Coverage.rank` says which of several values for one interval stands."""
    if len(batch.readings) > MAX_READINGS:
        raise Refusal(
            _("A batch holds at most %(most)s readings. Send these in several batches.")
            % {"most": wording.number(MAX_READINGS)}
        )
    named = reachable.filter(code__in={each.point for each in batch.readings if each.point.isalnum()})
    points = {point.code: point for point in named.prefetch_related("supplies__terms")}
    problems: dict[int, list[str]] = {}
    sound: dict[str, dict[int, GatewayReading]] = defaultdict(dict)
    for place, reading in enumerate(batch.readings):
        point = points.get(reading.point)
        if found := [*_point_problems(reading, point), *_time_problems(reading, now), *_value_problems(reading)]:
            problems[place] = found
        else:
            sound[reading.point][place] = reading

    stored = 0
    # Always in the same order, so that two batches cannot each hold a point that the other waits for.
    for code in sorted(sound):
        points[code].lock()
        news = _news(points[code], sound[code])
        for place in news.contradictions:
            problems[place] = [_("Another value was sent for this interval. To correct it, raise “revision”.")]
        rows = [
            row
            for layer in layers(news.values.quarter)
            for row in pack(news.values[layer], Source.TELEMETRY, now, news.rank[layer])
        ]
        add_rows(points[code], rows, now)
        stored += news.reading_count
    if problems:
        raise Refusal(*(f"readings[{place}]: {cause}" for place in sorted(problems) for cause in problems[place]))
    return GatewayReceipt(stored=stored, repeated=len(batch.readings) - stored)


def _point_problems(reading: GatewayReading, point: SupplyPoint | None) -> list[str]:
    if point is None:
        return [_("“%(code)s” is not a supply point of this token. Check the code.") % {"code": reading.point}]
    if point.meter != SupplyPoint.Meter.INTERVAL:
        return [_("%(code)s is not metered by quarter-hour or hour. Leave it out.") % {"code": point.code}]
    return []


def _time_problems(reading: GatewayReading, now: datetime) -> list[str]:
    start_s, interval_s = reading.start.timestamp(), reading.coverage.interval_s
    problems = []
    if start_s % interval_s:
        problems.append(_("“start” must fall on a multiple of %(minutes)s minutes.") % {"minutes": reading.minutes})
    if start_s + interval_s > now.timestamp():
        problems.append(
            _("The interval had not ended on %(moment)s. Send it later, or check the gateway's clock.")
            % {"moment": wording.moment(now, seconds=True)}
        )
    if start_s < (now - MAX_AGE).timestamp():
        problems.append(
            _("The interval is more than %(days)s days old. Check the gateway's clock, or import it as a file.")
            % {"days": MAX_AGE.days}
        )
    return problems


def _value_problems(reading: GatewayReading) -> list[str]:
    coverage = reading.coverage
    measured_s = coverage.measured_s if 0 < coverage.measured_s <= coverage.interval_s else coverage.interval_s
    most_kwh = to_kwh(MAX_QUARTER_WH * measured_s // QUARTER_S)
    ranges: list[tuple[str, Decimal | int | None, int, Decimal | int]] = [
        *((name, value, 0, most_kwh) for name, value in reading.energies.items()),
        ("measured_seconds", coverage.measured_s, 1, coverage.interval_s),
        ("revision", reading.revision, 0, MAX_REVISION),
    ]
    return [
        _("“%(field)s” must be between %(least)s and %(most)s.") % {"field": name, "least": least, "most": most}
        for name, value, least, most in ranges
        if value is not None and not least <= value <= most
    ]


def _news(point: SupplyPoint, sent: dict[int, GatewayReading]) -> _News:
    readings = list(sent.values())
    days = [local_date(reading.start) for reading in readings]
    values = _whole_values(point, readings, days)
    parts = [reading.minutes // 15 for reading in readings]
    rank = np.repeat([reading.coverage.rank(reading.revision) for reading in readings], parts)
    places = np.repeat(list(sent), parts)

    rows = point.reading_days.filter(source=Source.TELEMETRY, date__in=set(days)).values_list(*Row._fields)
    known = dict(_claims(*unpack_as_stored([Row(*row) for row in rows])))
    is_new, contradictions = np.zeros(len(values), bool), set()
    for index, (key, energies) in enumerate(_claims(values, rank)):
        is_new[index] = key not in known
        if known.setdefault(key, energies) != energies:
            contradictions.add(int(places[index]))
    return _News(values[is_new], rank[is_new], len(set(places[is_new])), contradictions)


def _claims(values: Readings, rank: Ints) -> list[tuple[tuple[int, int], tuple[int, int, int]]]:
    keys = zip(values.quarter.tolist(), rank.tolist(), strict=True)
    energies = values.energy_wh.tolist(), values.reactive_varh.tolist(), values.fed_reactive_varh.tolist()
    return list(zip(keys, zip(*energies, strict=True), strict=True))


def _whole_values(point: SupplyPoint, readings: Sequence[GatewayReading], days: Sequence[date]) -> Readings:
    percent = {day: _reliable_percent(point, day) for day in set(days)}
    energy_wh, reactive_varh, fed_reactive_varh = np.transpose(
        [
            [NO_VALUE if value is None else reading.coverage.whole_wh(value) for value in reading.energies.values()]
            for reading in readings
        ]
    )
    return Readings.of(
        [quarter_of(reading.start) for reading in readings],
        energy_wh,
        quality=[reading.coverage.quality(percent[day]) for reading, day in zip(readings, days, strict=True)],
        by_hour=[reading.minutes == 60 for reading in readings],
        reactive_varh=reactive_varh,
        fed_reactive_varh=fed_reactive_varh,
    )


def _reliable_percent(point: SupplyPoint, day: date) -> Decimal:
    for supply in point.supplies.all():
        if supply.has_curves and day in supply.period and (terms := supply.curve_terms).changes:
            return terms.on(day).reliable_percent
    return Decimal(CurveTerms.model_fields["reliable_percent"].default)
