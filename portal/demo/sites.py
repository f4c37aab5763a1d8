"""The member with a point on each plan without curves, and its generated totals."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from random import Random

from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Period
from curves.rules.totals import Total
from portal.demo.factories import Factory

OWNER = Factory(
    9, "Servizi", "Supposti S.p.A.", "Seriate", "24068", "utilities@example.com",
    "gas, heat and the other price plans", "0", diligence=0, plants=(),
)  # fmt: skip
DAILY_CAPACITY_SMC, OVERRUN_SMC = 1000, 1180
_BAND_SHARES = {"F1": 0.52, "F2": 0.23, "F3": 0.25}
# Each month's need for heating, against January's.
_COLD = (1, 0.86, 0.6, 0.28, 0.04, 0, 0, 0, 0.02, 0.26, 0.66, 0.94)


@dataclass(frozen=True)
class Site:
    code: str
    name: str
    plan_code: str
    meter: str
    daily_base: int
    """In kWh, or cubic metres of gas."""
    daily_heating: int
    """What a day of January adds."""
    terms: Mapping[str, object]

    def totals(self, month: Period, overrun_date: date) -> list[Total]:
        if self.meter == "daily":
            return [
                Total(Period.day_of(day), ALL_HOURS, Decimal(OVERRUN_SMC if day == overrun_date else self._drawn(day)))
                for day in month.days()
            ]
        drawn = sum(map(self._drawn, month.days()))
        shares = _BAND_SHARES if self.meter == "bands" else {ALL_HOURS: 1}
        return [Total(month, band, Decimal(round(drawn * share))) for band, share in shares.items()]

    def _drawn(self, day: date) -> int:
        usual = self.daily_base * (1 if day.weekday() < 5 else 0.45) + self.daily_heating * _COLD[day.month - 1]
        return round(usual * Random(f"{self.code} {day}").uniform(0.88, 1.12))


SITES = (
    Site("IT999E00000901", "Magazzino", "pun_hourly", "bands", 900, 140, {"voltage": "LV", "billed_power_kw": 90}),
    Site("IT999E00000902", "Spaccio", "fuel_indexed", "bands", 160, 30, {"voltage": "LV", "billed_power_kw": 25}),
    Site("09990000000903", "Mensa", "gas_discount", "single", 22, 70, {"expected_smc": 16_500}),
    Site(
        "09990000000904", "Centrale termica", "gas_indexed", "daily", 330, 520,
        {
            "base_price": "0.355", "distribution_price": "0.04096", "monthly_fee": "107.06",
            "daily_capacity": DAILY_CAPACITY_SMC, "expected_smc": 175_000, "expected_winter_smc": 106_000,
        },
    ),
    Site("TLR99900905", "Uffici", "heat_single", "single", 60, 1100, {}),
    Site("TLR99900906", "Laboratorio", "heat_two_part", "single", 150, 2300, {"power_kw": 200, "power_price": 85}),
    Site("TLR99900907", "Portineria", "heat_flat", "single", 8, 90, {"yearly_amount": 2100}),
)  # fmt: skip
