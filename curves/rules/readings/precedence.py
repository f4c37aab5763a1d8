"""Which of the values on record for a quarter-hour counts."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from curves.rules.clock import Ints, Mask, Period, first_quarter
from curves.rules.readings.series import NEVER, Series
from curves.rules.readings.values import NO_VALUE, Quality, Record


def resolve(record: Record, period: Period) -> Series:
    """Apply the order of sources: distributor, then telemetry, then staff. Within one, see `weakest_first`."""
    place = record.quarter - first_quarter(period.start)
    if _is_uncontested(record, place, period.hour_count * 4):
        return _laid_out(record, period, place)
    record = record.weakest_first(record.quarter * 4 + record.source)
    return _by_precedence(record, period, record.quarter - first_quarter(period.start))


def _by_precedence(record: Record, period: Period, place: Ints) -> Series:
    size, stored = period.hour_count * 4, np.arange(len(record))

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
        capacitive_varh=reactive(record.capacitive_varh),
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
        capacitive_varh=over_period(record.capacitive_varh, NO_VALUE),
    )
