"""A curve laid out for the grid and its chart."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.dates import WEEKDAYS, WEEKDAYS_ABBR
from django.utils.formats import get_format
from django.utils.translation import gettext as _

from curves.models import SupplyPoint
from curves.rules.clock import Ints, Period
from curves.rules.terms import CurveTerms
from curves.rules.units import to_wh
from portal.member.editor.forms import CurveForm
from portal.ui.contracts import curve_contracts_of
from portal.ui.pasted_curve.typed import Fault, write_kwh


class Cell(NamedTuple):
    slot: int
    label: str
    text: str
    invalid: bool
    before: str | None
    """What it replaces, if that differs."""


@dataclass(frozen=True)
class Sheet:
    week: date
    terms: list[CurveTerms]
    """For each day."""
    decimal_mark: str
    texts: list[str]
    values_wh: list[int | None]
    """None where the text cannot be read."""
    baseline_wh: list[int]

    @classmethod
    def of(cls, point: SupplyPoint, week: date, values_wh: Ints, baseline_wh: Ints | None = None) -> "Sheet":
        mark, values = get_format("DECIMAL_SEPARATOR"), values_wh.tolist()
        baseline = values if baseline_wh is None else baseline_wh.tolist()
        return cls(
            week, _daily_terms(point, week), mark, [write_kwh(value, mark) for value in values], values, baseline
        )

    @classmethod
    def typed(cls, point: SupplyPoint, week: date, form: CurveForm, baseline_wh: Ints) -> "Sheet":
        values = [None if isinstance(cell, Fault) else cell for cell in form.cells]
        return cls(week, _daily_terms(point, week), form.decimal_mark, form.texts, values, baseline_wh.tolist())

    @property
    def days(self) -> list[date]:
        return Period.week_of(self.week).days()

    @property
    def rows(self) -> list[list[Cell]]:
        """An hour to a row, which fits a phone where 24 columns would not."""
        days = [(day, str(WEEKDAYS[day]), to_wh(terms.max_power_kw)) for day, terms in enumerate(self.terms)]
        return [
            [self._cell(24 * day + hour, f"{name} {hour:02}:00", max_wh) for day, name, max_wh in days]
            for hour in range(24)
        ]

    @property
    def day_totals_wh(self) -> list[int]:
        return [sum(filter(None, self.values_wh[24 * day : 24 * day + 24])) for day in range(7)]

    @cached_property
    def joined_wh(self) -> str:
        """As a download's address carries them."""
        return "_".join("" if value is None else str(value) for value in self.values_wh)

    @property
    def total_wh(self) -> int:
        return sum(self.day_totals_wh)

    @property
    def limits_wh(self) -> list[int]:
        """The maximum powers of the week, in the order they apply."""
        return list(dict.fromkeys(to_wh(terms.max_power_kw) for terms in self.terms))

    @property
    def script_data(self) -> dict[str, Any]:
        return {
            "decimalMark": self.decimal_mark,
            "valuesWh": self.values_wh,
            "baselineWh": self.baseline_wh,
            "days": [
                {
                    "name": WEEKDAYS_ABBR[day],
                    "maxWh": to_wh(terms.max_power_kw),
                    "above": {"plan": float(terms.above_plan_percent), "power": float(terms.above_power_percent)},
                    "below": {"plan": float(terms.below_plan_percent), "power": float(terms.below_power_percent)},
                }
                for day, terms in enumerate(self.terms)
            ],
            "words": {
                "curve": _("Curve"),
                "baseline": _("Before your changes"),
                "recent": _("Recent real weeks"),
                "tolerance": _("Tolerance band"),
                "readAsDecimals": _("“{value}” is read as about {energy} kWh. For thousands, leave out the mark."),
                "faults": {
                    "empty": _("Type a value, 0 if nothing is drawn."),
                    "notANumber": _("This is not a number."),
                    "ambiguous": _("Thousands or decimals? Write it like 1500 or 1%(mark)s5.")
                    % {"mark": self.decimal_mark},
                    "tooFine": _("Three decimals at most."),
                    "negative": _("Energy cannot be negative."),
                    "aboveMaximum": _("This is above the maximum power."),
                },
            },
        }

    def _cell(self, slot: int, label: str, max_wh: int) -> Cell:
        value, before = self.values_wh[slot], self.baseline_wh[slot]
        return Cell(
            slot=slot,
            label=label,
            text=self.texts[slot],
            invalid=value is None or not 0 <= value <= max_wh,
            before=None if value == before else write_kwh(before, self.decimal_mark),
        )


def _daily_terms(point: SupplyPoint, week: date) -> list[CurveTerms]:
    """A day that is not supplied takes the terms of the nearest one that is."""
    days, contracts = Period.week_of(week), curve_contracts_of(point)
    contracts = [contract for contract in contracts if contract.period & days] or contracts
    latest_first = [(contract.start_date, contract.curve_terms) for contract in reversed(contracts)]
    return [
        next((terms for start, terms in latest_first if start <= day), latest_first[-1][1]).on(day)
        for day in days.days()
    ]
