"""Readings as a source gives them, and as they stand on record."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from enum import IntEnum
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from curves.rules.arrays import places_within
from curves.rules.clock import Ints, Mask, Period, quarter_start

NO_VALUE = -1
MAX_QUARTER_WH = 2**31 - 1
ORIGINAL = 0
"""The revision of a value that an SII flow gives for the first time. A correction's is higher."""
NOT_GIVEN: Ints = np.empty(0, np.int64)
"""The default of an array that may be left out, which then holds `NO_VALUE` throughout."""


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


def strength(revision: Ints, quality: Ints) -> Ints:
    """The later revision is the stronger. Within one, a measurement beats an estimate, and that a cancellation."""
    return np.asarray(revision.clip(min=ORIGINAL) * len(Quality) + (Quality.CANCELLED - quality))


@dataclass(frozen=True)
class Gap:
    start_at: datetime
    end_at: datetime

    @classmethod
    def of_quarters(cls, first: int, beyond: int) -> "Gap":
        return cls(quarter_start(first), quarter_start(beyond))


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
    capacitive_varh: Ints = field(default_factory=lambda: NOT_GIVEN, kw_only=True)
    """Capacitive, fed into the grid."""
    revision: Ints = field(default_factory=lambda: NOT_GIVEN, kw_only=True)
    """`ORIGINAL`, or for a correction the ordinal of its date. `NO_VALUE` where the source does not say."""

    def __post_init__(self) -> None:
        for name in ("capacitive_varh", "revision"):
            if getattr(self, name) is NOT_GIVEN:
                object.__setattr__(self, name, np.full(len(self), NO_VALUE))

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
        capacitive_varh: ArrayLike = NO_VALUE,
        revision: ArrayLike = NO_VALUE,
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
            capacitive_varh=shared(capacitive_varh),
            revision=each(revision),
        )

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(**{each.name: np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(cls)})

    def __len__(self) -> int:
        return len(self.quarter)

    def __getitem__(self, which: Ints | Mask | slice) -> Self:
        return replace(self, **{each.name: getattr(self, each.name)[which] for each in fields(self)})

    def in_order(self) -> Self:
        """By time, keeping the one that stands of several values for one quarter-hour."""
        if (np.diff(self.quarter) > 0).all():
            return self
        ranked = self.weakest_first(self.quarter)
        _, from_end = np.unique(ranked.quarter[::-1], return_index=True)
        return ranked[len(self) - 1 - from_end]

    def weakest_first(self, lane: Ints) -> Self:
        """Reordered so that, among the values of one lane, each beats those before it.

        Values with a revision go by `strength`, and then as they came. One without beats all that came before it,
        since it may be anyone's correction, and is then as hard to beat as they were.
        """
        unmarked = self.revision == NO_VALUE
        if unmarked.all():
            return self
        own = strength(self.revision, self.quality)
        by_lane = np.argsort(lane, kind="stable")
        floor = lane[by_lane] * (own.max() + 1)
        so_far = np.empty_like(own)
        so_far[by_lane] = np.maximum.accumulate(floor + own[by_lane]) - floor
        return self[np.argsort(np.where(unmarked, so_far, own), kind="stable")]

    def with_estimates_ranked(self) -> Self:
        """For a distributor's values: in any layout, an estimate must not replace a measurement by coming later."""
        if not (estimated := self.quality == Quality.ESTIMATED).any():
            return self
        return replace(self, revision=np.where(estimated, self.revision.clip(min=ORIGINAL), self.revision))

    def beneath_estimates(self) -> Self:
        """In order, the measurement or cancellation that each standing estimate corrects.

        Deviations are tested on a measurement even then, so it is stored although `in_order` leaves it out.
        """
        if not (estimated := self.quality == Quality.ESTIMATED).any():
            return self[:0]
        standing, others = self.in_order(), self[~estimated].in_order()
        above = standing[np.searchsorted(standing.quarter, others.quarter)]
        is_weaker = strength(others.revision, others.quality) < strength(above.revision, above.quality)
        return others[(above.quality == Quality.ESTIMATED) & is_weaker]

    def without_cancelled(self) -> Self:
        return self[self.quality != Quality.CANCELLED]

    def gaps(self) -> list[Gap]:
        """Between the first and the last of readings that are in order."""
        breaks = np.flatnonzero(np.diff(self.quarter) > 1)
        return list(map(Gap.of_quarters, (self.quarter[breaks] + 1).tolist(), self.quarter[breaks + 1].tolist()))

    @property
    def period(self) -> Period:
        return Period.around(int(self.quarter.min()), int(self.quarter.max()))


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
