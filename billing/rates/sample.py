"""A month's bill that the rate tables give a sample factory, by the rules that settle a real one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

import numpy as np
from django.utils.translation import gettext as _

from billing.market.calendars import calendar_of
from billing.models import Rate
from billing.plans import PLANS
from billing.rate_wording import ITEM_NAMES, VOLTAGES
from billing.rates.peak_hours import read_peak_hours
from billing.rules.charges import Due
from billing.rules.money import VatSummary, known_sum
from billing.rules.pass_through import Usage, pass_through, tables_at
from billing.rules.rates import VAT_CODES
from billing.rules.terms import Terms
from billing.wording import PLAN_NAMES
from curves import wording
from curves.rules.clock import Period
from curves.rules.readings import Series, Source

# What the factory draws in every hour: kWh by its voltage, or else kWh of heat or Smc of gas.
HOURLY = {"LV": 40, "MV": 400, "HV": 4000, "": 40}
REACTIVE_PERCENT, FED_PERCENT = 80, 5

Bill = dict[str, int | None]
"""Cents by the name of each line, and None where a line cannot be worked out."""


@dataclass(frozen=True)
class Sample:
    """It draws the same in every hour, with enough reactive energy to reach both tiers. Gas starts a year's steps."""

    plan_code: str
    month: Period
    voltage: str = ""
    rate_class: str = ""
    vat_code: str = "vat_reduced"

    @classmethod
    def of(cls, plan_code: str, day: date, voltage: str = "", rate_class: str = "", code: str = "") -> "Sample":
        """A manufacturer at medium voltage, unless a rate of this item, voltage or class would pass that one by."""
        voltage = (voltage or "MV") if PLANS[plan_code].commodity == "electricity" else ""
        return cls(plan_code, Period.month_of(day), voltage, rate_class, code if code in VAT_CODES else cls.vat_code)

    def __str__(self) -> str:
        hourly = HOURLY[self.voltage]
        unit = "Smc" if PLANS[self.plan_code].commodity == "gas" else "kWh"
        traits = [
            PLAN_NAMES[self.plan_code],
            VOLTAGES.get(self.voltage),
            self.rate_class,
            wording.month(self.month.start),
            f"{wording.number(hourly * self.month.hour_count)}\N{NO-BREAK SPACE}{unit}",
            self.voltage and f"{wording.number(hourly)}\N{NO-BREAK SPACE}kW",
        ]
        return _("Sample factory: %(traits)s") % {"traits": " · ".join(map(str, filter(None, traits)))}

    def bill(self, rates: Sequence[Rate]) -> Bill:
        """Only what the tables add, with its VAT. The plan's own prices are not in it."""
        own = [rate.dated for rate in rates if self.plan_code in rate.plans]
        tables, usage = tables_at(own, self.voltage, self.rate_class), self._usage()
        bill: Bill = {}
        for item in sorted(tables, key=lambda item: (list(ITEM_NAMES).index(item.code), item.name)):
            name = item.name or str(ITEM_NAMES[item.code])
            for line in pass_through({item: tables[item]}, usage):
                bill[name] = known_sum([bill.get(name, 0), line.amount_cents if isinstance(line, Due) else None])
        vat = [rate for rate in own if rate.item.code == self.vat_code and rate.start_date <= self.month.start]
        if vat and bill:
            percent, net_cents = max(vat, key=lambda rate: rate.start_date).value, known_sum(bill.values())
            bill[str(ITEM_NAMES[self.vat_code])] = net_cents and VatSummary(percent, net_cents).vat_cents
        return bill

    def _usage(self) -> Usage:
        hourly, quarters = HOURLY[self.voltage], 4 * self.month.hour_count
        energy_wh, never = np.full(quarters, hourly * 250), np.zeros(quarters, np.bool_)
        series = Series(
            period=self.month,
            source=np.full(quarters, Source.DISTRIBUTOR),
            energy_wh=energy_wh,
            estimated=never,
            by_hour=never,
            tested_wh=energy_wh,
            measured_since_s=np.zeros(quarters, np.int64),
            reactive_varh=energy_wh * REACTIVE_PERCENT // 100,
            fed_reactive_varh=np.zeros(quarters, np.int64),
            capacitive_varh=energy_wh * FED_PERCENT // 100,
        )
        return Usage(
            series=series,
            terms=Terms.model_validate({"voltage": self.voltage or None, "rate_class": self.rate_class}),
            calendar=calendar_of(None).regulated,
            drawn=lambda days: Fraction(hourly * days.hour_count),
            drawn_earlier_in_year=Fraction,
            included=PLANS[self.plan_code].includes,
            read_peak_hours=read_peak_hours,
        )


def compared_bills(before: Sequence[Rate], after: Sequence[Rate]) -> Iterator[tuple[Sample, Bill, Bill]]:
    """For the factories that a change of the table reaches, each in the latest month where its bill differs.

    Plans with the same bills are given once. If no bill differs, one is still given, to show just that.
    """
    old, new = ({(plan, rate.dated) for rate in rates for plan in rate.plans} for rates in (before, after))
    samples = {
        Sample.of(plan, rate.start_date, rate.voltage, rate.rate_class, rate.item.code) for plan, rate in old ^ new
    }
    ordered = sorted(samples, key=_order)
    factories, bills = set(), []
    for sample in ordered:
        if (factory := (sample.plan_code, sample.voltage, sample.rate_class, sample.vat_code)) not in factories:
            pair = sample.bill(before), sample.bill(after)
            if pair[0] != pair[1]:
                factories.add(factory)
                if pair not in bills:
                    bills.append(pair)
                    yield sample, *pair
    if ordered and not bills:
        yield ordered[0], ordered[0].bill(before), ordered[0].bill(after)


def _order(sample: Sample) -> tuple[object, ...]:
    plan = list(PLAN_NAMES).index(sample.plan_code)
    return plan, sample.rate_class, sample.voltage, sample.vat_code, -sample.month.start.toordinal()
