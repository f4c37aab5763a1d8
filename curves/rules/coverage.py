"""What a gateway's value is worth: how much of its interval was measured, and which of several values stands."""

from dataclasses import dataclass
from decimal import Decimal

from curves.rules.clock import HOUR_S
from curves.rules.readings import Quality
from curves.rules.units import to_wh

MAX_REVISION = 99_999


@dataclass(frozen=True)
class Coverage:
    measured_s: int
    interval_s: int

    def whole_wh(self, measured_kwh: Decimal) -> int:
        """Scaled up to the whole interval, and only then rounded."""
        return to_wh(measured_kwh * self.interval_s / self.measured_s)

    def quality(self, reliable_percent: Decimal) -> Quality:
        is_reliable = self.measured_s * 100 >= self.interval_s * reliable_percent
        return Quality.MEASURED if is_reliable else Quality.ESTIMATED

    def rank(self, revision: int) -> int:
        """Of several values for a quarter-hour the highest rank stands, whichever came first.

        That is the highest revision, then the largest share measured, then an hour over a quarter-hour (so that
        an hour's total is never a mix of the two). Ranks are stored, in 31 bits.
        """
        share = self.measured_s * HOUR_S // self.interval_s
        return (revision * (HOUR_S + 1) + share) * 2 + (self.interval_s == HOUR_S)
