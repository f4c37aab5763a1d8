"""The stored form of readings: a row for each day, with a byte of flags and 32-bit integers per quarter-hour.

A row runs from its first value to its last. A flag of 0 marks a quarter-hour in between that it says nothing of.
A reactive or rank column is empty when the row has no such value. A distributor's rank is its revision.
"""

from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime
from typing import NamedTuple

import numpy as np

from curves.rules.arrays import places_within
from curves.rules.clock import QUARTER_S, Ints, first_quarter
from curves.rules.readings import NO_VALUE, Readings, Record, Source

QUALITY_BITS = 0b011
BY_HOUR_BIT = 0b100


class Row(NamedTuple):
    date: date
    source: int
    first_quarter: int
    available_at: datetime | None
    flags: bytes
    energy_wh: bytes
    reactive_varh: bytes
    fed_reactive_varh: bytes
    delay_s: bytes = b""
    batch_id: int | None = None
    rank: bytes = b""
    capacitive_varh: bytes = b""

    @property
    def is_mergeable(self) -> bool:
        """An import's rows stay apart so that it can be withdrawn, and backdated history has no moment to keep."""
        return self.batch_id is None and self.available_at is not None


def pack(readings: Readings, source: Source, available_at: datetime | None, rank: Ints | None = None) -> Iterator[Row]:
    """The readings must be in order, with one value a quarter-hour."""
    if not len(readings):
        return
    period = readings.period
    origin = first_quarter(period.start)
    place = readings.quarter - origin

    def laid_out(values: Ints, filler: int, dtype: str) -> bytes:
        grid = np.full(period.hour_count * 4, filler, dtype)
        grid[place] = values
        return grid.tobytes()

    flags = laid_out(readings.quality | readings.by_hour * BY_HOUR_BIT, 0, "u1")
    energy = laid_out(readings.energy_wh, 0, "<i4")
    if rank is None and source == Source.DISTRIBUTOR:
        rank = readings.revision
    optional = [
        b"" if values is None or (values == NO_VALUE).all() else laid_out(values, NO_VALUE, "<i4")
        for values in (readings.reactive_varh, readings.fed_reactive_varh, rank, readings.capacitive_varh)
    ]
    days = period.days()
    edges = np.searchsorted(readings.quarter, [first_quarter(day) for day in (*days, period.end)]).tolist()
    for day, first, beyond in zip(days, edges, edges[1:], strict=False):
        if first < beyond:
            start, end = int(place[first]), int(place[beyond - 1]) + 1
            words = slice(4 * start, 4 * end)
            drawn, fed, ranks, capacitive = [column and _unless_absent(column[words]) for column in optional]
            values = flags[start:end], energy[words], drawn, fed
            yield Row(day, source.value, origin + start, available_at, *values, rank=ranks, capacitive_varh=capacitive)


def layers(quarter: Ints) -> list[Ints]:
    """Split values into as few sets as rows can hold: each quarter-hour's first value, then its second, and so on."""
    by_time = np.argsort(quarter, kind="stable")
    depth = places_within(np.unique(quarter, return_counts=True)[1])
    return [by_time[depth == level] for level in np.unique(depth)]


def repack(record: Record, rank: Ints) -> Row:
    """One day of one source, in order and with one value a quarter-hour, each keeping the moment it came."""
    first_s = int(record.available_s.min())
    (row,) = pack(record, Source(record.source[0]), datetime.fromtimestamp(first_s, UTC), rank)
    delay_s = np.zeros(len(row.flags), "<i4")
    delay_s[record.quarter - row.first_quarter] = record.available_s - first_s
    return row._replace(delay_s=delay_s.tobytes() if delay_s.any() else b"")


def unpack(rows: Sequence[Row]) -> Record:
    """In the order of storing, except that a gateway's values for one quarter-hour come as if sent in order of rank."""
    record, rank = unpack_as_stored(rows)
    ranked = np.flatnonzero(rank != record.revision)  # Only a gateway has ranks that are not revisions.
    quarter = record.quarter[ranked]
    if (np.diff(quarter) > 0).all():
        return record
    order = np.arange(len(record))
    order[ranked[np.argsort(quarter, kind="stable")]] = ranked[np.lexsort((rank[ranked], quarter))]
    return record[order]


def unpack_as_stored(rows: Sequence[Row]) -> tuple[Record, Ints]:
    """With each value's rank, or `NO_VALUE`."""
    lengths = np.array([len(row.flags) for row in rows], np.int64)
    # Most columns are empty, and all those share this one array.
    absent = np.full(lengths.sum(), NO_VALUE)
    absent.flags.writeable = False

    def each(values: list[int]) -> Ints:
        return np.repeat(np.array(values, np.int64), lengths)

    def words(columns: list[bytes]) -> Ints:
        if not any(columns):
            return absent
        filled = (column or _absent(len(row.flags)) for column, row in zip(columns, rows, strict=True))
        return np.frombuffer(b"".join(filled), "<i4").astype(np.int64)

    flags = np.frombuffer(b"".join(row.flags for row in rows), "u1").astype(np.int64)
    quarter = each([row.first_quarter for row in rows]) + places_within(lengths)
    available_s = each([int(row.available_at.timestamp()) if row.available_at else 0 for row in rows])
    if (delay_s := words([row.delay_s for row in rows])) is not absent:
        available_s += delay_s.clip(min=0)
    source, rank = each([row.source for row in rows]), words([row.rank for row in rows])
    record = Record(
        quarter=quarter,
        energy_wh=words([row.energy_wh for row in rows]),
        quality=flags & QUALITY_BITS,
        by_hour=flags & BY_HOUR_BIT > 0,
        reactive_varh=words([row.reactive_varh for row in rows]),
        fed_reactive_varh=words([row.fed_reactive_varh for row in rows]),
        capacitive_varh=words([row.capacitive_varh for row in rows]),
        revision=absent if rank is absent else np.where(source == Source.DISTRIBUTOR, rank, NO_VALUE),
        source=source,
        available_s=np.where(available_s > 0, available_s, (quarter + 1) * QUARTER_S),
        batch_id=each([row.batch_id or 0 for row in rows]),
    )
    return (record, rank) if flags.all() else (record[flags > 0], rank[flags > 0])


def _absent(count: int) -> bytes:
    return NO_VALUE.to_bytes(4, "little", signed=True) * count


def _unless_absent(column: bytes) -> bytes:
    return b"" if column == _absent(len(column) // 4) else column
