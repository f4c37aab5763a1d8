"""Readings that a person should look at before they are billed."""

import numpy as np

from curves.rules.arrays import runs
from curves.rules.clock import Ints, Mask
from curves.rules.readings import Quality, Readings

FAR_ABOVE_PERCENT = 150
STUCK_HOURS = 12


def far_above(readings: Readings, max_power_wh: Ints) -> Mask:
    """`max_power_wh` is the PM in force at each reading, or 0 where there is none."""
    return (max_power_wh > 0) & (readings.energy_wh * 4 * 100 > max_power_wh * FAR_ABOVE_PERCENT)


def stuck(readings: Readings) -> Mask:
    """Measured values that stay the same to the Wh for hours on end. Zero is a plant at rest, not a fault."""
    alike = np.zeros(len(readings), bool)
    # An hourly value is spread unevenly over its quarters, so each is compared with the one an hour before.
    alike[4:] = (readings.energy_wh[4:] == readings.energy_wh[:-4]) & (
        readings.quarter[4:] - readings.quarter[:-4] == 4
    )
    found = np.zeros(len(readings), bool)
    for start, end in runs(alike & (readings.energy_wh > 0) & (readings.quality == Quality.MEASURED)):
        found[start - 4 : end] |= end - start + 4 >= STUCK_HOURS * 4
    return found
