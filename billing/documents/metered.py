"""What a point without curves has drawn, by its hours where it has them all and else by its totals."""

from dataclasses import dataclass
from fractions import Fraction

from billing.market.calendars import calendar_of
from billing.models import Contract
from curves.readings.series import read_series
from curves.readings.totals import read_totals
from curves.rules.clock import Period


@dataclass(frozen=True)
class Metered:
    period: Period
    by_band: dict[str, Fraction]
    """In kWh, or Smc of gas. Empty if nothing was read."""
    is_whole: bool

    @property
    def total(self) -> Fraction:
        return sum(self.by_band.values(), Fraction(0))


def volume_coefficient(contract: Contract, month: Period) -> Fraction:
    """It turns a gas meter's cubic metres into Smc. Months before the contract take its first."""
    terms = contract.plan_terms.on(max(month.start, contract.start_date))
    return Fraction(getattr(terms, "volume_coefficient", 1))


def read_metered(contract: Contract, periods: list[Period]) -> list[Metered]:
    """Each period lies within one month."""
    span = Period(min(period.start for period in periods), max(period.end for period in periods))
    series, totals = read_series(contract.point, span), read_totals(contract.point, span)
    calendar = calendar_of(contract).regulated

    def metered(period: Period) -> Metered:
        hours, by_band = series[period], totals.by_band(period)
        if hours.present.all() or (hours.present.any() and not by_band):
            bands_wh = calendar.totals(period, hours.hourly_wh)
            return Metered(period, {band: Fraction(wh, 1000) for band, wh in bands_wh.items()}, not hours.gaps())
        coefficient = volume_coefficient(contract, period)
        converted = {band: quantity * coefficient for band, quantity in by_band.items()}
        return Metered(period, converted, not totals.gaps(period, calendar.names))

    return [metered(period) for period in periods]
