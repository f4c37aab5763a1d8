"""Many points' curves summed hour by hour, against what they consumed. Only one batch is in memory at a time."""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, islice
from operator import attrgetter

import numpy as np

from curves.models import Supply, SupplyPoint
from curves.planning.batch import Batch
from curves.planning.plan import NoCurve
from curves.rules.clock import Ints, Mask, Period

POINTS_A_BATCH = 250


@dataclass
class Programme:
    """One element an hour, over the points that are supplied with curves."""

    period: Period
    plan_wh: Ints
    energy_wh: Ints
    """Of the points that have all the hour's readings."""
    compared_plan_wh: Ints
    """The plan of those same points, so that a missing reading never looks like a saving."""
    planned_points: Ints
    read_points: Ints
    points_without_curve: int = 0
    """They are left out for the days of the supply that lacks one."""

    @classmethod
    def empty(cls, period: Period) -> "Programme":
        plan_wh, energy_wh, compared_wh, planned, read = np.zeros((5, period.hour_count), np.int64)
        return cls(period, plan_wh, energy_wh, compared_wh, planned, read)

    def add(self, other: "Programme") -> None:
        self.plan_wh += other.plan_wh
        self.energy_wh += other.energy_wh
        self.compared_plan_wh += other.compared_plan_wh
        self.planned_points += other.planned_points
        self.read_points += other.read_points
        self.points_without_curve += other.points_without_curve

    @property
    def complete(self) -> Mask:
        return np.asarray((self.read_points > 0) & (self.read_points == self.planned_points))

    @property
    def imbalance_wh(self) -> Ints:
        """Signed: positive above the programme."""
        return self.energy_wh - self.compared_plan_wh


@dataclass(frozen=True)
class Contribution:
    point: SupplyPoint
    caused_wh: int
    """Its deviations in the direction of each hour's imbalance, less those against it.

    Over all points these add up to the sum of each hour's absolute imbalance.
    """
    above_wh: int
    below_wh: int


def summed(points: Iterable[SupplyPoint], period: Period) -> Programme:
    total = Programme.empty(period)
    for _, own in _each_point(points, period):
        total.add(own)
    return total


def largest_contributions(points: Iterable[SupplyPoint], total: Programme, count: int) -> list[Contribution]:
    """Of those that made the imbalance worse. It takes a second pass, as only the sum tells each hour's direction."""
    direction = np.sign(total.imbalance_wh)
    if not direction.any():
        return []

    def contribution(point: SupplyPoint, deviation_wh: Ints) -> Contribution:
        above_wh, below_wh = int(deviation_wh.clip(min=0).sum()), -int(deviation_wh.clip(max=0).sum())
        return Contribution(point, int(deviation_wh @ direction), above_wh, below_wh)

    found = (contribution(point, own.imbalance_wh) for point, own in _each_point(points, total.period))
    return heapq.nlargest(count, (each for each in found if each.caused_wh > 0), key=attrgetter("caused_wh"))


def _each_point(points: Iterable[SupplyPoint], period: Period) -> Iterator[tuple[SupplyPoint, Programme]]:
    supplies = (
        Supply.objects.filter(point__in=points, has_curves=True, start_date__lt=period.end, last_date__gte=period.start)
        .select_related("point__member")
        .prefetch_related("terms")
        .order_by("point__code")
    )
    by_point = ((point, list(own)) for point, own in groupby(supplies.iterator(POINTS_A_BATCH), attrgetter("point")))
    while some := dict(islice(by_point, POINTS_A_BATCH)):
        batch = Batch([point.pk for point in some], period)
        for point, own in some.items():
            yield point, _of_point(own, batch)


def _of_point(supplies: Iterable[Supply], batch: Batch) -> Programme:
    own = Programme.empty(batch.period)
    for supply in supplies:
        try:
            compared = batch.compare_with_plan(supply)
        except NoCurve:
            own.points_without_curve = 1
            continue
        hours = batch.period.hours_of(compared.period)
        own.plan_wh[hours] = compared.plan_wh
        own.energy_wh[hours] = compared.energy_wh * compared.complete
        own.compared_plan_wh[hours] = compared.plan_wh * compared.complete
        own.planned_points[hours] = 1
        own.read_points[hours] = compared.complete
    return own
