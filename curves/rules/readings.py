"""Readings as they arrive, and the one series that they amount to."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime
from enum import IntEnum
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from curves.rules.clock import Ints, Mask, Period, first_quarter, quarter_of, quarter_start

NO_VALUE = -1
NEVER = np.iinfo(np.int64).max
MAX_QUARTER_WH = 2**31 - 1


class Source(IntEnum):
    """For energy, the higher wins."""

    STAFF = 1
    TELEMETRY = 2
    DISTRIBUTOR = 3


class Quality(IntEnum):
    MEASURED = 1
    ESTIMATED = 2
    CANCELLED = 3
    """The source takes back what it said of this quarter-hour."""


@dataclass(frozen=True)
class Readings:
    """Parallel arrays, one element a quarter-hour. A reading of a whole hour is spread over its four."""

    quarter: Ints
    energy_wh: Ints
    quality: Ints
    by_hour: Mask
    reactive_varh: Ints
    """Inductive, drawn. `NO_VALUE` where the source gives none."""
    fed_reactive_varh: Ints
    """Inductive, fed into the grid."""

    @classmethod
    def of(
        cls,
        quarter: ArrayLike,
        energy_wh: ArrayLike,
        *,
        quality: ArrayLike = Quality.MEASURED,
        by_hour: ArrayLike = False,
        reactive_varh: ArrayLike = NO_VALUE,
        fed_reactive_varh: ArrayLike = NO_VALUE,
    ) -> "Readings":
        """From intervals, each named by its first quarter-hour. A single value stands for all intervals."""
        starts = np.asarray(quarter, np.int64)
        parts = np.where(np.broadcast_to(by_hour, starts.shape), 4, 1)

        def each(values: ArrayLike) -> Ints:
            return np.repeat(np.broadcast_to(np.asarray(values, np.int64), starts.shape), parts)

        part_count, part = each(parts), places_within(parts)

        def shared(values: ArrayLike) -> Ints:
            whole = each(values)
            if len(whole) == len(starts):
                return whole
            return np.where(whole < 0, whole, whole // part_count + (part < whole % part_count))

        return Readings(
            each(starts) + part,
            shared(energy_wh),
            each(quality),
            part_count == 4,
            shared(reactive_varh),
            shared(fed_reactive_varh),
        )

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def __len__(self) -> int:
        return len(self.quarter)

    def __getitem__(self, which: Ints | Mask | slice) -> Self:
        return replace(self, **{field.name: getattr(self, field.name)[which] for field in fields(self)})

    def in_order(self) -> Self:
        """By time, keeping the last of several values for one quarter-hour."""
        if (np.diff(self.quarter) > 0).all():
            return self
        _, from_end = np.unique(self.quarter[::-1], return_index=True)
        return self[len(self) - 1 - from_end]

    @property
    def period(self) -> Period:
        first, last = int(self.quarter.min()), int(self.quarter.max())
        return Period.through(quarter_start(first).date(), quarter_start(last).date())


@dataclass(frozen=True)
class Record(Readings):
    """Every value ever stored, in the order of storing, with who gave it and when it became available."""

    source: Ints
    available_s: Ints
    """Unix time."""
    batch_id: Ints
    """The import that brought the value, or 0."""

    @classmethod
    def unstored(cls, readings: Readings, source: Source) -> "Record":
        """Readings as if they had always been on record, to see what they would amount to."""
        zeros = np.zeros(len(readings), np.int64)
        return cls(**vars(readings), source=zeros + source, available_s=zeros, batch_id=zeros)


@dataclass(frozen=True)
class Gap:
    start_at: datetime
    end_at: datetime


@dataclass(frozen=True)
class Series:
    """What a point consumed in each quarter-hour of a period. Where `present` is false the values mean nothing."""

    period: Period
    source: Ints
    """Of the energy; 0 where there is none."""
    energy_wh: Ints
    estimated: Mask
    by_hour: Mask
    tested_wh: Ints
    """What deviations are tested on: the best measured value, else the energy."""
    measured_since_s: Ints
    """When a measured value first became available, or `NEVER`."""
    reactive_varh: Ints
    fed_reactive_varh: Ints

    def __getitem__(self, part: Period) -> "Series":
        where = self.period.quarters_of(part)
        return Series(part & self.period, *[getattr(self, name)[where] for name in _SERIES_ARRAYS])

    @property
    def present(self) -> Mask:
        return self.source > 0

    @cached_property
    def hourly_wh(self) -> Ints:
        return _hour_sums(self.energy_wh)

    @cached_property
    def hourly_tested_wh(self) -> Ints:
        return _hour_sums(self.tested_wh)

    @cached_property
    def hourly_complete(self) -> Mask:
        return np.asarray(_hour_sums(self.present.astype(np.int64)) == 4)

    @cached_property
    def hourly_estimated(self) -> Mask:
        return _hour_sums(self.estimated.astype(np.int64)) > 0

    def reliable_hours(self, known_at: datetime) -> int:
        """How many hours had all four quarter-hours measured, by what was available at that moment."""
        return int(np.count_nonzero((self.measured_since_s <= known_at.timestamp()).reshape(-1, 4).all(axis=1)))

    def gaps(self, before: datetime | None = None) -> list[Gap]:
        """The runs without a reading, among the quarter-hours that had ended by `before`."""
        origin = first_quarter(self.period.start)
        due = self.present if before is None else self.present[: max(0, quarter_of(before) - origin)]
        return [Gap(quarter_start(origin + start), quarter_start(origin + end)) for start, end in runs(~due)]


_SERIES_ARRAYS = [field.name for field in fields(Series)[1:]]


def resolve(record: Record, period: Period) -> Series:
    """Apply the order of sources: distributor, then telemetry, then staff; within one, the value stored later."""
    size = period.hour_count * 4
    place = record.quarter - first_quarter(period.start)
    if _is_uncontested(record, place, size):
        return _laid_out(record, period, place)
    stored = np.arange(len(record))

    def last_of(chosen: Mask, slot: Ints, order: Ints, slots: int) -> Ints:
        last = np.full(slots, -1)
        np.maximum.at(last, slot[chosen], order[chosen])
        return last

    standing = (place >= 0) & (place < size)
    if (cancelled := standing & (record.quality == Quality.CANCELLED)).any():
        lane = np.where(standing, place * 4 + record.source, 0)
        standing &= stored > last_of(cancelled, lane, stored, size * 4)[lane]
    measured = standing & (record.quality == Quality.MEASURED)
    rank = record.source * len(record) + stored

    def best(values: Ints | Mask, winner: Ints, default: Ints | int) -> Ints:
        if not len(record):
            return np.full(size, default)
        return np.where(winner >= 0, values[winner % len(record)], default)

    def winners(chosen: Mask) -> Ints:
        return last_of(chosen, place, rank, size)

    def reactive(values: Ints) -> Ints:
        return best(values, winners(standing & (values != NO_VALUE)), NO_VALUE)

    winner = winners(standing)
    energy_wh = best(record.energy_wh, winner, 0)
    measured_since_s = np.full(size, NEVER)
    np.minimum.at(measured_since_s, place[measured], record.available_s[measured])
    return Series(
        period=period,
        source=best(record.source, winner, 0),
        energy_wh=energy_wh,
        estimated=best(record.quality, winner, 0) == Quality.ESTIMATED,
        by_hour=best(record.by_hour, winner, 0) > 0,
        tested_wh=best(record.energy_wh, winners(measured), energy_wh),
        measured_since_s=measured_since_s,
        reactive_varh=reactive(record.reactive_varh),
        fed_reactive_varh=reactive(record.fed_reactive_varh),
    )


def _is_uncontested(record: Record, place: Ints, size: int) -> bool:
    """The usual case: within the period, in order, one value a quarter-hour at most, and none taken back."""
    return bool((np.diff(place, prepend=-1, append=size) > 0).all() and (record.quality != Quality.CANCELLED).all())


def _laid_out(record: Record, period: Period, place: Ints) -> Series:
    is_unbroken = len(place) > 0 and place[-1] - place[0] == len(place) - 1
    where = slice(place[0], place[-1] + 1) if is_unbroken else place

    def over_period(values: NDArray[Any], default: int) -> NDArray[Any]:
        laid = np.full(period.hour_count * 4, default, values.dtype)
        laid[where] = values
        return laid

    energy_wh = over_period(record.energy_wh, 0)
    return Series(
        period=period,
        source=over_period(record.source, 0),
        energy_wh=energy_wh,
        estimated=over_period(record.quality == Quality.ESTIMATED, False),
        by_hour=over_period(record.by_hour, False),
        tested_wh=energy_wh.copy(),
        measured_since_s=over_period(np.where(record.quality == Quality.MEASURED, record.available_s, NEVER), NEVER),
        reactive_varh=over_period(record.reactive_varh, NO_VALUE),
        fed_reactive_varh=over_period(record.fed_reactive_varh, NO_VALUE),
    )


def runs(chosen: Mask) -> list[tuple[int, int]]:
    """The start and the excluded end of each unbroken run of true values."""
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def places_within(lengths: Ints) -> Ints:
    """Count from zero within each group: lengths 2 and 3 give 0, 1, 0, 1, 2."""
    return np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)


def _hour_sums(quarters: Ints) -> Ints:
    return quarters[0::4] + quarters[1::4] + quarters[2::4] + quarters[3::4]
